package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// Restates reports whether inner is outer, with values in place of variables that the question fixes.
func (q Question) Restates(outer, inner blocks.Term) bool {
	if outer.Kind() == blocks.VarTerm && inner.Kind() == blocks.IntTerm {
		return slices.Equal(q.Values(outer), blocks.Values(inner.Int()))
	}
	return outer == inner || outer.Kind() == inner.Kind() && outer.Int() == inner.Int() && outer.Name() == inner.Name() &&
		slices.EqualFunc(outer.Args(), inner.Args(), q.Restates)
}

// Breaking returns the rule that outer holds and inner does not. It returns nil
// unless outer has a rule, and inner can be reified and has no variable of its own.
func Breaking(outer, inner blocks.Term) *Rule {
	r := reader{Rule: &Rule{}, operands: map[operandKey]operand{}}
	r.constraint(outer)
	limits := slices.Clone(r.limits)
	f := r.formula(inner)
	r.require(func(b *box) bool { return f(b).canFail })
	for x, term := range r.terms {
		// A limit that inner adds is part of what has to be proved, and cannot be assumed.
		r.expect(x < len(limits) && slices.Equal(limits[x], r.limits[x]) || term.Kind() == blocks.IntTerm && len(r.limits[x]) > 0)
	}
	if r.unknown {
		return nil
	}
	return r.Rule
}
