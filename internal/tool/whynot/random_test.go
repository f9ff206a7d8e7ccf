package whynot_test

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
	"github.com/demonscope/demonscope/internal/tool/whynot"
)

var (
	seed       = flag.Uint64("seed", 1, "the seed of the random models")
	programs   = flag.Int("programs", 60, "how many random Prolog programs to ask about")
	zincModels = flag.Int("minizinc-models", 6, "how many random MiniZinc models to ask about")
)

// The variables are x[1] to x[4], each in 0..3. Rule i stands on line i+firstLine.
const (
	size, values = 4, 4
	firstLine    = 2
)

type assignment [size]int

// A rule is written with A, B and C for its variables, and K for a number.
type rule struct {
	prolog, minizinc string
	holds            func(a, b, c, k int) bool
	at               []int
	k                int
}

func (r rule) in(template string, variable func(int) string) string {
	return strings.NewReplacer("A", variable(r.at[0]), "B", variable(r.at[1]), "C", variable(r.at[2]), "K", strconv.Itoa(r.k)).Replace(template)
}

func (r rule) accepts(v assignment) bool { return r.holds(v[r.at[0]], v[r.at[1]], v[r.at[2]], r.k) }

func draw(random *rand.Rand, rules ...rule) rule {
	r := rules[random.IntN(len(rules))]
	r.at, r.k = random.Perm(size), random.IntN(values)
	return r
}

func drawRule(random *rand.Rand) rule {
	return draw(random,
		rule{prolog: "A #< B", minizinc: "A < B", holds: func(a, b, _, _ int) bool { return a < b }},
		rule{prolog: `A #\= B`, minizinc: "A != B", holds: func(a, b, _, _ int) bool { return a != b }},
		rule{prolog: "A #= B", minizinc: "A = B", holds: func(a, b, _, _ int) bool { return a == b }},
		rule{prolog: "A + B #= C + K", minizinc: "A + B = C + K", holds: func(a, b, c, k int) bool { return a+b == c+k }},
		rule{prolog: "A * B #=< C + K", minizinc: "A * B <= C + K", holds: func(a, b, c, k int) bool { return a*b <= c+k }},
		rule{prolog: `A #= K #\/ B #< C`, minizinc: `A = K \/ B < C`, holds: func(a, b, c, k int) bool { return a == k || b < c }},
		rule{prolog: "abs(A - B) #> 1", minizinc: "abs(A - B) > 1", holds: func(a, b, _, _ int) bool { return max(a-b, b-a) > 1 }},
	)
}

func drawClaim(random *rand.Rand) rule {
	return draw(random,
		rule{prolog: "A = K", minizinc: "A = K", holds: func(a, _, _, k int) bool { return a == k }},
		rule{prolog: `A \= K`, minizinc: "A != K", holds: func(a, _, _, k int) bool { return a != k }},
		rule{prolog: "A >= K", minizinc: "A >= K", holds: func(a, _, _, k int) bool { return a >= k }},
	)
}

type model struct {
	language    modelfile.Language
	rules, wish []rule
	factors     assignment
}

func drawModel(random *rand.Rand, language modelfile.Language) *model {
	m := &model{language: language}
	for range 3 + random.IntN(3) {
		if m.rules = append(m.rules, drawRule(random)); m.granting(m.lines()) == nil {
			m.rules = m.rules[:len(m.rules)-1]
		}
	}
	m.wish = []rule{drawClaim(random), drawClaim(random)}[:1+random.IntN(2)]
	if language == modelfile.MiniZinc && random.IntN(2) == 0 {
		m.wish[0] = drawRule(random)
	}
	for i := range m.factors {
		m.factors[i] = random.IntN(7) - 3
	}
	return m
}

