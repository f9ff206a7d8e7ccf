package counting

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// CountTopic has the names and the manual entry of count and among.
func CountTopic() posting.Topic {
	return posting.Topic{
		Title:        "Count and among",
		Constructors: "Count Among",
		Definitions: []posting.Definition{
			{Functor: "count", Arity: 4, Post: PostCount},
			{Functor: "among", Arity: 3, Post: PostAmong},
		},
		Predicates: []posting.Predicate{
			// MiniZinc puts the limit on the left of the comparison that the name gives.
			{Signature: "fzn_count_eq([var int], var int, var int)", Post: postCountPredicate(posting.Equal)},
			{Signature: "fzn_count_neq([var int], var int, var int)", Post: postCountPredicate(posting.NotEqual)},
			{Signature: "fzn_count_leq([var int], var int, var int)", Post: postCountPredicate(posting.GreaterEqual)},
			{Signature: "fzn_count_lt([var int], var int, var int)", Post: postCountPredicate(posting.Greater)},
			{Signature: "fzn_count_geq([var int], var int, var int)", Post: postCountPredicate(posting.LessEqual)},
			{Signature: "fzn_count_gt([var int], var int, var int)", Post: postCountPredicate(posting.Less)},
			{Signature: "fzn_among(var int, [var int], set)", Post: PostAmong},
		},
		Consistency: "domain, once the counted value is fixed",
		Algorithm:   `Bessiere, Hebrard, Hnich, Kiziltan and Walsh, "Among, common and disjoint constraints" (2005).`,
		Demons:      []*fd.DemonType{amongType, countType},
	}
}

// Count compares the number of xs that equal value with limit.
func Count[V, X, L fd.Operand](value V, xs []X, relation posting.Relation, limit L) fd.Constraint {
	return posting.Define(PostCount, "count", fd.TermOf(value), fd.ListOf(xs), blocks.Atom(string(relation)), fd.TermOf(limit))
}

const (
	countRareValue = amongAvoidCount + 1 + iota
	countFrequentValue
	countExactValue
	countRaiseLimit
	countLowerLimit
	countShareValues
)

var countType = &fd.DemonType{Name: "count", Cost: fd.Linear, Methods: slices.Concat(amongType.Methods, []fd.Rule{
	{Name: "drop_rare_value", Sentence: "The counted value cannot be one that too few variables can take."},
	{Name: "drop_frequent_value", Sentence: "The counted value cannot be one that too many variables have taken."},
	{Name: "drop_exact_value", Sentence: "The counted value cannot be one whose count is the number that it has to differ from."},
	{Name: "raise_count_for_any_value", Sentence: "The count is at least that of the candidate value that the fewest variables have taken."},
	{Name: "lower_count_for_any_value", Sentence: "The count is at most that of the candidate value that the most variables can take."},
	{Name: "share_candidate_values", Sentence: "When the count needs every variable that can take a candidate value, each takes one."},
})}

// PostCount posts count(Value, Xs, Relation, Limit).
func PostCount(p *fd.Posting) {
	attachCount(p, p.Arg(1), p.Arg(2), posting.ReadRelation(p.Arg(3)), p.Arg(4))
}

// postCountPredicate returns how to post MiniZinc's count_*(xs, value, limit).
func postCountPredicate(relation posting.Relation) func(*fd.Posting) {
	return func(p *fd.Posting) { attachCount(p, p.Arg(2), p.Arg(1), relation, p.Arg(3)) }
}

func attachCount(p *fd.Posting, valueTerm, list fd.Subterm, relation posting.Relation, limitTerm fd.Subterm) {
	s := p.Store()
	value, xs, limit := valueTerm.Occurrence(), list.Occurrences(), limitTerm.Occurrence()
	if valueTerm.Term().Kind() == blocks.IntTerm {
		attachAmong(p, xs, blocks.Values(s.Min(value)), relation, limit)
		return
	}
	fixed := newAmong(s, xs, blocks.Values(0), relation, limit) // Filter puts in the real value.
	d := &valueCount{countLimit: fixed.countLimit, xs: xs, value: value, among: fixed}
	p.AttachWith(fd.EagerReasons, countType, d, fd.OnDom(value), fd.OnDom(xs...), fd.OnMinMax(limit))
}

