package explain_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

const (
	variables = 4
	// Domains lie within 0..3. Enumeration goes wider, to show up a chain that leans on a domain which it does not cite.
	lowest, highest = -1, 4
	// Rule i stands on line i+1 of this file.
	rulesFile = "rules"
)

type rule struct {
	text  string
	make  func(x []fd.Var) fd.Constraint
	holds func(v []int64) bool
}

func drawRule(t *rapid.T) rule {
	at := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "variables")
	a, b, c, k := at[0], at[1], at[2], rapid.Int64Range(0, 3).Draw(t, "constant")
	list := []int64{2, 0, k}
	r := rapid.SampledFrom([]rule{
		{"a<b", func(x []fd.Var) fd.Constraint { return constraint.Lt(x[a], x[b]) }, func(v []int64) bool { return v[a] < v[b] }},
		{"a!=b", func(x []fd.Var) fd.Constraint { return constraint.Ne(x[a], x[b]) }, func(v []int64) bool { return v[a] != v[b] }},
		{"a=b", func(x []fd.Var) fd.Constraint { return constraint.Eq(x[a], x[b]) }, func(v []int64) bool { return v[a] == v[b] }},
		{"a!=k", func(x []fd.Var) fd.Constraint { return constraint.Ne(x[a], k) }, func(v []int64) bool { return v[a] != k }},
		{"a<=k", func(x []fd.Var) fd.Constraint { return constraint.Le(x[a], k) }, func(v []int64) bool { return v[a] <= k }},
		{"a in 1..k", func(x []fd.Var) fd.Constraint { return constraint.In(x[a], blocks.Interval(1, k+1)) }, func(v []int64) bool { return 1 <= v[a] && v[a] <= k+1 }},
		{"a+b=c+k", func(x []fd.Var) fd.Constraint {
			return constraint.Eq(constraint.Add(x[a], x[b]), constraint.Add(x[c], k))
		}, func(v []int64) bool { return v[a]+v[b] == v[c]+k }},
		{"a*b=c+k", func(x []fd.Var) fd.Constraint {
			return constraint.Eq(constraint.Mul(x[a], x[b]), constraint.Add(x[c], k))
		}, func(v []int64) bool { return v[a]*v[b] == v[c]+k }},
		{"|a-b|>1", func(x []fd.Var) fd.Constraint { return constraint.Gt(constraint.Abs(constraint.Sub(x[a], x[b])), 1) }, func(v []int64) bool { return max(v[a]-v[b], v[b]-v[a]) > 1 }},
		{"a=k or b<c", func(x []fd.Var) fd.Constraint {
			return constraint.Or(constraint.Eq(x[a], k), constraint.Lt(x[b], x[c]))
		}, func(v []int64) bool { return v[a] == k || v[b] < v[c] }},
		{"distinct", func(x []fd.Var) fd.Constraint { return constraint.AllDistinct([]fd.Var{x[a], x[b], x[c]}) }, func(v []int64) bool { return v[a] != v[b] && v[a] != v[c] && v[b] != v[c] }},
		{"different", constraint.AllDifferent[fd.Var], func(v []int64) bool { return len(slices.Compact(slices.Sorted(slices.Values(v)))) == len(v) }},
		{"list[a]=b", func(x []fd.Var) fd.Constraint { return constraint.Element(x[a], list, x[b]) }, func(v []int64) bool { return 1 <= v[a] && v[a] <= 3 && list[v[a]-1] == v[b] }},
	}).Draw(t, "rule")
	r.text = fmt.Sprintf("%s with a=%d b=%d c=%d k=%d", r.text, a, b, c, k)
	return r
}

type problem struct {
	highs []int64
	rules []rule
	// options give the search, such as an objective or restarts. all has it go on past a solution.
	options func(x []fd.Var) []search.Option
	all     bool
}

func drawProblem(t *rapid.T, unsatisfiable bool) *problem {
	p := &problem{highs: rapid.SliceOfN(rapid.Int64Range(1, 3), variables, variables).Draw(t, "domains")}
	p.options = func([]fd.Var) []search.Option { return nil }
	for extra := rapid.IntRange(1, 3).Draw(t, "extra"); extra > 0; {
		p.rules = append(p.rules, drawRule(t))
		if !unsatisfiable || !p.satisfiable(p.lines()) {
			extra--
		} else if len(p.rules) > 40 {
			t.Skip("the rules are too weak")
		}
		t.Log(p.rules[len(p.rules)-1].text)
	}
	return p
}

