package posting

import (
	"strings"

	"github.com/demonscope/demonscope/fd"
)

// A Control is the variable that says whether a condition holds.
type Control struct {
	Truth fd.Occurrence
	// Half leaves the condition free when the truth is 0, and the truth when the condition holds.
	Half bool
}

// WithReifications returns a predicate and its _reif and _imp forms, which take a truth as well.
func WithReifications(name, parameters string, plain func(*fd.Posting), reify func(*fd.Posting, Control)) []Predicate {
	controlled := func(half bool) func(*fd.Posting) {
		return func(p *fd.Posting) {
			reify(p, Control{p.Arg(len(p.Term().Term().Args())).Occurrence(), half})
		}
	}
	return []Predicate{
		{Signature: name + "(" + parameters + ")", Post: plain},
		{Signature: name + "_reif(" + parameters + ", var bool)", Post: controlled(false)},
		{Signature: name + "_imp(" + parameters + ", var bool)", Post: controlled(true)},
	}
}

// AlsoUnsuffixed adds the _reif form under the plain name, as in bool_and(A, B, Truth).
func AlsoUnsuffixed(forms []Predicate) []Predicate {
	return append(forms, Predicate{Signature: strings.Replace(forms[1].Signature, "_reif", "", 1), Post: forms[1].Post})
}
