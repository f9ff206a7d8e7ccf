package arithmetic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// FunctionTopic has the names and the manual entry of functions.
func FunctionTopic() posting.Topic {
	return posting.Topic{
		Title:         "Functions",
		Constructors:  "Eq",
		RewrittenFrom: "#=",
		Predicates:    functionPredicates(),
		Consistency:   "domain for `abs`, which FlatZinc must ask for with `:: domain`; bounds for `min`, `max` and squares; sound bounds for the others",
		Algorithm:     "Interval arithmetic, split by the signs of the operands. See [the expressions](constraints.md#arithmetic).",
		Demons: []*fd.DemonType{absType, timesOperation.demonType, squareOperation.demonType, quoOperation.demonType, divOperation.demonType,
			remOperation.demonType, modOperation.demonType, powerOperation.demonType, truncatedPowerOperation.demonType,
			minOperation.demonType, maxOperation.demonType},
	}
}

func functionPredicates() []posting.Predicate {
	const ternary = "(var int, var int, var int)"
	operate := func(op *operation) func(*fd.Posting) {
		return func(p *fd.Posting) { attachOperation(p, op, p.Arg(1), p.Arg(2), p.Arg(3)) }
	}
	magnitude := func(attach func(p *fd.Posting, x, magnitude fd.Occurrence)) func(*fd.Posting) {
		return func(p *fd.Posting) { attach(p, p.Arg(1).Occurrence(), p.Arg(2).Occurrence()) }
	}
	return []posting.Predicate{
		{Signature: "int_times" + ternary, Post: operate(timesOperation)},
		{Signature: "int_div" + ternary, Post: operate(quoOperation)},
		{Signature: "int_mod" + ternary, Post: operate(remOperation)},
		{Signature: "int_pow" + ternary, Post: operate(truncatedPowerOperation)},
		{Signature: "int_pow_fixed(var int, int, var int)", Post: operate(truncatedPowerOperation)},
		{Signature: "int_abs(var int, var int)", Post: magnitude(attachBoundedAbs), PostDomain: magnitude(attachAbs)},
	}
}