func (p *problem) lines() (all []int) {
	for i := range p.rules {
		all = append(all, i+1)
	}
	return all
}

func (p *problem) model(ctx context.Context, options fd.Options) error {
	store := fd.NewStore(options)
	defer store.StopWhen(ctx)()
	x := make([]fd.Var, variables)
	for i := range x {
		x[i] = store.Int(fmt.Sprintf("x[%d]", i), 0, p.highs[i])
	}
	for i, r := range p.rules {
		c := r.make(x)
		c.Origin = blocks.Origin{File: rulesFile, Line: i + 1}
		store.Post(c)
	}
	outcome := search.ErrNoSolution
	for _, err := range search.Solutions(ctx, store, x, p.options(x)...) {
		outcome = err
		if !p.all {
			break
		}
	}
	return outcome
}

func someAssignment(accept func(v []int64) bool) bool {
	const width = highest - lowest + 1
	v := make([]int64, variables)
	for code := range width * width * width * width {
		for i := range v {
			v[i], code = int64(lowest+code%width), code/width
		}
		if accept(v) {
			return true
		}
	}
	return false
}

func (p *problem) allHold(lines []int, v []int64) bool {
	return !slices.ContainsFunc(lines, func(line int) bool { return !p.rules[line-1].holds(v) })
}

func (p *problem) satisfiable(lines []int) bool {
	return someAssignment(func(v []int64) bool { return p.inDomains(v) && p.allHold(lines, v) })
}

func (p *problem) inDomains(v []int64) bool {
	for i, value := range v {
		if value < 0 || value > p.highs[i] {
			return false
		}
	}
	return true
}

func without(lines []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return slices.Contains(dropped, line) })
}

func linesOf(set explain.ConflictSet) (lines []int) {
	for _, c := range set.Constraints {
		lines = append(lines, c.Origin.Line)
	}
	return lines
}

func (p *problem) isMinimalConflict(lines []int) bool {
	return !p.satisfiable(lines) && !slices.ContainsFunc(lines, func(line int) bool { return !p.satisfiable(without(lines, line)) })
}

func TestConflictsAndRepairsAreMinimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, true)
		found, err := explain.Conflict(context.Background(), p.model, explain.ConflictOptions{Conflicts: 4, Repair: true})
		if err != nil || found.Satisfiable || found.Repair == nil {
			t.Fatalf("%v, %v", found, err)
		}
		var seen [][]int
		for _, set := range found.Conflicts {
			lines := linesOf(set)
			if !set.Minimal || !p.isMinimalConflict(lines) || slices.ContainsFunc(seen, func(other []int) bool { return slices.Equal(lines, other) }) {
				t.Fatalf("lines %v are no new minimal conflict:\n%v", lines, found)
			}
			seen = append(seen, lines)
		}
		var dropped []int
		for _, c := range found.Repair.Drop {
			dropped = append(dropped, c.Origin.Line)
		}
		kept := without(p.lines(), dropped...)
		if !found.Repair.Minimal || !p.satisfiable(kept) || slices.ContainsFunc(dropped, func(line int) bool { return p.satisfiable(append(kept, line)) }) {
			t.Fatalf("lines %v are no minimal repair", dropped)
		}
		if err := p.model(context.Background(), found.Repair.Options()); err != nil {
			t.Fatalf("the repaired model: %v", err)
		}
	})
}

// cheapestRepair is what the lines cost that the best assignment breaks, or -1 if each breaks one that is kept.
func (p *problem) cheapestRepair(kept []int, weights map[int]int64) int64 {
	cheapest := int64(-1)
	someAssignment(func(v []int64) bool {
		cost := int64(0)
		for _, line := range p.lines() {
			if !p.rules[line-1].holds(v) {
				cost += weights[line]
			}
		}
		if p.inDomains(v) && p.allHold(kept, v) && (cheapest < 0 || cost < cheapest) {
			cheapest = cost
		}
		return false
	})
	return cheapest
}

