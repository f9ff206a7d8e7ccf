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
	storeState
	// above holds the latest node whose decision still stands. Backtracking restores it, so a search
	// that a Prolog program starts at the solution of another hangs below that solution.
	above        fd.Cell
	visited      int64
	hasSolved    bool
	attached     time.Time
	stopSampling func()
}

func (m Model) grow(ctx context.Context, s *Session) error {
	g := &treeBuilder{session: s, stopSampling: func() {}}
	stats, err := m(ctx, fd.Options{Handler: g, Admit: g.admit, Created: g.attach, Worker: s.options.Worker}, s.output)
	g.stopSampling()
	if g.store != nil {
		s.noteStats(g.store.Stats(), time.Since(g.attached), true)
	}
	if stats.Solutions > 0 && !s.solution.isApart() {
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

func (g *treeBuilder) admit(c fd.Constraint) bool {
	if c.Label != nil && c.Label.Name != "" {
		g.session.sources.nameLine(c.Origin, c.Label.Name)
	}
	return g.notePosting(c)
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
		tried := decision{d.Var.Name(), d.Relation, d.Value}
		g.session.tree.add(int(g.store.Get(g.above)), tried, step.Result, step.Asserted)
		g.session.tree.word(d.Var.Term(), tried)
		g.store.Set(g.above, step.Node)
		g.visited = step.Node
	}
}

func (g *treeBuilder) Solution() {
	if !g.hasSolved {
		g.hasSolved = true
		g.keepSolution()
	}
}

func (g *treeBuilder) keepSolution() {
	node, tree := int(g.visited), g.session.tree
	if node >= tree.size() || g.store.Get(g.above) != g.visited || node > 0 && tree.result(node) != blocks.Solved {
		node = noNode
	}
	g.session.solution.keep(node, &g.storeState)
}

func (g *treeBuilder) Improvement(objective fd.Var) {
	g.keepSolution()
	g.session.tree.improve(objective.Name(), objective.Min(), time.Since(g.session.started).Seconds())
}

func (m Model) replay(ctx context.Context, worker int, l listener) error {
	r := &storeState{}
	l.watch(r)
	_, err := m(ctx, fd.Options{Handler: l, Admit: r.notePosting, Worker: worker, Created: func(store *fd.Store) { r.store = store }}, io.Discard)
	return err
}

// A storeState reads the variables from the store of a run.
type storeState struct {
	store *fd.Store
	// declaring is a constraint that was just posted, and may have given variables their first bounds.
	declaring *blocks.Term
	ranges    []declaredRange // By the variable's index in the store.
}

type declaredRange struct {
	id int64
	blocks.Range
}

// set is empty if the range is unknown.
func (d declaredRange) set() blocks.Set {
	if d.id == 0 {
		return nil
	}
	return blocks.Set{d.Range}
}

func (r *storeState) rangeOf(x fd.Var) declaredRange {
	if i := x.Index(); i < len(r.ranges) && r.ranges[i].id == x.Term().ID() {
		return r.ranges[i]
	}
	return declaredRange{}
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
		all = append(all, variableState{x.Term(), x.Domain(), r.rangeOf(x).set()})
	}
	return all
}

func (r *storeState) sizes() (all []variableSize) {
	for x := range r.store.Vars() {
		all = append(all, variableSize{x.Term().ID(), x.Size()})
	}
	return all
}
