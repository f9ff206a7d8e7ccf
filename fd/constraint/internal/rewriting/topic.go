package rewriting

import (
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/scheduling"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// RewrittenTopic has the names and the manual entry of rewritten constraints.
func RewrittenTopic() posting.Topic {
	return posting.Topic{
		Title:        "Rewritten constraints",
		Constructors: "AllOf AnyOf Element0 Circuit0 Subcircuit0 Inverse0 NoOverlap NoOverlapWithSetups CumulativeTasks Soft Named",
		Definitions: []posting.Definition{
			{Functor: string(posting.Equal), Arity: 2, Post: postComparison},
			{Functor: string(posting.NotEqual), Arity: 2, Post: postComparison},
			{Functor: string(posting.Less), Arity: 2, Post: postComparison},
			{Functor: string(posting.LessEqual), Arity: 2, Post: postComparison},
			{Functor: string(posting.Greater), Arity: 2, Post: postComparison},
			{Functor: string(posting.GreaterEqual), Arity: 2, Post: postComparison},
			{Functor: "sum", Arity: 3, Post: postComparison},
			{Functor: "scalar_product", Arity: 4, Post: postComparison},
			{Functor: logic.Equivalence, Arity: 2, Post: postFormula},
			{Functor: logic.Implication, Arity: 2, Post: postFormula},
			{Functor: logic.ConverseImplication, Arity: 2, Post: postFormula},
			{Functor: logic.Disjunction, Arity: 2, Post: postFormula},
			{Functor: logic.Conjunction, Arity: 2, Post: postFormula},
			{Functor: logic.ExclusiveOr, Arity: 2, Post: postFormula},
			{Functor: logic.Negation, Arity: 1, Post: postFormula},
			{Functor: "all_different", Arity: 2, Post: withSideOptions(counting.PostAllDifferentWithOptions(posting.ByValue), permutationOptions()...)},
			{Functor: "all_distinct", Arity: 2, Post: withSideOptions(counting.PostAllDifferentWithOptions(posting.ByDomain), permutationOptions()...)},
			{Functor: "global_cardinality", Arity: 3, Post: postCardinalityWithOptions},
			{Functor: "scalar_product", Arity: 5, Post: rewriting(postScalarProductWithOptions)},
			{Functor: "scalar_product_reif", Arity: 5, Post: rewriting(postReifiedScalarProduct)},
			{Functor: "scalar_product_reif", Arity: 6, Post: rewriting(postReifiedScalarProduct)},
			{Functor: "smt", Arity: 1, Post: rewriting(func(r rewriter) { r.require(r.Arg(1).Term()) })},
			{Functor: "if_then_else", Arity: 4, Post: rewriting(postIfThenElse)},
			{Functor: "bool_channel", Arity: 4, Post: rewriting(postBoolChannel)},
			{Functor: "element", Arity: 2, Post: rewriting(postMember)},
			{Functor: "minimum_arg", Arity: 2, Post: rewriting(postExtremumIndex(arithmetic.PostMinimum, "minimum"))},
			{Functor: "maximum_arg", Arity: 2, Post: rewriting(postExtremumIndex(arithmetic.PostMaximum, "maximum"))},
			{Functor: "all_equal", Arity: 1, Post: rewriting(postAllEqual)},
			{Functor: "all_equal_reif", Arity: 2, Post: rewriting(postReifiedAllEqual)},
			{Functor: "symmetric_all_different", Arity: 1, Post: rewriting(postSymmetric("value"))},
			{Functor: "symmetric_all_distinct", Arity: 1, Post: rewriting(postSymmetric("domain"))},
			{Functor: "sorting", Arity: 3, Post: rewriting(postSorting)},
			{Functor: "keysorting", Arity: 2, Post: rewriting(postKeysorting)},
			{Functor: "keysorting", Arity: 3, Post: rewriting(postKeysorting)},
			{Functor: "regular", Arity: 2, Post: rewriting(postRegularExpression)},
			{Functor: "network_flow", Arity: 2, Post: rewriting(postNetworkFlow)},
			{Functor: "network_flow", Arity: 3, Post: rewriting(postNetworkFlow)},
			{Functor: "cumulatives", Arity: 2, Post: rewriting(postCumulatives)},
			{Functor: "cumulatives", Arity: 3, Post: rewriting(postCumulatives)},
			{Functor: "multi_cumulative", Arity: 2, Post: rewriting(postMultiCumulative)},
			{Functor: "multi_cumulative", Arity: 3, Post: rewriting(postMultiCumulative)},
			{Functor: "geost", Arity: 2, Post: rewriting(postGeost)},
			{Functor: "geost", Arity: 3, Post: rewriting(postGeost)},
			{Functor: "cumulative", Arity: 1, Post: rewriting(postCumulativeTasks)},
			{Functor: "cumulative", Arity: 2, Post: rewriting(postCumulativeTasks)},
			{Functor: "disjoint1", Arity: 2, Post: withSpacing(scheduling.PostDisjoint1, 1)},
			{Functor: "disjoint2", Arity: 2, Post: withSpacing(scheduling.PostDisjoint2, 2)},
			{Functor: "diffn", Arity: 1, Post: withManyDimensions(scheduling.PostDiffnBoxes)},
			{Functor: "diffn", Arity: 2, Post: withManyDimensions(scheduling.PostDiffnBoxes)},
			{Functor: "assignment", Arity: 3, Post: withSideOptions(sequence.PostAssignment, permutationOptions()[1:]...)},
			{Functor: "lex_chain", Arity: 2, Post: withSideOptions(sequence.PostLexChain, sideOption{"among", 3, postAmongInEachVector})},
		},
		Consistency: "that of the inner constraints",
		Algorithm:   "Posting rewrites each to the constraints above. [library(clpfd)](clpfd.md) says to which.",
	}
}
