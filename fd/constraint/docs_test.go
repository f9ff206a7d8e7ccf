package constraint

import (
	"flag"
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

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

var updateManual = flag.Bool("update", false, "write docs/methods.md afresh")

const (
	manualPath = "../../docs/methods.md"
	// manualMarker ends the part of the page that is written by hand.
	manualMarker = "<!-- The rest is generated: go test ./fd/constraint -run Manual -update -->\n"
)

func TestTheManualIsUpToDate(t *testing.T) {
	data, err := os.ReadFile(manualPath)
	if err != nil {
		t.Fatal(err)
	}
	preface, _, _ := strings.Cut(string(data), manualMarker)
	page := preface + manualMarker + writeManual(t)
	if *updateManual {
		if err := os.WriteFile(manualPath, []byte(page), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if page != string(data) {
		t.Error("docs/methods.md is stale; run go test ./fd/constraint -run Manual -update")
	}
}

func TestEachConstructorHasATopic(t *testing.T) {
	var listed []string
	for _, topic := range topics() {
		listed = append(listed, strings.Fields(topic.Constructors)...)
	}
	slices.Sort(listed)
	listed = slices.Compact(listed)
	if declared := slices.Sorted(slices.Values(goConstructors(t))); !slices.Equal(listed, declared) {
		t.Errorf("the topics name\n%v\nand the package has\n%v", listed, declared)
	}
}

func TestEachMethodHasItsRuleInASentence(t *testing.T) {
	sentence := regexp.MustCompile(`^[A-Z].*\.$`)
	for _, topic := range topics() {
		for _, demon := range topic.Demons {
			for _, rule := range demon.Methods {
				if rule != (fd.Rule{}) && (rule.Name == "" || !sentence.MatchString(rule.Sentence)) {
					t.Errorf("%s has the method %q with the rule %q", demon.Name, rule.Name, rule.Sentence)
				}
			}
		}
	}
}

// goConstructors returns the exported functions that make a constraint.
func goConstructors(t *testing.T) (names []string) {
	t.Helper()
	paths, _ := filepath.Glob("*.go")
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if f, is := declaration.(*ast.FuncDecl); is && f.Recv == nil && f.Name.IsExported() && f.Type.Results.NumFields() == 1 {
				if result, is := f.Type.Results.List[0].Type.(*ast.SelectorExpr); is && result.Sel.Name == "Constraint" {
					names = append(names, f.Name.Name)
				}
			}
		}
	}
	return names
}

// flatZincForms marks with a star each name that has _reif and _imp forms too.
func flatZincForms(topic posting.Topic) (forms []string) {
	var names []string
	for _, p := range topic.Predicates {
		if name, _, _ := strings.Cut(p.Signature, "("); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		switch plain := strings.TrimSuffix(strings.TrimSuffix(name, "_reif"), "_imp"); {
		case plain != name && slices.Contains(names, plain+"_reif"):
		case slices.Contains(names, name+"_reif"):
			forms = append(forms, name+"*")
		default:
			forms = append(forms, name)
		}
	}
	return forms
}

// prologForms gives each functor with all its arities. It passes over the definitions of a functor that is
// listed already, which are the forms that package rewriting adds to another topic's constraint.
func prologForms(t *testing.T, topic posting.Topic, listed map[string]bool) (forms []string) {
	t.Helper()
	var functors []string
	for _, d := range topic.Definitions {
		if !listed[d.Functor] {
			listed[d.Functor], functors = true, append(functors, d.Functor)
		}
	}
	for _, functor := range append(functors, strings.Fields(topic.RewrittenFrom)...) {
		listed[functor] = true
		var arities []string
		for _, d := range Definitions() {
			if d.Functor == functor {
				arities = append(arities, fmt.Sprint(d.Arity))
			}
		}
		slices.Sort(arities)
		if len(arities) == 0 {
			t.Errorf("%s: there is no Prolog constraint %s", topic.Title, functor)
		} else if functor[0] != '#' {
			functor += "/" + strings.Join(arities, ",")
		}
		forms = append(forms, functor)
	}
	return forms
}

func codeList(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return "`" + strings.Join(names, "` `") + "`"
}

func writeManual(t *testing.T) string {
	t.Helper()
	var page strings.Builder
	figures, listed := readSharpness(t), map[string]bool{}
	page.WriteString("\n| constraint | consistency |\n| --- | --- |\n")
	for _, topic := range topics() {
		fmt.Fprintf(&page, "| [%s](#%s) | %s |\n", topic.Title, strings.ToLower(strings.ReplaceAll(topic.Title, " ", "-")), topic.Consistency)
	}
	for _, topic := range topics() {
		fmt.Fprintf(&page, "\n## %s\n\n- **Go:** %s\n- **Prolog:** %s\n- **FlatZinc:** %s\n- **Algorithm:** %s\n",
			topic.Title, codeList(strings.Fields(topic.Constructors)), codeList(prologForms(t, topic, listed)), codeList(flatZincForms(topic)), topic.Algorithm)
		writeMethods(&page, topic, figures)
	}
	return page.String()
}

// writeMethods gives one row to the demons that share a rule.
func writeMethods(page *strings.Builder, topic posting.Topic, figures sharpnessFigures) {
	var rules []fd.Rule
	demons := map[fd.Rule][]string{}
	for _, demon := range topic.Demons {
		for _, rule := range demon.Methods {
			if rule.Name != "" && demons[rule] == nil {
				rules = append(rules, rule)
			}
			demons[rule] = append(demons[rule], demon.Name)
		}
	}
	if len(rules) > 0 {
		page.WriteString("\n| method | rule | demons | spare |\n| --- | --- | --- | --- |\n")
	}
	for _, rule := range rules {
		fmt.Fprintf(page, "| `%s` | %s | %s | %s |\n", rule.Name, rule.Sentence, codeList(demons[rule]), figures.of(rule.Name, demons[rule]))
	}
}
