package surface

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

const module = "github.com/demonscope/demonscope"

func goTool(t *testing.T, folder string, args ...string) string {
	t.Helper()
	var messages strings.Builder
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = folder, &messages
	output, err := command.Output()
	if err != nil {
		t.Fatalf("go %q: %v\n%s", args, err, &messages)
	}
	return string(output)
}

func TestTheGoAPIIsAsRecorded(t *testing.T) {
	compiled := map[string]string{}
	var public []string
	for line := range strings.Lines(goTool(t, testenv.Root(t), "list", "-pgo=off", "-export", "-deps", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./...")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), " ", 3)
		compiled[fields[0]] = fields[2]
		if strings.HasPrefix(fields[0], module) && !strings.Contains(fields[0], "/internal/") && !strings.Contains(fields[0], "/examples/") && fields[1] != "main" && fields[2] != "" {
			public = append(public, fields[0])
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var offered []string
	for _, path := range public {
		p, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range p.Scope().Names() {
			for _, line := range describe(p.Scope().Lookup(name)) {
				offered = append(offered, strings.TrimPrefix(path, module+"/")+": "+line)
			}
		}
	}
	Check(t, "go", offered)
}

func text(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }

// signature leaves out the names of parameters, which no caller sees.
func signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) string {
		var all []string
		for v := range tuple.Variables() {
			all = append(all, text(v.Type()))
		}
		return "(" + strings.Join(all, ", ") + ")"
	}
	var written string
	for parameter := range s.TypeParams().TypeParams() {
		written += "[" + text(parameter) + " " + text(parameter.Constraint()) + "]"
	}
	written += list(s.Params())
	if s.Variadic() {
		written += "..."
	}
	return strings.TrimSuffix(written+" "+list(s.Results()), " ()")
}

// describe gives a struct a line for each field, so that it may grow, and an interface just one, since it may not.
func describe(object types.Object) (lines []string) {
	if !object.Exported() {
		return nil
	}
	name := object.Name()
	switch o := object.(type) {
	case *types.Func:
		return []string{"func " + name + signature(o.Signature())}
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, text(o.Type()), o.Val().ExactString())}
	case *types.Var:
		return []string{"var " + name + " " + text(o.Type())}
	}
	if fields, isStruct := object.Type().Underlying().(*types.Struct); isStruct {
		lines = append(lines, fmt.Sprintf("type %s struct", name))
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, "field "+name+"."+field.Name()+" "+text(field.Type()))
			}
		}
	} else {
		lines = append(lines, "type "+name+" "+text(object.Type().Underlying()))
	}
	byValue := types.NewMethodSet(object.Type())
	for selection := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		method, receiver := selection.Obj(), "(*"+name+")"
		if byValue.Lookup(method.Pkg(), method.Name()) != nil {
			receiver = name
		}
		if s, isMethod := method.Type().(*types.Signature); isMethod && method.Exported() {
			lines = append(lines, "method "+receiver+"."+method.Name()+signature(s))
		}
	}
	return lines
}

func TestAnotherModuleCanUseTheSolverWithoutTelemetry(t *testing.T) {
	root, folder := testenv.Root(t), t.TempDir()
	for name, contents := range map[string]string{
		"go.mod": fmt.Sprintf("module user\n\ngo %s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", goTool(t, root, "list", "-m", "-f", "{{.GoVersion}}"), module, root),
		"main.go": `package main

import (
	"context"
	"fmt"

	"` + module + `/fd"
	"` + module + `/fd/constraint"
	"` + module + `/fd/search"
)

func main() {
	store := fd.NewStore(fd.Options{})
	x := store.Int("x", 1, 9)
	store.Post(constraint.Eq(constraint.Mul(x, x), 49))
	fmt.Println(search.Best(context.Background(), store, []fd.Var{x}))
}
`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(contents), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if output := goTool(t, folder, "run", "-mod=mod", "."); output != "{[7] 0} <nil>\n" {
		t.Error(output)
	}
	for linked := range strings.FieldsSeq(goTool(t, folder, "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}")) {
		if linked != module && linked != "user" {
			t.Errorf("it links %s", linked)
		}
	}
}
