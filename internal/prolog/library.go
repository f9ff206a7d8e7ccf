package prolog

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/syntax"
)

// In these files a clause starts at the beginning of a line, with its name, and
// goes on in indented lines. So they can be indexed without being parsed.
//
//go:embed library/*.pl
var libraryFiles embed.FS

// defineSystem defines the built-ins. It only indexes the predicates written in
// Prolog: compiling them all would add several milliseconds to every run.
func (m *Machine) defineSystem() {
	for _, define := range []func(*Machine){
		defineControl, defineTerms, defineArithmetic, defineText, defineLists,
		defineDatabase, defineOutput, defineConstraints, defineLabeling, defineEvents,
	} {
		define(m)
	}
	m.unloaded = map[string]string{}
	paths, _ := fs.Glob(libraryFiles, "library/*.pl")
	for _, path := range paths {
		text, _ := libraryFiles.ReadFile(path)
		m.indexLibrary(string(text))
	}
}

func (m *Machine) define(name string, arity int, d definition) {
	key := indicator{atom(name), arity}
	m.system[key] = &predicate{key: key, definition: &d}
}

func (m *Machine) indexLibrary(text string) {
	name, start, end := "", 0, 0
	for line := range strings.Lines(text) {
		if !strings.ContainsAny(line[:1], " %\n") {
			if next := strings.Trim(line[:strings.IndexAny(line, "(. ")], "'"); next != name {
				m.unloaded[name] += text[start:end]
				name, start = next, end
			}
		}
		end += len(line)
	}
	m.unloaded[name] += text[start:]
	delete(m.unloaded, "")
}

// loadLibrary compiles the library's predicates of one name, if there are any left to.
func (m *Machine) loadLibrary(name string) {
	text, pending := m.unloaded[name]
	if !pending {
		return
	}
	delete(m.unloaded, name)
	if m.libraryOperators == nil {
		m.libraryOperators = syntax.StandardOperators()
	}
	// Nothing may stop this half-way, least of all the limits set for the user's program.
	defer func(steps, nesting int) { m.steps, m.MaxNesting = steps, nesting }(m.steps, m.MaxNesting)
	m.steps, m.MaxNesting = math.MaxInt, DefaultMaxNesting
	for reader := syntax.NewReader(text, m.libraryOperators); ; {
		node, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			panic(err) // A test loads the whole library.
		}
		term, _ := m.termOf(node)
		m.addClause(&compiler{machine: m, library: true}, goal{term: term}, false)
	}
}

func (m *Machine) loadWholeLibrary() {
	for _, name := range slices.Sorted(maps.Keys(m.unloaded)) {
		m.loadLibrary(name)
	}
}
