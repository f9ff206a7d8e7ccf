package constrainttest

import (
	"cmp"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/fdtest"
)

// A Shape is a pattern, with the cases to draw for it and what it promises. [fdtest.Spec] describes most fields.
type Shape struct {
	Pattern string
	Rest    int // The greatest length of the list rest.
	Style   string

	Integers                   int
	Usual                      blocks.Range
	Consistency                fdtest.Consistency
	MayOverflow, SleepsOnHoles bool
	// Sharpness is usualSharpness unless it is set.
	Sharpness float64
}

// usualSharpness is below 1 because the constants of a small case can settle what a rule needs a variable for.
const usualSharpness = 0.75

// Conform runs each shape through [fdtest.Check].
func Conform(t *testing.T, shapes []Shape) {
	t.Helper()
	for _, shape := range shapes {
		t.Run(shape.Pattern, func(t *testing.T) {
			t.Parallel()
			p := parse(t, shape.Pattern)
			fdtest.Check(t, fdtest.Spec{
				Post: func(args []blocks.Term) fd.Constraint {
					c := p.of(args)
					c.Style = shape.Style
					return c
				},
				Satisfied: p.meaning(), Consistency: shape.Consistency,
				MinArgs: p.letters, MaxArgs: p.letters + shape.Rest, Integers: shape.Integers, Usual: shape.Usual,
				MayOverflow: shape.MayOverflow, SleepsOnHoles: shape.SleepsOnHoles, Sharpness: cmp.Or(shape.Sharpness, usualSharpness),
			})
		})
	}
}
