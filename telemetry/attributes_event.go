package telemetry

import (
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
)

const usualEventAttributes = 4

// write gives an event its attributes, and those that repeat on its span what a reader
// looks for first. They are kept, because a long explanation is costly to write.
func (r *record) write() {
	if r.attributes != nil {
		return
	}
	r.attributes = eventAttributes(&r.Event)
	switch r.Kind {
	case blocks.PruneBecause, blocks.FailBecause:
		notation, reason := text("clpfd.explanation", r.Explanation.String()), r.Explanation.Text(r.Constraint.Term)
		r.attributes = append(r.attributes, notation, attribute.String("clpfd.text", shorten("because "+reason, briefBytes)))
		r.forSpan = []attribute.KeyValue{notation, text("clpfd.explanation.text", reason)}
	case blocks.Prune:
		change := r.Text()
		r.attributes = append(r.attributes, attribute.String("clpfd.text", shorten(change, briefBytes)))
		r.forSpan = []attribute.KeyValue{text("clpfd.domains.text", change)}
	}
}

// sentence is the event's text, which is brief where it is mostly a constraint's.
func sentence(e *blocks.Event) attribute.KeyValue {
	switch e.Kind {
	case blocks.BeginNewCtr, blocks.BeginWakeDemon, blocks.PushDemon, blocks.Fail, blocks.Learn:
		brief, c := *e, *e.Constraint
		c.Term, brief.Constraint = abridge(c.Term, briefBytes), &c
		return attribute.String("clpfd.text", shorten(brief.Text(), briefBytes))
	}
	return text("clpfd.text", e.Text())
}

// eventAttributes has the event in words, and its arguments in the paper's notation.
func eventAttributes(e *blocks.Event) []attribute.KeyValue {
	return appendEventAttributes(make([]attribute.KeyValue, 0, usualEventAttributes), e)
}

func appendEventAttributes(attributes []attribute.KeyValue, e *blocks.Event) []attribute.KeyValue {
	attributes = append(attributes, attribute.Int64("clpfd.event.id", e.ID))
	switch e.Kind {
	case blocks.Conflict, blocks.Resolve, blocks.Minimise: // The step's own span has the rest.
		return attributes
	case blocks.BeginMethod, blocks.BeforePrune, blocks.AfterPrune: // The span says it already, and bytes fill a trace as soon as spans do.
	case blocks.PruneBecause, blocks.FailBecause, blocks.Prune: // See record.write.
	default:
		attributes = append(attributes, sentence(e))
	}
	add := func(more ...attribute.KeyValue) { attributes = append(attributes, more...) }
	if e.Path.Steps != nil && e.Kind != blocks.PruneBecause {
		add(text("clpfd.path", e.Path.String()))
	}
	if e.Result != "" {
		add(attribute.String("clpfd.result", string(e.Result)))
	}
	switch e.Kind {
	case blocks.BeginPrune, blocks.Prune:
		add(text("clpfd.pruning", e.PruningTerm().String()))
	case blocks.BeforePrune, blocks.AfterPrune:
		add(text("clpfd.domains", joinTerms(e.Domains, blocks.Set.Term)))
	case blocks.NewCtrBecause:
		add(text("clpfd.explanation", e.Explanation.String()))
	case blocks.NewDemon:
		add(demonAttributes(e)...)
		add(text("clpfd.wake_conds", joinTerms(e.WakeConds, blocks.WakeCond.Term)))
	case blocks.PushDemon, blocks.BeginWakeDemon:
		add(demonAttributes(e)...)
	case blocks.PushDemonBecause:
		add(text("clpfd.constraint.id", e.Constraint.ID), attribute.String("clpfd.condition", string(e.Condition)))
	case blocks.InfoMethod:
		add(text("clpfd.info.name", e.InfoName), text("clpfd.info", e.Info.String()))
	case blocks.BeginNode:
		add(attribute.Int64("clpfd.node", e.Node), attribute.Int64("clpfd.node.parent", e.Parent))
	case blocks.Undo:
		add(attribute.Int64("clpfd.undo.to", e.ToEvent))
	case blocks.NewBest:
		add(attribute.Int64("clpfd.objective", e.Value))
	}
	return attributes
}

func demonAttributes(e *blocks.Event) []attribute.KeyValue {
	return []attribute.KeyValue{text("clpfd.demon.id", e.Demon.ID), text("clpfd.demon.type", e.Demon.Type)}
}

func joinTerms[T any](items []T, term func(T) blocks.Term) string {
	terms := make([]blocks.Term, len(items))
	for i, item := range items {
		terms[i] = term(item)
	}
	return blocks.List(terms...).String()
}
