package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Soft gives the store a penalty that is due unless formula holds.
func Soft(name string, weight int64, formula blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postSoft), "soft", blocks.Atom(name), blocks.Int(weight), formula)
}

func postSoft(r rewriter) {
	weight := posting.ReadValue(r.Posting, r.Arg(2).Term())
	if weight < 0 {
		r.Arg(2).Reject("a weight of 0 or more")
	}
	if r.OK() {
		broken := r.Penalize(r.Arg(1).Term().Name(), weight)
		r.post(Iff(broken, Not(r.Arg(3).Term())))
	}
}
