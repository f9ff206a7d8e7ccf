package sequence

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// CircuitTopic has the names and the manual entry of circuit.
func CircuitTopic() posting.Topic {
	circuit, domainCircuit := circuitKind{distinct: counting.PostAllDifferent}, circuitKind{distinct: counting.PostAllDistinct}
	subcircuit, domainSubcircuit := circuitKind{optional: true, distinct: counting.PostAllDifferent}, circuitKind{optional: true, distinct: counting.PostAllDistinct}
	return posting.Topic{
		Title:        "Circuit",
		Constructors: "Circuit Subcircuit",
		Definitions: []posting.Definition{
			{Functor: "circuit", Arity: 1, Post: circuit.post},
			{Functor: "circuit", Arity: 2, Post: circuit.postWithPredecessors},
			{Functor: "subcircuit", Arity: 1, Post: subcircuit.post},
			{Functor: "subcircuit", Arity: 2, Post: subcircuit.postWithPredecessors},
		},
		Predicates: []posting.Predicate{
			{Signature: "demonscope_circuit([var int], int)", Post: circuit.postFlat, PostDomain: domainCircuit.postFlat},
			{Signature: "demonscope_subcircuit([var int], int)", Post: subcircuit.postFlat, PostDomain: domainSubcircuit.postFlat},
		},
		Consistency: "the rules below, beside [all different](#all-different) by value (by domain under `:: domain`)",
		Algorithm: `Caseau and Laburthe, "Solving small TSPs with constraints" (ICLP 1997), ` +
			`and Francis and Stuckey, "Explaining circuit propagation" (Constraints 2014).`,
		Demons: []*fd.DemonType{circuitChainsType, circuitComponentsType},
	}
}

// Circuit requires successors to form one tour of the nodes 1..len(successors), in which node i is followed by successors[i-1].
func Circuit[T fd.Operand](successors []T) fd.Constraint {
	return posting.Define(circuitKind{distinct: counting.PostAllDifferent}.post, "circuit", fd.ListOf(successors))
}

// Subcircuit is like [Circuit], but a node that is its own successor stays out of the tour.
func Subcircuit[T fd.Operand](successors []T) fd.Constraint {
	return posting.Define(circuitKind{optional: true, distinct: counting.PostAllDifferent}.post, "subcircuit", fd.ListOf(successors))
}

// CircuitFrom is [Circuit] for a list whose nodes count from first.
func CircuitFrom(successors blocks.Term, first int64) fd.Constraint {
	return posting.Define(circuitKind{distinct: counting.PostAllDifferent}.postFlat, "demonscope_circuit", successors, blocks.Int(first))
}

// SubcircuitFrom is [Subcircuit] for a list whose nodes count from first.
func SubcircuitFrom(successors blocks.Term, first int64) fd.Constraint {
	return posting.Define(circuitKind{optional: true, distinct: counting.PostAllDifferent}.postFlat, "demonscope_subcircuit", successors, blocks.Int(first))
}

type circuitKind struct {
	optional bool // Nodes may stay out.
	// distinct keeps apart the variables of the term's first argument.
	distinct func(*fd.Posting)
}

func (k circuitKind) post(p *fd.Posting) { k.attach(p, 1) }

// postFlat takes the number of the first node as a second argument.
func (k circuitKind) postFlat(p *fd.Posting) { k.attach(p, posting.ReadValue(p, p.Arg(2).Term())) }

// postWithPredecessors takes the same tour backwards as a second argument.
func (k circuitKind) postWithPredecessors(p *fd.Posting) {
	attachAssignment(p)
	k.post(p)
}

func (k circuitKind) attach(p *fd.Posting, first int64) {
	g := circuitGraph{xs: p.Arg(1).Occurrences(), first: first, optional: k.optional}
	restrictToIndexes(p, g.xs, first, len(g.xs))
	if len(g.xs) <= 1 {
		return
	}
	chainWatch := fd.OnDom(g.xs...)
	if !k.optional {
		chainWatch = fd.OnVal(g.xs...)
		for node, x := range g.xs {
			p.Restrict(blocks.Values(g.value(int32(node))).Complement(), x)
		}
	}
	if p.Style() == posting.SWIStyle && !k.optional {
		counting.PostAllDistinct(p)
		checker := newCircuitComponents(g)
		checker.onlyChecks = true
		p.AttachWith(fd.EagerReasons, circuitComponentsType, checker, fd.OnDom(g.xs...))
		return
	}
	k.distinct(p)
	if p.OK() {
		p.AttachWith(fd.EagerReasons, circuitChainsType, newCircuitChains(p.Store(), g), chainWatch)
		p.AttachWith(fd.EagerReasons, circuitComponentsType, newCircuitComponents(g), fd.OnDom(g.xs...))
	}
}

// restrictToIndexes keeps xs among count values from first on.
func restrictToIndexes(p *fd.Posting, xs []fd.Occurrence, first int64, count int) {
	last := first + int64(count) - 1
	if last > blocks.MaxValue {
		p.Reject(fmt.Errorf("%w: the index %d lies beyond ±%d", fd.ErrOverflow, last, int64(blocks.MaxValue)))
	}
	p.Restrict(blocks.Interval(first, last), xs...)
}

// A circuitGraph has an arc from each node to each value of its variable. Nodes count from 0.
// No variable is repeated, since that fails at posting.
type circuitGraph struct {
	xs       []fd.Occurrence
	first    int64 // The value that stands for node 0.
	optional bool
}

const circuitNoNode = -1

func (g *circuitGraph) value(node int32) int64 { return g.first + int64(node) }

// successor needs a node whose variable is fixed.
func (g *circuitGraph) successor(s *fd.Store, node int32) int32 {
	return int32(s.Min(g.xs[node]) - g.first)
}

// required reports whether a node must be on the tour.
func (g *circuitGraph) required(s *fd.Store, node int32) bool {
	return !g.optional || !s.Contains(g.xs[node], g.value(node))
}

// leaveOut makes a node its own successor.
func (g *circuitGraph) leaveOut(s *fd.Store, node int32, method fd.Method) bool {
	return s.Fix(g.xs[node], g.value(node), method)
}
