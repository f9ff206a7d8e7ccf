package posting

import "github.com/demonscope/demonscope/fd"

// A Topic is a constraint, or a few that share demons: how the front ends post
// it, and its section of docs/methods.md.
type Topic struct {
	Title string
	// Constructors names its functions in package constraint, apart by spaces.
	Constructors string
	Definitions  []Definition
	// RewrittenFrom names the Prolog functors that package rewriting turns into its demons, apart by spaces.
	RewrittenFrom string
	Predicates    []Predicate
	// Consistency and Algorithm are Markdown for the manual.
	Consistency, Algorithm string
	Demons                 []*fd.DemonType
}

// A Definition is how to post the terms of one Prolog functor. Package constraint publishes it.
type Definition struct {
	Functor string
	Arity   int
	Post    func(*fd.Posting)
}

// A Predicate is how to post the terms of a FlatZinc predicate. Package constraint publishes and describes it.
type Predicate struct {
	Signature                         string
	Post                              func(*fd.Posting)
	PostValue, PostBounds, PostDomain func(*fd.Posting)
}
