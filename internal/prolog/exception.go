package prolog

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/source"
	"github.com/demonscope/demonscope/internal/terminal"
)

// An exception is a term on its way to a catch/3.
type exception struct {
	ball Term
	// origin is where to report it, if not at the goal that threw it.
	origin blocks.Origin
}

var (
	atomError   = atom("error")
	atomContext = atom("context")
)

// isoError leaves the context for Machine.prepare to fill in.
func isoError(formal Term) *exception {
	return &exception{ball: &Struct{atomError, []Term{formal, nil}}}
}

// saying replaces the standard wording of an ISO error.
func (e *exception) saying(message string) *exception {
	e.ball.(*Struct).args[1] = &Struct{atomContext, []Term{nil, atom(message)}}
	return e
}

func instantiationError() *exception { return isoError(atom("instantiation_error")) }

func typeError(expected string, found Term) *exception {
	return isoError(compound("type_error", atom(expected), found))
}

func domainError(domain string, found Term) *exception {
	return isoError(compound("domain_error", atom(domain), found))
}

func evaluationError(what string) *exception {
	return isoError(compound("evaluation_error", atom(what)))
}

func permissionError(action, kind string, culprit Term) *exception {
	return isoError(compound("permission_error", atom(action), atom(kind), culprit))
}

func resourceError(resource, message string) *exception {
	return isoError(compound("resource_error", atom(resource))).saying(message)
}

func (m *Machine) unknownProcedure(key indicator) *exception {
	message := "unknown predicate " + m.show(key.term())
	if near := m.nearPredicates(key); near != "" {
		message += "; did you mean " + near + "?"
	}
	return isoError(compound("existence_error", atom("procedure"), key.term())).saying(message)
}

// nearPredicates names the defined predicates with key's name, or else with the nearest one.
func (m *Machine) nearPredicates(key indicator) string {
	m.loadWholeLibrary()
	arities := map[string][]int{}
	var names []string
	for _, table := range []map[indicator]*predicate{m.user, m.system} {
		for other, p := range table {
			if name := other.name.String(); p.definition != nil && !p.inherited && !strings.HasPrefix(name, "$") {
				arities[name], names = append(arities[name], other.arity), append(names, name)
			}
		}
	}
	name := key.name.String()
	if arities[name] == nil {
		name = source.Nearest(name, names)
	}
	near := slices.Compact(slices.Sorted(slices.Values(arities[name])))
	if slices.Contains(near, key.arity) {
		near = []int{key.arity}
	}
	texts := make([]string, len(near))
	for i, arity := range near {
		texts[i] = m.show(atom(name)) + "/" + strconv.Itoa(arity)
	}
	return strings.Join(texts, " or ")
}

// prepare notes where an exception was thrown, and copies it out of reach of backtracking.
func (m *Machine) prepare(e *exception) {
	culprit := Term(m.newVar())
	if at := m.at.site; at != nil {
		if culprit = at.goal.term(); e.origin == (blocks.Origin{}) {
			e.origin = at.origin()
		}
	}
	if ball, isError := match(e.ball, atomError, 2); isError && ball[1] == nil {
		ball[1] = &Struct{atomContext, []Term{culprit, m.newVar()}}
	} else if isError {
		if context, hasContext := match(ball[1], atomContext, 2); hasContext && context[0] == nil {
			context[0] = culprit
		}
	}
	// What is too large or cyclic to copy is cut down, so that the error can still be caught.
	if m.guard(func() { e.ball = m.copyTerm(e.ball, nil) }) != nil {
		e.ball = m.abridge(e.ball)
	}
}

func (s *site) origin() blocks.Origin {
	return blocks.Origin{File: s.file.Name, Line: s.line, Column: s.column}
}

// guard runs work, and returns the *exception or the stop that ended it, if any.
func (m *Machine) guard(work func()) (thrown any) {
	defer func() {
		switch thrown = recover(); thrown.(type) {
		case nil, *exception, stop:
		default:
			panic(thrown)
		}
	}()
	work()
	return nil
}

// attempt runs work outside any query, where nothing can catch what it throws.
// It reports an exception at origin, or if that is empty, at the running goal.
func (m *Machine) attempt(origin blocks.Origin, work func()) error {
	switch thrown := m.guard(work).(type) {
	case stop:
		return thrown.err
	case *exception:
		thrown.origin = origin
		m.prepare(thrown)
		return m.report(thrown)
	}
	return nil
}

// report turns an exception that nothing caught into an error with its place in the source.
func (m *Machine) report(e *exception) error {
	message := "uncaught exception: " + m.show(e.ball)
	if ball, isError := match(e.ball, atomError, 2); isError {
		message = m.describeError(deref(ball[0]), ball[1])
	}
	file := m.files[e.origin.File]
	if file == nil {
		return errors.New(terminal.Safe(message))
	}
	return &source.Error{File: file, Line: e.origin.Line, Column: e.origin.Column, Message: message}
}

func (m *Machine) describeError(formal, context Term) string {
	where := ""
	if parts, hasContext := match(context, atomContext, 2); hasContext {
		if message, isAtom := deref(parts[1]).(Atom); isAtom {
			return message.String()
		} else if !isVar(parts[0]) {
			where = m.show(parts[0]) + ": "
		}
	}
	_, args, _ := split(formal)
	words := func(i int) string { return strings.ReplaceAll(m.show(args[i]), "_", " ") }
	switch g := (goal{term: formal}); {
	case g.is("instantiation_error", 0):
		return where + "an argument is a variable that has no value yet"
	case g.is("type_error", 2) && deref(args[0]) == Term(atom("evaluable")):
		return fmt.Sprintf("%s%s is not an arithmetic function", where, m.show(args[1]))
	case g.is("type_error", 2), g.is("domain_error", 2):
		return fmt.Sprintf("%sexpected %s, found %s", where, words(0), m.show(args[1]))
	case g.is("evaluation_error", 1) && deref(args[0]) == Term(atom("zero_divisor")):
		return where + "division by zero"
	case g.is("evaluation_error", 1) && deref(args[0]) == Term(atom("int_overflow")):
		return where + "integer overflow: the result does not fit in 64 bits"
	case g.is("evaluation_error", 1):
		return where + "arithmetic error: " + words(0)
	case g.is("existence_error", 2):
		return fmt.Sprintf("%sunknown %s %s", where, words(0), m.show(args[1]))
	case g.is("permission_error", 3):
		return fmt.Sprintf("%scannot %s the %s %s", where, words(0), words(1), m.show(args[2]))
	}
	return where + "error: " + m.show(formal)
}
