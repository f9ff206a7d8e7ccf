package oracle

import (
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint"
)

func TestEveryConstraintHasAMeaning(t *testing.T) {
	for _, d := range constraint.Definitions() {
		if !Knows(d.Functor, d.Arity) {
			t.Errorf("the oracle lacks %s/%d", d.Functor, d.Arity)
		}
	}
	for _, p := range constraint.Predicates() {
		if name, parameters, _ := strings.Cut(p.Signature, "("); !Knows(name, strings.Count(parameters, ",")+1) {
			t.Errorf("the oracle lacks %s", p.Signature)
		}
	}
}

func TestOtherTermsAreUnknown(t *testing.T) {
	for _, text := range []string{"apart(1,2)", "foo", "reif", "circuit([1],[1],1)", "table(1,2)", "cumulative([t(1)])", "1 #= sqrt(2)", "apart_reif(1,2,1)"} {
		term, err := blocks.ParseTerm(text)
		if _, known := Satisfied(term, nil); known || err != nil {
			t.Errorf("%s is known, or cannot be read: %v", text, err)
		}
	}
}
