package telemetry

import (
	"cmp"

	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
)

const (
	usualBlockAttributes = 20
	// rememberedConstraints bounds a writer's memory.
	rememberedConstraints = 2000
)

// A writer names and describes spans. It is for one goroutine.
type writer struct {
	*Options
	briefs map[*blocks.Constraint]*briefConstraint
}

// A briefConstraint is a constraint as it is repeated wherever it is at work.
type briefConstraint struct{ text, notation, source string }

func newWriter(options *Options) *writer {
	return &writer{Options: options, briefs: map[*blocks.Constraint]*briefConstraint{}}
}

func (w *writer) briefOf(c *blocks.Constraint) *briefConstraint {
	b := w.briefs[c]
	if b != nil {
		return b
	}
	if len(w.briefs) == rememberedConstraints {
		clear(w.briefs)
	}
	term := abridge(c.Term, briefBytes)
	b = &briefConstraint{shorten(term.Text(), briefBytes), shorten(term.String(), briefBytes), shorten(cmp.Or(c.Label.Text, w.sourceLine(c.Origin)), briefBytes)}
	if _, isNogood := c.LearntAt(); isNogood { // Its origin is only the search's.
		b.text, b.source = shorten(w.members().Nogood(term), briefBytes), ""
	}
	w.briefs[c] = b
	return b
}

func (w *writer) sourceLine(at blocks.Origin) string {
	if w.Source == nil {
		return ""
	}
	return w.Source(at)
}

// name picks between the name for queries and the one for people.
func (w *writer) name(stable string, words func() string) string {
	if w.WordNames {
		return shorten(words(), briefBytes)
	}
	return shorten(stable, briefBytes)
}

// blockName is for a block that has ended, since the words tell its outcome.
func (w *writer) blockName(opener *record) string {
	if w.WordNames {
		return shorten(w.blockWords(opener), briefBytes)
	}
	return stableName(opener)
}

// stableName is the block's kind and a word of low cardinality.
func stableName(opener *record) string {
	stable := opener.Kind.Opens()
	switch opener.Kind {
	case blocks.Conflict, blocks.Resolve, blocks.Minimise:
		stable = string(opener.Kind) + " " + opener.Constraint.Term.Name()
	case blocks.BlameDecisions, blocks.Learn, blocks.Backjump:
		stable = string(opener.Kind)
	case blocks.BeginNewCtr:
		stable += " " + opener.Constraint.Term.Name()
	case blocks.BeginWakeDemon:
		stable += " " + opener.Demon.Type
	case blocks.BeginMethod:
		stable += " " + opener.Method
	}
	return shorten(stable, briefBytes)
}

// blockAttributes has the constraint in full where it is posted, and in brief wherever it is at work.
func (w *writer) blockAttributes(opener *record) []attribute.KeyValue {
	if opener.isStep() {
		return w.stepAttributes(opener)
	}
	c, limit := opener.Constraint, briefBytes
	attributes := appendEventAttributes(make([]attribute.KeyValue, 0, usualBlockAttributes), &opener.Event)
	add := func(key, value string) { attributes = appendText(attributes, key, value, limit) }
	add("clpfd.block", opener.Kind.Opens())
	if !opener.picked {
		attributes = append(attributes, attribute.Bool("clpfd.context", true))
	}
	if opener.Kind == blocks.BeginAnalysis {
		return append(attributes, attribute.Int64("clpfd.node", opener.Node))
	}
	attributes = append(attributes, originAttributes(c.Origin)...)
	add("clpfd.constraint.id", c.ID)
	add("clpfd.method", opener.Method)
	switch opener.Kind {
	case blocks.BeginMethod:
		attributes = appendText(attributes, "clpfd.rule", opener.Rule, maxAttributeBytes)
	case blocks.BeginPrune:
		add("clpfd.constraint.text", w.briefOf(c).text)
		add("clpfd.constraint.source", w.briefOf(c).source)
	case blocks.BeginNewCtr:
		limit = maxAttributeBytes
		term := abridge(c.Term, limit)
		add("clpfd.constraint.text", term.Text())
		add("clpfd.constraint", term.String())
		add("clpfd.constraint.source", c.Label.Text)
	default:
		add("clpfd.constraint.text", w.briefOf(c).text)
		add("clpfd.constraint", w.briefOf(c).notation)
		add("clpfd.constraint.source", c.Label.Text)
	}
	if opener.Kind != blocks.BeginMethod {
		add("clpfd.constraint.name", c.Label.Name)
		add("clpfd.constraint.bindings", c.Label.Bindings)
		add("clpfd.constraint.shared_with", c.Label.SharedWith)
	}
	return attributes
}

// appendEndAttributes adds those that are known once a block has ended.
func (w *writer) appendEndAttributes(attributes []attribute.KeyValue, opener *record) []attribute.KeyValue {
	switch {
	case opener.isStep():
		return attributes
	case opener.isAction():
		attributes = w.appendNogoodAttributes(attributes, opener.Constraint)
	case opener.Kind == blocks.BeginAnalysis:
		attributes = append(attributes, attribute.Int64("clpfd.analysis.steps", opener.derivation.steps))
	}
	attributes = append(attributes, attribute.String("clpfd.result", string(opener.end.result)), durationAttribute(opener.end.measured-opener.measured))
	if opener.Kind == blocks.BeginPrune {
		attributes = append(attributes, attribute.Int64("clpfd.prunings", opener.work.Prunings))
	}
	return attributes
}

// closingEvent returns the event that has ended a block.
func closingEvent(opener *record) event {
	end := &opener.end
	return event{string(end.kind), end.at, []attribute.KeyValue{attribute.Int64("clpfd.event.id", end.id), attribute.String("clpfd.result", string(end.result))}}
}

// outsideAttributes are for a pruning, a failure or a step of an analysis with a cause that its links do not reach.
func (w *writer) outsideAttributes(action *record) []attribute.KeyValue {
	attributes := []attribute.KeyValue{attribute.Bool("clpfd.cause.outside", true)}
	node, inNode := action.node, action.outermost().Kind == blocks.BeginNode
	if action.isStep() {
		node, inNode = action.Node, true
	}
	if w.Why == nil || node > 0 && !inNode { // A claim is judged at the end of a node.
		return attributes
	}
	variable, values := action.claim()
	return appendText(attributes, "clpfd.cause.command", w.Why(variable, values, node), maxAttributeBytes)
}

// appendFailureCommand is for a summary that ends in a failure.
func (w *writer) appendFailureCommand(attributes []attribute.KeyValue, node int64) []attribute.KeyValue {
	if w.Why == nil {
		return attributes
	}
	return appendText(attributes, "clpfd.cause.command", w.Why(blocks.Term{}, nil, node), maxAttributeBytes)
}
