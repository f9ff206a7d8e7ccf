package fdtest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

// sharpness counts, by method, the variables that explanations name. A nil one measures nothing.
type sharpness map[method]*bluntness

type method struct{ demon, name string }

// A bluntness has the named variables without which the explanation is still sufficient, and those that it needs.
type bluntness struct{ spare, needed int }

// enough is how many named variables one check judges for one method.
const enough = 400

// measure leaves out each named variable in turn. Where neither a proof nor a counterexample is found,
// it counts nothing. Nor does it where a variable is repeated, or the constants alone leave no solution.
func (a *auditor) measure(because *blocks.Event, targets []blocks.Term, removed blocks.Set) {
	measured := a.model.spec.measured
	if measured == nil || because.Method == "" || a.model.repeatsVariable() {
		return
	}
	once := fmt.Sprint(because.Constraint.ID, because.Method, because.Explanation, targets, removed)
	if a.verified[once] {
		return
	}
	a.verified[once] = true
	premises, _ := rules.Premises(because.Constraint.Term, because.Explanation)
	key := method{because.Demon.Type, because.Method}
	if measured[key] == nil {
		measured[key] = &bluntness{}
	}
	decide := a.decider(because.Constraint)
	if measured[key].spare+measured[key].needed >= enough || decide(rules.Question{}) != rules.Solution {
		return
	}
	for id := range premises.Allowed {
		q, verdict := premises.Without(id), rules.NoSolution
		if len(targets) == 0 {
			verdict = decide(q)
		}
		for _, target := range targets {
			if verdict == rules.NoSolution {
				verdict = decide(q.Denying(target, removed))
			}
		}
		switch verdict {
		case rules.NoSolution:
			measured[key].spare++
		case rules.Solution:
			measured[key].needed++
		}
	}
}

// decider proves by the rules of solve check, and for a constraint that has none, by enumeration.
func (a *auditor) decider(c *blocks.Constraint) func(rules.Question) rules.Verdict {
	if rule := rules.For(c.Term); rule != nil {
		return func(q rules.Question) rules.Verdict {
			q.Quick = true
			verdict, _ := rule.Decide(q)
			return verdict
		}
	}
	variables, satisfied := a.meaning(c)
	return func(q rules.Question) rules.Verdict {
		verdict, _ := rules.Enumerate(blocks.List(variables...), func(ground blocks.Term) bool {
			values := make([]int64, len(variables))
			for i, value := range ground.Args() {
				values[i] = value.Int()
			}
			return satisfied(values)
		}, q, a.widened)
		return verdict
	}
}

// checkSharpness holds each method to the spec's floor, unless its explanations name too few variables to tell.
func checkSharpness(spec Spec) error {
	const cases, fewestNamed = 40, 20
	if spec.Sharpness == 0 {
		return nil
	}
	spec.measured = sharpness{}
	for seed := range cases {
		a := newAuditor()
		a.onlyMeasures = true
		m := spec.cases().Example(seed).newModel(a)
		m.narrow()
		m.post()
		_, _ = m.search() // The seven checks judge the outcome.
	}
	var faults []error
	for _, key := range spec.measured.methods() {
		needed, named := spec.measured[key].needed, spec.measured[key].needed+spec.measured[key].spare
		if named >= fewestNamed && float64(needed) < spec.Sharpness*float64(named) {
			faults = append(faults, fault(errBlunt, "%s in %s needs only %d of the %d variables that it names, and the floor is %v",
				key.name, key.demon, needed, named, spec.Sharpness))
		}
	}
	return errors.Join(faults...)
}

func (s sharpness) methods() []method {
	return slices.SortedFunc(maps.Keys(s), func(a, b method) int {
		return cmp.Or(cmp.Compare(a.demon, b.demon), cmp.Compare(a.name, b.name))
	})
}

func (s sharpness) log(t *testing.T) {
	t.Helper()
	for _, key := range s.methods() {
		if spare, named := s[key].spare, s[key].spare+s[key].needed; named > 0 {
			t.Logf("sharpness of %s in %s: %d of %d named variables could be dropped", key.name, key.demon, spare, named)
		}
	}
}