func TestTheCheapestRepairIsJustThat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, true)
		for range rapid.IntRange(0, 8).Draw(t, "more rules") {
			p.rules = append(p.rules, drawRule(t))
		}
		options := explain.ConflictOptions{Repair: true, Weights: map[string]int64{}}
		var kept []int
		weights := map[int]int64{}
		for _, line := range p.lines() {
			key := fmt.Sprintf("%s:%d", rulesFile, line)
			weights[line] = rapid.Int64Range(1, 9).Draw(t, "weight")
			options.Weights[key] = weights[line]
			if rapid.IntRange(0, 4).Draw(t, "kept") == 4 {
				kept, options.Keep = append(kept, line), append(options.Keep, key)
			}
		}
		found, err := explain.Conflict(context.Background(), p.model, options)
		if err != nil {
			t.Fatal(err)
		}
		lines := linesOf(found.Conflicts[0])
		needless := func(line int) bool { return !p.satisfiable(append(without(lines, line), kept...)) }
		if !found.Conflicts[0].Minimal || !p.isMinimalConflict(lines) || slices.ContainsFunc(without(lines, kept...), needless) {
			t.Fatalf("lines %v are no minimal conflict, given %v", lines, kept)
		}
		want, r := p.cheapestRepair(kept, weights), found.Repair
		if (r == nil) != (want < 0) {
			t.Fatalf("the cheapest repair costs %d:\n%v", want, found)
		} else if r == nil {
			return
		}
		cost, rest := int64(0), p.lines()
		for _, c := range r.Drop {
			cost, rest = cost+weights[c.Origin.Line], without(rest, c.Origin.Line)
		}
		if !r.Cheapest || r.Cost != want || cost != want || !p.satisfiable(rest) || len(without(kept, rest...)) > 0 {
			t.Fatalf("the cheapest repair that keeps %v costs %d:\n%v", kept, want, found)
		}
	})
}

// A limitRule can be judged with any limit.
type limitRule struct {
	make   func(x []fd.Var) fd.Constraint
	within func(v []int64, limit int64) bool
}

// withLimits has some lines' limits changed.
func (p *problem) withLimits(limits []limitRule, moves []explain.Move) *problem {
	changed := &problem{highs: p.highs, rules: slices.Clone(p.rules)}
	for _, m := range moves {
		changed.rules[m.Origin.Line-1].holds = func(v []int64) bool { return limits[m.Origin.Line-1].within(v, m.To) }
	}
	return changed
}

func drawLimit(t *rapid.T) (limitRule, rule) {
	at := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "variables")
	a, b, k := at[0], at[1], rapid.Int64Range(-2, 7).Draw(t, "limit")
	l := rapid.SampledFrom([]limitRule{
		{func(x []fd.Var) fd.Constraint { return constraint.Le(constraint.Add(x[a], x[b]), k) }, func(v []int64, k int64) bool { return v[a]+v[b] <= k }},
		{func(x []fd.Var) fd.Constraint { return constraint.Gt(constraint.Add(x[a], x[b]), k) }, func(v []int64, k int64) bool { return v[a]+v[b] > k }},
		{func(x []fd.Var) fd.Constraint { return constraint.Le(k, constraint.Mul(x[a], x[b])) }, func(v []int64, k int64) bool { return k <= v[a]*v[b] }},
	}).Draw(t, "rule")
	return l, rule{make: l.make, holds: func(v []int64) bool { return l.within(v, k) }}
}

func TestLimitsMoveJustFarEnough(t *testing.T) {
	moved, alternatives := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, false)
		p.rules = nil
		var limits []limitRule
		for least := rapid.IntRange(1, 6).Draw(t, "rules"); len(limits) < least || p.satisfiable(p.lines()); {
			if len(limits) > 40 {
				t.Skip("the rules are too weak")
			}
			l, r := drawLimit(t)
			limits, p.rules = append(limits, l), append(p.rules, r)
		}
		found, err := explain.Conflict(context.Background(), p.model, explain.ConflictOptions{Repair: true})
		if err != nil || len(found.Repair.Moves) != len(found.Repair.Drop) {
			t.Fatalf("%v, %v", found, err)
		}
		repairs := [][]explain.Move{found.Repair.Moves}
		for _, m := range found.Repair.Alternatives {
			repairs = append(repairs, []explain.Move{m})
		}
		moved, alternatives = moved+len(repairs[0]), alternatives+len(repairs)-1
		for _, moves := range repairs {
			if !p.withLimits(limits, moves).satisfiable(p.lines()) {
				t.Fatalf("%v is not enough", moves)
			}
			for i, m := range moves {
				shorter := slices.Clone(moves)
				shorter[i].To -= int64(cmp.Compare(m.To, m.From))
				if !m.Least || p.withLimits(limits, shorter).satisfiable(p.lines()) {
					t.Fatalf("%v would do:\n%v", shorter, found)
				}
			}
		}
	})
	if moved == 0 || alternatives == 0 {
		t.Errorf("there were %d moves and %d alternatives", moved, alternatives)
	}
}

