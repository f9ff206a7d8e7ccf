package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// OfExpressions lets a constraint on variables and integers take expressions too. Operands has the
// subterms of its term that may be expressions, alone or in lists. Each such gets a variable when it is posted.
func OfExpressions(c fd.Constraint, operands ...blocks.Term) fd.Constraint {
	expressions := map[blocks.Term]bool{}
	collectExpressions(operands, expressions)
	if len(expressions) == 0 {
		return c
	}
	return fd.Constraint{Term: c.Term, Post: func(p *fd.Posting) {
		f, values := flattener{posting: p}, map[blocks.Term]blocks.Term{}
		var replace func(_ int, t blocks.Term) blocks.Term
		replace = func(_ int, t blocks.Term) blocks.Term {
			if !expressions[t] {
				return f.mapArgs(t, replace)
			}
			if _, known := values[t]; !known {
				values[t] = f.atomic(f.linear(t).term)
			}
			f.introduced++ // Also for a constant, so that mapArgs takes it.
			return values[t]
		}
		p.Post(fd.Constraint{Term: f.mapArgs(c.Term, replace), Post: c.Post}, nil)
	}}
}

func collectExpressions(operands []blocks.Term, into map[blocks.Term]bool) {
	for _, t := range operands {
		if t.Kind() == blocks.ListTerm {
			collectExpressions(t.Args(), into)
		} else if !posting.IsAtomic(t) {
			into[t] = true
		}
	}
}

// NotNegative makes a negative integer in a list an error, where the constraint alone would only fail. What is such as "a duration".
func NotNegative(c fd.Constraint, what string, list blocks.Term) fd.Constraint {
	for _, x := range list.Args() {
		if x.Kind() == blocks.IntTerm && x.Int() < 0 {
			c.Post = func(p *fd.Posting) { p.Reject(&fd.ArgumentError{Expected: what + " of 0 or more", Found: x}) }
			break
		}
	}
	return c
}
