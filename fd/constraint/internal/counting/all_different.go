package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// AllDifferentTopic has the names and the manual entry of all different.
func AllDifferentTopic() posting.Topic {
	return posting.Topic{
		Title:        "All different",
		Constructors: "AllDifferent AllDifferentBounds AllDistinct AllDistinctExcept",
		Definitions: []posting.Definition{
			{Functor: "all_different", Arity: 1, Post: PostAllDifferent},
			{Functor: "all_distinct", Arity: 1, Post: PostAllDistinct},
			{Functor: "all_different_except_0", Arity: 1, Post: postAllDifferentExcept},
			{Functor: "all_distinct_except_0", Arity: 1, Post: postAllDistinctExcept},
			{Functor: "all_distinct_except", Arity: 2, Post: postAllDistinctExcept},
		},
		Predicates: []posting.Predicate{
			{
				Signature: "fzn_all_different_int([var int])", Post: postAllDifferentBounds,
				PostValue: PostAllDifferent, PostBounds: postAllDifferentBounds, PostDomain: PostAllDistinct,
			},
			{Signature: "fzn_alldifferent_except_0([var int])", Post: postAllDistinctExcept, PostValue: postAllDifferentExcept},
			{Signature: "fzn_alldifferent_except([var int], set)", Post: postAllDistinctExcept, PostValue: postAllDifferentExcept},
		},
		Consistency: "value for `all_different`, bounds for `fzn_all_different_int`, domain for the others; an option or annotation picks another",
		Algorithm: `For bounds, López-Ortiz, Quimper, Tromp and van Beek, "A fast and simple algorithm for bounds consistency of the alldifferent constraint" (IJCAI 2003). ` +
			`For domains, Régin, "A filtering algorithm for constraints of difference in CSPs" (AAAI 1994).`,
		Demons: []*fd.DemonType{allDifferentType, allDifferentExceptType, allDifferentBoundsType, allDistinctType, allDistinctExceptType},
	}
}

// AllDifferent requires xs to take different values.
func AllDifferent[T fd.Operand](xs []T) fd.Constraint {
	return posting.Define(PostAllDifferent, "all_different", fd.ListOf(xs))
}

const groundVariable fd.Method = 0

var groundVariableRule = fd.Rule{Name: "propagate_ground_variable", Sentence: "The value of a fixed variable goes from all the others."}

var allDifferentType = &fd.DemonType{Name: "all_different_1", Cost: fd.Linear, Methods: []fd.Rule{
	groundVariable: groundVariableRule,
}}

// PostAllDifferent keeps apart the items of the term's first argument, by value consistency.
func PostAllDifferent(p *fd.Posting) {
	attachAllDifferent(p, readDistinct(p))
}

// readDistinct reads the list, and fails if a variable is in it twice.
func readDistinct(p *fd.Posting) []fd.Occurrence {
	list := p.Arg(1)
	xs := list.Occurrences()
	if _, repeats := splitRepeatedVariables(list, xs); len(repeats) > 0 {
		p.Fail()
	}
	return xs
}

func attachAllDifferent(p *fd.Posting, xs []fd.Occurrence) {
	p.AttachWith(fd.LazyReasons, allDifferentType, newAllDifferent(p.Store(), xs), fd.OnVal(xs...))
}

// allDifferent moves each fixed variable behind the live ones once its value is gone from them.
type allDifferent struct {
	xs     []fd.Occurrence
	live   fd.Cell
	except blocks.Set // The values that may be repeated.
}

func newAllDifferent(s *fd.Store, xs []fd.Occurrence) *allDifferent {
	return &allDifferent{xs: append([]fd.Occurrence{}, xs...), live: s.NewCell(int64(len(xs)))}
}

func (d *allDifferent) Filter(s *fd.Store) fd.Result {
	live := d.xs[:s.Get(d.live)]
	for again := true; again; {
		again = false
		for i := 0; i < len(live); {
			x := live[i]
			if !s.Fixed(x) {
				i++
				continue
			}
			last, fixed := len(live)-1, s.FixedCount()
			live[i], live[last] = live[last], x
			live = live[:last]
			if d.except != nil && d.except.Contains(s.Min(x)) {
				continue
			}
			if !s.RemoveFromAll(live, s.Min(x), groundVariable.With(last)) {
				return fd.Fail
			}
			again = again || s.FixedCount() > fixed
		}
	}
	s.Set(d.live, int64(len(live)))
	return posting.EntailOrDelay(len(live) <= 1)
}

func (d *allDifferent) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	x := d.xs[action.Payload]
	info.Add("ground_variable", blocks.Int(s.Min(x)), x)
}

func (d *allDifferent) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	x := d.xs[action.Payload]
	because.Equal(x, s.Min(x))
}

// PostAllDifferentWithOptions returns how to post all_different/2 or all_distinct/2.
func PostAllDifferentWithOptions(usual posting.Strength) func(*fd.Posting) {
	return func(p *fd.Posting) {
		strength := usual
		for _, option := range p.Arg(2).Items() {
			if !posting.ReadStrength(option, &strength) {
				option.Reject("the option consistency/1 or on/1")
			}
		}
		switch strength {
		case posting.ByValue:
			PostAllDifferent(p)
		case posting.ByBounds:
			postAllDifferentBounds(p)
		case posting.ByDomain:
			PostAllDistinct(p)
		}
	}
}
