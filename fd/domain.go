package fd

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
)

const wordSize = 64

// A variable is a domain with what waking needs. Bounds are always members.
//
// A domain that spans at most 64 values is one word, whose bit i stands for
// min+i. A wider one has bits == 0: it is its bounds, less the holes of a
// holeSet if it has one.
type variable struct {
	min, max int64
	bits     uint64
	stamp    uint64
	holes    int32
	watched  conditions // Which lists of watchers are not empty.
	pending  conditions // Which of them are due to be woken.
}

// An Occurrence is a variable or a constant at one position of a constraint's term.
type Occurrence struct {
	slot, position int32
}

// Same reports whether x and y are one variable, or equal constants.
func (x Occurrence) Same(y Occurrence) bool { return x.slot == y.slot }

// Index returns a small number that x shares only with the occurrences that are the [Occurrence.Same].
// For a variable it is [Var.Index].
func (x Occurrence) Index() int { return int(x.slot) }

// Constant reports whether x is an integer in its term, as opposed to a variable, fixed or not.
func (s *Store) Constant(x Occurrence) bool { return s.isConstant(x.slot) }

// Min returns the least value of x, or [blocks.Inf].
func (s *Store) Min(x Occurrence) int64 { return s.vars[x.slot].min }

// Max returns the greatest value of x, or [blocks.Sup].
func (s *Store) Max(x Occurrence) int64 { return s.vars[x.slot].max }

// Fixed reports whether x has one value left.
func (s *Store) Fixed(x Occurrence) bool { return s.vars[x.slot].bits == 1 }

// Size counts the values of x. It returns [blocks.Sup] for an open domain.
func (s *Store) Size(x Occurrence) int64 { return s.size(&s.vars[x.slot]) }

func (s *Store) size(v *variable) int64 {
	if v.bits == 0 {
		return s.wideSize(v)
	}
	return int64(bits.OnesCount64(v.bits))
}

// Contains reports whether x can take value.
func (s *Store) Contains(x Occurrence, value int64) bool {
	v := &s.vars[x.slot]
	if v.bits != 0 {
		return v.bits>>uint64(value-v.min)&1 != 0
	}
	return v.min <= value && value <= v.max && s.next(v, value) == value
}

// Next returns the least value of x that is at least from, or [blocks.Sup] if there is none.
func (s *Store) Next(x Occurrence, from int64) int64 {
	v := &s.vars[x.slot]
	if from > v.max {
		return blocks.Sup
	}
	return s.next(v, max(from, v.min))
}

// Previous returns the greatest value of x that is at most from, or [blocks.Inf] if there is none.
func (s *Store) Previous(x Occurrence, from int64) int64 {
	v := &s.vars[x.slot]
	if from < v.min {
		return blocks.Inf
	}
	return s.previous(v, min(from, v.max))
}

// Intersects reports whether x can take a value of set.
func (s *Store) Intersects(x Occurrence, set blocks.Set) bool {
	v := &s.vars[x.slot]
	for _, r := range overlapping(set, v.min, v.max) {
		if s.next(v, max(r.Min, v.min)) <= r.Max {
			return true
		}
	}
	return false
}

// Bits returns 64 values of x at once: bit i says whether x can take base+i.
func (s *Store) Bits(x Occurrence, base int64) uint64 {
	v := &s.vars[x.slot]
	if v.bits == 0 {
		return s.wideBits(v, base)
	}
	return shift(v.bits, v.min-base)
}

// Domain returns the values of x.
func (s *Store) Domain(x Occurrence) blocks.Set { return s.AppendDomain(nil, x) }

// AppendDomain adds the ranges of x to buffer, which lets a demon avoid allocating.
func (s *Store) AppendDomain(buffer blocks.Set, x Occurrence) blocks.Set {
	v := &s.vars[x.slot]
	if h := &s.holeSets[v.holes]; v.holes != 0 && !h.isBitset {
		first := len(buffer)
		buffer = append(buffer, overlapping(h.ranges, v.min, v.max)...)
		buffer[first].Min, buffer[len(buffer)-1].Max = v.min, v.max
		return buffer
	}
	for low := v.min; ; {
		high := s.runEnd(v, low)
		buffer = append(buffer, blocks.Range{Min: low, Max: high})
		if high == v.max {
			return buffer
		}
		low = s.next(v, high+1)
	}
}

// next returns the least member at or above from, which is within the bounds.
func (s *Store) next(v *variable, from int64) int64 {
	switch {
	case v.bits != 0:
		return from + int64(bits.TrailingZeros64(v.bits>>uint64(from-v.min)))
	case v.holes == 0:
		return from
	}
	return s.nextAmongHoles(v, from)
}

// previous returns the greatest member at or below from, which is within the bounds.
func (s *Store) previous(v *variable, from int64) int64 {
	switch {
	case v.bits != 0:
		return from - int64(bits.LeadingZeros64(v.bits<<uint64(wordSize-1-(from-v.min))))
	case v.holes == 0:
		return from
	}
	return s.previousAmongHoles(v, from)
}

// runEnd returns the last of the consecutive members that start at member.
func (s *Store) runEnd(v *variable, member int64) int64 {
	switch {
	case v.bits != 0:
		return member + int64(bits.TrailingZeros64(^(v.bits >> uint64(member-v.min)))) - 1
	case v.holes == 0:
		return v.max
	}
	return s.runEndAmongHoles(v, member)
}

// shift moves word up by a distance of either sign and any size.
func shift(word uint64, distance int64) uint64 {
	if distance >= 0 {
		return word << uint64(distance)
	}
	return word >> uint64(-distance)
}

// rangeBits returns the part of low..high that falls in the word at base.
func rangeBits(low, high, base int64) uint64 {
	low, high = max(low, base), min(high, base+wordSize-1)
	if low > high {
		return 0
	}
	return ^uint64(0) >> uint64(wordSize-1-(high-low)) << uint64(low-base)
}

// setBits returns the part of set that falls in the word at base.
func setBits(set blocks.Set, base int64) (word uint64) {
	for _, r := range overlapping(set, base, base+wordSize-1) {
		word |= rangeBits(r.Min, r.Max, base)
	}
	return word
}

// appendBits adds the values in the word at base to buffer.
func appendBits(buffer blocks.Set, word uint64, base int64) blocks.Set {
	for word != 0 {
		gap := bits.TrailingZeros64(word)
		length := bits.TrailingZeros64(^(word >> gap))
		base += int64(gap + length)
		buffer = append(buffer, blocks.Range{Min: base - int64(length), Max: base - 1})
		word >>= gap + length
	}
	return buffer
}

// firstReaching returns the index of the first range of set that ends at or above value.
func firstReaching(set blocks.Set, value int64) int {
	low, high := 0, len(set)
	for low < high {
		if middle := (low + high) / 2; set[middle].Max < value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// overlapping returns the ranges of set that meet low..high.
func overlapping(set blocks.Set, low, high int64) blocks.Set {
	set = set[firstReaching(set, low):]
	end := firstReaching(set, high)
	if end < len(set) && set[end].Min <= high {
		end++
	}
	return set[:end]
}
