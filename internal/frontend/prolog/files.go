package prolog

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// maxLoadDepth ends a file that consults or includes itself.
const maxLoadDepth = 100

type loader struct {
	files     map[string]*source.File // By the name that errors and traces give them.
	loaded    map[string]*load        // By canonical path.
	loading   *load
	loadDepth int
	home      *module // Of the main file, where queries are read.
	// changesTerms is set once a file mentions setarg/3 or its like.
	changesTerms     bool
	allowsSingletons bool
	warnings         int
	warnedOfLambda   map[blocks.Origin]bool
	auxiliaries      int
	missingLibraries []string
	goals            []*Query // Those of ?- and initialization/1 in the main file.
	directives       []indicator
}

// File returns a loaded file by the name that origins give it, or nil.
func (m *Machine) File(name string) *source.File { return m.files[name] }

func defineLoading(m *Machine) {
	loadAll := func(again, reexport bool) builtin {
		return func(m *Machine, args []Term) bool {
			in, specs := m.unqualify(m.context(), args[0])
			var imports Term
			if len(args) == 2 {
				imports = args[1]
			}
			for _, spec := range m.itemsOf(specs) {
				imported := m.useFile(in, spec, imports, again)
				if reexport {
					in.exports = append(in.exports, imported...)
				}
			}
			return true
		}
	}
	for arity := 1; arity <= 2; arity++ {
		m.library("use_module", arity, loadAll(false, false))
		m.library("autoload", arity, loadAll(false, false))
		m.library("reexport", arity, loadAll(false, true))
	}
	m.library("ensure_loaded", 1, loadAll(false, false))
	m.library("consult", 1, loadAll(true, false))
	m.library("include", 1, include)
	m.library("module", 2, declareModule)
	m.library("exists_source", 1, func(m *Machine, args []Term) bool {
		if name, isLibrary := match(args[0], atom("library"), 1); isLibrary {
			return m.hasLibrary(m.pathText(name[0], 0))
		}
		return m.findSource(args[0]) != ""
	})
	m.nondeterministic("prolog_load_context", 2, loadContext)
}

// itemsOf takes one term, a list or a conjunction of them.
func (m *Machine) itemsOf(t Term) (items []Term) {
	var collect func(Term, int)
	collect = func(t Term, depth int) {
		for g := (goal{term: needBound(t)}); g.term != Term(atomNil); g.term = needBound(g.arg(1).term) {
			m.descend(depth)
			if !g.is(",", 2) && !g.is(atomCons.String(), 2) {
				items = append(items, g.term)
				return
			}
			collect(g.arg(0).term, depth+1)
		}
	}
	m.eachVar(t, func(*Var) {}) // Throws if t is cyclic.
	collect(t, 0)
	return items
}

// useFile loads a file or a library, and returns what it imported.
func (m *Machine) useFile(into *module, spec, imports Term, again bool) []indicator {
	if name, isLibrary := match(spec, atom("library"), 1); isLibrary {
		m.useLibrary(m.pathText(name[0], 0))
		m.renameImports(into, imports)
		return nil
	}
	path := m.needSource(spec)
	l := m.loaded[canonicalPath(path)]
	if l == nil || again && l.declared == nil && !l.isMain {
		l = &load{file: m.readSource(path), module: into}
		m.loaded[canonicalPath(path)] = l
		m.loadNested(func() { m.loadFile(l) })
	}
	if l.declared == nil {
		return nil
	}
	return m.importAll(into, l.declared, imports)
}

func (m *Machine) loadNested(load func()) {
	if m.loadDepth >= maxLoadDepth {
		panic(resourceError("nesting", "files load each other more than 100 deep"))
	}
	defer func(at callSite) { m.loadDepth, m.at = m.loadDepth-1, at }(m.at)
	m.loadDepth++
	load()
}

func include(m *Machine, args []Term) bool {
	l := m.loading
	if l == nil {
		panic(permissionError("include", "file", args[0]).saying("include/1 works only as a directive"))
	}
	defer func(outer *source.File) { l.file = outer }(l.file)
	l.file = m.readSource(m.needSource(args[0]))
	m.loadNested(func() { m.readClauses(l) })
	return true
}

// pathText reads a/b/c as well as 'a/b/c'.
func (m *Machine) pathText(spec Term, depth int) string {
	m.descend(depth)
	if parts, isPath := match(spec, atom("/"), 2); isPath {
		return m.pathText(parts[0], depth+1) + "/" + m.pathText(parts[1], depth+1)
	}
	return needText(spec)
}

