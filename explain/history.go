package explain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/branch"
)

// maxPrunings keeps a history within about a gigabyte.
const maxPrunings = 2_000_000

var errHistoryTooLong = errors.New("more than 2,000,000 prunings lie on one branch, which is too many to explain; constraints may be creeping over wide domains, which a profile would show")

// A History is a [blocks.Handler] that keeps the prunings of the current branch,
// each with its explanation. It needs the events of the root and of the nodes on
// that branch, and may be given all. To know where nogoods come from, it also needs
// the analyses of all earlier conflicts. The zero History is ready for the first event.
type History struct {
	variables map[int64]*variable
	postings  map[string]*posting
	// What an undo takes back, oldest first.
	made     []*variable
	narrowed []*variable
	posted   []*posting
	unified  []*posting // Those of posted that unify two variables.
	nodes    []openedNode
	failure  *failure
	latest   *action

	open     []*posting
	inNode   bool
	searches map[blocks.Origin]bool
	bounds   branch.Bounds
	analysis *analysis // The latest.
	lineages
	// What the events so far have said about the next pruning, failure or inner constraint.
	intended blocks.Set
	because  blocks.Explanation
}

type openedNode struct {
	number, event int64
}

type variable struct {
	term       blocks.Term
	event      int64       // The first that shows it.
	narrowings []narrowing // Each leaves a part of what the one before did.
}

type narrowing struct {
	*action
	// found is what the one before has left, unless the history lacks prunings.
	found, left blocks.Set
	behind      lineSet // What left rests on, once a nogood has needed that.
}

// An action is a pruning of one or more variables, or a failure.
type action struct {
	event    int64
	node     openedNode
	posting  *posting
	method   string
	rule     string
	intended blocks.Set
	because  blocks.Explanation
	inCore   bool
	lines    lineSet // Its own and those that it rests on, once a nogood has needed them.
}

// A failure is a wipe-out if it has a variable.
type failure struct {
	*action
	emptied *variable
}

// A posting is a constraint, with the reason why an outer one has posted it.
type posting struct {
	*blocks.Constraint
	event    int64
	node     openedNode
	members  []*posting // Of a cycle.
	outer    *posting
	because  blocks.Explanation // In the term of the outer one.
	decision bool
	bound    bool // A decision that only demands a better solution.
}

func (p *posting) outermost() *posting {
	for p.outer != nil {
		p = p.outer
	}
	return p
}

// Enabled always reports true.
func (h *History) Enabled(int64) bool { return true }

// Handle takes the next event.
func (h *History) Handle(e blocks.Event) error {
	if h.variables == nil {
		h.variables, h.postings, h.searches = map[int64]*variable{}, map[string]*posting{}, map[blocks.Origin]bool{}
		h.byNogood, h.numbers = map[string]*lineage{}, map[blocks.Origin]int{}
	}
	h.bounds.Follow(&e)
	switch e.Kind {
	case blocks.BeginNode:
		h.nodes, h.inNode, h.searches[e.Constraint.Origin] = append(h.nodes, openedNode{e.Node, e.ID}), true, true
	case blocks.EndNode:
		h.inNode = false
	case blocks.BeginNewCtr:
		h.post(&e)
	case blocks.EndNewCtr:
		h.open = h.open[:max(len(h.open)-1, 0)]
	case blocks.BeginPrune:
		h.intended = e.Pruning
	case blocks.PruneBecause, blocks.FailBecause, blocks.NewCtrBecause:
		h.because = e.Explanation
	case blocks.Prune:
		return h.prune(&e)
	case blocks.Fail:
		h.failure = &failure{action: h.newAction(&e)}
	case blocks.Undo:
		h.undo(e.ToEvent)
	case blocks.BeginAnalysis, blocks.Conflict, blocks.Resolve, blocks.Minimise, blocks.BlameDecisions, blocks.Learn, blocks.EndAnalysis:
		h.analyse(&e)
	}
	return nil
}

