package explain

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// blame finds the constraints that forbid the wish, what would have to give, and the reasoning.
func (c *consideration) blame(ctx context.Context, diagnose func(context.Context) (*Diagnosis, error)) error {
	c.Begin("no solution grants the wish; the constraints that forbid it are being looked for")
	_, err := c.within(ctx, 0.8, func(ctx context.Context) (err error) {
		if c.Diagnosis, err = diagnose(ctx); err != nil {
			return err
		}
		return ctx.Err()
	})
	if err != nil || c.Diagnosis == nil {
		return err
	}
	if c.Diagnosis.Satisfiable {
		c.Diagnosis, c.Notes = nil, append(c.Notes, "The constraints allow it, but the program rejects each such solution of its search.")
		return nil
	}
	set := &c.Diagnosis.Conflicts[0]
	set.leaveOutWish()
	if c.failsAnyway(ctx) {
		c.Notes = append(c.Notes, "The model has no solution without the wish either.")
		return nil
	}
	forbidding := make([]blocks.Constraint, len(set.Constraints))
	for i, s := range set.Constraints {
		forbidding[i] = s.Constraint
	}
	if len(forbidding) > 0 && set.Branches <= 1 && !set.WithProgram {
		c.Reasoning, err = c.reason(ctx, forbidding)
	}
	if c.Confined != nil && !slices.ContainsFunc(c.Reasoning, citesWish) { // A compiler has done the reasoning, and left only its conclusion.
		c.Reasoning = nil
	}
	return err
}

func citesWish(answer *Answer) bool {
	seen := map[*Step]bool{}
	for work := slices.Clone(answer.Steps); len(work) > 0; work = work[1:] {
		if step := work[0]; !seen[step] {
			seen[step], work = true, append(work, step.Premises...)
			if step.Constraint.Origin.File == wish.File && (step.Variable.Kind() == blocks.VarTerm || len(step.Premises) > 0) {
				return true
			}
		}
	}
	return false
}

func (s *ConflictSet) leaveOutWish() {
	s.Constraints = slices.DeleteFunc(s.Constraints, func(c Suspect) bool { return c.Origin.File == wish.File })
	s.Lines = slices.DeleteFunc(s.Lines, func(l ConflictLine) bool { return l.Origin.File == wish.File })
}

// failsAnyway gives up soon, since a model may be hard to solve although its wish was easy to refute.
func (c *consideration) failsAnyway(ctx context.Context) bool {
	const patience = 3 * time.Second
	ctx, release := wish.Share(ctx, 0.3)
	defer release()
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return isFailure(c.Solvable(ctx))
}

// reason returns nothing unless propagation refutes the wish, by itself or in each case of one variable.
func (c *consideration) reason(ctx context.Context, forbidding []blocks.Constraint) ([]*Answer, error) {
	const when = "with the wish"
	if c.Confined == nil {
		answer, err := Why(ctx, func(ctx context.Context, options fd.Options) error {
			options.Admit = wish.Admitting(forbidding)
			return c.Model(ctx, options)
		}, Claim{}, 0)
		if err != nil || !answer.Holds { // A program may raise an error for want of a constraint.
			c.takesSearch = err == nil
			return nil, ctx.Err()
		}
		return []*Answer{c.fromTheWish(answer, when)}, nil
	}
	history := &pausedHistory{}
	store, err := c.Confined(ctx, forbidding, fd.Options{Handler: history})
	if store == nil {
		return nil, err
	}
	defer store.StopWhen(ctx)()
	var answers []*Answer
	record := func(when string) {
		if answer, err := history.Why(Claim{}); err == nil && answer.Holds {
			answers = append(answers, c.fromTheWish(answer, when))
		}
	}
	if store.Failed() {
		record(when)
		return answers, nil
	}
	history.paused = true
	x, cases := refutedCases(store)
	history.paused, c.takesSearch = false, cases == nil
	for _, values := range cases {
		mark, supposed := store.Mark(), supposing(x, values)
		store.Post(supposed)
		record(fmt.Sprintf("%s, if %s", when, supposed.Label.Text))
		store.Undo(mark)
	}
	if len(answers) < len(cases) {
		return nil, store.Err()
	}
	return answers, store.Err()
}

// fromTheWish has a chain begin at what the wish and the case state outright. It leaves out the steps by which
// they were posted, and cites the wish as the user wrote it.
func (c *consideration) fromTheWish(answer *Answer, when string) *Answer {
	answer.When = when
	written := &blocks.Constraint{Term: blocks.Atom(wish.File), Origin: blocks.Origin{File: wish.File, Line: 1}, Label: blocks.Label{Text: c.Text}}
	outright := map[*Step]bool{}
	var visit func(step *Step) bool
	visit = func(step *Step) bool {
		if is, known := outright[step]; known {
			return is
		}
		isWished := step.Constraint.Origin.File == wish.File && step.Ground != WipeOut
		isCase := isWished && step.Constraint.Label.Name == caseName
		is := isWished && !isCase
		for _, premise := range step.Premises {
			is = visit(premise) && is
		}
		if is || isCase {
			step.Ground, step.Reason, step.Premises = Supposition, "", nil
		} else if isWished {
			own := slices.DeleteFunc(slices.Clone(step.Premises), func(p *Step) bool { return outright[p] && isIntroduced(p.Variable) })
			if len(own) < len(step.Premises) {
				step.Premises, step.Reason = own, factsOf(own)
			}
		}
		if isWished && !isCase {
			step.Constraint = written
		}
		outright[step] = is
		return is
	}
	for _, step := range answer.Steps {
		visit(step)
	}
	return answer
}

// A pausedHistory misses work that is taken back before it goes on.
type pausedHistory struct {
	History
	paused bool
}

func (h *pausedHistory) Enabled(int64) bool { return !h.paused }

// caseName tells the constraint of a case from those of the wish.
const caseName = "the case"

func supposing(x fd.Var, values blocks.Set) fd.Constraint {
	c := wish.Within(x.Term(), values, blocks.Statement(values, x.Term()))
	c.Label.Name = caseName
	return c
}

// refutedCases looks for a variable whose values, or else whose two halves, all fail by propagation. It prefers few cases, and the modeller's variables.
func refutedCases(store *fd.Store) (fd.Var, []blocks.Set) {
	const mostCases, mostTried = 4, 2000
	open := slices.DeleteFunc(slices.Collect(store.Vars()), func(x fd.Var) bool { return x.Fixed() || x.Size() == blocks.Sup || x.Degree() == 0 })
	rank := func(x fd.Var) int {
		if wish.IsNamed(x.Term()) {
			return int(min(x.Size(), mostCases+1))
		}
		return mostCases + 2
	}
	slices.SortStableFunc(open, func(a, b fd.Var) int { return rank(a) - rank(b) })
	for _, x := range open[:min(len(open), mostTried)] {
		middle := x.Min() + (x.Max()-x.Min())/2
		cases := []blocks.Set{blocks.Interval(blocks.Inf, middle), blocks.Interval(middle+1, blocks.Sup)}
		if x.Size() <= mostCases {
			cases = nil
			for value := range x.Domain().All() {
				cases = append(cases, blocks.Values(value))
			}
		}
		survives := func(values blocks.Set) bool {
			defer store.Undo(store.Mark())
			store.Post(supposing(x, values))
			return !store.Failed()
		}
		if !slices.ContainsFunc(cases, survives) {
			return x, cases
		}
	}
	return fd.Var{}, nil
}
