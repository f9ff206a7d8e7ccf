package constrainttest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

// Acted counts the actions of each method.
type Acted map[string]int

// Expect wants each of methods, which are apart by spaces, to have acted.
func (acted Acted) Expect(t *testing.T, methods string) {
	t.Helper()
	for method := range strings.FieldsSeq(methods) {
		if acted[method] == 0 {
			t.Errorf("%s never acted", method)
		}
	}
}

// A Refuter returns a solution among the values that are allowed, or nil. It is also told which
// variables an explanation or its action names.
type Refuter func(allowed []blocks.Set, named []bool) []int64

// An Auditor is a handler that stops a store at an explanation that is untrue or insufficient.
type Auditor struct {
	count   int
	acted   Acted
	refute  Refuter
	replay  blocks.Replay
	removed blocks.Set
	checked map[string]bool
}

// NewAuditor returns one for a store of count variables.
func NewAuditor(count int, acted Acted, refute Refuter) *Auditor {
	return &Auditor{count: count, acted: acted, refute: refute, checked: map[string]bool{}}
}

// Enabled ends the recording once a store has given enough different explanations.
func (a *Auditor) Enabled(int64) bool {
	const enough = 60
	return len(a.checked) < enough
}

// Handle checks one event.
func (a *Auditor) Handle(e blocks.Event) error {
	if e.Kind == blocks.BeginPrune {
		a.removed = e.Pruning
	}
	if e.Method == "" || e.Kind != blocks.PruneBecause && e.Kind != blocks.FailBecause {
		return a.replay.Handle(e)
	}
	a.acted[e.Method]++
	if holds, err := e.Explanation.Holds(e.Constraint.Term, a.replay.Domain); !holds {
		return errors.Join(fmt.Errorf("%s is untrue: %s", e.Method, e.Text()), err)
	}
	premises := claim{Repeat(a.count, blocks.Inf, blocks.Sup), make([]bool, a.count)}
	for _, cond := range e.Explanation.Conds {
		entities, _ := cond.Path.Resolve(e.Constraint.Term)
		for i, entity := range entities {
			premises = premises.with(entity, cond.Property(i).Values())
		}
	}
	if e.Kind == blocks.FailBecause {
		return a.check(e, premises)
	}
	targets, _ := e.Path.Resolve(e.Constraint.Term)
	for _, target := range targets {
		if err := a.check(e, premises.with(target, a.removed)); err != nil {
			return err
		}
	}
	return nil
}

// A claim says that the constraint has no solution among some values.
type claim struct {
	allowed []blocks.Set
	named   []bool
}

func (c claim) with(entity blocks.Term, values blocks.Set) claim {
	if entity.Kind() != blocks.VarTerm {
		return c
	}
	c = claim{slices.Clone(c.allowed), slices.Clone(c.named)}
	i := entity.ID() - 1
	c.allowed[i], c.named[i] = c.allowed[i].Intersect(values), true
	return c
}

func (a *Auditor) check(e blocks.Event, c claim) error {
	key := fmt.Sprint(c.allowed)
	if a.checked[key] {
		return nil
	}
	a.checked[key] = true
	if solution := a.refute(c.allowed, c.named); solution != nil {
		return fmt.Errorf("%s: %s, yet %v is a solution", e.Method, e.Text(), solution)
	}
	return nil
}
