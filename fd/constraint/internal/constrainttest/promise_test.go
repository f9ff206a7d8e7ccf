package constrainttest

import (
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

func TestAFalsePromiseIsFoundOut(t *testing.T) {
	promise := Promise{Pattern: "all_different([a,b,c])", Values: blocks.Range{Min: 1, Max: 3}}
	if err := promise.check(t); err == nil || !strings.Contains(err.Error(), "no support") {
		t.Errorf("all_different is taken to be domain consistent: %v", err)
	}
}

func TestTheAuditorRefutesByACounterexample(t *testing.T) {
	// The strict order's explanations do not hold of the solutions of the weak one.
	domains := Repeat(2, 1, 3)
	trial := Trial{Domains: domains, Solutions: Solutions(domains, Meaning(t, "a #=< b"))}
	s := fd.NewStore(fd.Options{Handler: NewAuditor(len(domains), Acted{}, trial.counterexample)})
	xs := Declare(s, domains)
	s.Post(constraint.Lt(xs[0], xs[1]))
	if s.Err() == nil || !strings.Contains(s.Err().Error(), "is a solution") {
		t.Errorf("the auditor says %v", s.Err())
	}
}
