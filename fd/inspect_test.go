package fd_test

import (
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

type onEvent func(blocks.Event)

func (onEvent) Enabled(int64) bool            { return true }
func (f onEvent) Handle(e blocks.Event) error { f(e); return nil }

func textsOf(demons []fd.LiveDemon) (texts []string) {
	for _, demon := range demons {
		texts = append(texts, demon.Constraint.Term.Text())
	}
	return texts
}

func TestAToolSeesVariablesDemonsAndTheQueue(t *testing.T) {
	var store *fd.Store
	var queued []string
	store = fd.NewStore(fd.Options{Handler: onEvent(func(e blocks.Event) {
		if e.Kind == blocks.PushDemon {
			queued = textsOf(slices.Collect(store.Queue()))
		}
	})})
	x, y, z := store.Int("x", 0, 9), store.Int("y", 0, 9), store.Int("z", 0, 9)
	store.Post(constraint.Ne(x, y), constraint.Ne(x, z), constraint.Ne(y, z), constraint.Eq(x, 3))
	if !slices.Equal(queued, []string{`x #\= y`, `x #\= z`}) {
		t.Errorf("the queue was %q", queued)
	}
	if live := textsOf(slices.Collect(store.LiveDemons())); !slices.Equal(live, []string{`y #\= z`}) {
		t.Errorf("alive are %q", live)
	}
	mark := store.Mark()
	dropped := store.Int("dropped", 0, 1).Term()
	store.Undo(mark)
	if _, valid := store.VarOf(dropped); valid || !slices.Equal(slices.Collect(store.Vars()), []fd.Var{x, y, z}) {
		t.Errorf("the variables are %v", slices.Collect(store.Vars()))
	}
}

func TestAdmitLeavesConstraintsOut(t *testing.T) {
	store := fd.NewStore(fd.Options{Admit: func(c fd.Constraint) bool { return c.Term.Name() != "#>" }})
	x := store.Int("x", 0, 9)
	if !store.Post(constraint.Gt(x, 20), constraint.Lt(x, 5)) || x.Max() != 4 {
		t.Error(x)
	}
}

// lightSleeper wakes only for its second watch.
type lightSleeper struct {
	advised []int
	runs    int
}

func (d *lightSleeper) Filter(*fd.Store) fd.Result                { d.runs++; return fd.Delay }
func (d *lightSleeper) Explain(*fd.Store, fd.Action, *fd.Because) {}
func (d *lightSleeper) Advise(_ *fd.Store, index int) bool {
	d.advised = append(d.advised, index)
	return index == 1
}

func TestAnAdvisorChoosesItsWakeUps(t *testing.T) {
	store, demon := fd.NewStore(fd.Options{}), &lightSleeper{}
	xs := store.Ints("x", 2, 0, 9)
	store.Post(fd.Constraint{Term: blocks.Compound("lightSleeper", fd.ListOf(xs)), Post: func(p *fd.Posting) {
		p.Attach(&fd.DemonType{Name: "lightSleeper"}, demon, fd.OnMin(p.Arg(1).Occurrences()...))
	}})
	store.Post(constraint.Gt(xs[0], 1), constraint.Lt(xs[1], 8), constraint.Gt(xs[1], 1))
	if !slices.Equal(demon.advised, []int{0, 1}) || demon.runs != 2 {
		t.Errorf("advised of %v, and run %d times", demon.advised, demon.runs)
	}
}

func TestAVariableCountsTheFailuresOfItsDemons(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	x, y, z, free := store.Int("x", 1, 2), store.Int("y", 1, 2), store.Int("z", 1, 2), store.Int("free", 1, 2)
	empty := store.Mark()
	store.Post(constraint.AllDifferent([]fd.Var{x, y, z}))
	for value := range int64(2) {
		mark := store.Mark()
		store.Post(constraint.Eq(x, value+1))
		store.Undo(mark)
	}
	if z.Failures() != 2 || free.Failures() != 0 {
		t.Errorf("z has %d failures, and a free variable %d", z.Failures(), free.Failures())
	}
	store.Undo(empty)
	store.Post(constraint.Ne(y, z))
	if z.Failures() != 0 {
		t.Errorf("a new demon took over %d failures", z.Failures())
	}
}
