package sequence

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// IncreasingTopic has the names and the manual entry of increasing.
func IncreasingTopic() posting.Topic {
	return posting.Topic{
		Title:        "Increasing",
		Constructors: "Chain",
		Definitions: []posting.Definition{
			{Functor: "increasing", Arity: 1, Post: postMonotone(posting.LessEqual, posting.Less)},
			{Functor: "increasing", Arity: 2, Post: postMonotone(posting.LessEqual, posting.Less)},
			{Functor: "decreasing", Arity: 1, Post: postMonotone(posting.GreaterEqual, posting.Greater)},
			{Functor: "decreasing", Arity: 2, Post: postMonotone(posting.GreaterEqual, posting.Greater)},
			{Functor: "chain", Arity: 2, Post: PostChain},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_increasing_int([var int])", Post: postOrdered(posting.LessEqual)},
			{Signature: "fzn_increasing_bool([var bool])", Post: postOrdered(posting.LessEqual)},
			{Signature: "fzn_decreasing_int([var int])", Post: postOrdered(posting.GreaterEqual)},
			{Signature: "fzn_decreasing_bool([var bool])", Post: postOrdered(posting.GreaterEqual)},
			{Signature: "fzn_strictly_increasing_int([var int])", Post: postOrdered(posting.Less)},
			{Signature: "fzn_strictly_increasing_bool([var bool])", Post: postOrdered(posting.Less)},
			{Signature: "fzn_strictly_decreasing_int([var int])", Post: postOrdered(posting.Greater)},
			{Signature: "fzn_strictly_decreasing_bool([var bool])", Post: postOrdered(posting.Greater)},
		},
		Consistency: "domain",
		Algorithm:   `One pass each way, which is enough by Freuder, "A sufficient condition for backtrack-free search" (JACM 1982).`,
		Demons:      []*fd.DemonType{increasingType},
	}
}

// Chain requires each of xs to stand in a relation to the next.
func Chain[T fd.Operand](xs []T, relation posting.Relation) fd.Constraint {
	return posting.Define(PostChain, "chain", fd.ListOf(xs), blocks.Atom(string(relation)))
}

const (
	increasingRaise fd.Method = iota
	increasingLower
)

var increasingType = &fd.DemonType{Name: "increasing", Cost: fd.Linear, Methods: []fd.Rule{
	increasingRaise: {Name: "raise_greater", Sentence: "A variable starts no lower than its lesser neighbour, and higher if the order is strict."},
	increasingLower: {Name: "lower_lesser", Sentence: "A variable ends no higher than its greater neighbour, and lower if the order is strict."},
}}

// PostChain posts chain(Xs, Relation).
func PostChain(p *fd.Posting) {
	list, name := p.Arg(1), p.Arg(2).Term()
	switch relation := posting.Relation(name.Name()); {
	case name.Kind() != blocks.AtomTerm || !slices.Contains([]posting.Relation{posting.Equal, posting.Less, posting.LessEqual, posting.Greater, posting.GreaterEqual}, relation):
		p.Arg(2).Reject("one of #=, #<, #=<, #> and #>=")
	case relation == posting.Equal:
		items := list.Term().Args()
		for i, count := 1, len(list.Occurrences()); i < count; i++ {
			p.Post(posting.Define(arithmetic.PostLinearComparison, string(posting.Equal), items[i-1], items[i]), nil)
		}
	default:
		attachIncreasing(p, list, relation)
	}
}

func postOrdered(relation posting.Relation) func(*fd.Posting) {
	return func(p *fd.Posting) { attachIncreasing(p, p.Arg(1), relation) }
}

// postMonotone returns how to post increasing/1,2 or decreasing/1,2.
func postMonotone(weak, strict posting.Relation) func(*fd.Posting) {
	return func(p *fd.Posting) {
		if posting.ReadOptions(p, 2, "strict(true)", "strict(false)")["strict(true)"] {
			attachIncreasing(p, p.Arg(1), strict)
		} else {
			attachIncreasing(p, p.Arg(1), weak)
		}
	}
}

