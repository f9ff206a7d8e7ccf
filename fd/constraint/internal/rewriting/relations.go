package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// postMember posts element(List, Y).
func postMember(r rewriter) {
	xs, y := r.Arg(1).Occurrences(), operand(r.Arg(2))
	var union blocks.Set
	for _, x := range xs {
		union = r.Store().AppendDomain(union, x)
	}
	r.Post(arithmetic.In(y, blocks.Normalize(union)), func(because *fd.Because) {
		for _, x := range xs {
			because.In(r.Store().Domain(x), x)
		}
	})
	r.post(posting.Define(counting.PostCount, "count", y, r.Arg(1).Term(), blocks.Atom(string(posting.GreaterEqual)), blocks.Int(1)))
}

// postExtremumIndex returns how to post minimum_arg/2 or maximum_arg/2.
func postExtremumIndex(post func(*fd.Posting), functor string) func(rewriter) {
	return func(r rewriter) {
		xs, index, best := operands(r.Arg(1)), operand(r.Arg(2)), r.variable(functor)
		r.post(posting.Define(post, functor, best, blocks.List(xs...)), arithmetic.ElementDomain(index, xs, best))
		for i, x := range xs {
			r.post(Implies(Gt(index, i+1), Ne(x, best)))
		}
	}
}

func postIfThenElse(r rewriter) {
	condition := operand(r.Arg(1))
	r.post(arithmetic.In(condition, blocks.Interval(0, 1)))
	r.post(arithmetic.ElementDomain(r.valueOf(arithmetic.Sub(2, condition)), []blocks.Term{operand(r.Arg(2)), operand(r.Arg(3))}, operand(r.Arg(4))))
}

func postBoolChannel(r rewriter) {
	y, relation, offset := operand(r.Arg(2)), posting.ReadRelation(r.Arg(3)), posting.ReadValue(r.Posting, r.Arg(4).Term())
	for i, literal := range r.Arg(1).Items() {
		r.post(Iff(literal.Term(), compare(y, relation, offset+int64(i))))
	}
}

func postAllEqual(r rewriter) {
	r.post(posting.Define(sequence.PostChain, "chain", r.Arg(1).Term(), blocks.Atom(string(posting.Equal))))
}

func postReifiedAllEqual(r rewriter) {
	r.post(Iff(operand(r.Arg(2)), blocks.Compound("all_equal", r.Arg(1).Term())))
}

// postSymmetric returns how to post a permutation that is its own inverse.
func postSymmetric(consistency string) func(rewriter) {
	return func(r rewriter) {
		xs := r.Arg(1).Term()
		r.post(posting.Define(sequence.PostAssignment, "assignment", xs, xs, blocks.List(blocks.Compound("consistency", blocks.Atom(consistency)))))
	}
}

