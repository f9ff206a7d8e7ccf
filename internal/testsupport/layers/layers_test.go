package layers

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

const module = "github.com/demonscope/demonscope/"

// layers has the folders of each layer, from the bottom up. A package may import those of its own layer and of any below.
// The programs come last but for the test support, so that only tests can import that.
var layers = [][]string{
	{"internal/base"}, {"blocks"}, {"fd"}, {"internal/tracing"}, {"explain"}, {"telemetry"}, {"internal/frontend"}, {"fd/zinc", "internal/tool"},
	{"cmd", "bench", "deploy", "examples", "tools"},
	{"internal/testsupport", "fd/fdtest", "fd/constraint/internal/constrainttest"},
}

// solver is all that a program needs to solve a model. It must link no other module.
var solver = []string{"fd", "fd/constraint", "fd/search"}

// modelling is all that a program needs to load, solve and explain a model. It must link no telemetry.
var modelling = append([]string{"fd/zinc", "explain"}, solver...)

// layerOf returns the highest layer that has the folder, or -1.
func layerOf(folder string) int {
	for level, roots := range slices.Backward(layers) {
		if slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(folder+"/", root+"/") }) {
			return level
		}
	}
	return -1
}

// importsIn returns what each folder imports outside its tests. It reads the files of every platform, which go list would not.
func importsIn(t *testing.T, project fs.FS) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(project, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		list := imports[path.Dir(name)]
		for _, imported := range file.Imports {
			list = append(list, strings.Trim(imported.Path.Value, `"`))
		}
		slices.Sort(list)
		imports[path.Dir(name)] = slices.Compact(list)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func upwardImports(imports map[string][]string) (faults []string) {
	for _, folder := range slices.Sorted(maps.Keys(imports)) {
		if layerOf(folder) < 0 {
			faults = append(faults, folder+" is in no layer")
			continue
		}
		for _, imported := range imports[folder] {
			if other, isOwn := strings.CutPrefix(imported, module); isOwn && layerOf(other) > layerOf(folder) {
				faults = append(faults, fmt.Sprintf("%s imports %s, which is in a higher layer", folder, other))
			}
		}
	}
	return faults
}

// linkedModules returns the imports of other modules that some folders lead to, and that unwanted accepts.
func linkedModules(imports map[string][]string, folders []string, whole string, unwanted func(imported string) bool) (faults []string) {
	linked := slices.Clone(folders)
	for i := 0; i < len(linked); i++ {
		for _, imported := range imports[linked[i]] {
			host, _, _ := strings.Cut(imported, "/")
			switch other, isOwn := strings.CutPrefix(imported, module); {
			case isOwn && !slices.Contains(linked, other):
				linked = append(linked, other)
			case !isOwn && strings.Contains(host, ".") && unwanted(imported):
				faults = append(faults, fmt.Sprintf("%s links %s into %s", linked[i], imported, whole))
			}
		}
	}
	return faults
}

func faultsIn(imports map[string][]string) []string {
	isTelemetry := regexp.MustCompile("opentelemetry|prometheus|grpc").MatchString
	return slices.Concat(upwardImports(imports), linkedModules(imports, solver, "the solver", func(string) bool { return true }),
		linkedModules(imports, modelling, "the modelling packages", isTelemetry))
}

func TestImportsPointOneWayAndTheSolverLinksNoOtherModule(t *testing.T) {
	imports := importsIn(t, os.DirFS("../../.."))
	for _, folder := range modelling {
		if len(imports[folder]) == 0 {
			t.Fatalf("%s was not read", folder)
		}
	}
	for _, fault := range faultsIn(imports) {
		t.Error(fault)
	}
}

func TestEachKindOfFaultIsFound(t *testing.T) {
	for _, c := range []struct{ file, imported, want string }{
		{"explain/a.go", module + "fd/search", ""},
		{"fd/a_test.go", module + "internal/testsupport/oracle", ""},
		{"fd/fdtest/a.go", module + "internal/testsupport/oracle", ""},
		{"internal/base/source/a.go", "golang.org/x/text", ""},
		{"fd/search/a_windows.go", module + "explain", "fd/search imports explain, which is in a higher layer"},
		{"internal/frontend/driver/a.go", module + "internal/tool/why", "internal/frontend/driver imports internal/tool/why, which is in a higher layer"},
		{"cmd/solve/a.go", module + "internal/testsupport/oracle", "cmd/solve imports internal/testsupport/oracle, which is in a higher layer"},
		{"explain/a.go", module + "fd/fdtest", "explain imports fd/fdtest, which is in a higher layer"},
		{"fd/zinc/a.go", module + "internal/frontend/flatzinc", ""},
		{"fd/zinc/a.go", "go.opentelemetry.io/otel", "fd/zinc links go.opentelemetry.io/otel into the modelling packages"},
		{"internal/helpers/a.go", "fmt", "internal/helpers is in no layer"},
		{"internal/base/grow/a.go", "golang.org/x/text", "internal/base/grow links golang.org/x/text into the solver"},
	} {
		importing := func(path string) *fstest.MapFile {
			return &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q", path)}
		}
		imports := importsIn(t, fstest.MapFS{"fd/store.go": importing(module + "internal/base/grow"), c.file: importing(c.imported)})
		if got := strings.Join(faultsIn(imports), "; "); got != c.want {
			t.Errorf("%s importing %s gives %q, want %q", c.file, c.imported, got, c.want)
		}
	}
}
