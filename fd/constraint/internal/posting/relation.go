package posting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A Relation compares two expressions.
type Relation string

// The relations.
const (
	Equal        Relation = "#="
	NotEqual     Relation = `#\=`
	Less         Relation = "#<"
	LessEqual    Relation = "#=<"
	Greater      Relation = "#>"
	GreaterEqual Relation = "#>="
)

// IsRelation reports whether name is one of the relations.
func IsRelation(name string) bool {
	return slices.Contains([]Relation{Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual}, Relation(name))
}

// ReadRelation reads an atom that names a relation.
func ReadRelation(t fd.Subterm) Relation {
	if t.Term().Kind() != blocks.AtomTerm || !IsRelation(t.Term().Name()) {
		t.Reject(`one of #=, #\=, #<, #=<, #> and #>=`)
		return Equal
	}
	return Relation(t.Term().Name())
}
