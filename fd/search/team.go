package search

// A team works in rounds. In each, every worker searches a store of its own until it has done a counted amount of work,
// and then waits for the others. Workers hear of each other only between rounds, and in the order of their
// numbers. So the run is the same on any number of cores, however the threads are scheduled.
//
// The search that the user holds is one of the workers, and runs on the user's goroutine. The others each get a
// goroutine for one round, so a search that is abandoned leaves nothing behind.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/internal/learning"
)

// Threads has n workers search side by side, each on a [fd.Store.Copy]. The same store, options and
// n always give the same solutions in the same order, on any number of cores.
//
// With an objective, the workers use different strategies, and share solutions, bounds and short nogoods.
// They do so too for the first solution of a search that learns or restarts. Otherwise they split the tree, and
// yield each solution once: in the order of one thread, unless the choices depend on chance, on earlier failures or on a [WarmStart].
//
// A search within the loop over another's solutions has one thread.
func Threads(n int) Option { return optionFunc(func(s *Search) { s.threads = n }) }

// Alone reports whether a search that has got under way has one thread.
func (s *Search) Alone() bool { return s.random != nil && s.team == nil }

// A round's effort doubles from the first to the longest, so that an easy search ends soon.
const firstRound, longestRound = 1 << 12, 1 << 19

// A crew is the kernel's part of strategies and threads.
type crew interface {
	Book(fd.StrategyCounts)
	Note(fd.Finding)
	Now() time.Time
	Worker() int
	CanCopy() (bool, error)
	Copy(ctx context.Context, worker int) *fd.Store
	Absorb(copied *fd.Store)
	Interrupted() bool
	Show(b *fd.Brancher, vars []fd.Var, values []int64, traced bool)
}

type team struct {
	lead    *Search   // The user's.
	workers []*Search // By their numbers.
	effort  int64     // Of the latest round.
	round   *round    // Nil between two.
	proved  bool      // There is no solution, or none better than the best.
	division
}

type round struct {
	done   chan struct{}
	cancel context.CancelFunc
}

// A member is what a search needs as a worker.
type member struct {
	number int
	// Variables cross between stores by their places in vars.
	vars    []fd.Var
	places  []int32 // By [fd.Var.Index].
	pauseAt int64
	met     int64 // Its effort at the end of the latest round.
	racer
	explorer
}

// A fact is a decision that means the same in each worker's store.
type fact struct {
	place    int32
	relation fd.Relation
	value    int64
}

func newMember(number int, store *fd.Store) *member {
	m := &member{number: number, vars: slices.AppendSeq([]fd.Var{}, store.Vars())} // Not nil, so that no solution is.
	if len(m.vars) > 0 {
		m.places = make([]int32, m.vars[len(m.vars)-1].Index()+1)
	}
	for place, x := range m.vars {
		m.places[x.Index()] = int32(place)
	}
	m.told = mapped(m.vars, boundsOf)
	return m
}

func (m *member) numberOrZero() int {
	if m == nil {
		return 0
	}
	return m.number
}

func (m *member) factOf(d fd.Decision) fact {
	return fact{m.places[d.Var.Index()], d.Relation, d.Value}
}

func (m *member) decisionOf(f fact) fd.Decision {
	return fd.Decision{Var: m.vars[f.place], Relation: f.relation, Value: f.value}
}

