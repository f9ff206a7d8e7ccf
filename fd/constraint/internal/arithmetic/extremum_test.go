package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestExtremaConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `maximum(a, rest)`, Rest: 4, Consistency: fdtest.Bounds},
		{Pattern: `minimum(a, rest)`, Rest: 4, Consistency: fdtest.Bounds},
		{Pattern: `int_max(a, b, c)`, Consistency: fdtest.Bounds},
		{Pattern: `int_min(a, b, c)`, Consistency: fdtest.Bounds},
	})
}

func TestALongExtremumPrunesAsANewOneDoes(t *testing.T) {
	constrainttest.ExpectFreshPruning(t, 10, func(xs []fd.Var) fd.Constraint { return constraint.Maximum(xs[0], xs[1:]) })
	constrainttest.ExpectFreshPruning(t, 10, func(xs []fd.Var) fd.Constraint { return constraint.Minimum(xs[0], xs[1:]) })
}
