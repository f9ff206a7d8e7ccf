package fd_test

import (
	"context"
	"errors"
	"os/exec"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// mixedModel uses every type of demon and every representation of a domain.
func mixedModel(s *fd.Store) []fd.Var {
	x := s.Ints("x", 5, 1, 7)
	wide, huge, vast := s.Int("wide", 0, 500), s.Int("huge", 0, 1_000_000_000), s.Int("vast", 0, blocks.MaxValue)
	s.Post(
		c.AllDistinct(x), c.AllDistinct([]fd.Var{wide, huge, x[0], x[1]}), c.Ne(x[0], c.Add(x[1], 1)), c.Le(x[2], c.Add(x[3], 5)),
		c.Element(x[0], []int{5, 100, 200, 300, 400, 450, 499}, wide),
		c.Element(x[1], []int{8, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}, huge),
		c.Eq(s.NewVar("shifted"), c.Add(huge, 1)), c.Eq(s.NewVar("sum"), c.Add(x[0], x[1])),
		c.Sum(x, c.NotEqual, 20), c.Sum(x, c.LessEqual, 24), c.Sum(x, c.Equal, s.NewVar("total")),
		c.Ge(c.Mul(4, vast), c.Mul(3, x[4])),
		c.Or(c.Gt(c.Mul(x[0], x[1]), c.Mod(x[2], x[3])), c.Eq(c.Abs(c.Sub(x[3], x[4])), 2)),
		c.Or(c.Ne(x[0], x[4]), c.Lt(c.Max(c.Pow(x[0], 2), c.Quo(x[1], x[2])), 9)),
	)
	return x
}

func countSolutions(t *testing.T, s *fd.Store, vars []fd.Var) (count int) {
	t.Helper()
	for _, err := range search.Solutions(t.Context(), s, vars, search.FirstFail) {
		count++
		if err != nil {
			t.Error(err)
		}
	}
	return count
}

func TestPropagationAndSearchAllocateNothing(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	vars := mixedModel(s)
	total := countSolutions(t, s, vars) // This also grows the trail and the scratch buffers.
	resumable := search.New(s, vars, search.FirstFail)
	advance := func() {
		for range total / 3 {
			if !resumable.Next(context.Background()) {
				t.Fatal("the search ended early")
			}
		}
	}
	before := s.Stats().Total().Wakeups
	if allocations := testing.AllocsPerRun(1, advance); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
	if wakeups := s.Stats().Total().Wakeups - before; wakeups < 10_000 {
		t.Errorf("only %d wake-ups were measured", wakeups)
	}
}

// picky records only some nodes, and loses interest in the middle of others.
type picky struct {
	blocks.Log
	asked int
}

func (p *picky) Enabled(node int64) bool {
	p.asked++
	return node%7 == 3 && p.asked%5 != 0
}

func TestRecordingCanStartAndStopAnywhere(t *testing.T) {
	var stats []fd.Stats
	whole, part := &blocks.Log{}, &picky{}
	for _, handler := range []blocks.Handler{nil, whole, part} {
		s := fd.NewStore(fd.Options{Handler: handler})
		countSolutions(t, s, mixedModel(s)[:3])
		stats = append(stats, s.Stats())
	}
	if !reflect.DeepEqual(stats[0], stats[1]) || !reflect.DeepEqual(stats[0], stats[2]) {
		t.Error("recording changed the counters")
	}
	decisions := map[int64]string{}
	for _, e := range whole.Events {
		if e.Kind == blocks.BeginNode {
			decisions[e.Node] = e.Constraint.ID + e.Constraint.Term.String()
		}
	}
	nodes := 0
	for _, e := range part.Events {
		if e.Kind == blocks.BeginNode {
			nodes++
			if decisions[e.Node] != e.Constraint.ID+e.Constraint.Term.String() {
				t.Errorf("%v is %s in the whole trace", &e, decisions[e.Node])
			}
		}
	}
	requireClosed(t, part.Events)
	if nodes == 0 || nodes >= len(decisions)/2 {
		t.Errorf("%d of %d nodes were recorded", nodes, len(decisions))
	}
}

func requireClosed(t *testing.T, events []blocks.Event) {
	t.Helper()
	var open []string
	for _, e := range events {
		if block := e.Kind.Opens(); block != "" {
			open = append(open, block)
		} else if block = e.Kind.Closes(); block != "" && (len(open) == 0 || open[len(open)-1] != block) {
			t.Fatalf("%v closes nothing", &e)
		} else if block != "" {
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		t.Fatalf("still open: %v", open)
	}
}

// tripwire calls trip at the hundredth event.
type tripwire struct {
	blocks.Log
	trip func() error
}

func (w *tripwire) Handle(e blocks.Event) error {
	w.Events = append(w.Events, e)
	if e.ID == 100 {
		return w.trip()
	}
	return nil
}

// creep takes a billion steps to find that a prime has no factors.
func creep(s *fd.Store) bool {
	x := s.Ints("x", 2, 2, 1e18)
	return s.Post(c.Eq(c.Mul(x[0], x[1]), 1<<61-1))
}

func TestCancellingEndsAFixpointAndClosesItsBlocks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	wire := &tripwire{trip: func() error { cancel(); return nil }}
	s := fd.NewStore(fd.Options{Handler: wire})
	defer s.StopWhen(ctx)()
	if creep(s) || s.Failed() || !errors.Is(s.Err(), context.Canceled) {
		t.Fatalf("failed: %t, error: %v", s.Failed(), s.Err())
	}
	requireClosed(t, wire.Events)
	if end := wire.Events[len(wire.Events)-2:]; end[0].Kind != blocks.Interrupt || end[1].Result != blocks.Delayed {
		t.Errorf("the trace ends with %v and %v", &end[0], &end[1])
	}
}

func TestAHandlersErrorEndsTheRun(t *testing.T) {
	full := errors.New("disk full")
	s := fd.NewStore(fd.Options{Handler: &tripwire{trip: func() error { return full }}})
	if creep(s) || !errors.Is(s.Err(), full) {
		t.Errorf("got %v", s.Err())
	}
}

func TestOnlyAnActualOverflowIsAnError(t *testing.T) {
	const big = int64(1) << 60
	for name, test := range map[string]struct {
		post   func(x, y fd.Var) []fd.Constraint
		domain string // Of y, or "fails" or "overflows".
	}{
		"a product that could overflow": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.In(x, blocks.Interval(0, big)), c.Eq(c.Mul(x, x), y), c.Le(x, 3)}
		}, "0..9"},
		"a product that does": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Eq(c.Mul(x, x), y), c.Eq(x, big)}
		}, "overflows"},
		"a product too large for a finite domain": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Le(y, big), c.Eq(c.Mul(x, x), y), c.Eq(x, big)}
		}, "fails"},
		"a huge coefficient": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.AllIn([]fd.Var{x, y}, blocks.Interval(0, 4)), c.Eq(c.Add(c.Mul(4*big, x), y), 3)}
		}, "3"},
		"huge terms that cancel": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Eq(c.Mul(big+1, x), c.Mul(big, y)), c.Eq(x, big)}
		}, "1152921504606846977"},
		"an open variable is not clipped": {func(_, y fd.Var) []fd.Constraint { return []fd.Constraint{c.Gt(y, 4*big)} }, "overflows"},
		"nor past the last value": {func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Gt(y, x), c.Eq(x, int64(blocks.MaxValue))}
		}, "overflows"},
		"a bound out of reach is harmless": {func(_, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Lt(y, 4*big), c.Gt(y, 0)}
		}, "1..sup"},
	} {
		s := fd.NewStore(fd.Options{})
		x, y := s.NewVar("x"), s.NewVar("y")
		s.Post(test.post(x, y)...)
		got := y.Domain().String()
		if s.Failed() {
			got = "fails"
		} else if fault, is := errors.AsType[*fd.Error](s.Err()); is && errors.Is(fault, fd.ErrOverflow) && strings.HasSuffix(fault.Origin.File, "store_test.go") {
			got = "overflows"
		}
		if got != test.domain {
			t.Errorf("%s: got %s (%v), want %s", name, got, s.Err(), test.domain)
		}
	}
}

