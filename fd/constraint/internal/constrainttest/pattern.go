// Package constrainttest drives the tests of all the built-in constraints.
//
// A test writes a constraint as a pattern: its Prolog or FlatZinc term, in which the atoms
// a to l stand for variables or integers, and rest for a list of further ones. A FlatZinc
// name takes an annotation as in 'int_abs::domain'(a,b). The oracle says what a pattern means.
//
//   - [Conform] runs a pattern through the checks of package fdtest. Every constraint needs this.
//   - [Keep] tests a consistency that fdtest has no level for.
//   - [Audit] and [ExpectFreshPruning] take cases that are too large for fdtest.
//   - [Tell] and [Reject] compare explanations and errors with their wording.
//   - [ExpectWork] and [ExpectNoAllocation] bound the cost.
package constrainttest

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

const letters = "abcdefghijkl"

var definitions, predicates = sync.OnceValue(constraint.Definitions), sync.OnceValue(constraint.Predicates)

// FromTerm makes a constraint as a front end does.
func FromTerm(term blocks.Term) fd.Constraint {
	for _, definition := range definitions() {
		if term.Is(definition.Functor, definition.Arity) {
			return fd.Constraint{Term: term, Post: definition.Post}
		}
	}
	name, annotation, _ := strings.Cut(term.Name(), "::")
	for _, p := range predicates() {
		if strings.HasPrefix(p.Signature, name+"(") && strings.Count(p.Signature, ",")+1 == len(term.Args()) {
			post := map[string]func(*fd.Posting){"": p.Post, "value": p.PostValue, "bounds": p.PostBounds, "domain": p.PostDomain}[annotation]
			return fd.Constraint{Term: blocks.Compound(name, term.Args()...), Post: post}
		}
	}
	if !term.Is("=", 2) {
		panic("there is no constraint " + term.String())
	}
	return constraint.Unify(term.Args()[0], term.Args()[1])
}

type pattern struct {
	term    blocks.Term
	letters int // How many it has, from a on.
}

func parse(t *testing.T, text string) pattern {
	t.Helper()
	term, err := blocks.ParseTerm(text)
	if err != nil {
		t.Fatal(err)
	}
	return pattern{term, countLetters(term)}
}

// letterOf returns which letter a term is, counted from 1, or 0.
func letterOf(t blocks.Term) int {
	if t.Kind() != blocks.AtomTerm || len(t.Name()) != 1 {
		return 0
	}
	return strings.Index(letters, t.Name()) + 1
}

func countLetters(t blocks.Term) int {
	count := letterOf(t)
	for _, arg := range t.Args() {
		count = max(count, countLetters(arg))
	}
	return count
}

// of puts the first of args for the letters, and the others for rest.
func (p pattern) of(args []blocks.Term) fd.Constraint { return FromTerm(p.substitute(p.term, args)) }

func (p pattern) substitute(t blocks.Term, args []blocks.Term) blocks.Term {
	switch {
	case t.Is("rest", 0):
		return blocks.List(args[p.letters:]...)
	case letterOf(t) > 0:
		return args[letterOf(t)-1]
	case len(t.Args()) == 0:
		return t
	}
	inner := make([]blocks.Term, len(t.Args()))
	for i, arg := range t.Args() {
		inner[i] = p.substitute(arg, args)
	}
	if t.Kind() == blocks.ListTerm {
		return blocks.List(inner...)
	}
	return blocks.Compound(t.Name(), inner...)
}

// meaning asks the oracle. It builds the term once for each number of values.
func (p pattern) meaning() func(values []int64) bool {
	terms := map[int]blocks.Term{}
	return func(values []int64) bool {
		if _, built := terms[len(values)]; !built {
			variables := make([]blocks.Term, len(values))
			for i := range variables {
				variables[i] = blocks.Variable(int64(i+1), "")
			}
			terms[len(values)] = p.of(variables).Term
		}
		satisfied, known := oracle.Satisfied(terms[len(values)], func(x blocks.Term) int64 { return values[x.ID()-1] })
		if !known {
			panic(fmt.Sprint("the oracle cannot judge ", p.term, " of ", values))
		}
		return satisfied
	}
}

// Meaning returns what says whether values for a pattern's letters, and then for rest, satisfy it.
func Meaning(t *testing.T, text string) func(values []int64) bool {
	t.Helper()
	return parse(t, text).meaning()
}
