package viewer

import (
	"context"
	"net/url"
	"strconv"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
)

// maxGraphSteps is how many steps of an implication graph the page gets, those nearest to the conflict first.
const maxGraphSteps = 1000

type wireLesson struct {
	Node       int64       `json:"node"` // As the run has numbered it.
	Lines      []wirePlace `json:"lines"`
	Inherited  []wirePlace `json:"inherited"`
	Background []wirePlace `json:"background"`
	NeedsBound bool        `json:"needsBound,omitempty"`
	Incomplete bool        `json:"incomplete,omitempty"`
}

// A wireDerivation is empty if the node's events have no nogood.
type wireDerivation struct {
	Lesson *wireLesson `json:"lesson,omitempty"`
	Facts  []string    `json:"facts,omitempty"`
	wireChain
}

func (s *Session) wireLesson(l *explain.Lesson) *wireLesson {
	if l == nil {
		return nil
	}
	placesOf := func(lines []blocks.Origin) []wirePlace {
		places := make([]wirePlace, len(lines))
		for i, line := range lines {
			s.sources.mention(line.File)
			places[i] = placeOf(line, blocks.Label{})
		}
		return places
	}
	return &wireLesson{l.Node, placesOf(l.Lines), placesOf(l.Inherited), placesOf(l.Background), l.NeedsBound, l.Incomplete}
}

// derivation is that of the latest analysis. Its steps are keyed by their order, since the nogood's facts share an event.
func (h *branchHistory) derivation() wireDerivation {
	d := wireDerivation{wireChain: wireChain{Steps: []wireStep{}}}
	answer := h.history.Derivation()
	if answer == nil {
		return d
	}
	var steps []*explain.Step
	keys := map[*explain.Step]string{}
	keysOf := func(premises []*explain.Step) []string {
		found := make([]string, len(premises))
		for i, step := range premises {
			if keys[step] == "" {
				keys[step], steps = strconv.Itoa(len(steps)), append(steps, step)
			}
			found[i] = keys[step]
		}
		return found
	}
	d.Lesson, d.Because, d.Notes = h.session.wireLesson(answer.Lesson), keysOf(answer.Steps), answer.Notes
	for _, fact := range answer.Lesson.Nogood.Args()[0].Args() {
		d.Facts = append(d.Facts, phrase.Members(nil).Decision(fact))
	}
	for len(d.Steps) < min(len(steps), maxGraphSteps) {
		step := steps[len(d.Steps)]
		w := h.wire(step)
		w.Key, w.Premises = keys[step], keysOf(step.Premises)
		if w.Within != nil {
			w.Fact = phrase.Members(nil).Of(step.Variable, step.Values)
		}
		d.Steps = append(d.Steps, w)
	}
	if len(d.Steps) < len(steps) {
		d.Notes = append(d.Notes, "The graph has only the steps that are nearest to the conflict. solve why prints them all.")
	}
	return d
}

// A nogoodVisitor is the visitor that finds what one node's failure teaches.
type nogoodVisitor struct {
	branchHistory
	target int
	found  wireDerivation
}

func (v *nogoodVisitor) take(e *blocks.Event, _ state) error {
	err := v.remember(e)
	if err == nil && v.node == v.target && e.Kind == blocks.EndAnalysis {
		v.found = v.derivation()
		return errSeenEnough
	}
	return err
}

func (*nogoodVisitor) close(state) {}

func (s *Session) answerNogood(ctx context.Context, query url.Values, progress *atomic.Int64) (any, error) {
	node, err := s.nodeIn(query)
	if err != nil {
		return nil, err
	}
	v := &nogoodVisitor{branchHistory: s.newBranchHistory(node), target: node}
	err = s.replay(ctx, v, node, progress)
	return v.found, err
}