func TestUndoDropsVariablesButNeverReusesIDs(t *testing.T) {
	log := &blocks.Log{}
	s := fd.NewStore(fd.Options{Handler: log})
	mark := s.Mark()
	dropped := s.Int("dropped", 1, 2)
	s.Undo(mark)
	s.Int("kept", 1, 2)
	if got := log.Events[9].String(); got != "begin_new_ctr(10,ctr_in_2,fdvar_2 in 1..2)" || log.Events[8].String() != "undo(9,0)" {
		t.Errorf("got %v and %s", &log.Events[8], got)
	}
	for _, stranger := range []fd.Var{dropped, fd.NewStore(fd.Options{}).NewVar("foreign"), {}} {
		mark := s.Mark()
		if s.Has(stranger) || s.Post(c.Eq(stranger, 1)) || !errors.Is(s.Err(), fd.ErrUnknownVariable) {
			t.Errorf("%v: %v", stranger, s.Err())
		}
		s.Undo(mark)
	}
}

func TestCheapDemonsRunFirstUnlessThereIsOneQueue(t *testing.T) {
	for single, want := range map[bool][]string{false: {"binary_ne", "all_different_1"}, true: {"all_different_1", "binary_ne"}} {
		log := &blocks.Log{}
		s := fd.NewStore(fd.Options{Handler: log, SingleQueue: single})
		x := s.Ints("x", 3, 1, 5)
		s.Post(c.AllDifferent(x), c.Ne(x[0], c.Add(x[1], 1)))
		log.Events = nil
		s.Post(c.Eq(x[0], 3))
		var woken []string
		for _, e := range log.Events {
			if e.Kind == blocks.BeginWakeDemon {
				woken = append(woken, e.Demon.Type)
			}
		}
		if !slices.Equal(woken, want) {
			t.Errorf("with SingleQueue %t, the order is %v", single, woken)
		}
	}
}

func TestAWideDomainWithAHoleCostsBytes(t *testing.T) {
	const variables = 1000
	var before, after runtime.MemStats
	s := fd.NewStore(fd.Options{})
	xs := s.Ints("x", variables, 0, 1_000_000_000)
	runtime.ReadMemStats(&before)
	s.Post(c.AllIn(xs, blocks.Values(5).Complement()))
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / variables; each > 1000 || xs[0].Size() != 1_000_000_000 {
		t.Errorf("%v costs %d bytes", xs[0], each)
	}
}

func TestStoresRunSideBySide(t *testing.T) {
	counts := make([]int, 4)
	var group sync.WaitGroup
	for i := range counts {
		group.Go(func() {
			s := fd.NewStore(fd.Options{Handler: &blocks.Replay{}})
			counts[i] = countSolutions(t, s, mixedModel(s)[:2])
		})
	}
	group.Wait()
	if counts[0] == 0 || slices.Min(counts) != slices.Max(counts) {
		t.Errorf("the counts are %v", counts)
	}
}

func TestTheSolverLinksNothingFromOutside(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", ".", "./constraint", "./search").Output()
	if modules := slices.Compact(strings.Fields(string(out))); err != nil || !slices.Equal(modules, []string{"github.com/demonscope/demonscope"}) {
		t.Errorf("it needs the modules %v: %v", modules, err)
	}
}
