package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// A test is a model, how to run it, and the results of which any one passes.
type test struct {
	// name is the model's path in the suite, and the test's number if the model has several.
	name string
	// folder is the one above the suite, to which paths in options are relative.
	folder       string
	files        []string
	source       string
	allSolutions bool
	// options are further flags of minizinc, each with its value if it has one.
	options [][]string
	// solvers are those that the test is meant for, or nil for all.
	solvers []string
	listed  []listing
}

// A listing is a result that a test expects. An empty part accepts anything.
type listing struct {
	status    string
	solutions []*yaml.Node
}

var (
	heading = regexp.MustCompile(`(?s)\A/\*\*\*\n(.*?)\n\*\*\*/`)
	crashes = regexp.MustCompile(`(?i)crash|segfault`)
)

// readSuite leaves out the tests of crashes, and those that expect an error, FlatZinc or a core instead of a result.
func readSuite(root string, only *regexp.Regexp) (tests []*test, err error) {
	if root, err = filepath.Abs(root); err != nil {
		return nil, err
	}
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".mzn" {
			return err
		}
		text, err := os.ReadFile(filepath.Join(root, name))
		if err != nil || crashes.MatchString(name) || crashes.Match(text) {
			return err
		}
		found, err := testsOf(root, name, strings.ReplaceAll(string(text), "\r\n", "\n"))
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, t := range found {
			if only.MatchString(t.name) {
				tests = append(tests, t)
			}
		}
		return nil
	})
	if err == nil && tests == nil {
		err = fmt.Errorf("no result tests in %s", root)
	}
	return tests, err
}

// testsOf reads the YAML documents in a model's first comment.
func testsOf(root, name, source string) (tests []*test, err error) {
	comment := heading.FindStringSubmatch(source)
	if comment == nil {
		return nil, nil
	}
	decoder := yaml.NewDecoder(strings.NewReader(comment[1]))
	for number := 1; ; number++ {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return tests, nil
		} else if err != nil {
			return nil, err
		}
		t := &test{name: name, folder: filepath.Dir(root), files: []string{filepath.Join(root, name)}, source: source[len(comment[0]):]}
		if number > 1 {
			t.name = fmt.Sprintf("%s#%d", name, number)
		}
		if t.describe(fields(document.Content[0])) {
			tests = append(tests, t)
		}
	}
}

// describe fills in the test, and reports whether it is a result test.
func (t *test) describe(spec map[string]*yaml.Node) bool {
	if kind := spec["type"]; kind != nil && kind.Value != "solve" {
		return false
	}
	for _, file := range items(spec["extra_files"]) {
		t.files = append(t.files, filepath.Join(filepath.Dir(t.files[0]), file.Value))
	}
	for _, solver := range items(spec["solvers"]) {
		t.solvers = append(t.solvers, solver.Value)
	}
	for name, value := range pairs(spec["options"]) {
		t.addOption(name, value)
	}
	for _, expected := range items(spec["expected"]) {
		if expected.Tag != "!Result" {
			return false
		}
		l := listing{solutions: items(fields(expected)["solution"])}
		if status := fields(expected)["status"]; status != nil {
			l.status = status.Value
		}
		t.listed = append(t.listed, l)
	}
	return t.listed != nil
}

func (t *test) addOption(name string, value *yaml.Node) {
	if !strings.HasPrefix(name, "-") {
		name = "--" + name
	}
	switch isSwitch := value.ShortTag() == "!!bool"; {
	case isSwitch && !strings.EqualFold(value.Value, "true"):
	case name == "--all_solutions":
		t.allSolutions = true
	case isSwitch:
		t.options = append(t.options, []string{name})
	default:
		t.options = append(t.options, []string{name, value.Value})
	}
}

// listsValues is false of a test that only asks for some solution.
func (t *test) listsValues() bool {
	return slices.ContainsFunc(t.listed, func(l listing) bool {
		return slices.ContainsFunc(l.solutions, func(s *yaml.Node) bool { return len(s.Content) > 0 })
	})
}

// listedValues returns a field of each listed solution that has it.
func (t *test) listedValues(name string) (values []*yaml.Node) {
	for _, l := range t.listed {
		for _, s := range l.solutions {
			if value := fields(s)[name]; value != nil {
				values = append(values, value)
			}
		}
	}
	return values
}
