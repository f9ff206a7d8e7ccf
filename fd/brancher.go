package fd

import (
	"iter"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// A Relation compares a variable with a value in a [Decision].
type Relation uint8

// The relations of a decision.
const (
	Equal Relation = iota
	NotEqual
	AtMost
	AtLeast
	relationCount
)

func (r Relation) functor() string { return [relationCount]string{"#=", `#\=`, "#=<", "#>="}[r] }

// A Decision is a constraint that a search tries.
type Decision struct {
	Var      Var
	Relation Relation
	Value    int64
}

// Term returns the decision as a constraint's term.
func (d Decision) Term() blocks.Term {
	return blocks.Compound(d.Relation.functor(), d.Var.Term(), blocks.Int(d.Value))
}

func (s *Store) apply(d Decision, x Occurrence) {
	switch d.Relation {
	case Equal:
		s.Fix(x, d.Value, postMethod)
	case NotEqual:
		s.Remove(x, d.Value, postMethod)
	case AtMost:
		s.SetMax(x, d.Value, postMethod)
	default:
		s.SetMin(x, d.Value, postMethod)
	}
	if s.failed {
		s.countFailure()
	}
}

// A Brancher is how a search acts on a store: it numbers, counts and traces nodes,
// and posts decisions without allocating. Package search is built on it.
type Brancher struct {
	store     *Store
	origin    blocks.Origin
	relations [relationCount]struct {
		counts *tally
		number *int64
	}
	recordedNode *blocks.Constraint // The decision of the open node, if it is being recorded.
	quiet        bool               // Its decisions wake no demon.
}

// NewBrancher returns a brancher for a search that stands at origin in the source.
func (s *Store) NewBrancher(origin blocks.Origin) *Brancher {
	s.requireMade()
	s.sampleOutside()
	s.sampler.searching = true
	if s.searchStarted.IsZero() && len(s.sampler.subscribers) > 0 {
		s.searchStarted = time.Now()
	}
	return &Brancher{store: s, origin: origin}
}

// Open begins a node below parent, which is 0 for the root, at a depth counted
// from 1. It posts the decision and returns the node's number. The store must be
// sound. Every Open needs a Close.
func (b *Brancher) Open(parent int64, depth int, d Decision) int64 {
	node := b.open(parent, depth, d, false)
	b.Impose(d)
	return node
}

func (b *Brancher) open(parent int64, depth int, d Decision, asserted bool) int64 {
	s := b.store
	s.beginStep()
	s.nodes++
	s.depths.observe(int64(depth))
	if s.monitors != nil {
		s.step.Node, s.step.Parent, s.step.Depth, s.step.Decision, s.step.Asserted = s.nodes, parent, depth, d, asserted
	}
	s.peakDepth = max(s.peakDepth, depth)
	if l := s.learner; l != nil && l.logging() {
		l.nodeStarts = append(l.nodeStarts, nodeStart{height(l.events), s.nodes})
	}
	if s.askHandler() {
		functor := d.Relation.functor()
		b.recordedNode = &blocks.Constraint{ID: constraintID(functor, *s.functorCounter(functor)+1), Term: d.Term(), Origin: b.origin}
		e := blocks.Event{Kind: blocks.BeginNode, Node: s.nodes, Parent: parent, Constraint: b.recordedNode}
		if asserted { // Nothing is posted, so it takes no number from the decisions.
			e.Method, b.recordedNode.ID = blocks.Asserted, constraintID(blocks.Asserted, s.nodes)
		}
		s.emit(e)
	}
	s.recorder.inNode = true
	s.noteDecision(d.Var.slot)
	return s.nodes
}

// Impose posts a further decision in the open node, such as a bound on the objective.
func (b *Brancher) Impose(d Decision) {
	s, relation := b.store, &b.relations[d.Relation]
	if s.failed {
		return
	}
	if relation.counts == nil {
		relation.counts, relation.number = s.postingTally(b.origin, d.Relation.functor()), s.functorCounter(d.Relation.functor())
		relation.counts.decides = true
	}
	*relation.number++
	if !s.forgets && s.Get(s.decided) == 0 {
		s.Set(s.decided, 1)
	}
	if s.recording {
		b.record(d, *relation.number)
		return
	}
	s.counts = relation.counts
	s.postings++
	s.apply(d, Occurrence{slot: d.Var.slot})
	if b.quiet {
		s.forgetChanges()
	} else {
		s.propagate()
	}
}

func (b *Brancher) record(d Decision, number int64) {
	post := func(p *Posting) {
		b.store.apply(d, p.Arg(1).Occurrence())
		if b.quiet {
			b.store.forgetChanges()
		}
	}
	b.store.post(Constraint{Term: d.Term(), Post: post, Origin: b.origin}, number)
}

// Close ends the open node. Unless the store has failed, solved tells a
// solution from a node that will be branched on.
func (b *Brancher) Close(solved bool) {
	s := b.store
	s.recorder.inNode, s.sampler.searching = false, true
	well := blocks.Branched
	if solved {
		well = blocks.Solved
	}
	if b.recordedNode != nil {
		s.emit(blocks.Event{Kind: blocks.EndNode, Node: s.nodes, Result: s.outcome(well), Constraint: b.recordedNode})
		b.recordedNode = nil
	}
	if s.endStep() {
		s.report(b.origin, "", well)
	}
}

// Culprits yields the variables that the demon behind the latest failure watches,
// by [Var.Index]. It is valid until the next Undo.
func (b *Brancher) Culprits(yield func(index int) bool) {
	if s := b.store; s.culprit != none {
		for _, made := range s.subscriptionsOf(s.culprit) {
			if !yield(int(made.slot)) {
				return
			}
		}
	}
}

// Narrowed yields each variable, by [Var.Index], that has changed since mark, perhaps more than once.
func (b *Brancher) Narrowed(mark *Mark) iter.Seq[int] {
	return func(yield func(int) bool) {
		s := b.store
		for _, slot := range s.packedSlotsSince(mark) {
			if !yield(int(slot)) {
				return
			}
		}
		for i := max(mark.savedDomains-s.packedDomains.height, 0); i < len(s.savedDomains); i++ {
			if !yield(int(s.savedDomains[i].slot)) {
				return
			}
		}
	}
}

// Watched yields each variable, by [Var.Index], once for each wake condition that was ever declared on it and not undone.
func (b *Brancher) Watched(yield func(index int) bool) {
	for _, made := range b.store.subscriptions {
		if !yield(int(made.slot)) {
			return
		}
	}
}

// CountRestart counts a return to the root.
func (b *Brancher) CountRestart() { b.store.restarts++ }

// CountSolution counts a solution, which may have needed no node.
func (b *Brancher) CountSolution() {
	s := b.store
	s.solutions++
	s.sampler.searching = false
	for _, m := range s.monitors {
		m.Solution()
	}
	if s.solved != nil {
		s.solved()
	}
}

// AnySolution reports whether the store's options let a search find just any solution.
func (b *Brancher) AnySolution() bool { return b.store.anySolution }

// NoteBest traces that the fixed objective is the best so far.
func (b *Brancher) NoteBest(objective Var) {
	s := b.store
	s.objective, s.optimized = objective.Min(), true
	for _, m := range s.monitors {
		m.Improvement(objective)
	}
	if s.askHandler() {
		s.emit(blocks.Event{Kind: blocks.NewBest, Info: objective.Term(), Value: s.objective})
	}
}

// NoteBound counts that no solution has a better objective than bound, which may be an open end.
func (b *Brancher) NoteBound(bound int64) { b.store.bound, b.store.bounded = bound, isValue(bound) }

// Undecided returns the variables that are not fixed and that some demon still waits on, oldest first.
// If there are none, every constraint holds, whatever values the remaining variables take.
func (b *Brancher) Undecided() []Var {
	s := b.store
	if !slices.ContainsFunc(s.vars, func(v variable) bool { return v.bits != 1 }) {
		return nil
	}
	held := make([]bool, len(s.vars))
	for demon, state := range s.states {
		if state&entailed == 0 {
			for _, made := range s.subscriptionsOf(int32(demon)) {
				held[made.slot] = s.vars[made.slot].bits != 1
			}
		}
	}
	var vars []Var
	for slot, isHeld := range held {
		if isHeld {
			vars = append(vars, Var{s, int32(slot), s.names[slot].id})
		}
	}
	return vars
}

// Tentative makes what has happened since mark a state that is only for reading. Until release is
// called, the store undoes it before it takes a constraint, a variable or a mark.
func (b *Brancher) Tentative(mark *Mark) (release func()) {
	b.store.tentative = mark
	return func() { b.store.tentative = nil }
}

func (s *Store) retract() {
	if s.tentative != nil {
		s.undoTentative()
	}
}

// undoTentative stands apart so that retract is inlined.
func (s *Store) undoTentative() {
	mark := s.tentative
	s.tentative = nil
	s.Undo(*mark)
}
