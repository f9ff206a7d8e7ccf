package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	pprof "github.com/google/pprof/profile"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
	"github.com/demonscope/demonscope/telemetry/profile"
)

func TestStacksAreChargedToTheirOutermostDemon(t *testing.T) {
	const module, propagate = "example.com", " /fd.(*Store).propagate"
	inGo := &pprof.Profile{}
	for stack, seconds := range map[string]int64{
		solveFunction + propagate + " /fd/constraint/internal/arithmetic.(*reified).Filter /fd/constraint/internal/arithmetic.(*linearEqual).Filter": 2,
		solveFunction + propagate + " /fd.(*Store).advise /fd/constraint/internal/logic.(*watchedClause).Advise":                                     3,
		solveFunction + propagate + " /fd/constraint/internal/logic.(*clause).Filter /fd.(*Store).commit":                                            1,
		solveFunction + propagate + " /fd.(*Store).wakeAll":                                                                                          3,
		solveFunction + " /fd.(*Store).Undo": 1,
		"/runtime.gcBgMarkWorker":            50,
	} {
		location := &pprof.Location{}
		for _, name := range slices.Backward(strings.Fields(stack)) {
			location.Line = append(location.Line, pprof.Line{Function: &pprof.Function{Name: module + name}})
		}
		inGo.Sample = append(inGo.Sample, &pprof.Sample{Location: []*pprof.Location{location}, Value: []int64{1, seconds * int64(time.Second)}})
	}
	stacks := &stackReading{byCode: map[string]time.Duration{}}
	stacks.add(inGo)
	entry := func(demon string, took time.Duration) profile.Entry {
		return profile.Entry{Demon: demon, Cost: profile.Cost{Time: took}}
	}
	ours := &profile.Profile{Outside: 10, Entries: []profile.Entry{entry("clause", 5), entry("reified_in", 10), entry("reified_linear", 25), entry("linear_eq", 50)}}
	var got []string
	for _, s := range sharesOf([]*profile.Profile{ours}, stacks) {
		got = append(got, fmt.Sprintf("%v %+.0f", s.types, s.gap()))
	}
	if want := []string{"[linear_eq] +50", "[reified_in reified_linear] +5", "[clause] -55"}; !slices.Equal(got, want) {
		t.Errorf("the gaps are %q, want %q", got, want)
	}
}

func TestEveryDemonsCodeHasItsDemonTypes(t *testing.T) {
	manual, err := os.ReadFile("../docs/methods.md") // It is made from the demon types.
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob("../fd/constraint/internal/*/*.go")
	found := 0
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			method, isFunction := declaration.(*ast.FuncDecl)
			if !isFunction || method.Recv == nil || method.Name.Name != "Filter" && method.Name.Name != "Advise" || strings.HasSuffix(path, "_test.go") {
				continue
			}
			receiver := method.Recv.List[0].Type
			if pointer, isPointer := receiver.(*ast.StarExpr); isPointer {
				receiver = pointer.X
			}
			found++
			for _, name := range demonTypesOf(fmt.Sprint(receiver)) {
				if !strings.Contains(string(manual), "`"+name+"`") {
					t.Errorf("demonTypesOf gives %s for %v, and there is no such demon type", name, receiver)
				}
			}
		}
	}
	if found == 0 {
		t.Error("no demon was found")
	}
}

func TestProfilesAreSetSideBySide(t *testing.T) {
	testenv.MiniZinc(t)
	b, folder := newBench(t), t.TempDir()
	model := filepath.Join(folder, "pigeons.mzn")
	if err := os.WriteFile(model, []byte("array[1..14] of var 1..13: x; constraint forall(i, j in 1..14 where i < j)(x[i] != x[j]); solve :: int_search(x, input_order, indomain_min) satisfy;"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := b.installSolvers(); err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := b.compareProfiles(&report, []instance{{name: "pigeons", speed: true, files: []string{model}}}); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`pigeons\n.*\n +[1-9][\d.]+% +[1-9][\d.]+% .* binary_ne\n\nwidest gap`).MatchString(report.String()) {
		t.Errorf("the report is\n%s", &report)
	}
}