// valueCount is [among] for a counted value that is a variable. Until that is fixed,
// it sweeps over the candidates for it, in stretches that no domain tells apart.
type valueCount struct {
	countLimit
	xs    []fd.Occurrence
	value fd.Occurrence
	among *among

	// Scratch for one run.
	steps              []countStep
	candidates, ranges blocks.Set
	sharers            []fd.Occurrence // Those of xs that can take a candidate.
}

// A countStep is where the numbers of variables that can and must take a value change.
type countStep struct {
	at             int64
	possible, sure int32
}

func (d *valueCount) Filter(s *fd.Store) fd.Result {
	if !s.Fixed(d.value) {
		return d.sweep(s)
	}
	value := s.Min(d.value)
	d.among.set[0] = blocks.Range{Min: value, Max: value}
	d.among.outside[0].Max, d.among.outside[1].Min = value-1, value+1
	d.among.classifyAll(s)
	return d.among.Filter(s)
}

func (d *valueCount) listSteps(s *fd.Store) {
	d.candidates = s.AppendDomain(d.candidates[:0], d.value)
	d.sharers, d.steps = d.sharers[:0], d.steps[:0]
	for _, r := range d.candidates {
		d.steps = append(d.steps, countStep{at: r.Min}, countStep{at: r.Max + 1})
	}
	for _, x := range d.xs {
		if !s.Intersects(x, d.candidates) {
			continue
		}
		var sure int32
		if s.Fixed(x) {
			sure = 1
		}
		d.sharers, d.ranges = append(d.sharers, x), s.AppendDomain(d.ranges[:0], x)
		for _, r := range d.ranges {
			d.steps = append(d.steps, countStep{r.Min, 1, sure}, countStep{r.Max + 1, -1, -sure})
		}
	}
	slices.SortFunc(d.steps, func(a, b countStep) int { return cmp.Compare(a.at, b.at) })
}

func (d *valueCount) sweep(s *fd.Store) fd.Result {
	d.listSteps(s)
	var possible, sure, most int64
	fewest, dropped := int64(len(d.xs)), false
	for i, step := range d.steps[:len(d.steps)-1] {
		possible, sure = possible+int64(step.possible), sure+int64(step.sure)
		stretch := blocks.Set{{Min: step.at, Max: d.steps[i+1].at - 1}}
		if stretch.Min() > stretch.Max() || !s.Intersects(d.value, stretch) {
			continue
		}
		method, drops := d.judge(s, sure, possible)
		if drops && !s.RemoveSet([]fd.Occurrence{d.value}, stretch, method) {
			return fd.Fail
		}
		fewest, most, dropped = min(fewest, sure), max(most, possible), dropped || drops
	}
	if dropped {
		return fd.Again
	}
	low, high := s.Min(d.limit), s.Max(d.limit)
	switch {
	case d.atMost && !s.SetMin(d.limit, fewest+d.gap, countRaiseLimit),
		d.atLeast && !s.SetMax(d.limit, most-d.gap, countLowerLimit):
		return fd.Fail
	case low != s.Min(d.limit) || high != s.Max(d.limit): // A bound may have jumped over a hole.
		return fd.Again
	case d.atLeast && low+d.gap == int64(len(d.sharers)):
		for _, x := range d.sharers {
			if !s.Restrict(x, d.candidates, countShareValues) {
				return fd.Fail
			}
		}
	}
	return fd.Delay
}

// judge says whether values that from sure to possible variables take must go, and why.
func (d *valueCount) judge(s *fd.Store, sure, possible int64) (method fd.Method, drops bool) {
	switch {
	case d.atLeast && possible-d.gap < s.Min(d.limit):
		return countRareValue, true
	case d.atMost && sure+d.gap > s.Max(d.limit):
		return countFrequentValue, true
	case !d.atMost && !d.atLeast && sure == possible && s.Fixed(d.limit) && s.Min(d.limit) == sure:
		return countExactValue, true
	}
	return 0, false
}
