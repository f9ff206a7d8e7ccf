package blame

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

var (
	seed          = flag.Uint64("seed", 2002, "the seed of the random models")
	prologModels  = flag.Int("prolog", 40, "how many Prolog models to check")
	zincModels    = flag.Int("minizinc", 8, "how many models to check with the minizinc on PATH")
	currentModels = flag.Int("current", 1, "how many models to check with MiniZinc 2.10")
	program       = flag.String("solve", "", "the solve command to check, as an absolute path; by default it is built")
)

func TestMain(m *testing.M) {
	flag.Parse()
	testenv.ForgetOTelVariables()
	if *program == "" {
		folder, err := os.MkdirTemp("", "blame")
		if err != nil {
			panic(err)
		}
		defer func() { _ = os.RemoveAll(folder) }()
		*program = filepath.Join(folder, "solve.exe")
		if printed, err := exec.Command("go", "build", "-pgo=off", "-o", *program, "../../../cmd/solve").CombinedOutput(); err != nil {
			panic(fmt.Sprintf("%v\n%s", err, printed))
		}
	}
	m.Run()
}

func newSolver(t *testing.T, l language, environment ...string) solver {
	t.Helper()
	return solver{l, *program, t.TempDir(), environment}
}

func TestProlog(t *testing.T) {
	t.Parallel()
	checkModels(t, newSolver(t, newProlog(t)), *prologModels, 1)
}

func TestMiniZinc(t *testing.T) {
	t.Parallel()
	checkModels(t, newSolver(t, newZinc(t)), *zincModels, 2)
}

func TestCurrentMiniZinc(t *testing.T) {
	t.Parallel()
	checkModels(t, newSolver(t, newZinc(t), "PATH="+testenv.CurrentMiniZinc(t)+string(os.PathListSeparator)+os.Getenv("PATH")), *currentModels, 3)
}

// checkModels draws each model from a stream of its own, so that a longer run begins with the same ones.
func checkModels(t *testing.T, s solver, count int, stream uint64) {
	const batch, conflictEvery = 50, 8
	scout, tally := newSolver(t, prolog{}), map[string]int{}
	var blames []blame
	for i := range count {
		g := &generator{Rand: rand.New(rand.NewPCG(*seed, stream<<32+uint64(i)))}
		m, questions := draw(t, g, scout, s.extension() == scout.extension(), i%conflictEvery == conflictEvery-1)
		s.load(t, m)
		for _, q := range questions {
			a, err := s.ask(q)
			if err != nil {
				t.Error(blame{model: m, question: q}.report(s, err.Error()))
			} else if b, skipped := s.blameOf(m, q, a); skipped != "" {
				tally["skipped, as "+skipped]++
			} else {
				blames = append(blames, b)
				tally["checked: "+q.arguments(s)[0]]++
			}
		}
		if len(blames) >= batch || i == count-1 {
			for k, fault := range faults(t, s, blames) {
				if fault != "" {
					tally["wrong: "+fault]++
					t.Errorf("seed %d: %s", *seed, blames[k].report(s, fault))
				}
			}
			blames = nil
		}
	}
	t.Logf("%d models", count)
	for _, what := range slices.Sorted(maps.Keys(tally)) {
		t.Logf("%6d %s", tally[what], what)
	}
	if tally["checked: why"]+tally["checked: conflict"] < (count+1)/2 {
		t.Error("so few answers could be checked that the test itself must be broken")
	}
}

// draw returns a model with questions about it. Each costs several compilations in
// MiniZinc, so there it keeps the one whose answer cites the most lines in Prolog.
func draw(t *testing.T, g *generator, scout solver, inProlog, conflict bool) (*model, []question) {
	for {
		m := g.model(inProlog)
		scout.load(t, m)
		found := scout.survey(t)
		switch {
		case conflict && found.satisfiable:
			continue
		case conflict && !inProlog:
			return m, []question{{conflict: true}}
		}
		questions := scout.claims(t, g, m, found)
		if !found.satisfiable && inProlog {
			return m, append(questions, question{conflict: true})
		} else if inProlog && len(questions) > 0 {
			return m, questions
		}
		const fewestLines = 2
		lines := map[question]int{}
		for _, q := range questions {
			a, _ := scout.ask(q) // The Prolog test is the one to report an error.
			b, _ := scout.blameOf(m, q, a)
			lines[q] = len(b.cited)
		}
		slices.SortStableFunc(questions, func(a, b question) int { return cmp.Compare(lines[b], lines[a]) })
		if len(questions) > 0 && lines[questions[0]] >= fewestLines && (found.satisfiable || g.IntN(4) == 0) {
			return m, questions[:1]
		}
	}
}

// The answers are real, and are then falsified in each way that the checks are for.
func TestPlantedBlameIsCaught(t *testing.T) {
	t.Parallel()
	m := &model{bounds: [3][2]int{{0, 4}, {0, 4}, {0, 4}}, number: phrase{"y + z", "Y + Z"}, truth: phrase{"y > z", "Y #> Z"}, lines: []line{
		{phrase: phrase{`y < z \/ f`, `Y #< Z #\/ F`}, decoy: true},
		{phrase: phrase{"y < z", "Y #< Z"}},
		{phrase: phrase{"before(x[1], y)", "before(X1, Y)"}},
		{phrase: phrase{"x[2] != x[3]", `X2 #\= X3`}},
	}}
	impossible := *m
	impossible.lines = append(slices.Clip(m.lines), line{phrase: phrase{"z <= x[1] + 1", "Z #=< X1 + 1"}})
	for name, newLanguage := range map[string]func(*testing.T) language{
		"Prolog":   func(t *testing.T) language { return newProlog(t) },
		"MiniZinc": func(t *testing.T) language { return newZinc(t) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newSolver(t, newLanguage(t))
			ask := func(m *model, q question) blame {
				s.load(t, m)
				a, err := s.ask(q)
				if err != nil {
					t.Fatal(err)
				}
				b, _ := s.blameOf(m, q, a)
				return b
			}
			citing := func(b blame, cited ...int) blame {
				b.cited = cited
				return b
			}
			why, conflict := ask(m, question{variable: integers[4], set: "2..4"}), ask(&impossible, question{conflict: true})
			got := faults(t, s, []blame{why, conflict, citing(why, 2, 3), citing(why, 0, 1, 2), citing(conflict, 1, 3, 4), citing(conflict, 1, 2, 3, 4)})
			want := []string{"", "", "the cited lines are not enough", "a decoy is cited", "the cited lines are not enough", "the conflict is not minimal"}
			if !slices.Equal(got, want) {
				t.Errorf("the faults are %q, not %q", got, want)
			}
		})
	}
}
