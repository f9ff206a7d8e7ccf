package telemetry

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// maxLinks is under the 128 that the SDK keeps by default.
const maxLinks = 100

// causes finds the prune blocks that each action rests on, as solve why does. It must
// forget wherever it may have missed an undo. What it has not seen is then an other cause.
type causes struct {
	history  explain.History
	prunings map[int64]*record // By the id of their prune event.
	// A node's number is never used again, so what is kept by node holds whatever has been missed.
	actions map[int64][]*record
	lessons lessons
}

// lessons has the learn step of each nogood, by its node. It is nil if several stores may use one number.
type lessons map[int64]*record

func (c *causes) forget() { c.history, c.prunings = explain.History{}, nil }

// note takes the next event. Its holder is the block around it, or nil if that will have no span.
func (c *causes) note(e *blocks.Event, holder *record) {
	if getsOwnSpan(e.Kind) {
		return
	}
	if c.history.Handle(*e) != nil { // The branch is too long to keep.
		c.forget()
		return
	}
	if holder == nil || e.Kind != blocks.Prune && e.Kind != blocks.Fail {
		return
	}
	cited, whole := c.history.Cited()
	holder.causes = nil
	for _, id := range cited[max(len(cited)-maxLinks, 0):] {
		if cause := c.prunings[id]; cause != nil {
			holder.causes = append(holder.causes, cause)
		}
	}
	holder.hasOtherCause, holder.lesson = !whole || len(holder.causes) < len(cited), c.lessonOf(e.Constraint)
	if c.prunings == nil {
		c.prunings = map[int64]*record{}
	}
	if e.Kind == blocks.Prune {
		c.prunings[e.ID] = holder
	}
	if c.actions == nil {
		c.actions = map[int64][]*record{}
	}
	c.actions[holder.node] = append(c.actions[holder.node], holder)
}

func (c *causes) lessonOf(constraint *blocks.Constraint) *record {
	if node, isNogood := constraint.LearntAt(); isNogood {
		return c.lessons[node]
	}
	return nil
}

// noteStep gives a step of an analysis the action that it goes back through.
func (c *causes) noteStep(step *record) {
	switch step.Kind {
	case blocks.BlameDecisions:
	case blocks.Learn:
		if c.lessons != nil {
			c.lessons[step.outer.Node] = step
		}
	case blocks.Backjump:
		step.lesson = c.lessonOf(step.Constraint)
	default:
		actions := c.actions[step.Node]
		found := slices.IndexFunc(actions, step.goesThrough)
		step.causes, step.hasOtherCause, step.lesson = nil, found < 0, c.lessonOf(step.Constraint)
		if found >= 0 {
			step.causes = []*record{actions[found]}
		}
	}
}

// goesThrough reports whether an action is the failure of a conflict, or the pruning that has taken the last of a step's values.
func (r *record) goesThrough(action *record) bool {
	failed := action.fails || action.end.result == blocks.Failed
	if r.Kind == blocks.Conflict {
		return failed
	} else if failed || action.Constraint.ID != r.Constraint.ID {
		return false
	}
	target, _ := r.claim()
	pruned, _ := action.Path.Resolve(action.Constraint.Term)
	for i, variable := range pruned {
		if had := action.before[i].Intersect(r.Pruning); variable.ID() == target.ID() && len(had) > 0 && len(had.Minus(action.removed)) == 0 {
			return true
		}
	}
	return false
}

// traceCauses goes over pieces that a budget has kept. It adds their nogoods to those that are known.
func traceCauses(pieces []piece, known lessons) {
	c := causes{lessons: known}
	var replay func(r *record)
	replay = func(r *record) {
		switch {
		case r.isStep():
			c.noteStep(r)
		case r.block == nil && !isPush(r.Kind):
			c.note(&r.Event, r.outer)
		case r.block != nil && !r.isIdle():
			c.note(&r.Event, r.outer)
			for _, inner := range r.inner {
				replay(inner)
			}
			c.note(&blocks.Event{Kind: r.end.kind}, nil)
		}
	}
	for _, p := range pieces {
		if p.afterGap {
			c.forget()
		}
		if known == nil && p.afterGap {
			clear(c.actions)
		}
		replay(p.record)
	}
}
