package prolog

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// In these files a clause starts at the beginning of a line, with its name, and
// goes on in indented lines. So they can be indexed without being parsed. A file
// is the library of its name, and of those in a line "% Also: name name". Its
// directives, one a line, run when a program asks for it.
//
//go:embed library
var libraryFiles embed.FS

type libraries struct {
	libraryDirectives map[string][]string // By the library's name. Every library has an entry.
	libraryOperators  *syntax.Operators   // Safe from the program's op/3.
	expanders         map[string]bool     // The names of the goals that a library rewrites.
}

// defineSystem defines the built-ins. It only indexes the predicates written in
// Prolog: compiling them all would add many milliseconds to every run.
func (m *Machine) defineSystem() {
	for _, define := range []func(*Machine){
		defineControl, defineFlags, defineLoading, defineExpansion, defineTerms, defineState, defineAttributes,
		defineArithmetic, defineText, defineStrings, defineCharacters, defineLists, defineTabling, defineClocks,
		defineDatabase, defineDeclarations, defineStreams, defineInput, defineOutput,
		defineConstraints, defineLabeling, defineEvents,
	} {
		define(m)
	}
	m.libraryDirectives, m.expanders = map[string][]string{}, map[string]bool{}
	m.indexFolder(m.system, "library")
	m.indexFolder(m.sicstus, "library/sicstus")
}

func (m *Machine) define(name string, arity int, d definition) {
	key := indicator{atom(name), arity}
	d.module = m.system
	m.system.predicates[key] = &predicate{key: key, definition: &d, home: m.system}
}

func (m *Machine) indexFolder(library *module, folder string) {
	library.unloaded = map[string][]string{}
	entries, _ := fs.ReadDir(libraryFiles, folder)
	for _, entry := range entries {
		if name, isProlog := strings.CutSuffix(entry.Name(), ".pl"); isProlog {
			text, _ := libraryFiles.ReadFile(path.Join(folder, entry.Name()))
			m.indexFile(library, []string{name}, string(text))
		}
	}
}

func (m *Machine) indexFile(library *module, names []string, text string) {
	var directives []string
	name, start, end := "", 0, 0
	begin := func(next string) {
		if name != "" {
			library.unloaded[name] = append(library.unloaded[name], text[start:end])
		}
		if goal, isExpander := strings.CutPrefix(next, expanderPrefix); isExpander {
			m.expanders[goal] = true
		}
		name, start = next, end
	}
	for line := range strings.Lines(text) {
		switch {
		case strings.HasPrefix(line, "% Also: "):
			names = append(names, strings.Fields(line)[2:]...)
		case strings.HasPrefix(line, ":- "):
			directives = append(directives, line)
			begin("")
		case line[0] != ' ' && line[0] != '%' && line[0] != '\n':
			if next := clauseName(line); next != name {
				begin(next)
			}
		}
		end += len(line)
	}
	begin("")
	for _, name := range names {
		m.libraryDirectives[name] = append(m.libraryDirectives[name], directives...)
	}
}

func clauseName(line string) string {
	if quoted, isQuoted := strings.CutPrefix(line, "'"); isQuoted {
		return strings.ReplaceAll(quoted[:strings.IndexByte(quoted, '\'')], `\\`, `\`)
	}
	return line[:strings.IndexAny(line, "(. ")]
}

// readLibrary visits the terms of some of the library's text.
func (m *Machine) readLibrary(text string, visit func(goal)) {
	if m.libraryOperators == nil {
		m.libraryOperators = programOperators()
	}
	for reader := syntax.NewReader(text, m.libraryOperators); ; {
		node, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			panic(errors.Join(err, errors.New(text))) // A test loads the whole library.
		}
		b := termBuilder{machine: m, reading: &reading{doubleQuotes: "string"}}
		visit(goal{term: b.term(node)})
	}
}

// loadLibrary compiles a library's predicates of one name, if there are any left to.
func (m *Machine) loadLibrary(library *module, name string) {
	texts, pending := library.unloaded[name]
	if !pending {
		return
	}
	delete(library.unloaded, name)
	// Nothing may stop this half-way, least of all the limits set for the user's program.
	defer func(steps, nesting int) { m.steps, m.MaxNesting = steps, nesting }(m.steps, m.MaxNesting)
	m.steps, m.MaxNesting = math.MaxInt, DefaultMaxNesting
	for _, text := range texts {
		m.readLibrary(text, func(read goal) {
			if read.is("-->", 2) {
				read.term = (&grammar{machine: m}).rule(read)
			}
			m.addClause(&compiler{machine: m, module: library}, read)
		})
	}
}

func (m *Machine) loadWholeLibrary() {
	for _, library := range []*module{m.system, m.sicstus} {
		for _, name := range slices.Sorted(maps.Keys(library.unloaded)) {
			m.loadLibrary(library, name)
		}
	}
}

func (m *Machine) hasLibrary(name string) bool {
	_, has := m.libraryDirectives[strings.TrimPrefix(name, "clp/")]
	return has
}

// useLibrary has only directives to run: the predicates are always there.
func (m *Machine) useLibrary(name string) {
	if !m.hasLibrary(name) {
		hint := "so its predicates are unknown"
		if near := source.Nearest(name, slices.Collect(maps.Keys(m.libraryDirectives))); near != "" {
			hint += "; did you mean library(" + near + ")?"
		}
		m.warn("there is no library(%s), %s", name, hint)
		m.missingLibraries = append(m.missingLibraries, name)
	}
	for _, line := range m.libraryDirectives[strings.TrimPrefix(name, "clp/")] {
		m.readLibrary(line, func(directive goal) { m.probe(directive.arg(0).term, nil) })
	}
}

// defineRows takes several names in one row, apart by spaces.
func defineRows(operators *syntax.Operators, rows []syntax.Operator) {
	for _, row := range rows {
		for name := range strings.FieldsSeq(row.Name) {
			operators.Define(syntax.Operator{Priority: row.Priority, Type: row.Type, Name: name})
		}
	}
}

// programOperators adds the operators of SWI-Prolog's declarations and term comparisons, and SICStus Prolog's connectives.
func programOperators() *syntax.Operators {
	operators := syntax.StandardOperators()
	defineRows(operators, []syntax.Operator{
		{Priority: 1200, Type: "xfx", Name: "=>"},
		{Priority: 1150, Type: "fx", Name: "meta_predicate module_transparent public table thread_local volatile"},
		{Priority: 760, Type: "yfx", Name: "#<=>"},
		{Priority: 750, Type: "xfy", Name: "#=>"},
		{Priority: 750, Type: "yfx", Name: "#<="},
		{Priority: 800, Type: "xfx", Name: ":="},
		{Priority: 700, Type: "xfx", Name: `=@= \=@= as`},
		{Priority: 400, Type: "yfx", Name: "rdiv"},
		{Priority: 1, Type: "fx", Name: "$"},
	})
	return operators
}
