package viewer

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// A treeBuilder follows the first run of a model. As a handler it records nothing, and only notes when it is asked.
type treeBuilder struct {
	session *Session
	store   *fd.Store
	// above holds the latest node whose decision still stands. Backtracking restores it, so a search
	// that a Prolog program starts at the solution of another hangs below that solution.
	above        fd.Cell
	visited      int64
	attached     time.Time
	stopSampling func()
}

func (m Model) grow(ctx context.Context, s *Session) error {
	g := &treeBuilder{session: s, stopSampling: func() {}}
	stats, err := m(ctx, fd.Options{Handler: g, Created: g.attach}, &s.output)
	g.stopSampling()
	if g.store != nil {
		s.noteStats(g.store.Stats(), time.Since(g.attached), true)
	}
	if stats.Solutions > 0 {
		s.tree.concludeRoot(blocks.Solved)
	} else if errors.Is(err, search.ErrNoSolution) {
		s.tree.concludeRoot(blocks.Failed)
	}
	return err
}

func (g *treeBuilder) attach(store *fd.Store) {
	g.store, g.above, g.attached = store, store.NewCell(0), time.Now()
	g.stopSampling = store.Sample(snapshotInterval, func(stats fd.Stats) { g.session.noteStats(stats, time.Since(g.attached), false) })
	store.Monitor(g)
}

func (g *treeBuilder) Enabled(node int64) bool {
	if node == g.visited {
		g.session.notePosting()
		g.session.tree.flagLatest(hasSequel)
	}
	return false
}

func (*treeBuilder) Handle(blocks.Event) error { return nil }

func (g *treeBuilder) Step(step *fd.Step) {
	if d := step.Decision; step.Node != 0 {
		g.session.tree.add(int(g.store.Get(g.above)), decision{d.Var.Name(), d.Relation, d.Value}, step.Result, step.Asserted)
		g.store.Set(g.above, step.Node)
		g.visited = step.Node
	}
}

func (*treeBuilder) Solution() {}

func (g *treeBuilder) Improvement(objective fd.Var) {
	g.session.tree.improve(objective.Name(), objective.Min(), time.Since(g.session.started).Seconds())
}

func (m Model) replay(ctx context.Context, l listener) error {
	r := &storeState{listener: l}
	l.watch(r)
	_, err := m(ctx, fd.Options{Handler: r, Admit: r.notePosting, Created: func(store *fd.Store) { r.store = store }}, io.Discard)
	return err
}

// A storeState reads the variables from the store of a replay.
type storeState struct {
	listener
	store *fd.Store
	// declaring is a constraint that was just posted, and may have given variables their first bounds.
	declaring *blocks.Term
	ranges    []declaredRange // By the variable's index in the store.
}

type declaredRange struct {
	id int64
	blocks.Range
}

func (r *storeState) notePosting(c fd.Constraint) bool {
	r.noteRanges()
	if r.mayDeclare(c.Term) {
		r.declaring = new(c.Term)
	}
	return true
}

// mayDeclare goes by the first variable of a global constraint, so that a replay does not read every long term twice.
func (r *storeState) mayDeclare(constraint blocks.Term) bool {
	if name := constraint.Name(); name == "ins" || name == "domain" || strings.HasPrefix(name, "#") {
		return true
	}
	for term := range constraint.Variables() {
		x, valid := r.store.VarOf(term)
		return valid && (x.Min() == blocks.Inf || x.Max() == blocks.Sup)
	}
	return false
}

func (r *storeState) noteRanges() {
	if r.declaring == nil {
		return
	}
	for term := range r.declaring.Variables() {
		x, valid := r.store.VarOf(term)
		if !valid || x.Min() == blocks.Inf || x.Max() == blocks.Sup {
			continue
		}
		for len(r.ranges) <= x.Index() {
			r.ranges = append(r.ranges, declaredRange{})
		}
		if r.ranges[x.Index()].id != term.ID() {
			r.ranges[x.Index()] = declaredRange{term.ID(), blocks.Range{Min: x.Min(), Max: x.Max()}}
		}
	}
	r.declaring = nil
}

func (r *storeState) variables() (all []variableState) {
	r.noteRanges()
	for x := range r.store.Vars() {
		v := variableState{term: x.Term(), domain: x.Domain()}
		if i := x.Index(); i < len(r.ranges) && r.ranges[i].id == v.term.ID() {
			v.declared = blocks.Set{r.ranges[i].Range}
		}
		all = append(all, v)
	}
	return all
}

func (r *storeState) sizes() (all []variableSize) {
	for x := range r.store.Vars() {
		all = append(all, variableSize{x.Term().ID(), x.Size()})
	}
	return all
}
