// Package flatzinc reads and solves FlatZinc, and holds Demonscope's MiniZinc library.
//
// [Read] checks a file item by item and keeps each as a few words that point into
// its text. Posting waits until all is read, because only then is it known what
// each variable is called, and which are mere copies of a Boolean.
package flatzinc

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// A Model is a FlatZinc file that has been read.
type Model struct {
	file        *source.File
	symbols     map[string]value
	variables   []variable
	aliases     []alias
	arrays      []array
	sets        []blocks.Set
	calls       []call
	constraints []item
	outputs     []output
	goal        goal
	warnings    []warning
	predicates  predicates
	outputModel string
	inPaths     map[string]value // The variables that paths mention, if those are of another compilation.
	borrowed    []leaf           // What other compilations say of the declarations.
}

// A kind is a base type, or what else an expression can be.
type kind uint8

const (
	intKind kind = iota
	boolKind
	setKind
	floatKind
	stringKind
	arrayKind
	callKind // An annotation, with or without arguments.
)

// A value is an expression whose names are resolved.
type value struct {
	kind  kind
	isVar bool
	at    uint32 // Its offset in the text.
	// number is an integer, 0 or 1 for a Boolean, the bits of a float, the length
	// of a string, or an index into the model's variables, sets, arrays or calls.
	number int64
}

// A place is where an item starts. Its column counts bytes.
type place struct {
	line, column int32
}

type variable struct {
	name   string
	path   string // MiniZinc's account of where it comes from.
	domain int32  // An index into the sets.
	place
	kind                kind
	introduced, defined bool
}

type array struct {
	items []value
	name  string // Empty for a literal.
	// kinds has a bit for the kind of each item.
	kinds  uint8
	hasVar bool
}

type call struct {
	name string
	args []value
}

// An item is a constraint.
type item struct {
	predicate   *predicate
	args        []value
	path, label string
	place
	defines int32 // The variable, plus one.
	hint    hint
	implied bool // A declaration stands for it.
	// unmatched says that the traceable compilation has given it no origin.
	unmatched bool
	// residual says that the compiler has concluded it, and that the other constraints probably imply it.
	residual bool
}

// A hint is the consistency that an annotation asks for.
type hint uint8

const (
	noHint hint = iota
	valueHint
	boundsHint
	domainHint
)

type output struct {
	name  string
	value value
	shape shape // Nil unless it is an array.
}

// A shape has the index set of each dimension of an array.
type shape []blocks.Range

type goal struct {
	sense       string // satisfy, minimize or maximize.
	objective   value
	annotations []value
	place
}

func (g goal) optimizes() bool { return g.sense != "satisfy" }

type warning struct {
	at      uint32
	message string
}

func (m *Model) items(list value) []value { return m.arrays[list.number].items }

// symbolInPath finds the variable that a loop has as its value.
func (m *Model) symbolInPath(name string) (value, bool) {
	symbols := m.symbols
	if m.inPaths != nil {
		symbols = m.inPaths
	}
	v, isKnown := symbols[name]
	return v, isKnown
}

// eachVariable visits the variables of a value, or of an array of values.
func (m *Model) eachVariable(v value, visit func(index int)) {
	if v.kind == arrayKind && m.arrays[v.number].hasVar {
		for _, item := range m.items(v) {
			m.eachVariable(item, visit)
		}
	} else if v.isVar {
		visit(int(v.number))
	}
}
