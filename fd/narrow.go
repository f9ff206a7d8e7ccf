package fd

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
)

// The narrowings in this file are for demons. Each reports false when the store
// has failed or overflowed, and the demon must then return [Fail]. Each has a
// fast path for common domains, and leaves the rest, and all recording, to removeSet or to the learner.

// SetMin removes the values of x below low.
func (s *Store) SetMin(x Occurrence, low int64, method Method) bool {
	return low <= s.vars[x.slot].min || s.raiseMin(x, low, method)
}

// SetMax removes the values of x above high.
func (s *Store) SetMax(x Occurrence, high int64, method Method) bool {
	return high >= s.vars[x.slot].max || s.lowerMax(x, high, method)
}

func (s *Store) raiseMin(x Occurrence, low int64, method Method) bool {
	switch v := &s.vars[x.slot]; {
	case s.watched || low > v.max:
	case v.bits != 0:
		s.keepBits(x.slot, v, v.bits&(^uint64(0)<<(uint64(low-v.min)%wordSize)), method)
		return true
	case isValue(low):
		return s.setWideBounds(x.slot, v, s.next(v, low), v.max, method)
	}
	if s.learner != nil && isValue(low) {
		return s.learner.remove(x, below(low), method)
	}
	return s.removeRange(x, blocks.Inf, min(low-1, blocks.MaxValue), method)
}

func (s *Store) lowerMax(x Occurrence, high int64, method Method) bool {
	switch v := &s.vars[x.slot]; {
	case s.watched || high < v.min:
	case v.bits != 0:
		s.keepBits(x.slot, v, v.bits&(2<<(uint64(high-v.min)%wordSize)-1), method)
		return true
	case isValue(high):
		return s.setWideBounds(x.slot, v, v.min, s.previous(v, high), method)
	}
	if s.learner != nil && isValue(high) {
		return s.learner.remove(x, above(high), method)
	}
	return s.removeRange(x, max(high+1, blocks.MinValue), blocks.Sup, method)
}

func isValue(value int64) bool { return blocks.MinValue <= value && value <= blocks.MaxValue }

// Remove takes one value from x.
func (s *Store) Remove(x Occurrence, value int64, method Method) bool {
	v := &s.vars[x.slot]
	keep := v.bits &^ (1 << uint64(value-v.min))
	switch {
	case keep == 0:
	case keep == v.bits:
		return true
	case !s.watched:
		s.keepBits(x.slot, v, keep, method)
		return true
	}
	return s.removeSlowly(x, value, method)
}

func (s *Store) removeSlowly(x Occurrence, value int64, method Method) bool {
	if !isValue(value) || !s.Contains(x, value) {
		return true
	}
	if s.learner != nil {
		return s.learner.remove(x, gap{value, value}, method)
	}
	v := &s.vars[x.slot]
	if s.recording || value == v.min || value == v.max {
		return s.removeSet(blocks.Set{{Min: value, Max: value}}, true, method, x)
	}
	s.save(x.slot, v)
	s.punch(v, value, value)
	s.commit(x.slot, v, v.min, v.max, method)
	return true
}

// RemoveFromAll takes one value from each of xs, as a single action in the trace.
func (s *Store) RemoveFromAll(xs []Occurrence, value int64, method Method) bool {
	if s.watched {
		return !isValue(value) || s.removeSet(blocks.Set{{Min: value, Max: value}}, true, method, xs...)
	}
	for _, x := range xs {
		if v := &s.vars[x.slot]; (v.bits == 0 || v.bits>>uint64(value-v.min)&1 != 0) && !s.Remove(x, value, method) {
			return false
		}
	}
	return true
}

// RemoveSet takes the values of set from each of xs, as a single action in the trace.
func (s *Store) RemoveSet(xs []Occurrence, set blocks.Set, method Method) bool {
	return s.removeSet(set, false, method, xs...)
}

// Fix removes every value of x but one.
func (s *Store) Fix(x Occurrence, value int64, method Method) bool {
	switch v := &s.vars[x.slot]; {
	case !isValue(value):
		return s.SetMin(x, value, method) && s.SetMax(x, value, method)
	case s.watched || !s.Contains(x, value):
		if s.learner != nil {
			return v.min == value && v.max == value || s.learner.remove(x, allBut(value), method)
		}
		others := blocks.Set{{Min: blocks.Inf, Max: value - 1}, {Min: value + 1, Max: blocks.Sup}}
		return s.removeSet(others, false, method, x)
	case v.bits != 1:
		s.save(x.slot, v)
		v.bits, v.holes = 1, 0
		s.commit(x.slot, v, value, value, method)
	}
	return true
}

// RemoveBits takes base+i from x for each bit i of word. The action to explain
// has just the values that x had.
func (s *Store) RemoveBits(x Occurrence, base int64, word uint64, method Method) bool {
	if word &= s.Bits(x, base); word == 0 {
		return true
	}
	v := &s.vars[x.slot]
	if keep := v.bits &^ shift(word, base-v.min); keep != 0 && !s.watched {
		s.keepBits(x.slot, v, keep, method)
		return true
	}
	s.scratch = appendBits(s.scratch[:0], word, base)
	return s.removeSet(s.scratch, false, method, x)
}

