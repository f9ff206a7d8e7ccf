package telemetry

// A link can only leave a span, and a viewer gives only a span a row. So each step of an analysis, and each
// backjump, has a span of its own beside its span event. Its record is that of a block with nothing in it.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/wording"
)

// listedLines bounds those in a span's name.
const listedLines = 6

// getsOwnSpan reports whether such an event has a span although it opens no block.
func getsOwnSpan(kind blocks.Kind) bool {
	return isDerivationStep(kind) || kind == blocks.Learn || kind == blocks.Backjump
}

func isDerivationStep(kind blocks.Kind) bool {
	return kind == blocks.Conflict || kind == blocks.Resolve || kind == blocks.Minimise || kind == blocks.BlameDecisions
}

// isStep reports whether r is the span of such an event.
func (r *record) isStep() bool { return r.block != nil && getsOwnSpan(r.Kind) }

// isAssertion reports whether r is the action that a nogood begins a node with.
func (r *record) isAssertion() bool {
	for ; r.outer != nil; r = r.outer {
		if r.outer.Kind == blocks.BeginNode {
			return r.outer.Method == blocks.Asserted && r.ID == r.outer.ID+1
		}
	}
	return false
}

// A derivation is what all steps of an analysis have gone through, with or without spans.
type derivation struct {
	steps     int64
	lines     []blocks.Origin // Without columns.
	nogoods   []int64         // Earlier ones, by their nodes.
	decisions bool            // They have stood in for an explanation.
}

