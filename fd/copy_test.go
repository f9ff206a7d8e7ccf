package fd_test

import (
	"errors"
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

func TestACopyHasTheConstraintsAndGoesItsOwnWay(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x, y := s.Int("x", 0, 9), s.Int("y", 0, 9)
	s.Post(constraint.Eq(constraint.Mul(constraint.Add(x, 1), y), 12)) // It makes a variable of its own.
	undone := s.Mark()
	s.Post(constraint.Eq(s.Int("gone", 5, 5), x))
	s.Undo(undone)
	z := s.Int("z", 0, 20)
	s.Post(constraint.Eq(z, constraint.Add(x, y)))

	c := s.Copy(fd.Options{})
	for v := range s.Vars() {
		given := v == x || v == y || v == z
		if twin := v.In(c); c.Has(twin) != given || given && (twin.String() != v.String() || twin.Index() != v.Index() || twin.In(s) != v) {
			t.Errorf("%v is %v in the copy", v, twin)
		}
	}
	if !c.Post(constraint.Eq(x, 3)) || z.In(c).String() != "z in 6" || z.Fixed() {
		t.Errorf("after x = 3 the copy has %v, and the store %v", z.In(c), z)
	}
}

func TestACopyOfAFailedStoreCanLeaveOutTheCause(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x := s.Int("x", 0, 9)
	cause := constraint.Eq(x, 10)
	s.Post(cause)
	y := s.Int("y", 0, 9)
	s.Post(constraint.Eq(constraint.Mul(constraint.Add(x, 1), y), 81))
	z := s.Int("z", 1, 2)
	if !s.Copy(fd.Options{}).Failed() {
		t.Error("the whole copy has not failed")
	}
	c := s.Copy(fd.Options{Admit: func(c fd.Constraint) bool { return c.Term != cause.Term }})
	if c.Failed() || y.In(c).String() != "y in 9" || z.In(c).String() != "z in 1..2" {
		t.Errorf("got %v and %v", y.In(c), z.In(c))
	}
}

func TestAStoreThatForgetsCannotBeCopied(t *testing.T) {
	if err := fd.NewStore(fd.Options{Forget: true}).Copy(fd.Options{}).Err(); !errors.Is(err, fd.ErrForgotten) {
		t.Errorf("got %v", err)
	}
}
