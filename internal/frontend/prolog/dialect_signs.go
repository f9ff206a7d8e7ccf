package prolog

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A signKind is something that a program's terms tell about its dialect.
type signKind int

const (
	swiWord     signKind = iota // A predicate, operator or library that only SWI-Prolog has.
	sicstusWord                 // One that only SICStus Prolog has.
	doLoop
	labelingByDomain // A labeling whose next variable may depend on how much was pruned.
	blockDeclaration
	geostCall
	fdPredicate
	signKinds
)

// A sign is one term of a program.
type sign struct {
	kind   signKind
	what   string // As a message names it.
	origin blocks.Origin
	// predicate, unless empty, is the name of a predicate. One that the file defines itself is no sign.
	predicate string
}

// signs has the first of each kind in a file, or nil.
type signs [signKinds]*sign

// A survey reads a file for its signs, before the file is read to be loaded. Which
// operators it has is not known yet, so the survey reads leniently, and reports no errors.
type survey struct {
	file    string
	found   []sign // In the order of the text. Only the first of each kind and predicate is kept.
	defined map[string]bool
}

func (m *Machine) signsIn(file *source.File) (first signs) {
	operators := programOperators()
	for _, rows := range operatorsOnDemand() {
		defineRows(operators, rows)
	}
	reader := m.newReaderWith(file.Text, operators)
	reader.Lenient = true
	s := survey{file: file.Name, defined: map[string]bool{}}
	if file.Name == goalFile {
		s.readGoal(reader)
	} else {
		s.readClauses(reader)
	}
	for _, found := range slices.Backward(s.found) {
		if found.predicate == "" || !s.defined[found.predicate] {
			first[found.kind] = &found
		}
	}
	return first
}

func (s *survey) readGoal(reader *syntax.Reader) {
	if node, err := reader.Only(); err == nil {
		s.term(node, true)
	}
}

func (s *survey) readClauses(reader *syntax.Reader) {
	for {
		node, err := reader.Next()
		if errors.Is(err, io.EOF) || err == nil && node.Is("end_of_file", 0) {
			return
		} else if err == nil {
			s.clause(node)
		}
	}
}

func (s *survey) note(node *syntax.Node, what, predicate string, kinds ...signKind) {
	for _, kind := range kinds {
		if !slices.ContainsFunc(s.found, func(other sign) bool { return other.kind == kind && other.predicate == predicate }) {
			s.found = append(s.found, sign{kind, what, blocks.Origin{File: s.file, Line: node.Line, Column: node.Column}, predicate})
		}
	}
}

func (s *survey) clause(node *syntax.Node) {
	switch {
	case node.Is(":-", 1), node.Is("?-", 1):
		if directive := node.Args[0]; directive.Name == "block" && directive.Kind == syntax.Compound {
			s.note(directive, "block declarations", "", blockDeclaration)
		}
		s.term(node.Args[0], true)
	case isFDClause(node):
		s.note(node, "FD predicates", "", fdPredicate, sicstusWord)
	case node.Is(":-", 2), node.Is("-->", 2), node.Is("=>", 2):
		s.head(node.Args[0])
		s.term(node.Args[1], true)
	default:
		s.head(node)
	}
}

func (s *survey) head(node *syntax.Node) {
	if node.Is(",", 2) { // A guard or a pushback follows.
		s.term(node.Args[1], true)
		node = node.Args[0]
	}
	if node.Kind == syntax.Compound {
		s.defined[node.Name] = true
	}
	s.term(node, node.Is(":", 2)) // A clause for another module, such as clpfd:run_propagator/2, uses that module's interface.
}

// term goes through all of a term, since any part of a body may be called. In a head, a term with a predicate's name is only data.
func (s *survey) term(node *syntax.Node, inBody bool) {
	if node.Kind == syntax.Compound || node.Kind == syntax.Atom {
		s.anywhere(node)
		if inBody {
			s.goal(node)
		}
	}
	for _, arg := range node.Args {
		s.term(arg, inBody)
	}
	if node.Tail != nil {
		s.term(node.Tail, inBody)
	}
}