// findSource looks beside the file that asks, and then in the working directory. It returns "" if there is none.
func (m *Machine) findSource(spec Term) string {
	name := m.pathText(spec, 0)
	places := []string{name}
	if !filepath.IsAbs(name) && m.at.site != nil {
		places = []string{filepath.Join(filepath.Dir(m.at.site.file.Name), name), name}
	}
	for _, place := range places {
		for _, path := range []string{place + ".pl", place} {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !m.noFiles {
				return path
			}
		}
	}
	return ""
}

func (m *Machine) needSource(spec Term) string {
	path := m.findSource(spec)
	if path == "" {
		panic(existenceError("source_sink", spec).saying("cannot load " + m.show(spec) + ": no such file, with or without .pl"))
	}
	return path
}

func (m *Machine) readSource(path string) *source.File {
	file, err := source.Load(m.ctx, path, strings.NewReader(""), m.MaxFileSize)
	m.poll()
	if err != nil {
		panic(fileError(err, atom(path)))
	}
	return file
}

func canonicalPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func declareModule(m *Machine, args []Term) bool {
	l := m.loading
	if l == nil {
		panic(permissionError("create", "module", args[0]).saying("module/2 works only as a directive"))
	}
	l.module = m.moduleNamed(needAtom(args[0]))
	l.declared = l.module
	for _, export := range needList(args[1]) {
		if op, isOperator := match(export, atom("op"), 3); isOperator {
			defineOperators(m, op)
		} else {
			l.module.exports = append(l.module.exports, needIndicator(export))
		}
	}
	return true
}

// importAll takes nil for everything, a list, or except(List). An item "Name/Arity as Other" is renamed.
func (m *Machine) importAll(into, from *module, imports Term) (imported []indicator) {
	wanted := slices.Clone(from.exports)
	names := map[indicator]Atom{}
	if imports != nil && deref(imports) != Term(atom("all")) {
		except, isExcept := match(imports, atom("except"), 1)
		if isExcept {
			imports = except[0]
		} else {
			wanted = nil
		}
		for _, item := range needList(imports) {
			if renaming, is := match(item, atom("as"), 2); is {
				item = renaming[0]
				names[needIndicator(item)] = needAtom(renaming[1])
			} else if _, isOperator := match(item, atom("op"), 3); isOperator {
				continue
			}
			key := needIndicator(item)
			wanted = slices.DeleteFunc(wanted, func(other indicator) bool { return other == key })
			if _, renamed := names[key]; renamed || !isExcept {
				wanted = append(wanted, key)
			}
		}
	}
	for _, key := range wanted {
		name, renamed := names[key]
		if !renamed {
			name = key.name
		}
		m.importInto(into, name, m.resolve(from, key))
		imported = append(imported, indicator{name, key.arity})
	}
	return imported
}

// renameImports is all that an import list means for a library, whose predicates are always there.
func (m *Machine) renameImports(into *module, imports Term) {
	if imports == nil {
		return
	}
	if except, isExcept := match(imports, atom("except"), 1); isExcept {
		imports = except[0]
	}
	for _, item := range m.itemsOf(imports) {
		if renaming, is := match(item, atom("as"), 2); is {
			m.importInto(into, needAtom(renaming[1]), m.resolve(m.moduleNamed(m.system.name), needIndicator(renaming[0])))
		}
	}
}

func loadContext(m *Machine, args []Term) retry {
	l := m.loading
	if l == nil {
		return m.each(args[0], nil)
	}
	path := canonicalPath(l.file.Name)
	pair := func(key string, value Term) Term { return cons(atom(key), value) }
	return m.each(cons(args[0], args[1]), []Term{
		pair("module", l.module.name), pair("file", atom(path)), pair("source", atom(path)), pair("directory", atom(filepath.Dir(path))),
		pair("dialect", atom(m.dialect.system)), pair("term", l.read.term), pair("variable_names", bindingsOf(l.variables)),
	})
}

func bindingsOf(variables []namedVar) Term {
	return listOf(variables, func(v namedVar) Term { return compound("=", atom(v.name), v.variable) })
}

func defineOperators(m *Machine, args []Term) bool {
	priority, names := needInt(args[0]), []Term{args[2]}
	if priority < 0 || priority > syntax.MaxPriority {
		panic(domainError("operator_priority", args[0]))
	}
	if _, isList := match(args[2], atomCons, 2); isList {
		names = needList(args[2])
	}
	for _, name := range names {
		_, name = m.unqualify(m.user, name)
		op := syntax.Operator{Priority: int(priority), Type: needAtom(args[1]).String(), Name: needAtom(name).String()}
		if op.Name == "," || op.Name == "|" {
			panic(permissionError("modify", "operator", name))
		} else if !m.operators.Define(op) {
			panic(domainError("operator_specifier", args[1]))
		}
	}
	return true
}
