package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// A rewriter posts a constraint as inner ones, which do the pruning and the explaining.
// Each variable that it introduces is fixed once the constraint's own are, so a search need not know of it.
type rewriter struct{ *fd.Posting }

func rewriting(post func(rewriter)) func(*fd.Posting) {
	return func(p *fd.Posting) { post(rewriter{p}) }
}

func (r rewriter) post(constraints ...fd.Constraint) {
	for _, c := range constraints {
		r.Post(c, nil)
	}
}

func (r rewriter) require(formula blocks.Term) { postTrue(r.Posting, formula) }

func (r rewriter) variable(name string) blocks.Term { return r.Store().NewVar("{" + name + "}").Term() }

// valueOf returns a variable or an integer that equals an expression.
func (r rewriter) valueOf(expression blocks.Term) blocks.Term {
	if posting.IsAtomic(expression) {
		return expression
	}
	return (&flattener{posting: r.Posting}).variableFor(expression, expression)
}

func (r rewriter) truthOf(formula blocks.Term) blocks.Term {
	if posting.IsAtomic(formula) {
		return formula
	}
	return (&flattener{posting: r.Posting}).truthOf(formula)
}

// all returns the truth of a conjunction, and some that of a disjunction.
func (r rewriter) all(formulas ...blocks.Term) blocks.Term {
	return r.join(logic.PostBoolAnd, "bool_and", formulas)
}

func (r rewriter) some(formulas ...blocks.Term) blocks.Term {
	return r.join(logic.PostBoolOr, "bool_or", formulas)
}

func (r rewriter) join(post func(*fd.Posting), functor string, formulas []blocks.Term) blocks.Term {
	truths := mapTerms(formulas, r.truthOf)
	if len(truths) == 1 {
		return truths[0]
	}
	truth := r.variable(functor)
	r.post(posting.Define(post, functor, blocks.List(truths...), truth))
	return truth
}

// lookUp returns a variable that equals the entry at an index, counted from 1.
func (r rewriter) lookUp(name string, index blocks.Term, entries []blocks.Term) blocks.Term {
	entry := r.variable(name)
	r.post(arithmetic.ElementDomain(index, entries, entry))
	return entry
}

func mapTerms[T any](items []T, f func(T) blocks.Term) []blocks.Term {
	terms := make([]blocks.Term, len(items))
	for i, item := range items {
		terms[i] = f(item)
	}
	return terms
}

func columnOf(rows [][]blocks.Term, k int) []blocks.Term {
	return mapTerms(rows, func(row []blocks.Term) blocks.Term { return row[k] })
}

// operand checks that t is a variable or an integer.
func operand(t fd.Subterm) blocks.Term {
	t.Occurrence()
	return t.Term()
}

func operands(list fd.Subterm) []blocks.Term { return mapTerms(list.Items(), operand) }

func operandsOfLength(list fd.Subterm, length int) []blocks.Term {
	return mapTerms(posting.ItemsOfLength(list, length), operand)
}

// records returns the items of a list, or none unless all have the functor and the arity of example.
func records(list fd.Subterm, functor string, arity int, example string) []fd.Subterm {
	items := list.Items()
	for _, item := range items {
		if !item.Term().Is(functor, arity) {
			item.Reject(example)
			return nil
		}
	}
	return items
}

// A sideOption is an option, the last argument's item, that adds a constraint of its own.
type sideOption struct {
	functor string
	arity   int
	post    func(r rewriter, option fd.Subterm)
}

// withSideOptions posts a constraint without such options, and then what they add.
func withSideOptions(post func(*fd.Posting), sides ...sideOption) func(*fd.Posting) {
	return func(p *fd.Posting) {
		term := p.Term().Term()
		args, last := slices.Clone(term.Args()), len(term.Args())-1
		var others []blocks.Term
		var additions []func()
		for _, option := range p.Arg(last + 1).Items() {
			if i := slices.IndexFunc(sides, func(side sideOption) bool { return option.Term().Is(side.functor, side.arity) }); i >= 0 {
				additions = append(additions, func() { sides[i].post(rewriter{p}, option) })
			} else {
				others = append(others, option.Term())
			}
		}
		if additions == nil {
			post(p)
			return
		}
		args[last] = blocks.List(others...)
		p.Post(posting.Define(post, term.Name(), args...), nil)
		for _, add := range additions {
			if p.OK() {
				add()
			}
		}
	}
}