func (d *derivation) note(e *blocks.Event) {
	if e.Kind == blocks.Learn {
		slices.SortFunc(d.lines, func(a, b blocks.Origin) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
		slices.Sort(d.nogoods)
		d.lines, d.nogoods = slices.Clone(slices.Compact(d.lines)), slices.Compact(d.nogoods)
		return
	}
	d.steps++
	if e.Kind == blocks.BlameDecisions {
		d.decisions = true
	} else if node, isNogood := e.Constraint.LearntAt(); isNogood {
		d.nogoods = append(d.nogoods, node)
	} else {
		d.lines = append(d.lines, lineOf(e.Constraint))
	}
}

func lineOf(c *blocks.Constraint) blocks.Origin {
	return blocks.Origin{File: c.Origin.File, Line: c.Origin.Line}
}

// words gives "lines 4, 9 plus 2 earlier nogoods". It is for an analysis that has its nogood.
func (d *derivation) words() string {
	var parts, numbers []string
	for _, line := range d.lines[:min(len(d.lines), listedLines)] {
		numbers = append(numbers, strconv.Itoa(line.Line))
	}
	if len(d.lines) > listedLines {
		numbers = append(numbers, "…")
	}
	switch {
	case len(numbers) == 1:
		parts = append(parts, "line "+numbers[0])
	case len(numbers) > 1:
		parts = append(parts, "lines "+strings.Join(numbers, ", "))
	}
	if len(d.nogoods) > 0 {
		parts = append(parts, wording.Counted(int64(len(d.nogoods)), "earlier nogood"))
	}
	if d.decisions {
		parts = append(parts, "the decisions")
	}
	return strings.Join(parts, " plus ")
}

func (w *writer) derivationAttributes(attributes []attribute.KeyValue, d *derivation) []attribute.KeyValue {
	lines, nodes := make([]string, len(d.lines)), make([]string, len(d.nogoods))
	for i, line := range d.lines {
		lines[i] = line.String()
		if written := w.sourceLine(line); written != "" {
			lines[i] += ": " + clipped(written, reasonWidth)
		}
	}
	for i, node := range d.nogoods {
		nodes[i] = strconv.FormatInt(node, 10)
	}
	attributes = appendText(attributes, "clpfd.nogood.lines", strings.Join(lines, "\n"), maxAttributeBytes)
	return appendText(attributes, "clpfd.nogood.earlier", strings.Join(nodes, ", "), maxAttributeBytes)
}

// appendNogoodAttributes adds nothing for a constraint that is no nogood.
func (w *writer) appendNogoodAttributes(attributes []attribute.KeyValue, c *blocks.Constraint) []attribute.KeyValue {
	node, isNogood := c.LearntAt()
	if !isNogood {
		return attributes
	}
	attributes = append(attributes, attribute.Int64("clpfd.nogood.node", node))
	if w.Replay == nil {
		return attributes
	}
	return appendText(attributes, "clpfd.nogood.command", w.Replay(node), maxAttributeBytes)
}

func (w *writer) stepAttributes(step *record) []attribute.KeyValue {
	c := step.Constraint
	attributes := append(make([]attribute.KeyValue, 0, usualBlockAttributes), attribute.Int64("clpfd.node", step.Node))
	add := func(key, value string) { attributes = appendText(attributes, key, value, briefBytes) }
	switch step.Kind {
	case blocks.BlameDecisions:
		return attributes
	case blocks.Backjump:
		attributes = append(attributes, attribute.Int64("clpfd.node.parent", step.Parent))
	case blocks.Learn:
		attributes[0] = attribute.Int64("clpfd.node", step.outer.Node)
		attributes = append(w.derivationAttributes(attributes, step.outer.derivation), text("clpfd.nogood.text", w.members().Nogood(c.Term)),
			attribute.Int("clpfd.nogood.size", len(c.Term.Args()[0].Args())), attribute.Int64("clpfd.nogood.levels", step.Value))
	default:
		attributes = append(append(attributes, originAttributes(c.Origin)...), text("clpfd.explanation.text", step.Explanation.Text(c.Term)))
		add("clpfd.explanation", step.Explanation.String())
		add("clpfd.method", step.Method)
		add("clpfd.constraint.text", w.briefOf(c).text)
		add("clpfd.constraint.source", w.briefOf(c).source)
		add("clpfd.constraint.name", c.Label.Name)
		add("clpfd.constraint.bindings", c.Label.Bindings)
		add("clpfd.constraint.shared_with", c.Label.SharedWith)
	}
	if step.Path.Steps != nil {
		add("clpfd.path", step.Path.String())
		add("clpfd.pruning", step.PruningTerm().String())
	}
	add("clpfd.constraint.id", c.ID)
	return w.appendNogoodAttributes(attributes, c)
}

func analysisWords(analysis *record) string {
	words := fmt.Sprintf("analyse the failure of node %s in %s", humanize.Comma(analysis.Node), wording.Counted(analysis.derivation.steps, "step"))
	if analysis.end.result == blocks.Failed {
		return words + ": it needs no decision that could be changed"
	}
	return words
}

func (w *writer) learningWords(step *record) string {
	c := step.Constraint
	switch step.Kind {
	case blocks.BlameDecisions:
		return "without an explanation, blame all decisions up to node " + humanize.Comma(step.Node)
	case blocks.Learn:
		return "learn from " + step.outer.derivation.words() + ": " + clipped(w.members().Nogood(c.Term), reasonWidth)
	case blocks.Backjump:
		return fmt.Sprintf("jump from node %s back to node %s", humanize.Comma(step.Node), humanize.Comma(step.Parent))
	case blocks.Conflict:
		return "conflict in " + w.locatedWords(c)
	}
	variable, values := step.claim()
	words := w.members().Of(variable, values) + ": by " + w.locatedWords(c)
	if step.Kind == blocks.Minimise {
		return "implied: " + words
	}
	return words
}

// showLesson takes an analysis's nogood and conflict, and the backjump.
func (c *chooser) showLesson(aftermath []piece) {
	for _, p := range aftermath {
		p.walk(func(r *record) bool {
			if r.isStep() && (r.Kind == blocks.Learn || r.Kind == blocks.Backjump || r.Kind == blocks.Conflict) {
				c.show(r)
			}
			return true
		})
	}
}

// showDerivation takes one step for each source line, and then the others from the conflict back. Each brings the pruning that it resolves.
func (c *chooser) showDerivation(analysis *record) {
	var firstOnLine, others []*record
	seen := map[blocks.Origin]bool{}
	for _, r := range analysis.inner {
		switch {
		case !r.isStep() || r.Kind == blocks.Learn:
		case r.Constraint != nil && !seen[lineOf(r.Constraint)]:
			seen[lineOf(r.Constraint)], firstOnLine = true, append(firstOnLine, r)
		default:
			others = append(others, r)
		}
	}
	for _, step := range slices.Concat(firstOnLine, others) {
		if !c.show(step) {
			return
		}
		for _, cause := range step.causes {
			if _, mayShow := c.chains[cause]; mayShow {
				c.show(cause)
			}
		}
	}
}

// omittedStepsAttributes count those of an analysis that got no span.
func (c *chooser) omittedStepsAttributes(analysis *record) []attribute.KeyValue {
	omitted := analysis.derivation.steps
	for _, r := range analysis.inner {
		if r.isStep() && r.Kind != blocks.Learn && r.shownBy == c {
			omitted--
		}
	}
	if omitted == 0 {
		return nil
	}
	return []attribute.KeyValue{attribute.Int64("clpfd.omitted.steps", omitted)}
}
