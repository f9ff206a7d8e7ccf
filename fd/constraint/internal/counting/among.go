package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Among requires exactly n of xs to take a value of set.
func Among[N, X fd.Operand](n N, xs []X, set blocks.Set) fd.Constraint {
	return posting.Define(PostAmong, "among", fd.TermOf(n), fd.ListOf(xs), set.Expression())
}

const (
	amongRaiseLimit fd.Method = iota
	amongLowerLimit
	amongExclude
	amongInclude
	amongAvoidLimit
	amongAvoidCount
)

var amongType = &fd.DemonType{Name: "among", Cost: fd.Linear, Methods: []fd.Rule{
	amongRaiseLimit: {Name: "raise_count", Sentence: "The count is at least the number of variables that must take a counted value."},
	amongLowerLimit: {Name: "lower_count", Sentence: "The count is at most the number of variables that can take a counted value."},
	amongExclude:    {Name: "exclude_others", Sentence: "Once the count can grow no further, the counted values go from all other variables."},
	amongInclude:    {Name: "include_all", Sentence: "When the count needs every variable that can take a counted value, they all do."},
	amongAvoidLimit: {Name: "avoid_limit", Sentence: "The last undecided variable must keep the count off the number that it has to differ from."},
	amongAvoidCount: {Name: "avoid_count", Sentence: "Once the count is known, it goes from the variable that has to differ from it."},
}}

// PostAmong posts among(N, Xs, Values).
func PostAmong(p *fd.Posting) {
	limit, xs := p.Arg(1).Occurrence(), p.Arg(2).Occurrences()
	attachAmong(p, xs, readCountedValues(p, p.Arg(3)), posting.Equal, limit)
}

func attachAmong(p *fd.Posting, xs []fd.Occurrence, set blocks.Set, relation posting.Relation, limit fd.Occurrence) {
	if p.OK() {
		d := newAmong(p.Store(), xs, set, relation, limit)
		d.classifyAll(p.Store())
		p.AttachWith(fd.LazyReasons, amongType, d, fd.OnDom(xs...), fd.OnMinMax(limit))
	}
}

// A countLimit is the right side of "count Relation limit".
type countLimit struct {
	limit           fd.Occurrence
	atMost, atLeast bool  // Neither is set for ≠.
	gap             int64 // 1 if the comparison is strict.
}

func newCountLimit(relation posting.Relation, limit fd.Occurrence) countLimit {
	c := countLimit{
		limit:   limit,
		atMost:  relation == posting.Equal || relation == posting.LessEqual || relation == posting.Less,
		atLeast: relation == posting.Equal || relation == posting.GreaterEqual || relation == posting.Greater,
	}
	if relation == posting.Less || relation == posting.Greater {
		c.gap = 1
	}
	return c
}

// holds reports whether every count from sure to possible satisfies a comparison other than ≠.
func (c *countLimit) holds(s *fd.Store, sure, possible int64) bool {
	return (!c.atMost || possible+c.gap <= s.Min(c.limit)) && (!c.atLeast || sure-c.gap >= s.Max(c.limit))
}

// among compares a limit with the number of variables that take a value of set.
// It moves each variable behind the undecided ones once it knows whether that counts.
type among struct {
	countLimit
	xs              []fd.Occurrence
	places          []int32 // By rank in the list, the index in xs.
	set, outside    blocks.Set
	undecided, sure fd.Cell
}

func newAmong(s *fd.Store, xs []fd.Occurrence, set blocks.Set, relation posting.Relation, limit fd.Occurrence) *among {
	d := &among{
		countLimit: newCountLimit(relation, limit), xs: append([]fd.Occurrence{}, xs...), set: set, outside: set.Complement(),
		undecided: s.NewCell(int64(len(xs))), sure: s.NewCell(0),
	}
	for i := range xs {
		d.places = append(d.places, int32(i))
	}
	return d
}

// counts reports whether x can take a counted value, and if so whether it must.
func (d *among) counts(s *fd.Store, x fd.Occurrence) (can, must bool) {
	if len(d.set) == 1 && d.set[0].Min == d.set[0].Max {
		return s.Contains(x, d.set[0].Min), s.Fixed(x)
	}
	return s.Intersects(x, d.set), !s.Intersects(x, d.outside)
}

// classify looks at the undecided variable at an index, and reports whether it is now decided.
func (d *among) classify(s *fd.Store, at int) bool {
	x := d.xs[at]
	can, must := d.counts(s, x)
	if can && !must {
		return false
	} else if can {
		s.Set(d.sure, s.Get(d.sure)+1)
	}
	last := s.Get(d.undecided) - 1
	s.Set(d.undecided, last)
	d.xs[at], d.xs[last] = d.xs[last], x
	d.places[s.Rank(d.xs[at])-1], d.places[s.Rank(x)-1] = int32(at), int32(last)
	return true
}

func (d *among) classifyAll(s *fd.Store) {
	for at := int(s.Get(d.undecided)) - 1; at >= 0; at-- {
		d.classify(s, at)
	}
}

// Advise keeps the tallies, and wakes the demon only when one has reached the limit.
func (d *among) Advise(s *fd.Store, index int) bool {
	if index < len(d.xs) {
		if at := int64(d.places[index]); at >= s.Get(d.undecided) || !d.classify(s, int(at)) {
			return false
		}
	}
	undecided, sure := s.Get(d.undecided), s.Get(d.sure)
	if !d.atMost && !d.atLeast {
		return undecided <= 1
	}
	low, high := s.Min(d.limit), s.Max(d.limit)
	return d.atMost && sure+d.gap >= min(low+1, high) || d.atLeast && sure+undecided-d.gap <= max(high-1, low) ||
		d.holds(s, sure, sure+undecided)
}

func (d *among) Filter(s *fd.Store) fd.Result {
	undecided, sure := d.xs[:s.Get(d.undecided)], s.Get(d.sure)
	possible := sure + int64(len(undecided))
	switch {
	case !d.atMost && !d.atLeast:
		return d.differ(s, undecided, sure)
	case d.atMost && !s.SetMin(d.limit, sure+d.gap, amongRaiseLimit),
		d.atLeast && !s.SetMax(d.limit, possible-d.gap, amongLowerLimit):
		return fd.Fail
	case d.atMost && sure+d.gap == s.Max(d.limit):
		return posting.EntailIf(s.RemoveSet(undecided, d.set, amongExclude))
	case d.atLeast && possible-d.gap == s.Min(d.limit):
		return posting.EntailIf(s.RemoveSet(undecided, d.outside, amongInclude))
	}
	return posting.EntailOrDelay(d.holds(s, sure, possible))
}

func (d *among) differ(s *fd.Store, undecided []fd.Occurrence, sure int64) fd.Result {
	switch {
	case len(undecided) == 0:
		return posting.EntailIf(s.Remove(d.limit, sure, amongAvoidCount))
	case s.Next(d.limit, sure) > sure+int64(len(undecided)):
		return fd.Entail
	case len(undecided) > 1 || !s.Fixed(d.limit):
		return fd.Delay
	case s.Min(d.limit) == sure:
		return posting.EntailIf(s.RemoveSet(undecided, d.outside, amongAvoidLimit))
	}
	return posting.EntailIf(s.RemoveSet(undecided, d.set, amongAvoidLimit))
}