// Fail ends a demon's run because of a method that narrows nothing.
// The demon returns what Fail returns.
func (s *Store) Fail(method Method) Result {
	if s.recording {
		s.recordFailure(newAction(method, nil, nil))
	}
	if s.learner != nil {
		s.learner.noteFailure(method)
	}
	s.failBy(method)
	return Fail
}

func (s *Store) removeRange(x Occurrence, low, high int64, method Method) bool {
	return s.removeSet(blocks.Set{{Min: low, Max: high}}, false, method, x)
}

// removeSet is the general narrowing. Single says that it was asked for as one value.
func (s *Store) removeSet(set blocks.Set, single bool, method Method, xs ...Occurrence) bool {
	switch {
	case !s.watched:
	case s.learner != nil:
		return s.learner.removeSet(set, method, xs)
	default:
		return s.recordRemoval(xs, set, single, method)
	}
	for _, x := range xs {
		if !s.subtract(x.slot, set, method) {
			return false
		}
	}
	return true
}

// subtract narrows one variable without recording.
func (s *Store) subtract(slot int32, set blocks.Set, method Method) bool {
	v := &s.vars[slot]
	if v.bits == 0 {
		return s.subtractWide(slot, v, set, method)
	}
	keep := v.bits &^ setBits(set, v.min)
	if keep == 0 {
		return s.wipeOut(slot, method)
	} else if keep != v.bits {
		s.keepBits(slot, v, keep, method)
	}
	return true
}

func (s *Store) subtractWide(slot int32, v *variable, set blocks.Set, method Method) bool {
	set = overlapping(set, v.min, v.max)
	low, high := v.min, v.max
	for _, r := range set {
		if r = representable(r); r.Min <= low && low <= r.Max {
			if r.Max >= v.max {
				return s.wipeOut(slot, method)
			}
			low = s.next(v, r.Max+1)
		}
	}
	for i := len(set) - 1; i >= 0; i-- {
		if r := representable(set[i]); r.Min <= high && high <= r.Max {
			high = s.previous(v, r.Min-1)
		}
	}
	changed := low != v.min || high != v.max
	for _, r := range overlapping(set, low, high) {
		if r = representable(r); r.Min <= r.Max && s.next(v, r.Min) <= r.Max {
			s.save(slot, v)
			s.punch(v, r.Min, r.Max)
			changed = true
		}
	}
	return !changed || s.setWideBounds(slot, v, low, high, method)
}

// representable returns the part of r that can be removed, which may be empty.
// What lies beyond the values at an open end can only go as a whole.
func representable(r blocks.Range) blocks.Range {
	if r.Max < blocks.MinValue-1 || r.Min > blocks.MaxValue+1 {
		return blocks.Range{Min: 1}
	}
	if r.Min > blocks.Inf {
		r.Min = max(r.Min, blocks.MinValue)
	}
	if r.Max < blocks.Sup {
		r.Max = min(r.Max, blocks.MaxValue)
	}
	return r
}

// wipeOut fails the store, leaving the domain as it was.
func (s *Store) wipeOut(slot int32, method Method) bool {
	if !s.isConstant(slot) {
		s.count(method)
	}
	s.failBy(method)
	return false
}

// keepBits narrows a one-word domain to keep, which is a proper part of it and not empty.
func (s *Store) keepBits(slot int32, v *variable, keep uint64, method Method) {
	s.save(slot, v)
	skipped := bits.TrailingZeros64(keep) % wordSize
	v.bits = keep >> skipped
	s.commit(slot, v, v.min+int64(skipped), v.min+int64(bits.Len64(keep))-1, method)
}

// setWideBounds moves the bounds of a wide domain to two of its members.
func (s *Store) setWideBounds(slot int32, v *variable, low, high int64, method Method) bool {
	if beyondValues(low, high) {
		return s.overflow(slot)
	}
	s.save(slot, v)
	if high-low < wordSize {
		v.bits, v.holes = s.wideBits(v, low)&rangeBits(low, high, low), 0
	}
	s.commit(slot, v, low, high, method)
	return true
}

// beyondValues reports whether a domain with these bounds has only an open end left.
func beyondValues(low, high int64) bool { return low > blocks.MaxValue || high < blocks.MinValue }

// commit ends every narrowing: it sets the bounds, counts, and notes whom to wake.
func (s *Store) commit(slot int32, v *variable, low, high int64, method Method) {
	met := conditions(1 << onDom)
	if low != v.min {
		met |= 1<<onMin | 1<<onMinMax
	}
	if high != v.max {
		met |= 1<<onMax | 1<<onMinMax
	}
	v.min, v.max = low, high
	if low == high {
		met |= 1 << onVal
		s.fixed = append(s.fixed, slot)
	}
	if met = (met*forBoth | atValues) & v.watched; met != 0 {
		if v.pending == 0 {
			s.changed = append(s.changed, slot)
		}
		v.pending |= met
	}
	s.count(method)
	s.sampleIfDue(int(method.index()))
}

func (s *Store) count(method Method) {
	s.counts.prunings[method.index()]++
	s.prunings++
}
