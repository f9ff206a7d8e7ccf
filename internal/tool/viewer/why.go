package viewer

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// maxChainSteps is how many steps of one chain the page gets, those nearest to the claim first.
const maxChainSteps = 20_000

type wireChain struct {
	Because []string   `json:"because"`
	Steps   []wireStep `json:"steps"`
	Notes   []string   `json:"notes,omitempty"`
}

type wireStep struct {
	Key        string         `json:"key"`
	Fact       string         `json:"fact"`
	Reason     string         `json:"reason,omitempty"`
	Ground     explain.Ground `json:"ground"`
	Constraint string         `json:"constraint"`
	Node       int            `json:"node"`
	Event      int64          `json:"event"`
	Variable   int64          `json:"variable,omitempty"`
	Within     *wireSet       `json:"within,omitempty"` // Nil for a failure.
	Premises   []string       `json:"premises"`
	Lesson     *wireLesson    `json:"lesson,omitempty"`
	wirePlace
}

// A branchHistory is the part of a visitor that keeps the history of some branches.
type branchHistory struct {
	session  *Session
	history  explain.History
	branches map[int]bool
	node     int
	starts   []nodeStart // Of the nodes that were recorded.
	// undo is held back until something follows it, since a question is about what it takes back.
	undo  *blocks.Event
	texts map[*blocks.Constraint]string
}

type nodeStart struct {
	node  int
	event int64
}

func (s *Session) newBranchHistory(nodes ...int) branchHistory {
	h := branchHistory{session: s, branches: map[int]bool{}, starts: []nodeStart{{0, 1}}, texts: map[*blocks.Constraint]string{}}
	for _, node := range nodes {
		for _, above := range s.tree.branch(node) {
			h.branches[above] = true
		}
	}
	return h
}

// open also has a node off the branch recorded if something is posted after it, which may
// outlast it: the numbers of those events count from the node's first.
func (h *branchHistory) open(node int, _ state) bool {
	h.node = node
	return h.branches[node] || h.session.tree.flags(node)&hasSequel != 0 && !h.session.tree.teaches(node)
}

func (*branchHistory) wants() bool { return true }

func (h *branchHistory) remember(e *blocks.Event) (err error) {
	if e.Kind == blocks.Undo {
		if h.undo == nil || e.ToEvent < h.undo.ToEvent {
			h.undo = new(*e)
		}
		return nil
	}
	if e.Kind == blocks.BeginNode {
		h.starts = append(h.starts, nodeStart{h.node, e.ID})
	}
	if h.undo != nil {
		err, h.undo = h.history.Handle(*h.undo), nil
	}
	return errors.Join(err, h.history.Handle(*e))
}

// locate finds the node among whose events a step stands. The step itself names the latest node that is still in force.
func (h *branchHistory) locate(step *explain.Step) (node int, event int64) {
	above := sort.Search(len(h.starts), func(i int) bool { return int64(h.starts[i].node) >= step.Node })
	id := h.starts[above].event + step.Event - 1
	start := h.starts[sort.Search(len(h.starts), func(i int) bool { return h.starts[i].event > id })-1]
	return start.node, id - start.event + 1
}

func (h *branchHistory) keysOf(steps []*explain.Step) []string {
	keys := make([]string, len(steps))
	for i, step := range steps {
		node, event := h.locate(step)
		keys[i] = fmt.Sprintf("%d.%d", node, event)
		if step.Ground != explain.WipeOut {
			keys[i] += "." + strconv.FormatInt(step.Variable.ID(), 10)
		}
	}
	return keys
}

func (h *branchHistory) wire(step *explain.Step) wireStep {
	c := step.Constraint
	if h.texts[c] == "" {
		h.texts[c] = sourceText(c)
		h.session.sources.mention(c.Origin.File)
	}
	w := wireStep{
		Key: h.keysOf([]*explain.Step{step})[0], Fact: step.Fact, Reason: clipped(step.Reason, longestText), Ground: step.Ground,
		Constraint: h.texts[c], Premises: h.keysOf(step.Premises), wirePlace: wordedPlaceOf(c),
	}
	w.Node, w.Event = h.locate(step)
	if w.Lesson = h.session.wireLesson(step.Lesson); w.Lesson != nil {
		w.wirePlace = wirePlace{}
	}
	if step.Variable.Kind() == blocks.VarTerm && step.Ground != explain.WipeOut {
		w.Variable, w.Within = step.Variable.ID(), new(wireSet(step.Values))
	}
	return w
}

// sourceText prefers what the user wrote to what a compiler has made of it.
func sourceText(c *blocks.Constraint) string {
	return clipped(c.Text(), longestText/4)
}

// A claimVisitor is the visitor that judges a claim at one event.
type claimVisitor struct {
	branchHistory
	target int
	event  int64 // 0 for the end of the node.
}

func (q *claimVisitor) take(e *blocks.Event, _ state) error {
	err := q.remember(e)
	if err == nil && q.node == q.target && (e.ID-q.starts[len(q.starts)-1].event+1 == q.event || q.event == 0 && e.Kind == blocks.EndNode) {
		return errSeenEnough
	}
	return err
}

func (*claimVisitor) close(state) {}

func (s *Session) answerWhy(ctx context.Context, query url.Values, progress *atomic.Int64) (any, error) {
	node, err := s.nodeIn(query)
	if err != nil {
		return nil, err
	}
	var claim explain.Claim
	if query.Has("variable") {
		if claim, err = explain.ParseClaim(fmt.Sprintf("fdvar_%s != %s", query.Get("variable"), query.Get("value"))); err != nil {
			return nil, err
		}
	}
	q := &claimVisitor{s.newBranchHistory(node), node, int64(count(query, "event"))}
	if err := s.replay(ctx, q, node, progress); err != nil {
		return nil, err
	}
	answer, err := q.history.Why(claim)
	if err != nil {
		return nil, err
	}
	return q.chainOf(answer), nil
}

func (h *branchHistory) chainOf(answer *explain.Answer) wireChain {
	chain := wireChain{Because: h.keysOf(answer.Steps), Steps: []wireStep{}}
	// The page has a button for the failure, and no need of advice on how to type that claim.
	chain.Notes = slices.DeleteFunc(answer.Notes, func(note string) bool { return strings.Contains(note, `"fail"`) })
	seen := map[*explain.Step]bool{}
	for work := slices.Clone(answer.Steps); len(work) > 0 && len(chain.Steps) < maxChainSteps; work = work[1:] {
		if step := work[0]; !seen[step] {
			seen[step], chain.Steps, work = true, append(chain.Steps, h.wire(step)), append(work, step.Premises...)
		}
	}
	return chain
}