func (m *model) files() (files modelfile.Files, wish []string) {
	variable := func(i int) string { return fmt.Sprint("X", i+1) }
	text, name := "solution(Xs) :- Xs = [X1,X2,X3,X4], [X1,X2,X3,X4] ins 0..3, Cost in -99..99,\n", "random.pl"
	if m.language == modelfile.MiniZinc {
		variable = func(i int) string { return fmt.Sprintf("x[%d]", i+1) }
		text, name = "array[1..4] of var 0..3: x;\n", "random.mzn"
	}
	var terms []string
	for i, factor := range m.factors {
		terms = append(terms, fmt.Sprintf("(%d) * %s", factor, variable(i)))
	}
	for _, r := range m.rules {
		if m.language == modelfile.MiniZinc {
			text += "constraint " + r.in(r.minizinc, variable) + ";\n"
		} else {
			text += r.in(r.prolog, variable) + ",\n"
		}
	}
	if m.language == modelfile.MiniZinc {
		text += "solve minimize " + strings.Join(terms, " + ") + ";\n"
	} else {
		text += "Cost #= " + strings.Join(terms, " + ") + ", labeling([min(Cost)], Xs).\n"
	}
	for _, r := range m.wish {
		wish = append(wish, r.in(map[bool]string{true: r.minizinc, false: r.prolog}[m.language == modelfile.MiniZinc], variable))
	}
	return modelfile.Files{Language: m.language, Sources: []*source.File{{Name: name, Text: text}}}, wish
}

func (m *model) lines() (all []int) {
	for i := range m.rules {
		all = append(all, i+firstLine)
	}
	return all
}

// granting enumerates the assignments that meet the wish and some lines.
func (m *model) granting(lines []int) (all []assignment) {
	for code := range values * values * values * values {
		v := assignment{code % values, code / values % values, code / values / values % values, code / values / values / values}
		refuses := func(r rule) bool { return !r.accepts(v) }
		if !slices.ContainsFunc(m.wish, refuses) && !slices.ContainsFunc(lines, func(line int) bool { return refuses(m.rules[line-firstLine]) }) {
			all = append(all, v)
		}
	}
	return all
}

func without(lines []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return slices.Contains(dropped, line) })
}

func (m *model) cost(v assignment) (sum int) {
	for i := range v {
		sum += m.factors[i] * v[i]
	}
	return sum
}

// printedSolution is what the model's own run prints.
func printedSolution(t *testing.T, settings driver.Settings, files modelfile.Files) (v assignment) {
	t.Helper()
	var out bytes.Buffer
	front := driver.New(&settings, files)
	defer front.Close()
	if _, err := front.Solve(t.Context(), fd.Options{}, &out); err != nil {
		t.Fatal(err)
	}
	for i, digit := range regexp.MustCompile(`\[(\d), ?(\d), ?(\d), ?(\d)\]`).FindStringSubmatch(out.String())[1:] {
		v[i] = int(digit[0] - '0')
	}
	return v
}

func (m *model) checkAlternative(found assignment, a *explain.Alternative, order func(assignment) []int) (assignment, error) {
	v := found
	for _, change := range a.Changes {
		i := int(strings.Trim(change.Variable, "xX[]")[0] - '1')
		if int(change.From) != found[i] {
			return v, fmt.Errorf("%v is no change of %v", change, found)
		}
		v[i] = int(change.To)
	}
	all := m.granting(m.lines())
	best := slices.MinFunc(all, func(a, b assignment) int { return slices.Compare(order(a), order(b)) })
	if !a.Proved || !slices.Contains(all, v) || !slices.Equal(order(v), order(best)) {
		return v, fmt.Errorf("from %v it gives %v, where %v is best", found, v, best)
	}
	if a.Cost == nil {
		return v, fmt.Errorf("%v has no cost", v)
	}
	difference := a.Cost.To - a.Cost.From
	for _, term := range a.Cost.Terms {
		difference -= term.To - term.From
	}
	if int(a.Cost.From) != m.cost(found) || int(a.Cost.To) != m.cost(v) || difference != 0 && len(a.Cost.Terms) > 0 {
		return v, fmt.Errorf("the cost from %v to %v is not %+v", found, v, a.Cost)
	}
	return v, nil
}

