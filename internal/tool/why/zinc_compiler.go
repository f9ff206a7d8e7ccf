package why

// The compiler reasons across lines before the solver sees the model. It drops a condition that another
// line makes true, puts one variable for two, and narrows the variables that it introduces. The FlatZinc
// has no trace of that, so a chain of prunings can lack lines that its claim needs, and can have a step on
// a line that only mentions its subexpression. This file compiles the cited lines alone against the
// opposite of the claim, and so finds both kinds of line.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

const (
	// refutingNodes is how far a search goes to refute what propagation does not.
	refutingNodes = 2000
	// patience bounds all the compilations together, since one with fewer constraints can take far longer.
	patience = 2 * time.Minute
)

// A refutation says how readily some clauses contradict the opposite of a claim.
type refutation uint8

const (
	unrefuted refutation = iota
	bySearch
	byPropagation
)

// An inquiry compiles subsets of a model with the opposite of a claim.
type inquiry struct {
	*minizinc.Subsets
	opposite string
	kept     []bool // The clauses that the answer cites.
	known    map[string]refutation
}

// confirm adds a step for each further clause that a claim needs, and takes the line from steps that are on an innocent one.
func (z zincModel) confirm(ctx context.Context, answer *explain.Answer) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	q := &inquiry{Subsets: z.Source(ctx).Subsets(), opposite: oppositeOf(answer), known: map[string]refutation{}}
	q.kept = make([]bool, len(q.Clauses))
	steps := slices.DeleteFunc(stepsOf(answer), isAssumed)
	clausesOf, required := q.cite(steps, z.Flat.Requires(z.Provenance))
	cited := slices.Clone(q.kept)
	needed, found := q.furtherClauses(ctx)
	if !found {
		answer.Notes = append(answer.Notes, "The compiler may have used further lines to simplify these. Compiling the model without them has not settled that.")
		return
	}
	for i := range q.Clauses {
		if cited[i] && !required[i] {
			q.dropIfNeedless(ctx, i)
		}
	}
	for _, step := range steps {
		if clauses := clausesOf[step.Constraint]; len(clauses) > 0 && !slices.ContainsFunc(clauses, func(i int) bool { return q.kept[i] }) {
			step.Constraint = z.Flat.WithoutLine(step.Constraint)
		}
	}
	for _, i := range needed {
		answer.Steps = append(answer.Steps, &explain.Step{Fact: "The compiler has used this constraint to simplify the model", Ground: explain.Simplification, Constraint: &q.Clauses[i]})
	}
}

func isAssumed(step *explain.Step) bool {
	return step.Ground == explain.Decision || step.Ground == explain.ObjectiveBound || step.Ground == explain.Nogood || step.Ground == explain.Learnt
}

// oppositeOf returns items that deny the claim, and say what the search has assumed.
func oppositeOf(answer *explain.Answer) (items string) {
	if answer.Claim.Variable != "" {
		items = within(answer.Claim.Variable, answer.Claim.Values.Complement())
	}
	for _, step := range stepsOf(answer) {
		if step.Lesson != nil {
			items += denying(step.Lesson.Nogood)
		} else if isAssumed(step) {
			items += within(step.Variable.Name(), step.Values)
		}
	}
	return items
}

// cite keeps the clauses that some steps are in, and says of each whether it plainly requires one of them.
func (q *inquiry) cite(steps []*explain.Step, requires func(*blocks.Constraint) bool) (clausesOf map[*blocks.Constraint][]int, required []bool) {
	clausesOf, required = map[*blocks.Constraint][]int{}, make([]bool, len(q.Clauses))
	for _, step := range steps {
		c := step.Constraint
		if _, known := clausesOf[c]; known {
			continue
		}
		clausesOf[c] = q.At(cmp.Or(c.Label.Caller, c.Origin))
		for _, i := range clausesOf[c] {
			q.kept[i], required[i] = true, required[i] || requires(c)
		}
	}
	return clausesOf, required
}

// furtherClauses keeps a minimal set that makes up for what the cited ones lack. It first shrinks by propagation alone, which
// is all that the compiler and the chain have used: a search might refute the model for reasons that have nothing to do with the claim.
func (q *inquiry) furtherClauses(ctx context.Context) (needed []int, found bool) {
	for i, isKept := range q.kept {
		if !isKept {
			needed = append(needed, i)
		}
	}
	if len(needed) == 0 || q.try(ctx, q.kept) != unrefuted {
		return nil, true
	}
	for _, enough := range []refutation{byPropagation, bySearch} {
		diagnosis, err := explain.Conflict(ctx, q.among(needed, enough), explain.ConflictOptions{})
		if err != nil || diagnosis.Satisfiable || ctx.Err() != nil {
			continue
		}
		found, needed = true, slices.DeleteFunc(needed, func(i int) bool {
			return !slices.ContainsFunc(diagnosis.Conflicts[0].Constraints, func(c explain.Suspect) bool { return c.Origin == q.Clauses[i].Origin })
		})
	}
	for _, i := range needed {
		q.kept[i] = true
	}
	return needed, found
}

