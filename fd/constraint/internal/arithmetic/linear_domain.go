package arithmetic

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const keepCombinable fd.Method = 0

var linearDomainType = &fd.DemonType{Name: "linear_domain", Cost: fd.Linear, Methods: []fd.Rule{
	keepCombinable: {Name: "keep_combinable", Sentence: "A value needs values of the other variables that complete the sum."},
}}

// maxCombinations bounds the work of one run, and the span of each variable. Past it, only bounds are kept.
const maxCombinations = 1 << 16

// PostDomainEquation is [postLinearComparison] for an equation that is to keep its holes.
func PostDomainEquation(p *fd.Posting) { postLinearDomain(p, readComparison(p, p.Term())) }

// postLinearDomain adds a demon for the holes to the one for the bounds.
func postLinearDomain(p *fd.Posting, f linearForm) {
	postLinear(p, f)
	if !p.OK() || len(f.addends) < 2 || len(f.addends) == 2 && f.addends[0].coefficient == -f.addends[1].coefficient {
		return
	}
	s := p.Store()
	f.addends = slices.Clone(f.addends)
	slices.SortStableFunc(f.addends, func(a, b addend) int {
		return cmp.Or(cmp.Compare(min(b.weight(), 2), min(a.weight(), 2)), cmp.Compare(s.Size(a.x), s.Size(b.x)))
	})
	last := len(f.addends) - 1
	d := &linearDomain{
		linearForm: f, supports: make([][]uint64, len(f.addends)), fits: s.NewCell(0),
		paired: f.addends[last].weight() == 1 && f.addends[last].coefficient == -f.addends[last-1].coefficient,
	}
	p.AttachWith(fd.LazyReasons, linearDomainType, d, fd.OnDom(f.occurrences()...))
}

// linearDomain tries the combinations of all variables but the last, which they
// determine. If the last two differ by a constant, as in the index of a matrix,
// it matches their values a word at a time.
type linearDomain struct {
	linearForm
	paired   bool
	fits     fd.Cell
	supports [][]uint64 // For each addend, from the least value of its variable.
}

func (d *linearDomain) affordable(s *fd.Store) bool {
	work := int64(1)
	for i, a := range d.addends {
		span := s.Max(a.x) - s.Min(a.x)
		switch after := len(d.addends) - 1 - i; {
		case span >= maxCombinations:
			return false
		case after == 1 && d.paired:
			work *= span/posting.WordSize + 1
		case after > 0:
			work *= s.Size(a.x)
		}
		if work > maxCombinations {
			return false
		}
	}
	if s.Get(d.fits) == 0 && d.fitsMachineWords(s) {
		s.Set(d.fits, 1)
	}
	return s.Get(d.fits) == 1
}

func (d *linearDomain) Filter(s *fd.Store) fd.Result {
	if !d.affordable(s) {
		return fd.Delay
	}
	for i, a := range d.addends {
		words := int((s.Max(a.x)-s.Min(a.x))/posting.WordSize) + 2
		d.supports[i] = slices.Grow(d.supports[i][:0], words)[:words]
		clear(d.supports[i])
	}
	d.combine(s, 0, d.total)
	fixed := true
	for i, a := range d.addends {
		base := s.Min(a.x)
		for k, word := range d.supports[i] {
			if !s.RemoveBits(a.x, base+int64(k)*posting.WordSize, ^word, keepCombinable) {
				return fd.Fail
			}
		}
		fixed = fixed && s.Fixed(a.x)
	}
	return posting.EntailOrDelay(fixed)
}

// combine marks the values with which the addends from i on add up to rest, and reports whether there are any.
func (d *linearDomain) combine(s *fd.Store, i int, rest int64) (found bool) {
	a := d.addends[i]
	switch after := len(d.addends) - 1 - i; {
	case after == 0:
		value := rest / a.coefficient
		return value*a.coefficient == rest && s.Contains(a.x, value) && d.mark(s, i, value, 1)
	case after == 1 && d.paired:
		distance := a.coefficient * rest
		for base := s.Min(a.x); base <= s.Max(a.x); base += posting.WordSize {
			if both := s.Bits(a.x, base) & s.Bits(d.addends[i+1].x, base-distance); both != 0 {
				found = d.mark(s, i, base, both) && d.mark(s, i+1, base-distance, both)
			}
		}
		return found
	}
	for value := s.Min(a.x); value != blocks.Sup; value = s.Next(a.x, value+1) {
		if d.combine(s, i+1, rest-a.coefficient*value) {
			found = d.mark(s, i, value, 1)
		}
	}
	return found
}

// mark supports base+k for each bit k of word, all of which are values of the addend's variable.
func (d *linearDomain) mark(s *fd.Store, i int, base int64, word uint64) bool {
	offset := base - s.Min(d.addends[i].x)
	if offset < 0 {
		word, offset = word>>-offset, 0
	}
	d.supports[i][offset/posting.WordSize] |= word << (offset % posting.WordSize)
	d.supports[i][offset/posting.WordSize+1] |= word >> (posting.WordSize - offset%posting.WordSize)
	return true
}

// Explain cites the domains of all other variables but the one with the most values. Of that
// one it cites the values that would complete the sum. If there are too many combinations to
// list those, it cites that domain too, which is the paper's approximation.
func (d *linearDomain) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	target := slices.IndexFunc(d.addends, func(a addend) bool { return a.x.Same(action.Targets[0]) })
	others := slices.Delete(slices.Clone(d.addends), target, target+1)
	slices.SortStableFunc(others, func(a, b addend) int { return cmp.Compare(s.Size(b.x), s.Size(a.x)) })
	partner, rests := others[0], subtractEach([]int64{d.total}, d.addends[target].coefficient, action.Values)
	for _, a := range others[1:] {
		because.In(s.Domain(a.x), a.x)
		rests = subtractEach(rests, a.coefficient, s.Domain(a.x))
	}
	if rests == nil {
		because.In(s.Domain(partner.x), partner.x)
		return
	}
	var completing []int64
	for _, rest := range rests {
		if rest%partner.coefficient == 0 {
			completing = append(completing, rest/partner.coefficient)
		}
	}
	posting.CiteAbsence(s, because, partner.x, blocks.Values(completing...))
}

// subtractEach returns each of rests less each multiple, or nil if those are too many.
func subtractEach(rests []int64, coefficient int64, values blocks.Set) (differences []int64) {
	if int64(len(rests))*values.Size() > maxCombinations {
		return nil
	}
	for _, rest := range rests {
		for value := range values.All() {
			differences = append(differences, rest-coefficient*value)
		}
	}
	slices.Sort(differences)
	return slices.Compact(differences)
}