func mapped[A, B any](list []A, convert func(A) B) []B {
	if list == nil {
		return nil
	}
	converted := make([]B, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// formTeam gives a starting search its workers, unless it must have one thread. It reports whether all is well.
func (s *Search) formTeam() bool {
	number := s.crew.Worker()
	if number < 0 || number >= s.threads {
		s.err = fmt.Errorf("%v: there is no worker %d, since the %d workers count from 0", s.origin, number, s.threads)
		return false
	}
	if copies, err := s.crew.CanCopy(); !copies {
		s.err = err
		return err == nil
	}
	t := &team{lead: s, workers: make([]*Search, s.threads), effort: firstRound / 2}
	s.member = newMember(number, s.store)
	for i := range t.workers {
		t.workers[i] = &Search{}
	}
	t.workers[number] = s
	ctx := t.open()
	t.spawn(func(i int, w *Search) { w.follow(s, i, s.crew.Copy(ctx, i)) })
	if !t.join() {
		return false
	}
	for _, w := range t.workers {
		w.member.met = w.effort()
	}
	s.team = t
	return true
}

// follow makes a worker of a search that is starting, on a copy of its store.
func (s *Search) follow(lead *Search, number int, store *fd.Store) {
	*s = *lead
	s.solveOptions = solveOptions{solving: s.solving}
	s.store, s.brancher, s.member = store, store.NewBrancher(s.origin), newMember(number, store)
	s.crew, s.root, s.paused = s.brancher.Crew(learning.Key{}), store.Mark(), true
	if !s.sound() || len(s.member.vars) != len(lead.member.vars) {
		s.err = cmp.Or(store.Err(), errDiffers)
		return
	}
	variable := func(x fd.Var) fd.Var { return s.member.vars[lead.member.places[x.Index()]] }
	decision := func(d fd.Decision) fd.Decision { return s.member.decisionOf(lead.member.factOf(d)) }
	s.vars, s.phases, s.shard.tree = mapped(s.vars, variable), slices.Clone(s.phases), slices.Clone(s.shard.tree)
	s.hints, s.assumptions = mapped(s.hints, decision), mapped(s.assumptions, decision)
	for i, n := range s.shard.tree {
		if n.children != 0 {
			s.shard.tree[i].decision = decision(n.decision)
		}
	}
	if s.objective != nil {
		s.objective = new(*s.objective)
		s.objective.x = variable(s.objective.x)
	}
	if s.projection != nil {
		s.projection = (&projection{vars: mapped(s.projection.vars, variable)}).start()
	}
	if s.relaxed != nil {
		s.relaxed = &givenRelaxation{mapped(s.relaxed.vars, variable), s.relaxed.percentKept}
	}
	if s.completion != nil {
		s.completion = &completion{}
	}
	s.getReady()
}

var errDiffers = errors.New("its copy of the store differs, so a constraint's Post function does not always do the same")

// open begins a round, and returns what ends it early.
func (t *team) open() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	t.round = &round{make(chan struct{}), cancel}
	return ctx
}

// spawn has each worker but the lead do its part of the open round.
func (t *team) spawn(work func(number int, w *Search)) {
	var group sync.WaitGroup
	r := t.round
	for number, w := range t.workers {
		if w == t.lead {
			continue
		}
		group.Go(func() {
			defer func() {
				if problem := recover(); problem != nil {
					w.err = fmt.Errorf("panic: %v", problem)
				}
			}()
			work(number, w)
		})
	}
	go func() {
		group.Wait()
		r.cancel()
		close(r.done)
	}()
}

// begin starts a round for the other workers. The lead does its own part when it gets to it.
func (t *team) begin(work func(w *Search)) {
	ctx, timed := t.open(), !t.lead.crew.Now().IsZero()
	t.spawn(func(_ int, w *Search) {
		defer w.store.StopWhen(ctx)()
		if timed {
			defer w.store.Sample(0, nil)()
		}
		work(w)
	})
}

// join waits for the end of the round, and reports whether all is well. If not, the lead has the error.
func (t *team) join() bool {
	const patience = 5 * time.Millisecond
	s := t.lead
	look := time.NewTicker(patience)
	defer look.Stop()
	for t.round != nil {
		if s.err != nil && !errors.Is(s.err, errCloseEnough) || s.crew.Interrupted() {
			t.round.cancel()
		}
		select {
		case <-t.round.done:
			t.round = nil
		case <-look.C:
		}
	}
	s.err = cmp.Or(s.err, s.store.Err())
	t.bookWaiting()
	for number, w := range t.workers {
		err := w.err
		if w != s && w.store != nil {
			s.crew.Absorb(w.store)
			err = cmp.Or(err, w.store.Err())
		}
		if s.err == nil && err != nil {
			s.err = fmt.Errorf("worker %d: %w", number, err)
		}
	}
	return s.err == nil
}

// bookWaiting charges each worker with how much less it has done in the round than the busiest.
func (t *team) bookWaiting() {
	if t.lead.team == nil { // The workers have only been made.
		return
	}
	var most int64
	for _, w := range t.workers {
		most = max(most, w.effort()-w.member.met)
	}
	for _, w := range t.workers {
		w.crew.Book(fd.StrategyCounts{Strategy: "waiting", Effort: most - (w.effort() - w.member.met)})
		w.member.met = w.effort()
	}
}

// advance brings the lead's store to the next solution.
func (t *team) advance() bool {
	switch s := t.lead; {
	case s.err != nil:
		return false
	case t.dividing:
	case s.objective != nil:
		return t.improve()
	case s.free != nil:
		return t.findFirst()
	default:
		t.divide()
	}
	return t.enumerate()
}

// mustPause reports whether a worker has done its part of the round. It first retraces any solution that it was offered.
func (s *Search) mustPause() bool {
	m := s.member
	return s.effort() >= m.pauseAt && (m.explores || m.offered == nil && s.free.around != shared)
}