func attachIncreasing(p *fd.Posting, list fd.Subterm, relation posting.Relation) {
	xs := list.Occurrences()
	if relation == posting.Greater || relation == posting.GreaterEqual {
		slices.Reverse(xs)
	}
	d := &increasing{xs: xs, changed: posting.WholeStretch(len(xs)), first: p.Store().NewCell(0), last: p.Store().NewCell(int64(len(xs) - 1))}
	if relation == posting.Less || relation == posting.Greater {
		d.gap = 1
		// A variable that had to exceed itself would creep up one value at a time.
		seen := map[blocks.Term]bool{}
		for variable := range list.Term().Variables() {
			if seen[variable] {
				p.Fail()
			}
			seen[variable] = true
		}
	}
	if len(xs) > 1 {
		p.AttachWith(fd.LazyReasons, increasingType, d, fd.OnMin(xs[:len(xs)-1]...), fd.OnMax(xs[1:]...))
	}
}

// increasing keeps each variable at least gap above the one before. A chain has no cycle, so one
// pass each way is enough, as in Freuder, "A sufficient condition for backtrack-free search" (JACM 1982).
type increasing struct {
	xs  []fd.Occurrence
	gap int64
	// The neighbours outside first..last are in order whatever values they take.
	first, last fd.Cell
	changed     posting.Stretch
}

// Advise numbers the least values of all but the last variable, and then the greatest of all but the first.
func (d *increasing) Advise(_ *fd.Store, index int) bool {
	if links := len(d.xs) - 1; index >= links {
		index -= links - 1
	}
	d.changed.Add(index)
	return true
}

func (d *increasing) Filter(s *fd.Store) fd.Result {
	xs, first, last := d.xs, int(s.Get(d.first)), int(s.Get(d.last))
	low, high := d.changed.Take(first, last)
	for i := low; i < last && (i <= high || s.Min(xs[i])+d.gap > s.Min(xs[i+1])); i++ {
		if !raiseAfterNeighbour(s, xs[i], xs[i+1], d.gap, increasingRaise.With(i)) {
			return fd.Fail
		}
	}
	for i := high; i > first && (i >= low || s.Max(xs[i-1])+d.gap > s.Max(xs[i])); i-- {
		if !lowerBeforeNeighbour(s, xs[i-1], xs[i], d.gap, increasingLower.With(i)) {
			return fd.Fail
		}
	}
	for ; first < last && s.Max(xs[first])+d.gap <= s.Min(xs[first+1]); first++ {
		s.Set(d.first, int64(first+1))
	}
	for ; first < last && s.Max(xs[last-1])+d.gap <= s.Min(xs[last]); last-- {
		s.Set(d.last, int64(last-1))
	}
	return posting.EntailOrDelay(first == last)
}

// raiseAfterNeighbour narrows y for x + gap ≤ y.
func raiseAfterNeighbour(s *fd.Store, x, y fd.Occurrence, gap int64, method fd.Method) bool {
	return s.Min(x) == blocks.Inf || s.SetMin(y, s.Min(x)+gap, method)
}

// lowerBeforeNeighbour narrows x for x + gap ≤ y.
func lowerBeforeNeighbour(s *fd.Store, x, y fd.Occurrence, gap int64, method fd.Method) bool {
	return s.Max(y) == blocks.Sup || s.SetMax(x, s.Max(y)-gap, method)
}

func (d *increasing) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	x := d.xs[action.Payload]
	bound := s.Max(x)
	if action.Method == increasingRaise {
		bound = s.Min(x)
	}
	info.Add("neighbour_bound", blocks.Int(bound), x)
}

func (d *increasing) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if x := d.xs[action.Payload]; action.Method == increasingRaise {
		because.AtLeast(x, s.Min(x))
	} else {
		because.AtMost(x, s.Max(x))
	}
}
