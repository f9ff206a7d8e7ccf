package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestSWIStyle(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a + b #= c`, Consistency: fdtest.Bounds, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `a - 2*b + 1 #= c`, Consistency: fdtest.Forward, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `b + c #= a`, Integers: 1, Consistency: fdtest.Bounds, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `a + b #= c + d`, Consistency: fdtest.Bounds, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `a + b - 2*c #= d + e`, Consistency: fdtest.Forward, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `abs(a - b) #= c`, MayOverflow: true, Style: constraint.SWIStyle, SleepsOnHoles: true},
		{Pattern: `a #= -3*b`, Consistency: fdtest.Bounds, MayOverflow: true, Style: constraint.SWIStyle},
		{Pattern: `a * -1 #= b`, Consistency: fdtest.Bounds, MayOverflow: true, Style: constraint.SWIStyle},
		{Pattern: `a * b #= c`, MayOverflow: true, Style: constraint.SWIStyle},
	})
}

// The domains are those that SWI-Prolog 9 leaves B, if A is in 1..5 and loses 3 before the posting or after it.
func TestHolesPassAsInSWIProlog(t *testing.T) {
	for pattern, want := range map[string][2]string{
		`a * -1 #= b`:  {"-5..-4,-2..-1", "-5..-4,-2..-1"},
		`b #= -a`:      {"-5..-4,-2..-1", "-5..-4,-2..-1"},
		`a * 2 #= b`:   {"2..4,8..10", "2..4,8..10"},
		`a + a #= b`:   {"2..4,8..10", "2..4,8..10"},
		`a + b #= 0`:   {"-5..-4,-2..-1", "-5..-1"},
		`a + b #= 7`:   {"2..3,5..6", "2..6"},
		`2*a - b #= 0`: {"2..10", "2..10"},
	} {
		for order := range want {
			s := fd.NewStore(fd.Options{})
			a, b := s.Int("a", 1, 5), s.NewVar("b")
			posts := [2]fd.Constraint{constraint.Ne(a, 3), constrainttest.Poster(t, pattern)([]fd.Var{a, b})}
			posts[1].Style = constraint.SWIStyle
			s.Post(posts[order], posts[1-order])
			if got := b.Domain().String(); got != want[order] {
				t.Errorf("%s in order %d leaves %s, want %s", pattern, order, got, want[order])
			}
		}
	}
}