// anywhere notes what is a sign even as data.
func (s *survey) anywhere(node *syntax.Node) {
	if len(node.Args) != 2 {
		return
	}
	switch node.Name {
	case "ins", "#<==>", "#==>", "#<==":
		s.note(node, node.Name+"/2", "", swiWord)
	case "#<=>", "#=>", "#<=":
		s.note(node, node.Name+"/2", "", sicstusWord)
	case "do":
		if hasIterator(node.Args[0]) {
			s.note(node, "do-loops", "", doLoop, sicstusWord)
		}
	case "labeling":
		s.labelingOptions(node.Args[0], "")
	}
}

func (s *survey) goal(node *syntax.Node) {
	calls := func(least, most int, kinds ...signKind) {
		if arity := len(node.Args); least <= arity && arity <= most {
			s.note(node, fmt.Sprintf("%s/%d", node.Name, arity), node.Name, kinds...)
		}
	}
	switch node.Name {
	case "label":
		calls(1, 1, swiWord)
	case "tuples_in", "fd_inf", "fd_sup", "run_propagator", "nb_setval":
		calls(2, 2, swiWord)
	case "zcompare", "put_attr":
		calls(3, 3, swiWord)
	case "fd_min", "fd_max", "bb_put", "create_mutable":
		calls(2, 2, sicstusWord)
	case "fd_statistics":
		calls(0, 2, sicstusWord)
	case "domain":
		calls(2, 3, sicstusWord)
	case "fd_global":
		calls(3, 4, sicstusWord)
	case "geost":
		calls(2, 4, sicstusWord, geostCall)
	case "library":
		s.library(node)
	case "labeling":
		if len(node.Args) == 1 { // A closure, as in maplist(labeling([ff]), Rows).
			s.labelingOptions(node.Args[0], node.Name)
		}
	case "solve":
		if len(node.Args) == 2 && node.Args[0].Kind == syntax.List {
			s.labelingOptions(node.Args[0], node.Name)
		}
	case "call", "maplist":
		if len(node.Args) > 1 && node.Args[0].Is("labeling", 0) {
			s.note(node, computedOptions, "", labelingByDomain)
		}
	case "=..":
		if len(node.Args) == 2 && len(node.Args[1].Args) > 0 && node.Args[1].Args[0].Is("labeling", 0) {
			s.note(node, computedOptions, "", labelingByDomain)
		}
	}
}

func (s *survey) library(node *syntax.Node) {
	if len(node.Args) != 1 {
		return
	}
	name, rest := node.Args[0], ""
	if name.Is("/", 2) {
		name, rest = name.Args[0], "/"+name.Args[1].Name
	}
	what := "library(" + name.Name + rest + ")"
	switch name.Name {
	case "apply", "yall", "readutil", "pairs", "dcg", "clp", "main":
		s.note(node, what, "", swiWord)
	case "between", "avl", "samsort", "timeout", "mutdict", "sets", "atts":
		s.note(node, what, "", sicstusWord)
	}
}

// computedOptions may turn out to be any.
const computedOptions = "options that it computes"

func (s *survey) labelingOptions(options *syntax.Node, predicate string) {
	if options.Kind == syntax.Variable || options.Tail != nil && options.Tail.Kind == syntax.Variable {
		s.note(options, computedOptions, predicate, labelingByDomain)
	} else if options.Tail != nil {
		s.labelingOptions(options.Tail, predicate)
	}
	for _, option := range options.Args {
		if option.Kind == syntax.Variable {
			s.note(option, computedOptions, predicate, labelingByDomain)
		} else if option.Is("ff", 0) || option.Is("ffc", 0) || option.Is("min", 0) || option.Is("max", 0) {
			s.note(option, option.Name, predicate, labelingByDomain)
		}
	}
}

func hasIterator(node *syntax.Node) bool {
	if node.Kind != syntax.Compound || node.Name == "do" {
		return false
	}
	return slices.Contains([]string{"foreach", "foreacharg", "for", "fromto", "count"}, node.Name) || slices.ContainsFunc(node.Args, hasIterator)
}

func isFDClause(node *syntax.Node) bool {
	return node.Is("+:", 2) || node.Is("-:", 2) || node.Is("+?", 2) || node.Is("-?", 2)
}