func (h *History) post(e *blocks.Event) {
	p := &posting{Constraint: e.Constraint, event: e.ID, node: h.node(), decision: h.inNode && h.node().event == e.ID-1}
	p.bound = p.decision && h.bounds.InBound()
	if len(h.open) > 0 {
		p.outer, p.because = h.open[len(h.open)-1], h.because
	}
	h.joinCycle(p)
	if p.outer == nil && unifiesVariables(p.Term) {
		h.unified = append(h.unified, p)
	}
	h.open, h.posted, h.postings[p.ID] = append(h.open, p), append(h.posted, p), p
	for term := range p.Term.Variables() {
		h.variableOf(term, e.ID)
	}
}

func (h *History) variableOf(term blocks.Term, event int64) *variable {
	v := h.variables[term.ID()]
	if v == nil {
		v = &variable{term: term, event: event}
		h.variables[term.ID()], h.made = v, append(h.made, v)
	}
	return v
}

func (h *History) node() openedNode {
	if len(h.nodes) == 0 {
		return openedNode{}
	}
	return h.nodes[len(h.nodes)-1]
}

// postingOf makes one up for a nogood, and for what was posted while nothing was recorded.
func (h *History) postingOf(c *blocks.Constraint) *posting {
	if p := h.postings[c.ID]; p != nil {
		return p
	}
	return &posting{Constraint: c}
}

func (h *History) newAction(e *blocks.Event) *action {
	h.latest = &action{event: e.ID, node: h.node(), posting: h.postingOf(e.Constraint), method: e.Method, rule: e.Rule, because: h.because}
	return h.latest
}

func (h *History) prune(e *blocks.Event) error {
	terms, err := e.Path.Resolve(e.Constraint.Term)
	switch {
	case err != nil:
		return fmt.Errorf("event %d: %w", e.ID, err)
	case len(terms) != len(e.Domains) || slices.ContainsFunc(terms, func(t blocks.Term) bool { return t.Kind() != blocks.VarTerm }):
		return fmt.Errorf("event %d: expected a variable for each domain of the pruning", e.ID)
	case len(h.narrowed) >= maxPrunings:
		return errHistoryTooLong
	}
	a := h.newAction(e)
	a.intended = h.intended
	for i, term := range terms {
		v, left := h.variableOf(term, e.ID), e.Domains[i].Minus(e.Pruning)
		v.narrowings, h.narrowed = append(v.narrowings, narrowing{action: a, found: e.Domains[i], left: left}), append(h.narrowed, v)
		if len(left) == 0 {
			h.failure = &failure{a, v}
		}
	}
	return nil
}

func (h *History) undo(event int64) {
	h.narrowed = popWhile(h.narrowed, func(v *variable) bool {
		last := len(v.narrowings) - 1
		undone := v.narrowings[last].event > event
		if undone {
			v.narrowings = slices.Delete(v.narrowings, last, last+1)
		}
		return undone
	})
	h.made = popWhile(h.made, func(v *variable) bool {
		if v.event > event {
			delete(h.variables, v.term.ID())
		}
		return v.event > event
	})
	h.posted = popWhile(h.posted, func(p *posting) bool {
		if p.event > event {
			delete(h.postings, p.ID)
		}
		return p.event > event
	})
	h.unified = popWhile(h.unified, func(p *posting) bool { return p.event > event })
	h.nodes = popWhile(h.nodes, func(n openedNode) bool { return n.event > event })
	if h.failure != nil && h.failure.event > event {
		h.failure = nil
	}
}

func popWhile[T any](stack []T, undo func(T) bool) []T {
	for len(stack) > 0 && undo(stack[len(stack)-1]) {
		stack = slices.Delete(stack, len(stack)-1, len(stack))
	}
	return stack
}

func (v *variable) domain() blocks.Set { return v.domainAfter(len(v.narrowings)) }

func (v *variable) domainAfter(narrowings int) blocks.Set {
	if narrowings == 0 {
		return blocks.Interval(blocks.Inf, blocks.Sup)
	}
	return v.narrowings[narrowings-1].left
}
