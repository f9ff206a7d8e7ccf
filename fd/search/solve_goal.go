package search

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// MinimizeExpr is [Minimize] for an expression, such as constraint.Add(distance, constraint.Mul(100, vans)).
// While the search lasts, the store has a variable named objective that equals it.
func MinimizeExpr[T fd.Operand](expression T) Option { return aimAt(fd.TermOf(expression), Up) }

// MaximizeExpr is [MinimizeExpr] for the highest value.
func MaximizeExpr[T fd.Operand](expression T) Option { return aimAt(fd.TermOf(expression), Down) }

func aimAt(expression blocks.Term, bestFirst Order) Option {
	return optionFunc(func(s *Search) { s.objective, s.goal = nil, &goal{expression: expression, bestFirst: bestFirst} })
}

// A goal is an objective as a term, so that it fits any copy of the store.
type goal struct {
	expression blocks.Term
	bestFirst  Order
	penalized  bool // The store's penalties make it worse.
}

// wholeGoal returns what [Solve] optimises, or nil.
func (s *Search) wholeGoal() *goal {
	g := goal{}
	for range s.store.Penalties() {
		g.penalized = true
		break
	}
	switch {
	case s.objective != nil:
		g.expression, g.bestFirst = s.objective.x.Term(), s.objective.bestFirst
	case s.goal != nil:
		g.expression, g.bestFirst = s.goal.expression, s.goal.bestFirst
	case !g.penalized:
		return nil
	}
	return &g
}

// pursue makes a goal, if there is one, the objective.
func (s *Search) pursue(g *goal) {
	if g != nil {
		s.objective, s.goal = &objective{x: g.variableIn(s.store, s.origin), bestFirst: g.bestFirst}, nil
	}
}

// variableIn returns a variable that equals the goal. It makes one unless the goal is a variable already.
func (g *goal) variableIn(store *fd.Store, origin blocks.Origin) fd.Var {
	if x, isVariable := store.VarOf(g.expression); isVariable && !g.penalized {
		return x
	}
	x := store.NewVar("objective")
	definition := constraint.Eq(x, g.expression)
	if g.penalized {
		definition = withPenalties(x.Term(), *g)
	}
	definition.Origin = origin
	store.Post(definition)
	return x
}

// withPenalties looks the penalties up while it is posted, since each copy of the store has variables of its own for them.
func withPenalties(total blocks.Term, g goal) fd.Constraint {
	sign := int64(1)
	if g.bestFirst == Down {
		sign = -1
	}
	return fd.Constraint{Term: blocks.Compound("with_penalties", total, g.expression), Post: func(p *fd.Posting) {
		weights, addends := []int64{1}, []blocks.Term{g.expression}
		for penalty := range p.Store().Penalties() {
			weights, addends = append(weights, sign*penalty.Weight), append(addends, penalty.Broken.Term())
		}
		p.Post(constraint.ScalarProduct(weights, addends, constraint.Equal, total), nil)
	}}
}