func (m *model) checkPossible(found assignment, verdict *explain.Verdict) error {
	changes := func(v assignment) (count int) {
		for i := range v {
			if v[i] != found[i] {
				count++
			}
		}
		return count
	}
	nearest, err := m.checkAlternative(found, verdict.Nearest, func(v assignment) []int { return []int{changes(v), m.cost(v)} })
	hasCheaper := slices.ContainsFunc(m.granting(m.lines()), func(v assignment) bool { return m.cost(v) < m.cost(nearest) })
	switch {
	case err != nil:
	case hasCheaper != (verdict.Cheapest != nil):
		err = fmt.Errorf("that a cheaper solution exists is %v", hasCheaper)
	case hasCheaper:
		_, err = m.checkAlternative(found, verdict.Cheapest, func(v assignment) []int { return []int{m.cost(v), changes(v)} })
	}
	return err
}

func (m *model) checkForbidden(verdict *explain.Verdict) error {
	var lines, dropped []int
	for _, c := range verdict.Diagnosis.Conflicts[0].Constraints {
		lines = append(lines, c.Origin.Line)
	}
	switch {
	case len(without(lines, m.lines()...)) > 0 || m.granting(lines) != nil || slices.ContainsFunc(lines, func(line int) bool { return m.granting(without(lines, line)) == nil }):
		return fmt.Errorf("lines %v are no minimal set that forbids the wish", lines)
	case len(lines) == 0:
		return nil
	case verdict.Diagnosis.Repair == nil:
		return fmt.Errorf("lines %v have no repair", lines)
	}
	for _, c := range verdict.Diagnosis.Repair.Drop {
		dropped = append(dropped, c.Origin.Line)
	}
	if m.granting(without(m.lines(), dropped...)) == nil {
		return fmt.Errorf("lines %v are no repair", dropped)
	}
	for subset := range 1 << len(m.rules) {
		other := slices.DeleteFunc(m.lines(), func(line int) bool { return subset>>(line-firstLine)&1 == 0 })
		if len(other) < len(dropped) && m.granting(without(m.lines(), other...)) != nil {
			return fmt.Errorf("lines %v are a cheaper repair than %v", other, dropped)
		}
	}
	return nil
}

func askRandomModels(t *testing.T, language modelfile.Language, count int) {
	t.Helper()
	random := rand.New(rand.NewPCG(*seed, 0))
	for i := 0; i < count; {
		m := drawModel(random, language)
		possible := m.granting(m.lines()) != nil
		if possible != (i%2 == 0) { // The two take turns.
			continue
		}
		i++
		files, wish := m.files()
		settings := driver.Settings{Limits: modelfile.DefaultLimits(), Stderr: io.Discard}
		if language == modelfile.Prolog {
			settings.Goal = "solution(Xs)"
		}
		question := whynot.Question{Wish: wish}
		question.Instances = true
		verdict, err := whynot.Ask(t.Context(), settings, files, question)
		switch {
		case err != nil:
		case !verdict.Complete || verdict.Possible != possible || verdict.Forbidden == possible:
			err = fmt.Errorf("that the wish is possible is %v", possible)
		case possible:
			err = m.checkPossible(printedSolution(t, settings, files), verdict)
		default:
			err = m.checkForbidden(verdict)
		}
		if err != nil {
			t.Errorf("%v\n%s\n%v\n%v", err, files.Main().Text, wish, verdict)
		}
	}
}

func TestEnumerationConfirmsWishesOnPrologPrograms(t *testing.T) {
	askRandomModels(t, modelfile.Prolog, *programs)
}

func TestEnumerationConfirmsWishesOnMiniZincModels(t *testing.T) {
	testenv.MiniZinc(t)
	askRandomModels(t, modelfile.MiniZinc, *zincModels)
}
