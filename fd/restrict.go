package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// Restrict removes the values of x that are not in set. The action to explain
// has just the values that x had.
func (s *Store) Restrict(x Occurrence, set blocks.Set, method Method) bool {
	v := &s.vars[x.slot]
	if v.bits != 0 {
		return s.RemoveBits(x, v.min, ^setBits(set, v.min), method)
	}
	s.scratch = s.AppendDomain(s.scratch[:0], x)
	domain := s.scratch
	s.scratch = appendIntersection(s.scratch, domain, set)
	switch kept := s.scratch[len(domain):]; {
	case slices.Equal(kept, domain):
		return true
	case s.watched || len(kept) == 0 || !isValue(v.min) || !isValue(v.max):
		return s.removeSet(domain.Intersect(kept.Complement()), false, method, x)
	default:
		s.replaceWide(x.slot, v, kept, method)
		return true
	}
}

func appendIntersection(buffer, a, b blocks.Set) blocks.Set {
	for b = b[firstReaching(b, a.Min()):]; len(a) > 0 && len(b) > 0; {
		if low, high := max(a[0].Min, b[0].Min), min(a[0].Max, b[0].Max); low <= high {
			buffer = append(buffer, blocks.Range{Min: low, Max: high})
		}
		if a[0].Max < b[0].Max {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return buffer
}

// replaceWide narrows a wide, finite domain to a proper part of it that is not empty.
func (s *Store) replaceWide(slot int32, v *variable, kept blocks.Set, method Method) {
	s.save(slot, v)
	switch low, high := kept.Min(), kept.Max(); {
	case high-low < wordSize:
		v.bits, v.holes = setBits(kept, low), 0
	case len(kept) == 1:
		v.holes = 0
	default:
		if h := s.writableHoles(v); !h.isBitset {
			h.ranges = append(h.ranges[:0], kept...)
			break
		}
		for i, r := range kept[1:] {
			s.punch(v, kept[i].Max+1, r.Min-1)
		}
	}
	s.commit(slot, v, kept.Min(), kept.Max(), method)
}
