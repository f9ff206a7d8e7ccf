// Package syntax reads and writes Prolog terms. The Prolog engine uses it for
// programs, and package blocks for paths, explanations and selectors.
package syntax

import (
	"fmt"
	"math/big"
)

// Kind says what a term is.
type Kind uint8

// The kinds of term.
const (
	Atom Kind = iota
	Integer
	Float
	String
	Variable
	Compound
	// List has its items as arguments, so that a long list is not a deep term.
	List
)

// The names that lists are made of.
const (
	Cons      = "[|]"
	EmptyList = "[]"
)

// A Position is a place in the text. Lines and columns count from 1.
type Position struct {
	Line, Column int
}

// A Node is a term as it was read.
type Node struct {
	Kind  Kind
	Name  string // Of an atom, variable or compound; the text of a string.
	Int   int64
	Big   *big.Int // Set instead of Int if that is too small.
	Float float64
	Args  []*Node
	Tail  *Node // What follows "|" in a list, or nil.
	Position
	depth int
}

// Is reports whether n is the atom or compound name/arity.
func (n *Node) Is(name string, arity int) bool {
	return (n.Kind == Atom || n.Kind == Compound) && n.Name == name && len(n.Args) == arity
}

// An Error is a syntax error.
type Error struct {
	Position
	Message string
	// TooDeep is set when the term is well formed but nested past the reader's limit.
	TooDeep bool
}

func (e *Error) Error() string {
	return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message)
}
