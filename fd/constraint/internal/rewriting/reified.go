package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// globalFormula returns a formula that holds exactly when a global constraint does, if that one can be reified.
func globalFormula(r rewriter, global fd.Subterm) (formula blocks.Term, known bool) {
	switch t := global.Term(); {
	case t.Is("tuples_in", 2), t.Is("table", 2), t.Is("table", 3):
		return tableFormula(r, global.Arg(1), global.Arg(2)), true
	case isListConnective(t) && t.Name() == anyOf:
		return r.some(t.Args()[0].Args()...), true
	case isListConnective(t):
		return r.all(t.Args()[0].Args()...), true
	case t.Is("all_different", 1), t.Is("all_distinct", 1):
		xs := operands(global.Arg(1))
		var pairs []blocks.Term
		for i, x := range xs {
			pairs = append(pairs, mapTerms(xs[:i], func(y blocks.Term) blocks.Term { return Ne(y, x).Term })...)
		}
		return r.all(pairs...), true
	case t.Is("all_equal", 1):
		return chainFormula(r, global.Arg(1), posting.Equal), true
	case t.Is("increasing", 1):
		return chainFormula(r, global.Arg(1), posting.LessEqual), true
	case t.Is("decreasing", 1):
		return chainFormula(r, global.Arg(1), posting.GreaterEqual), true
	case t.Is("chain", 2):
		return chainFormula(r, global.Arg(1), posting.ReadRelation(global.Arg(2))), true
	case t.Is("element", 3), t.Is("element0", 3):
		first := 1
		if t.Name() == "element0" {
			first = 0
		}
		index, y := operand(global.Arg(1)), operand(global.Arg(3))
		var cases []blocks.Term
		for i, entry := range operands(global.Arg(2)) {
			cases = append(cases, And(Eq(index, first+i), Eq(y, entry)).Term)
		}
		return r.some(cases...), true
	case t.Is("element", 2):
		y := operand(global.Arg(2))
		return r.some(mapTerms(operands(global.Arg(1)), func(x blocks.Term) blocks.Term { return Eq(y, x).Term })...), true
	case t.Is("count", 4):
		count := r.variable("count")
		r.post(posting.Define(counting.PostCount, "count", t.Args()[0], t.Args()[1], blocks.Atom(string(posting.Equal)), count))
		return compare(count, posting.ReadRelation(global.Arg(3)), operand(global.Arg(4))).Term, true
	case t.Is("minimum", 2):
		return resultFormula(r, global, arithmetic.PostMinimum), true
	case t.Is("maximum", 2):
		return resultFormula(r, global, arithmetic.PostMaximum), true
	case t.Is("nvalue", 2):
		return resultFormula(r, global, counting.PostNValue), true
	}
	return blocks.Term{}, false
}

// resultFormula takes a constraint whose first argument is a function of the list in its second.
func resultFormula(r rewriter, global fd.Subterm, post func(*fd.Posting)) blocks.Term {
	name := global.Term().Name()
	if len(operands(global.Arg(2))) == 0 && name != "nvalue" {
		return blocks.Int(0)
	}
	result := r.variable(name)
	r.post(posting.Define(post, name, result, global.Arg(2).Term()))
	return Eq(operand(global.Arg(1)), result).Term
}

func chainFormula(r rewriter, list fd.Subterm, relation posting.Relation) blocks.Term {
	xs := operands(list)
	var links []blocks.Term
	for i := 1; i < len(xs); i++ {
		links = append(links, compare(xs[i-1], relation, xs[i]).Term)
	}
	return r.all(links...)
}

func tableFormula(r rewriter, tuples, rows fd.Subterm) blocks.Term {
	return r.all(mapTerms(tuples.Items(), func(tuple fd.Subterm) blocks.Term {
		xs, truths := operands(tuple), map[string]blocks.Term{}
		return r.some(mapTerms(rows.Items(), func(row fd.Subterm) blocks.Term {
			var matches []blocks.Term
			for k, entry := range posting.ItemsOfLength(row, len(xs)) {
				match := arithmetic.In(xs[k], arithmetic.ReadDomain(r.Posting, entry)).Term
				if _, known := truths[match.String()]; !known {
					truths[match.String()] = r.truthOf(match)
				}
				matches = append(matches, truths[match.String()])
			}
			return r.all(matches...)
		})...)
	})...)
}

// extended introduces a variable for an expression that only one dialect has, and reports whether t is one.
func (f *flattener) extended(t blocks.Term) (value blocks.Term, known bool) {
	r := rewriter{f.posting}
	argument := func(i int) blocks.Term { return f.atomic(f.linear(t.Args()[i]).term) }
	// defined requires a condition, or under reification makes it a guard. It returns its truth.
	defined := func(condition fd.Constraint) blocks.Term {
		if f.reified {
			return f.guard(condition.Term)
		}
		r.post(condition)
		return blocks.Int(1)
	}
	switch {
	case isComparison(t) || logic.IsConnective(t) || isListConnective(t) || arithmetic.IsMembership(t):
		return f.truthOf(t), true
	case t.Is(`\`, 1):
		return f.variableFor(arithmetic.Sub(-1, argument(0)), t), true
	case t.Is("rdiv", 2):
		x, y := argument(0), argument(1)
		defined(Eq(arithmetic.Rem(x, y), 0))
		return f.variableFor(f.primitive(arithmetic.Quo(x, y)), t), true
	case t.Is("if_then_else", 3):
		condition, then, otherwise := argument(0), argument(1), argument(2)
		defined(arithmetic.In(condition, blocks.Interval(0, 1)))
		value = f.introduce(t)
		r.post(posting.Define(rewriting(postIfThenElse), t.Name(), f.truthOf(Eq(condition, 1).Term), then, otherwise, value))
		return value, true
	case arithmetic.BitFunctionOf(t) != nil:
		args := []blocks.Term{argument(0)}
		if len(t.Args()) == 2 {
			args = append(args, argument(1))
		} else if least := arithmetic.LeastOperandOf(t); defined(Ge(args[0], least)).Kind() == blocks.VarTerm {
			args[0] = f.variableFor(arithmetic.Max(args[0], least), args[0])
		}
		value = f.introduce(t)
		r.post(posting.Define(arithmetic.PostBitFunction, string(posting.Equal), value, blocks.Compound(t.Name(), args...)))
		return value, true
	}
	return t, false
}