// among is a model of some clauses, which has no solution just if those admitted and those kept are refuted readily enough.
func (q *inquiry) among(indexes []int, enough refutation) explain.Model {
	return func(ctx context.Context, options fd.Options) error {
		if options.Handler != nil { // There are no explanations to guess from.
			return nil
		}
		kept := slices.Clone(q.kept)
		for _, i := range indexes {
			kept[i] = options.Admit(fd.Constraint{Term: q.Clauses[i].Term, Origin: q.Clauses[i].Origin})
		}
		if q.try(ctx, kept) >= enough {
			return search.ErrNoSolution
		}
		return ctx.Err()
	}
}

// dropIfNeedless keeps a clause that propagation needs, even if a search does not.
func (q *inquiry) dropIfNeedless(ctx context.Context, index int) {
	others := slices.Clone(q.kept)
	others[index] = false
	if without := q.try(ctx, others); without == byPropagation || without == bySearch && q.try(ctx, q.kept) == bySearch {
		q.kept = others
	}
}

func (q *inquiry) try(ctx context.Context, kept []bool) refutation {
	key := fmt.Sprint(kept)
	if _, isKnown := q.known[key]; !isKnown {
		q.known[key] = refute(ctx, q.With(kept, q.opposite))
	}
	return q.known[key]
}

// refute takes an error for no refutation. The compiler may need a bound that is left out, or not know a name.
func refute(ctx context.Context, model *minizinc.Model) refutation {
	workspace, err := model.NewWorkspace(ctx)
	if err != nil {
		return unrefuted
	}
	defer workspace.Close()
	flat, _, err := workspace.Compile(minizinc.Options{Detail: minizinc.Bare, Messages: io.Discard, Reading: func() {}})
	if err != nil {
		return unrefuted
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	result, err := flat.Solve(ctx, flatzinc.Options{Solver: fd.Options{Handler: nodeLimit(cancel), AnySolution: true}, Output: io.Discard, Warnings: io.Discard})
	switch {
	case err != nil || !result.Unsatisfiable:
		return unrefuted
	case result.Stats.Nodes > 0:
		return bySearch
	}
	return byPropagation
}

// A nodeLimit records nothing, and ends a search that goes on for too long.
type nodeLimit context.CancelCauseFunc

func (cancel nodeLimit) Enabled(node int64) bool {
	if node > refutingNodes {
		cancel(errors.New("the search has gone far enough"))
	}
	return false
}

func (nodeLimit) Handle(blocks.Event) error { return nil }

// denying returns the item that a nogood stands for.
func denying(nogood blocks.Term) string {
	operators := strings.NewReplacer(`#\=`, "!=", "#=<", "<=", "#>=", ">=", "#=", "=")
	facts := []string{"true"}
	for _, fact := range nogood.Args()[0].Args() {
		facts = append(facts, fmt.Sprintf("%s %s %d", expressionOf(fact.Args()[0].Name()), operators.Replace(fact.Name()), fact.Args()[1].Int()))
	}
	return "constraint not (" + strings.Join(facts, ` /\ `) + ");\n"
}

// expressionOf takes a variable's name, which for an introduced one is mostly its expression.
func expressionOf(name string) string {
	return "(" + strings.TrimSuffix(strings.TrimPrefix(name, "{"), "}") + ")"
}

// within returns items that keep a variable among some values.
func within(name string, values blocks.Set) string {
	var items strings.Builder
	expression := expressionOf(name)
	for _, r := range values.Complement() {
		switch {
		case r.Min == blocks.Inf && r.Max == blocks.Sup:
			items.WriteString("constraint false;\n")
		case r.Min == blocks.Inf:
			fmt.Fprintf(&items, "constraint %s > %d;\n", expression, r.Max)
		case r.Max == blocks.Sup:
			fmt.Fprintf(&items, "constraint %s < %d;\n", expression, r.Min)
		default:
			fmt.Fprintf(&items, "constraint not (%s in %d..%d);\n", expression, r.Min, r.Max)
		}
	}
	return items.String()
}
