package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/internal/base/exact"
)

// The methods of a function's demon. The first three are also indexes of a box.
const (
	boundLeft fd.Method = iota
	boundRight
	boundResult
	noValues
)

// A Partiality says where a function has no value.
type Partiality uint8

// The places where a function can be undefined.
const (
	nowhere Partiality = iota
	AtZeroDivisor
	AtNegativeExponent
)

// PartialityOf says where a function of two operands has no value.
func PartialityOf(call blocks.Term) Partiality { return operationOf(call).partiality }

// An operation is a function of two integers that is not linear.
type operation struct {
	demonType *fd.DemonType
	apply     func(a, b int64) (int64, bool)
	// narrow returns a box around all the solutions in a box. It is exact when both operands are fixed.
	narrow     func(box) box
	partiality Partiality
}

func newOperation(name string, apply func(a, b int64) (int64, bool), narrow func(box) box, undefined Partiality) *operation {
	return &operation{&fd.DemonType{Name: name, Cost: fd.Cheap, Methods: []fd.Rule{
		boundLeft:   {Name: "bound_left", Sentence: "The left operand must be able to give a result within its bounds."},
		boundRight:  {Name: "bound_right", Sentence: "The right operand must be able to give a result within its bounds."},
		boundResult: {Name: "bound_result", Sentence: "The result lies between the least and the greatest that the operands' bounds give."},
		noValues:    {Name: "refute", Sentence: "No operands within their bounds give a result within its bounds."},
	}}, apply, narrow, undefined}
}

var (
	timesOperation  = newOperation("times", exact.Mul, narrowTimes, nowhere)
	squareOperation = newOperation("square", exact.Mul, narrowSquare, nowhere)
	quoOperation    = newOperation("quotient", exact.Quo, narrowQuo, AtZeroDivisor)
	divOperation    = newOperation("div", exact.Div, narrowDiv, AtZeroDivisor)
	remOperation    = newOperation("rem", exact.Rem, narrowRem, AtZeroDivisor)
	modOperation    = newOperation("mod", exact.Mod, narrowMod, AtZeroDivisor)
	powerOperation  = newOperation("power", exact.Pow, narrowPower, AtNegativeExponent)
	// FlatZinc's power is 1 // (x ^ -y) for a negative y.
	truncatedPowerOperation = newOperation("truncated_power", nil, narrowTruncatedPower, nowhere)
	minOperation            = newOperation("min", func(a, b int64) (int64, bool) { return min(a, b), true }, narrowMin, nowhere)
	maxOperation            = newOperation("max", func(a, b int64) (int64, bool) { return max(a, b), true }, narrowMax, nowhere)
)

// operationOf returns the operation at the top of t, or nil.
func operationOf(t blocks.Term) *operation {
	if t.Kind() != blocks.CompoundTerm || len(t.Args()) != 2 {
		return nil
	}
	switch t.Name() {
	case "*":
		return timesOperation
	case "//", "/":
		return quoOperation
	case "div":
		return divOperation
	case "rem":
		return remOperation
	case "mod":
		return modOperation
	case "^":
		return powerOperation
	case "min":
		return minOperation
	case "max":
		return maxOperation
	}
	return nil
}

// function keeps the bounds of z = x op y.
type function struct {
	op       *operation
	xs       [3]fd.Occurrence
	constant [3]bool
	seen     box // The bounds that the current round started from.
}

// AttachFunction posts call = result, where all arguments are variables or integers.
func AttachFunction(p *fd.Posting, call, result fd.Subterm) {
	if call.Term().Is("abs", 1) {
		attachAbs(p, call.Arg(1).Occurrence(), result.Occurrence())
		return
	}
	attachOperation(p, operationOf(call.Term()), call.Arg(1), call.Arg(2), result)
}

func attachOperation(p *fd.Posting, op *operation, left, right, result fd.Subterm) {
	d := &function{}
	for i, t := range []fd.Subterm{left, right, result} {
		d.xs[i], d.constant[i] = t.Occurrence(), t.Term().Kind() == blocks.IntTerm
	}
	if op == timesOperation && d.xs[0].Same(d.xs[1]) {
		op = squareOperation
	}
	if op.partiality == AtZeroDivisor {
		p.Restrict(blocks.Values(0).Complement(), d.xs[1])
	}
	d.op = op
	p.AttachWith(fd.EagerReasons, op.demonType, d.fastest(p.Store(), op), fd.OnMinMax(d.xs[:]...))
	if op == timesOperation && p.Style() == posting.SWIStyle {
		attachProductImage(p, d.xs[:])
	}
}

func (d *function) bounds(s *fd.Store) (b box) {
	for i, x := range d.xs {
		b[i] = span{s.Min(x), s.Max(x)}
	}
	return b
}

func (d *function) Filter(s *fd.Store) fd.Result {
	d.seen = d.bounds(s)
	for range posting.MaxRounds {
		narrowed := d.op.narrow(d.seen)
		if narrowed.empty() {
			return s.Fail(noValues)
		}
		for _, method := range [...]fd.Method{boundResult, boundLeft, boundRight} {
			x, to := d.xs[method], narrowed[method]
			if !s.SetMin(x, to.low, method) || !s.SetMax(x, to.high, method) {
				return fd.Fail
			}
		}
		now := d.bounds(s)
		if now == d.seen {
			return posting.EntailOrDelay(now.fixed())
		}
		d.seen = now
	}
	return fd.Again
}

// Explain opens each bound in turn, and cites those without which the action no longer follows.
func (d *function) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	follows := func(b box) bool {
		if b = d.op.narrow(b); b.empty() {
			return true
		}
		return action.Method != noValues &&
			len(action.Values.Intersect(blocks.Interval(b[action.Method].low, b[action.Method].high))) == 0
	}
	needed := d.seen
	for i := range needed {
		if d.constant[i] {
			continue
		}
		needed[i].low = blocks.Inf
		if !follows(needed) {
			needed[i].low = d.seen[i].low
		}
		needed[i].high = blocks.Sup
		if !follows(needed) {
			needed[i].high = d.seen[i].high
		}
		if needed[i].fixed() {
			because.Equal(d.xs[i], needed[i].low)
		} else {
			because.AtLeast(d.xs[i], needed[i].low)
			because.AtMost(d.xs[i], needed[i].high)
		}
	}
}