func TestAModelThatIgnoresItsOptionsIsRefused(t *testing.T) {
	for _, highest := range []int64{0, 1} {
		_, err := explain.Conflict(t.Context(), func(ctx context.Context, _ fd.Options) error {
			store := fd.NewStore(fd.Options{})
			x := store.Int("x", 0, highest)
			store.Post(constraint.Gt(x, 0))
			_, err := search.Best(ctx, store, []fd.Var{x})
			return err
		}, explain.ConflictOptions{})
		if !errors.Is(err, explain.ErrIgnoredOptions) {
			t.Errorf("with x in 0..%d the error is %v", highest, err)
		}
	}
}

func TestACompleteListHasEveryConflict(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, true)
		p.rules = p.rules[max(len(p.rules)-6, 0):]
		want := 0
		for subset := range 1 << len(p.rules) {
			if p.isMinimalConflict(slices.DeleteFunc(p.lines(), func(line int) bool { return subset>>(line-1)&1 == 0 })) {
				want++
			}
		}
		found, err := explain.Conflict(context.Background(), p.model, explain.ConflictOptions{Conflicts: 100})
		if err != nil || len(found.Conflicts) != want || found.Satisfiable != (want == 0) || found.Complete != (want > 0) {
			t.Fatalf("expected %d conflicts: %v, %v", want, found, err)
		}
	})
}

// refutes reports whether an assignment meets an answer's leaves and the constraints that it cites, but not its claim.
func (p *problem) refutes(answer *explain.Answer, subject int) bool {
	var lines []int
	var leaves []*explain.Step
	seen := map[*explain.Step]bool{}
	for work := slices.Clone(answer.Steps); len(work) > 0; work = work[1:] {
		switch step := work[0]; {
		case seen[step]:
		case step.Ground == explain.WipeOut:
			work = append(work, step.Premises...)
		case step.Constraint.Origin.File == rulesFile:
			seen[step], lines, work = true, append(lines, step.Constraint.Origin.Line), append(work, step.Premises...)
		default: // A declaration, or what the search has brought in.
			seen[step], leaves = true, append(leaves, step)
		}
	}
	return someAssignment(func(v []int64) bool {
		return (answer.Claim.Variable == "" || !answer.Claim.Values.Contains(v[subject])) && p.allHold(lines, v) &&
			!slices.ContainsFunc(leaves, func(leaf *explain.Step) bool { return !leaf.Values.Contains(v[leaf.Variable.ID()-1]) })
	})
}

func TestTheLeavesOfAWhyImplyItsClaim(t *testing.T) {
	grounds := map[explain.Ground]bool{}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, rapid.Bool().Draw(t, "unsatisfiable"))
		p.all = true
		if rapid.Bool().Draw(t, "optimises") {
			p.options = func(x []fd.Var) []search.Option {
				return []search.Option{search.Maximize(x[1]), search.Restarts(search.Luby(1))}
			}
		}
		var store *fd.Store
		_ = p.model(context.Background(), fd.Options{Created: func(s *fd.Store) { store = s }})
		node := rapid.Int64Range(0, store.Stats().Nodes).Draw(t, "node")
		judge := func(claim explain.Claim, subject int) *explain.Answer {
			answer, err := explain.Why(context.Background(), p.model, claim, node)
			if err != nil {
				t.Fatal(err)
			} else if answer.Holds && p.refutes(answer, subject) {
				t.Fatalf("the leaves do not imply the claim:\n%v", answer)
			}
			for work := slices.Clone(answer.Steps); len(work) > 0; work = work[1:] {
				grounds[work[0].Ground], work = true, append(work, work[0].Premises...)
			}
			return answer
		}
		judge(explain.Claim{}, 0)
		for i := range variables {
			name := fmt.Sprintf("x[%d]", i)
			domain := judge(explain.Claim{Variable: name, Values: blocks.Interval(blocks.Inf, blocks.Sup)}, i).Domain
			value := rapid.Int64Range(0, 3).Draw(t, "value")
			if answer := judge(explain.Claim{Variable: name, Values: blocks.Values(value).Complement()}, i); answer.Holds == domain.Contains(value) {
				t.Fatalf("%v", answer)
			} else if answer = judge(explain.Claim{Variable: name, Values: domain}, i); !answer.Holds {
				t.Fatalf("%v", answer)
			}
		}
	})
	for _, ground := range []explain.Ground{explain.Declaration, explain.Given, explain.Decision, explain.Inference, explain.WipeOut} {
		if !grounds[ground] {
			t.Errorf("no chain had a step of the ground %s", ground)
		}
	}
}
