package explain_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A wishfulProblem has a wish, a linear objective, and a price on each rule.
type wishfulProblem struct {
	*problem
	wish     rule
	factors  []int64
	maximize bool
	prices   []int64 // By line, from 1. A rule that must be kept has none.
}

func drawWishfulProblem(t *rapid.T) *wishfulProblem {
	p := &wishfulProblem{problem: drawProblem(t, false), wish: drawRule(t), maximize: rapid.Bool().Draw(t, "maximize")}
	p.highs = rapid.SliceOfN(rapid.Int64Range(2, 3), variables, variables).Draw(t, "wider domains")
	for range rapid.IntRange(0, 3).Draw(t, "more") {
		p.rules = append(p.rules, drawRule(t))
	}
	for !p.satisfiable(p.lines()) {
		p.rules = p.rules[1:]
	}
	p.factors = rapid.SliceOfN(rapid.Int64Range(-3, 3), variables, variables).Draw(t, "factors")
	p.prices = append([]int64{0}, rapid.SliceOfN(rapid.Int64Range(0, 4), len(p.rules), len(p.rules)).Draw(t, "prices")...)
	return p
}

func (p *wishfulProblem) ask(t *rapid.T) (found []int64, verdict *explain.Verdict) {
	store := fd.NewStore(fd.Options{})
	x, objective := make([]fd.Var, variables), blocks.Int(0)
	for i := range x {
		x[i] = store.Int(fmt.Sprintf("x[%d]", i), 0, p.highs[i])
		objective = constraint.Add(objective, constraint.Mul(p.factors[i], x[i]))
	}
	options := explain.WhyNotOptions{Weights: map[string]int64{}}
	for i, r := range p.rules {
		c := r.make(x)
		c.Origin = blocks.Origin{File: rulesFile, Line: i + 1}
		store.Post(c)
		if place := c.Origin.String(); p.prices[i+1] == 0 {
			options.Keep = append(options.Keep, place)
		} else {
			options.Weights[place] = p.prices[i+1]
		}
	}
	aim := search.MinimizeExpr(objective)
	if p.maximize {
		aim = search.MaximizeExpr(objective)
	}
	result, err := search.Solve(t.Context(), store, aim)
	if err == nil {
		verdict, err = explain.WhyNot(t.Context(), result, p.wish.make(x), options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result.Values(x), verdict
}

// granting enumerates the assignments that meet the wish and some lines.
func (p *wishfulProblem) granting(lines []int) (all [][]int64) {
	someAssignment(func(v []int64) bool {
		for i, value := range v {
			if value < 0 || value > p.highs[i] {
				return false
			}
		}
		if p.wish.holds(v) && p.allHold(lines, v) {
			all = append(all, slices.Clone(v))
		}
		return false
	})
	return all
}

func (p *wishfulProblem) objective(v []int64) (sum int64) {
	for i := range v {
		sum += p.factors[i] * v[i]
	}
	return sum
}

// score gives the number of changes, and the objective with the sign that makes less better.
func (p *wishfulProblem) score(from, to []int64) (changes, loss int64) {
	for i := range from {
		if from[i] != to[i] {
			changes++
		}
	}
	if p.maximize {
		return changes, -p.objective(to)
	}
	return changes, p.objective(to)
}

func (p *wishfulProblem) checkAlternative(t *rapid.T, found []int64, a *explain.Alternative, order func(v []int64) []int64) []int64 {
	values := slices.Clone(found)
	for _, change := range a.Changes {
		i := int(change.Variable[len("x[")] - '0')
		if change.From != found[i] || change.To == found[i] {
			t.Fatalf("%v is no change of %v", change, found)
		}
		values[i] = change.To
	}
	all := p.granting(p.lines())
	best := slices.MinFunc(all, func(a, b []int64) int { return slices.Compare(order(a), order(b)) })
	if !a.Proved || !slices.ContainsFunc(all, func(v []int64) bool { return slices.Equal(v, values) }) || !slices.Equal(order(values), order(best)) {
		t.Fatalf("from %v it gives %v, where %v is best", found, values, best)
	}
	var difference int64
	for _, term := range a.Cost.Terms {
		difference += term.To - term.From
	}
	if a.Cost.From != p.objective(found) || a.Cost.To != p.objective(values) || len(a.Cost.Terms) > 0 && difference != a.Cost.To-a.Cost.From {
		t.Fatalf("the cost from %v to %v is not %+v", found, values, a.Cost)
	}
	return values
}

func (p *wishfulProblem) checkPossible(t *rapid.T, found []int64, verdict *explain.Verdict) {
	byChanges := func(v []int64) []int64 { changes, loss := p.score(found, v); return []int64{changes, loss} }
	byCost := func(v []int64) []int64 { changes, loss := p.score(found, v); return []int64{loss, changes} }
	nearest := p.checkAlternative(t, found, verdict.Nearest, byChanges)
	hasCheaper := slices.ContainsFunc(p.granting(p.lines()), func(v []int64) bool { return byCost(v)[0] < byCost(nearest)[0] })
	if hasCheaper != (verdict.Cheapest != nil) {
		t.Fatalf("there is a cheaper solution: %v, but:\n%v", hasCheaper, verdict)
	} else if hasCheaper {
		p.checkAlternative(t, found, verdict.Cheapest, byCost)
	}
}

func (p *wishfulProblem) priceOf(dropped []int) (sum int64, allowed bool) {
	for _, line := range dropped {
		sum += p.prices[line]
	}
	return sum, !slices.ContainsFunc(dropped, func(line int) bool { return p.prices[line] == 0 }) && p.granting(without(p.lines(), dropped...)) != nil
}

func (p *wishfulProblem) checkForbidden(t *rapid.T, verdict *explain.Verdict) {
	set := verdict.Diagnosis.Conflicts[0]
	lines := linesOf(set)
	if !set.Minimal || p.granting(lines) != nil || slices.ContainsFunc(lines, func(line int) bool { return p.granting(without(lines, line)) == nil }) {
		t.Fatalf("lines %v are no minimal set that forbids the wish:\n%v", lines, verdict)
	}
	for _, answer := range verdict.Reasoning {
		for work := slices.Clone(answer.Steps); len(work) > 0; work = append(work[1:], work[0].Premises...) {
			if at := work[0].Constraint.Origin; at.File == rulesFile && !slices.Contains(lines, at.Line) {
				t.Fatalf("the reasoning cites line %d:\n%v", at.Line, verdict)
			}
		}
	}
	least := int64(-1)
	for subset := range 1 << len(p.rules) {
		price, allowed := p.priceOf(slices.DeleteFunc(p.lines(), func(line int) bool { return subset>>(line-1)&1 == 0 }))
		if allowed && (least < 0 || price < least) {
			least = price
		}
	}
	repair := verdict.Diagnosis.Repair
	if (repair == nil) != (least < 0) {
		t.Fatalf("the cheapest repair costs %d:\n%v", least, verdict)
	} else if repair == nil {
		return
	}
	var dropped []int
	for _, c := range repair.Drop {
		dropped = append(dropped, c.Origin.Line)
	}
	if price, allowed := p.priceOf(dropped); !allowed || price != least || repair.Cost != least || !repair.Cheapest {
		t.Fatalf("the cheapest repair costs %d:\n%v", least, verdict)
	}
}

func TestEnumerationConfirmsEachWhyNot(t *testing.T) {
	seen := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := drawWishfulProblem(t)
		found, verdict := p.ask(t)
		possible := p.granting(p.lines()) != nil
		switch {
		case !verdict.Complete || verdict.Possible != possible || verdict.Forbidden == possible:
			t.Fatalf("the wish is possible: %v, but:\n%v", possible, verdict)
		case possible:
			p.checkPossible(t, found, verdict)
			seen["possible"]++
			seen["with changes"] += min(len(verdict.Nearest.Changes), 1)
		default:
			p.checkForbidden(t, verdict)
			seen["forbidden"]++
			seen["with reasoning"] += min(len(verdict.Reasoning), 1)
		}
	})
	t.Log(seen)
	if len(seen) < 4 || slices.Contains(slices.Collect(maps.Values(seen)), 0) {
		t.Errorf("some kind of answer never came up: %v", seen)
	}
}

