package fdtest

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

var errEndless = errors.New("propagation does not end")

// An auditor is a handler that checks each event as it happens.
type auditor struct {
	model        *model
	maxEvents    int64 // 0 for no limit.
	onlyMeasures bool  // It measures sharpness, and leaves out the checks by enumeration.
	err          error

	replay            blocks.Replay
	open              []blocks.Event
	previous          blocks.Event
	wakeups, prunings int64

	subject *blocks.Constraint // The constraint under test, once its posting begins.
	// entailedAt has, for each of its demons, the event that entailed it, or 0.
	entailedAt map[string]int64
	verified   map[string]bool
}

func newAuditor() *auditor {
	return &auditor{entailedAt: map[string]int64{}, verified: map[string]bool{}}
}

func (a *auditor) Enabled(int64) bool { return true }

func (a *auditor) Handle(e blocks.Event) error {
	if a.maxEvents > 0 && e.ID > a.maxEvents {
		return errEndless
	}
	for _, check := range []func(*blocks.Event) error{a.checkNesting, a.checkPaths, a.checkDomains, a.checkEntailment, a.checkExplanation} {
		if err := check(&e); err != nil {
			a.err = fmt.Errorf("%w\nat %v", err, &e)
			return a.err
		}
	}
	a.previous = e
	return nil
}

// finish checks what only shows at the end of a run.
func (a *auditor) finish(stats fd.Stats) error {
	total, prunings := stats.Total(), int64(0)
	for _, count := range total.Prunings {
		prunings += count
	}
	switch {
	case a.err != nil:
		return a.err
	case len(a.open) > 0:
		return fault(errTrace, "%v is never closed", &a.open[0])
	case total.Wakeups != a.wakeups || prunings != a.prunings:
		return fault(errTrace, "it has %d wake-ups and %d prunings, but %d and %d were counted", a.wakeups, a.prunings, total.Wakeups, prunings)
	}
	return nil
}

func (a *auditor) checkNesting(e *blocks.Event) error {
	if block, last := e.Kind.Closes(), len(a.open)-1; block != "" {
		if last < 0 || a.open[last].Kind.Opens() != block {
			return fault(errTrace, "no such block is open")
		}
		a.open = a.open[:last]
	}
	if e.ID != a.previous.ID+1 || e.Depth != len(a.open) {
		return fault(errTrace, "expected id %d and depth %d", a.previous.ID+1, len(a.open))
	}
	if e.Kind.Opens() != "" {
		a.open = append(a.open, *e)
	}
	switch {
	case e.Kind == blocks.BeginMethod && e.Method == "":
		return fault(errTrace, "the method has no name in its demon type")
	case e.Kind == blocks.BeginWakeDemon:
		a.wakeups++
	case e.Kind == blocks.Prune:
		a.prunings += int64(len(e.Domains))
	}
	return nil
}

func (a *auditor) checkPaths(e *blocks.Event) error {
	paths := []blocks.Path{e.Path}
	for _, wake := range e.WakeConds {
		paths = append(paths, wake.Path)
	}
	for _, path := range paths {
		if path.Steps == nil {
			continue
		}
		if entities, err := path.Resolve(e.Constraint.Term); err != nil || len(entities) == 0 {
			return fault(errTrace, "path %v picks nothing: %v", path, err)
		}
	}
	return nil
}

// checkDomains holds the domains rebuilt from the trace against those that it reports, and the store's.
func (a *auditor) checkDomains(e *blocks.Event) error {
	if err := a.replay.Handle(*e); err != nil {
		return fault(errTrace, "%v", err)
	}
	var variables []blocks.Term
	actual := e.Domains
	switch {
	case e.Kind == blocks.BeforePrune, e.Kind == blocks.AfterPrune:
		variables, _ = e.Path.Resolve(e.Constraint.Term)
	case e.Depth == 0 && e.Kind.Opens() == "":
		actual = a.model.current()
		for _, x := range a.model.vars[:len(actual)] {
			variables = append(variables, x.Term())
		}
	}
	for i, variable := range variables {
		if rebuilt := a.replay.Domain(variable); !reflect.DeepEqual(rebuilt, actual[i]) {
			return fault(errTrace, "it gives %s the domain %v, not %v", variable.Name(), rebuilt, actual[i])
		}
	}
	return nil
}

// checkEntailment waits for the end of an outermost block at which none of the subject's demons is left.
func (a *auditor) checkEntailment(e *blocks.Event) error {
	ofSubject := e.Constraint != nil && e.Constraint.Origin.File == subjectFile
	switch {
	case ofSubject && a.subject == nil:
		a.subject = e.Constraint
	case ofSubject && e.Kind == blocks.NewDemon:
		a.entailedAt[e.Demon.ID] = 0
	case ofSubject && e.Kind == blocks.EndWakeDemon && e.Result == blocks.Entailed:
		a.entailedAt[e.Demon.ID] = e.ID
	case e.Kind == blocks.Undo:
		for demon, at := range a.entailedAt {
			if at > e.ToEvent {
				a.entailedAt[demon] = 0
			}
		}
	}
	if a.subject == nil || a.onlyMeasures || e.Depth > 0 || e.Kind.Closes() == "" || e.Result == blocks.Failed || a.model.store.Err() != nil {
		return nil
	}
	for _, at := range a.entailedAt {
		if at == 0 {
			return nil
		}
	}
	candidates := a.model.current()
	for i, x := range a.model.vars {
		candidates[i] = candidates[i].Intersect(a.widened(x.Term()))
	}
	for assignment := range sample(candidates) {
		if !a.model.satisfied(assignment) {
			return fault(errEntailment, "no demon is left, but %v is not a solution", assignment)
		}
	}
	return nil
}
