package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// Element0 requires y to equal list[x].
func Element0(x, list, y blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postElement0), "element0", x, list, y)
}

func postElement0(r rewriter) {
	x, entries, y := operand(r.Arg(1)), operands(r.Arg(2)), operand(r.Arg(3))
	r.post(arithmetic.In(x, blocks.Interval(0, int64(len(entries))-1)))
	r.post(arithmetic.ElementDomain(r.valueOf(arithmetic.Add(x, 1)), entries, y))
}

// Circuit0 requires successors to form one tour of the nodes from 0 on.
func Circuit0(successors blocks.Term) fd.Constraint {
	return posting.Define(rewriting(func(r rewriter) { r.post(sequence.CircuitFrom(r.Arg(1).Term(), 0)) }), "circuit0", successors)
}

// Subcircuit0 is like [Circuit0], but a node that is its own successor stays out of the tour.
func Subcircuit0(successors blocks.Term) fd.Constraint {
	return posting.Define(rewriting(func(r rewriter) { r.post(sequence.SubcircuitFrom(r.Arg(1).Term(), 0)) }), "subcircuit0", successors)
}

// Inverse0 requires xs[i] to be j just when ys[j] is i.
func Inverse0(xs, ys blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postInverse0), "inverse0", xs, ys)
}

func postInverse0(r rewriter) {
	xs := operands(r.Arg(1))
	ys := operandsOfLength(r.Arg(2), len(xs))
	r.post(sequence.InverseFrom(xs, ys, 0), counting.AllDistinct(xs))
}
