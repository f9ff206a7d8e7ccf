package main

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
)

func functionsOfGuide(t *testing.T, path string) (names []string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	guide, err := profile.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	for _, function := range guide.Function {
		names = append(names, function.Name)
		if strings.ContainsAny(function.Filename, `/\`) {
			t.Errorf("%s has the path %s", path, function.Filename)
		}
	}
	return names
}

func TestAGuideHasTheSolversFunctionsAndNoPaths(t *testing.T) {
	const engine = "github.com/demonscope/demonscope/internal/frontend/prolog.(*Machine).run"
	b := newBench(t)
	fresh := filepath.Join(b.work, "default.pgo")
	if err := b.writeGuide(io.Discard, fresh, nil, []plainGoal{{goal: "queens"}}); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{fresh, "../cmd/solve/default.pgo"} {
		if !slices.Contains(functionsOfGuide(t, path), engine) {
			t.Errorf("%s lacks %s", path, engine)
		}
	}
}
