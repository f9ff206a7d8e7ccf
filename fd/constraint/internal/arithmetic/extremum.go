package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ExtremumTopic has the names and the manual entry of minimum and maximum.
func ExtremumTopic() posting.Topic {
	extreme := func(sign int64) func(*fd.Posting) {
		return func(p *fd.Posting) {
			attachExtremum(p, p.Arg(3).Occurrence(), []fd.Occurrence{p.Arg(1).Occurrence(), p.Arg(2).Occurrence()}, sign)
		}
	}
	return posting.Topic{
		Title:        "Minimum and maximum",
		Constructors: "Minimum Maximum",
		Definitions: []posting.Definition{
			{Functor: "maximum", Arity: 2, Post: PostMaximum},
			{Functor: "minimum", Arity: 2, Post: PostMinimum},
		},
		Predicates: []posting.Predicate{
			{Signature: "int_max(var int, var int, var int)", Post: extreme(1)},
			{Signature: "int_min(var int, var int, var int)", Post: extreme(-1)},
			{Signature: "array_int_maximum(var int, [var int])", Post: PostMaximum},
			{Signature: "array_int_minimum(var int, [var int])", Post: PostMinimum},
		},
		Consistency: "bounds",
		Algorithm:   `Beldiceanu, "Pruning for the minimum constraint family and for the number of distinct values constraint family" (CP 2001).`,
		Demons:      []*fd.DemonType{minimumType, maximumType},
	}
}

// Maximum requires result to be the greatest of xs, of which there must be at least one.
func Maximum[R, T fd.Operand](result R, xs []T) fd.Constraint {
	return posting.Define(PostMaximum, "maximum", fd.TermOf(result), fd.ListOf(xs))
}

// Minimum requires result to be the least of xs, of which there must be at least one.
func Minimum[R, T fd.Operand](result R, xs []T) fd.Constraint {
	return posting.Define(PostMinimum, "minimum", fd.TermOf(result), fd.ListOf(xs))
}

const (
	matchOperand fd.Method = iota
	capResult
	capOperands
	soleCandidate
)

func extremumType(name string, cost fd.Cost) *fd.DemonType {
	return &fd.DemonType{Name: name, Cost: cost, Methods: []fd.Rule{
		matchOperand:  {Name: "match_operand", Sentence: "The result goes at least as far as any operand must."},
		capResult:     {Name: "cap_result", Sentence: "The result goes no further than some operand can."},
		capOperands:   {Name: "cap_operands", Sentence: "No operand goes further than the result can."},
		soleCandidate: {Name: "sole_candidate", Sentence: "When only one operand can go as far as the result must, it does."},
	}}
}

var (
	maximumType, minimumType         = extremumType("maximum", fd.Linear), extremumType("minimum", fd.Linear)
	pairMaximumType, pairMinimumType = extremumType("maximum", fd.Cheap), extremumType("minimum", fd.Cheap)
)

// PostMaximum posts maximum(Result, Xs).
func PostMaximum(p *fd.Posting) { attachExtremum(p, p.Arg(1).Occurrence(), p.Arg(2).Occurrences(), 1) }

// PostMinimum posts minimum(Result, Xs).
func PostMinimum(p *fd.Posting) { attachExtremum(p, p.Arg(1).Occurrence(), p.Arg(2).Occurrences(), -1) }

func attachExtremum(p *fd.Posting, result fd.Occurrence, xs []fd.Occurrence, sign int64) {
	if len(xs) == 0 {
		p.Fail()
	}
	demonType, ofPair := maximumType, pairMaximumType
	if sign < 0 {
		demonType, ofPair = minimumType, pairMinimumType
	}
	if len(xs) <= 2 {
		demonType = ofPair
	}
	d := &extremum{result: result, xs: append([]fd.Occurrence{}, xs...), live: p.Store().NewCell(int64(len(xs))), sign: sign}
	var demon fd.Demon = d
	if len(xs) >= minLongExtremum {
		demon = newLongExtremum(d)
	}
	p.AttachWith(fd.LazyReasons, demonType, demon, fd.OnMinMax(result), fd.OnMinMax(xs...))
}

// extremum keeps the bounds of result = max(xs), after Beldiceanu, "Pruning for the
// minimum constraint family" (CP 2001). With a sign of -1 it sees all numbers
// negated, which gives the minimum. Operands that fall short of the result move behind the live ones.
type extremum struct {
	result fd.Occurrence
	xs     []fd.Occurrence
	live   fd.Cell
	sign   int64
}

func (d *extremum) bounds(s *fd.Store, x fd.Occurrence) (low, high int64) {
	if d.sign > 0 {
		return s.Min(x), s.Max(x)
	}
	return -s.Max(x), -s.Min(x)
}

func (d *extremum) raise(s *fd.Store, x fd.Occurrence, low int64, method fd.Method) bool {
	if d.sign > 0 {
		return s.SetMin(x, low, method)
	}
	return s.SetMax(x, -low, method)
}

func (d *extremum) lower(s *fd.Store, x fd.Occurrence, high int64, method fd.Method) bool {
	if d.sign > 0 {
		return s.SetMax(x, high, method)
	}
	return s.SetMin(x, -high, method)
}

func (d *extremum) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		if result := d.round(s); result != fd.Again {
			return result
		}
	}
	return fd.Again
}

// round applies the first rule that narrows anything.
func (d *extremum) round(s *fd.Store) fd.Result {
	resultLow, resultHigh := d.bounds(s, d.result)
	live := d.xs[:s.Get(d.live)]
	before, leader := len(live), 0
	mustReach, canReach := int64(blocks.Inf), max(resultLow-1, blocks.Inf)
	for i := 0; i < len(live); {
		low, high := d.bounds(s, live[i])
		if last := len(live) - 1; high < resultLow {
			live[i], live[last] = live[last], live[i]
			live = live[:last]
			continue
		}
		if low > mustReach {
			mustReach, leader = low, i
		}
		canReach = max(canReach, high)
		i++
	}
	if len(live) < before {
		s.Set(d.live, int64(len(live)))
	}
	ok := true
	switch {
	case mustReach > resultLow || canReach < resultHigh:
		ok = d.raise(s, d.result, mustReach, matchOperand.With(leader)) && d.lower(s, d.result, canReach, capResult)
	case canReach > resultHigh:
		for i := 0; ok && i < len(live); i++ {
			ok = d.lower(s, live[i], resultHigh, capOperands)
		}
	case len(live) == 1 && mustReach < resultLow:
		ok = d.raise(s, live[0], resultLow, soleCandidate)
	default:
		return posting.EntailOrDelay(mustReach == resultHigh)
	}
	if !ok {
		return fd.Fail
	}
	return fd.Again
}

func (d *extremum) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if because.Learning() {
		d.explainLater(s, action, because)
		return
	}
	// What goes is all the values up to, or from, some bound.
	kept := action.Values.Complement()
	switch action.Method {
	case matchOperand:
		because.In(kept, d.xs[action.Payload])
	case capResult:
		because.In(kept, d.xs...)
	case capOperands:
		because.In(kept, d.result)
	case soleCandidate:
		because.In(kept, d.result)
		because.In(action.Values, d.xs[1:]...)
	}
}

func (d *extremum) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if live := d.xs[:s.Get(d.live)]; action.Method != matchOperand {
		info.Add("candidates", blocks.Int(int64(len(live))), live...)
	}
}