// postKeysorting gives each tuple its rank: one more than the number of tuples that a stable sort puts before it.
func postKeysorting(r rewriter) {
	tuples, keys := r.Arg(1).Items(), int64(1)
	var order []blocks.Term
	for _, option := range posting.OptionsAt(r.Posting, 3) {
		switch {
		case option.Term().Is("keys", 1):
			keys = option.Arg(1).Int()
		case option.Term().Is("permutation", 1):
			order = operandsOfLength(option.Arg(1), len(tuples))
		default:
			option.Reject("keys(Count) or permutation(List)")
		}
	}
	var xs, ys [][]blocks.Term
	for i, sorted := range posting.ItemsOfLength(r.Arg(2), len(tuples)) {
		width := len(tuples[0].Term().Args())
		xs, ys = append(xs, operandsOfLength(tuples[i], width)), append(ys, operandsOfLength(sorted, width))
		if keys < 1 || keys > int64(width) {
			tuples[i].Reject("a tuple with room for its keys, of which there is at least one")
		}
	}
	if !r.OK() || len(xs) == 0 {
		return
	}
	earlier := make([][]blocks.Term, len(xs))
	for i := range xs {
		for j := range i {
			inOrder := r.truthOf(lexFormula(r, xs[j][:keys], xs[i][:keys], posting.LessEqual))
			earlier[i], earlier[j] = append(earlier[i], inOrder), append(earlier[j], arithmetic.Sub(1, inOrder))
		}
	}
	var ranks []blocks.Term
	for i := range xs {
		ranks = append(ranks, r.variable("rank"))
		if len(order) == i {
			order = append(order, r.variable("origin"))
		}
		r.post(Sum(earlier[i], posting.Equal, arithmetic.Sub(ranks[i], 1)))
	}
	r.post(posting.Define(sequence.PostAssignment, "assignment", blocks.List(ranks...), blocks.List(order...)), posting.Define(sequence.PostChain, "chain", blocks.List(columnOf(ys, 0)...), blocks.Atom(string(posting.LessEqual))))
	for k := range xs[0] {
		for i := range xs {
			r.post(arithmetic.ElementDomain(order[i], columnOf(xs, k), ys[i][k]), arithmetic.ElementDomain(ranks[i], columnOf(ys, k), xs[i][k]))
		}
	}
}

// lexFormula compares two lists of one length by Less or LessEqual.
func lexFormula(r rewriter, xs, ys []blocks.Term, relation posting.Relation) blocks.Term {
	if len(xs) == 0 {
		return compare(0, relation, 0).Term
	}
	last := len(xs) - 1
	formula := compare(xs[last], relation, ys[last]).Term
	for i, x := range slices.Backward(xs[:last]) {
		formula = Lt(x, arithmetic.Add(ys[i], r.truthOf(formula))).Term
	}
	return formula
}

func postNetworkFlow(r rewriter) {
	nodes := records(r.Arg(1), "node", 2, "node(Id,Balance)")
	outflows := map[string][]blocks.Term{}
	for _, node := range nodes {
		id := node.Arg(1).Term().String()
		if _, taken := outflows[id]; taken {
			node.Reject("a node with an identifier of its own")
		}
		outflows[id] = nil
	}
	var costs []blocks.Term
	for _, arc := range records(r.Arg(2), "arc", 4, "arc(From,To,Weight,Flow)") {
		flow := operand(arc.Arg(4))
		for k, share := range []blocks.Term{flow, arithmetic.Neg(flow)} {
			id := arc.Arg(k + 1).Term().String()
			if _, known := outflows[id]; !known {
				arc.Arg(k + 1).Reject("the identifier of a node")
			}
			outflows[id] = append(outflows[id], share)
		}
		costs = append(costs, arithmetic.Mul(operand(arc.Arg(3)), flow))
		r.post(Ge(flow, 0))
	}
	for _, node := range nodes {
		r.post(Sum(outflows[node.Arg(1).Term().String()], posting.Equal, operand(node.Arg(2))))
	}
	for _, option := range posting.OptionsAt(r.Posting, 3) {
		if !option.Term().Is("cost", 1) {
			option.Reject("cost(Cost)")
		}
		r.post(Sum(costs, posting.Equal, operand(option.Arg(1))))
	}
}

// postSorting posts sorting(Xs, Places, Ys).
func postSorting(r rewriter) {
	xs := operands(r.Arg(1))
	places, ys := operandsOfLength(r.Arg(2), len(xs)), operandsOfLength(r.Arg(3), len(xs))
	if !r.OK() {
		return
	}
	sequence.AttachOrderStatistics(r.Posting, r.Arg(1).Occurrences(), r.Arg(3).Occurrences())
	r.post(posting.Define(sequence.PostChain, "chain", blocks.List(ys...), blocks.Atom(string(posting.LessEqual))))
	for i, x := range xs {
		r.post(arithmetic.ElementDomain(places[i], ys, x))
	}
	r.post(counting.AllDistinct(places))
}
