// Package declaration tells the constraints that only give variables their domains from all others.
// A conflict keeps them as its background, a chain of reasons ends at them, and a trace sums them up.
package declaration

import "github.com/demonscope/demonscope/blocks"

// Is reports whether a constraint's term is a declaration.
func Is(term blocks.Term) bool {
	arity := arityOf(term.Name())
	return arity > 0 && term.Is(term.Name(), arity)
}

// IsFunctor is for a posting that was not recorded, of whose term only the name is known.
func IsFunctor(name string) bool { return arityOf(name) > 0 }

func arityOf(functor string) int {
	switch functor {
	case "in", "ins", "in_set":
		return 2
	case "domain":
		return 3
	}
	return 0
}
