package blocks

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A Selector picks events of a trace. It is written as a term:
//
//	53                  the event with that id
//	9..22               a range of ids; the upper end may be sup
//	prune               the events of that kind
//	all                 every event
//	constraint(C)       the events of a constraint, by id or by functor
//	variable(V)         the events about a variable, by id or by name
//	line(N)             the events of the constraints on a source line
//	block(B)            whole blocks: by kind, or those opened by an event that B picks
//	A and B, A or B, not A    also written (A,B), (A;B) and \+A
type Selector struct {
	// start returns a fresh matcher, because block(B) remembers where it is.
	start func() matcher
	byID  bool
}

// UsesIDs reports whether the selector names events by id. Ids count recorded
// events, so what it picks depends on what else is recorded.
func (s Selector) UsesIDs() bool { return s.byID }

type matcher func(*Event) bool

// ParseSelector reads a selector. A name that starts with a capital letter needs no quotes.
func ParseSelector(text string) (Selector, error) {
	operators := syntax.StandardOperators()
	operators.Define(syntax.Operator{Priority: 1100, Type: "xfy", Name: "or"})
	operators.Define(syntax.Operator{Priority: 1000, Type: "xfy", Name: "and"})
	operators.Define(syntax.Operator{Priority: 900, Type: "fy", Name: "not"})
	node, err := syntax.Parse(text, operators)
	if err != nil {
		return Selector{}, err
	}
	term, err := termFromNode(node, func(leaf *syntax.Node) (Term, error) { return Atom(leaf.Name), nil })
	if err != nil {
		return Selector{}, err
	}
	return SelectorFromTerm(term)
}

// SelectorFromTerm reads a selector that is already a term.
func SelectorFromTerm(t Term) (Selector, error) {
	args := t.Args()
	switch {
	case t.kind == IntTerm:
		return idSelector(t, t)
	case t.Is("..", 2):
		return idSelector(args[0], args[1])
	case t.Is("all", 0):
		return stateless(func(*Event) bool { return true }), nil
	case t.kind == AtomTerm && layouts[Kind(t.Name())] != nil:
		return stateless(func(e *Event) bool { return e.Kind == Kind(t.Name()) }), nil
	case t.Is("constraint", 1) && args[0].kind == AtomTerm:
		name := args[0].Name()
		return ofConstraint(func(c *Constraint) bool { return c.ID == name || c.Term.Name() == name }), nil
	case t.Is("line", 1) && args[0].kind == IntTerm:
		return ofConstraint(func(c *Constraint) bool { return int64(c.Origin.Line) == args[0].number }), nil
	case t.Is("variable", 1) && (args[0].kind == AtomTerm || args[0].kind == VarTerm):
		return variableSelector(args[0]), nil
	case t.Is("block", 1):
		return blockSelector(args[0])
	case t.Is("and", 2), t.Is(",", 2):
		return combine(args, func(matched int) bool { return matched == 2 })
	case t.Is("or", 2), t.Is(";", 2):
		return combine(args, func(matched int) bool { return matched > 0 })
	case t.Is("not", 1), t.Is(`\+`, 1):
		return combine(args, func(matched int) bool { return matched == 0 })
	}
	return Selector{}, expected("an event id, a range of ids, a kind of event, all, "+
		"constraint(C), variable(V), line(N) or block(B)", t)
}

func stateless(match matcher) Selector { return Selector{start: func() matcher { return match }} }

func idSelector(low, high Term) (Selector, error) {
	ids, err := RangeFromTerms(low, high)
	selector := stateless(func(e *Event) bool { return ids.Min <= e.ID && e.ID <= ids.Max })
	selector.byID = true
	return selector, err
}

func ofConstraint(match func(*Constraint) bool) Selector {
	return stateless(func(e *Event) bool { return e.Constraint != nil && match(e.Constraint) })
}

// variableSelector takes the name of an array, Q, to mean each of Q[1], Q[2]…
func variableSelector(wanted Term) Selector {
	name := wanted.Name()
	if wanted.kind == VarTerm {
		name = wanted.identifier()
	}
	id, byID := variableID(name)
	isWanted := func(variable Term) bool {
		if byID {
			return variable.number == id
		}
		rest, hasPrefix := strings.CutPrefix(variable.Name(), name)
		return hasPrefix && (rest == "" || rest[0] == '[')
	}
	return stateless(func(e *Event) bool {
		return slices.ContainsFunc(e.about(), func(t Term) bool {
			return !t.eachVariable(func(variable Term) bool { return !isWanted(variable) })
		})
	})
}

// about returns the terms whose variables an event is about.
func (e *Event) about() []Term {
	switch {
	case e.Path.Steps != nil:
		terms, _ := e.Path.Resolve(e.Constraint.Term)
		return terms
	case e.Kind == NewBest:
		return []Term{e.Info}
	case slices.Contains(layouts[e.Kind], constraintAttribute):
		return []Term{e.Constraint.Term}
	}
	return nil
}

func blockSelector(opener Term) (Selector, error) {
	if begin := "begin_" + opener.Name(); opener.kind == AtomTerm && layouts[Kind(begin)] != nil {
		opener = Atom(begin)
	}
	opens, err := SelectorFromTerm(opener)
	return Selector{byID: opens.byID, start: func() matcher {
		matchOpener, inside, depth := opens.start(), false, 0
		return func(e *Event) bool {
			if matched := matchOpener(e); !inside {
				inside, depth = matched && e.Kind.Opens() != "", e.Depth
				return inside
			}
			inside = e.Depth > depth
			return true
		}
	}}, err
}

// combine asks every part about every event, so that none loses its place.
func combine(terms []Term, accept func(matched int) bool) (Selector, error) {
	parts, err := convertAll(terms, SelectorFromTerm)
	return Selector{byID: slices.ContainsFunc(parts, Selector.UsesIDs), start: func() matcher {
		matchers := make([]matcher, len(parts))
		for i, part := range parts {
			matchers[i] = part.start()
		}
		return func(e *Event) bool {
			matched := 0
			for _, match := range matchers {
				if match(e) {
					matched++
				}
			}
			return accept(matched)
		}
	}}, err
}

// Filter returns a handler that passes the picked events of one trace to next.
// The zero Selector picks them all.
func (s Selector) Filter(next Handler) Handler {
	if s.start == nil {
		return next
	}
	return filter{next, s.start()}
}

type filter struct {
	Handler
	match matcher
}

func (f filter) Handle(e Event) error {
	if !f.match(&e) {
		return nil
	}
	return f.Handler.Handle(e)
}