func solved(t *testing.T, store *fd.Store, options ...search.Option) *search.Result {
	t.Helper()
	result, err := search.Solve(t.Context(), store, options...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestTheCostOfAWishNamesSoftConstraints(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	day := store.Ints("day", 2, 1, 3)
	store.Post(constraint.Lt(day[0], day[1]),
		constraint.Soft("early", 5, constraint.Eq(day[0], 1)), constraint.Soft("early", 2, constraint.Le(day[1], 2)))
	result := solved(t, store, search.MinimizeExpr(constraint.Mul(10, day[1])))
	var asking sync.WaitGroup
	for range 4 {
		asking.Go(func() {
			verdict, err := explain.WhyNot(t.Context(), result, constraint.Eq(day[0], 2), explain.WhyNotOptions{Compare: day[:1]})
			want := "The nearest changes 1 value:\n  day[0]: 1 → 2\nThe objective goes from 20 to 37 (+17).\n  +10  10*day[1]: 20 → 30\n  +7  early: 0 → 7\n"
			if err != nil || !strings.Contains(verdict.String(), want) {
				t.Errorf("%v, %v", verdict, err)
			}
		})
	}
	asking.Wait()
}

func TestAWishThatPropagationMissesIsRefutedCaseByCase(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	x := store.Ints("x", 3, 1, 2)
	store.Post(constraint.Ne(x[0], x[1]), constraint.Ne(x[1], x[2]))
	verdict, err := explain.WhyNot(t.Context(), solved(t, store), constraint.Ne(x[0], x[2]), explain.WhyNotOptions{})
	if err != nil || len(verdict.Reasoning) != 2 || !strings.Contains(verdict.String(), "With the wish, if x[0] is 2, propagation fails:") {
		t.Fatalf("%v, %v", verdict, err)
	}
}

func TestAnInfeasibleResultHasAConflict(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	x := store.Ints("x", 3, 1, 3)
	store.Post(constraint.Named("first", constraint.Lt(x[0], x[1])), constraint.Named("innocent", constraint.Ne(x[2], 2)), constraint.Named("second", constraint.Lt(x[1], x[2])))
	result := solved(t, store, search.Assume(fd.Decision{Var: x[0], Relation: fd.AtLeast, Value: 2}))
	diagnosis, err := explain.ConflictOf(t.Context(), result, explain.ConflictOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, c := range diagnosis.Conflicts[0].Constraints {
		names = append(names, c.Label.Name)
	}
	if want := []string{"assumption", "first", "second"}; !slices.Equal(slices.Sorted(slices.Values(names)), want) {
		t.Errorf("the conflict is %v, want %v", names, want)
	}
	verdict, err := explain.WhyNot(t.Context(), result, constraint.Eq(x[2], 3), explain.WhyNotOptions{})
	if err != nil || !verdict.Forbidden || !strings.Contains(verdict.String(), "no solution without the wish either") {
		t.Errorf("%v, %v", verdict, err)
	}
}

// The context ends at each of the wish's postings in turn, which is once in every step of the answer.
func TestWhatIsKnownAtATimeOutIsMarked(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	x := store.Ints("x", 3, 1, 4)
	store.Post(constraint.Lt(x[0], x[1]), constraint.Lt(x[1], x[2]))
	result := solved(t, store, search.Minimize(x[2]))
	for _, wished := range []fd.Constraint{constraint.Eq(x[0], 2), constraint.Eq(x[0], 3)} {
		for allowed, complete := 0, false; !complete; allowed++ {
			ctx, cancel := context.WithCancel(t.Context())
			postings, counting := 0, wished
			counting.Post = func(p *fd.Posting) {
				if postings++; postings > allowed {
					cancel()
					p.Reject(ctx.Err())
				}
				wished.Post(p)
			}
			verdict, err := explain.WhyNot(ctx, result, counting, explain.WhyNotOptions{})
			complete = ctx.Err() == nil
			cancel()
			if err != nil || verdict.Complete != complete || strings.Contains(verdict.String(), "The time ran out") == complete {
				t.Fatalf("after %d postings: %v, %v", allowed, verdict, err)
			}
			var read struct{ Possible *bool }
			text, _ := json.Marshal(verdict)
			if err := json.Unmarshal(text, &read); err != nil || (read.Possible == nil) != (allowed == 0) {
				t.Fatalf("after %d postings: %s, %v", allowed, text, err)
			}
		}
	}
}
