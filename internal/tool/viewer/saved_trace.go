package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A savedTrace is the events of a run that cannot be run again. Its nodes are numbered as in the tree, and its events without gaps.
type savedTrace struct {
	events  []blocks.Event
	numbers []int64 // As the trace has them, by node of the tree.
}

// Open returns a session for a trace in the JSON format, which may hold a selection of a run's events.
// A trace may come from anyone, so it is shown only with sources that are under the working folder or the given ones.
func Open(trace io.Reader, options Options, folders ...string) (*Session, error) {
	t, constraints := &savedTrace{numbers: []int64{0}}, map[string]*blocks.Constraint{}
	var ids []int64
	for e, err := range blocks.ReadJSON(trace) {
		if err != nil {
			return nil, err
		}
		if c := e.Constraint; c != nil && (constraints[c.ID] == nil || !isReworded(constraints[c.ID], c)) {
			constraints[c.ID] = cmp.Or(constraints[c.ID], c)
			e.Constraint = constraints[c.ID]
		}
		if e.Kind == blocks.BeginNode {
			if _, isDecision := decisionOf(e.Constraint.Term); !isDecision || e.Node <= t.numbers[len(t.numbers)-1] {
				return nil, fmt.Errorf("event %d: expected a later node, with a decision such as X #= 1", e.ID)
			}
			t.numbers = append(t.numbers, e.Node)
		}
		if e.Kind == blocks.BeginNode || e.Kind == blocks.EndNode {
			e.Node = int64(len(t.numbers) - 1)
		}
		earlier, _ := slices.BinarySearch(ids, e.ToEvent+1)
		ids = append(ids, e.ID)
		e.ID, e.ToEvent = int64(len(ids)), int64(earlier)
		t.events = append(t.events, e)
	}
	if len(t.events) == 0 {
		return nil, errors.New("the trace has no events")
	}
	s := newSession(t, options)
	s.sources.folders = append([]string{"."}, folders...)
	return s, nil
}

// isReworded reports whether a nogood's facts are put otherwise than before, as they may be once the root's domains have shrunk.
func isReworded(known, c *blocks.Constraint) bool {
	_, isLearnt := c.LearntAt()
	return isLearnt && known.Term.String() != c.Term.String()
}

func decisionOf(term blocks.Term) (decision, bool) {
	for relation, functor := range relationFunctors() {
		if term.Is(functor, 2) && term.Args()[1].Kind() == blocks.IntTerm {
			return decision{term.Args()[0].Text(), fd.Relation(relation), term.Args()[1].Int()}, true
		}
	}
	return decision{}, false
}

func (t *savedTrace) grow(_ context.Context, s *Session) error {
	type openNode struct {
		node          int
		event         int64
		ended, failed bool
	}
	open, rootResult := []openNode{{}}, blocks.Branched
	top := func() *openNode { return &open[len(open)-1] }
	for i := range t.events {
		e := &t.events[i]
		if e.Constraint != nil {
			s.sources.mention(e.Constraint.Origin.File)
		}
		if e.Dialect != nil {
			s.setDialect(*e.Dialect)
		}
		switch e.Kind {
		case blocks.BeginNode:
			// A selection may lack the undos. A parent of 0 is wherever the search began.
			for len(open) > 1 && (top().failed || e.Parent != 0 && t.numbers[top().node] > e.Parent) {
				open = open[:len(open)-1]
			}
			d, _ := decisionOf(e.Constraint.Term)
			s.tree.add(top().node, d, blocks.Branched, e.Method == blocks.Asserted)
			s.tree.word(e.Constraint.Term.Args()[0], d)
			s.tree.flagLatest(hasSequel)
			open = append(open, openNode{node: int(e.Node), event: e.ID})
		case blocks.EndNode:
			if len(open) > 1 && top().node == int(e.Node) && !top().ended {
				top().ended, top().failed = true, e.Result == blocks.Failed
				s.tree.concludeLatest(e.Result)
			}
		case blocks.EndNewCtr:
			rootResult = e.Result
		case blocks.NewBest:
			s.tree.improve(e.Info.Text(), e.Value, 0)
		case blocks.Undo:
			for len(open) > 1 && top().event > e.ToEvent {
				open = open[:len(open)-1]
			}
		}
	}
	s.tree.concludeRoot(rootResult)
	s.notePosting()
	if last := len(t.numbers) - 1; t.numbers[last] != int64(last) {
		s.tree.renumber(t.numbers)
	}
	return nil
}

func (t *savedTrace) replay(ctx context.Context, _ int, l listener) error {
	now := &rebuiltState{known: map[int64]variableState{}}
	l.watch(now)
	node, wanted := int64(0), false
	for i := 0; i < len(t.events) && ctx.Err() == nil; i++ {
		e := &t.events[i]
		if e.Kind == blocks.BeginNode {
			node = e.Node
		}
		if e.Depth == 0 && e.Kind.Closes() == "" || i == 0 {
			wanted = l.Enabled(node)
		}
		now.apply(e)
		if wanted {
			if err := l.Handle(*e); err != nil {
				return err
			}
		}
	}
	return nil
}

// A rebuiltState follows the prunings of a trace. Each says what it started from, so earlier ones may be missing.
type rebuiltState struct {
	known   map[int64]variableState
	history []pastState
}

type pastState struct {
	event, id int64
	before    *variableState // Nil if the variable was not known.
}

func (r *rebuiltState) apply(e *blocks.Event) {
	for n := len(r.history); e.Kind == blocks.Undo && n > 0 && r.history[n-1].event > e.ToEvent; n-- {
		past := r.history[n-1]
		r.history = r.history[:n-1]
		if past.before == nil {
			delete(r.known, past.id)
		} else {
			r.known[past.id] = *past.before
		}
	}
	if e.Kind != blocks.Prune {
		return
	}
	terms, _ := e.Path.Resolve(e.Constraint.Term)
	for i, term := range terms[:min(len(terms), len(e.Domains))] {
		past := pastState{event: e.ID, id: term.ID()}
		v, known := r.known[term.ID()]
		if known {
			past.before = new(v)
		}
		v.term, v.domain = term, e.Domains[i].Minus(e.Pruning)
		if len(v.declared) == 0 {
			v.declared = firstSpan(e.Domains[i], v.domain)
		}
		r.known[term.ID()], r.history = v, append(r.history, past)
	}
}

func (r *rebuiltState) variables() []variableState {
	return slices.SortedFunc(maps.Values(r.known), func(a, b variableState) int { return cmp.Compare(a.term.ID(), b.term.ID()) })
}

func (r *rebuiltState) sizes() (all []variableSize) {
	for _, v := range r.variables() {
		all = append(all, variableSize{v.term.ID(), v.domain.Size()})
	}
	return all
}
