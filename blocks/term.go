package blocks

import (
	"iter"
	"strconv"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// TermKind says what a [Term] is.
type TermKind uint8

// The kinds of term.
const (
	IntTerm TermKind = iota
	VarTerm
	AtomTerm
	CompoundTerm
	ListTerm
)

const (
	variablePrefix = "fdvar_"
	pairFunctor    = syntax.Cons // [A|B]
)

// A Term is a constraint, or part of one, as it stands in the source. Terms are
// immutable and cheap to copy. The zero Term is the integer 0.
type Term struct {
	kind   TermKind
	number int64
	node   *termNode
}

type termNode struct {
	name    string
	args    []Term
	meaning *Meaning
}

// Int returns an integer term.
func Int(value int64) Term { return Term{kind: IntTerm, number: value} }

// Variable returns the variable fdvar_id. Its name in the source may be "".
// Two variable terms are == only if they come from one call.
func Variable(id int64, name string) Term {
	return Term{kind: VarTerm, number: id, node: &termNode{name: name}}
}

// Atom returns an atom.
func Atom(name string) Term { return Term{kind: AtomTerm, node: &termNode{name: name}} }

// Compound returns functor(args...). The term keeps args.
func Compound(functor string, args ...Term) Term {
	if len(args) == 0 {
		return Atom(functor)
	}
	return Term{kind: CompoundTerm, node: &termNode{name: functor, args: args}}
}

// List returns a list. The term keeps items.
func List(items ...Term) Term { return Term{kind: ListTerm, node: &termNode{args: items}} }

func listOf[T any](items []T, term func(T) Term) Term {
	terms := make([]Term, len(items))
	for i, item := range items {
		terms[i] = term(item)
	}
	return List(terms...)
}

// Kind says what t is.
func (t Term) Kind() TermKind { return t.kind }

// Int returns the value of an integer.
func (t Term) Int() int64 { return t.number }

// ID returns the N of the variable fdvar_N.
func (t Term) ID() int64 { return t.number }

// Name returns the functor of an atom or compound. For a variable it returns
// the name in the source, or failing that fdvar_N.
func (t Term) Name() string {
	switch {
	case t.node == nil:
		return ""
	case t.kind == VarTerm && t.node.name == "":
		return t.identifier()
	}
	return t.node.name
}

func (t Term) identifier() string { return variablePrefix + strconv.FormatInt(t.number, 10) }

// Args returns the arguments of a compound or the items of a list. Do not change them.
func (t Term) Args() []Term {
	if t.node == nil {
		return nil
	}
	return t.node.args
}

// Is reports whether t is the atom or compound functor/arity.
func (t Term) Is(functor string, arity int) bool {
	return (t.kind == AtomTerm || t.kind == CompoundTerm) && t.node.name == functor && len(t.node.args) == arity
}

// Variables yields each occurrence of a variable in t, from left to right.
func (t Term) Variables() iter.Seq[Term] {
	return func(yield func(Term) bool) { t.eachVariable(yield) }
}

func (t Term) eachVariable(yield func(Term) bool) bool {
	if t.kind == VarTerm {
		return yield(t)
	}
	for _, arg := range t.Args() {
		if !arg.eachVariable(yield) {
			return false
		}
	}
	return true
}
