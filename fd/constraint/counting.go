package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

func countingTopics() []posting.Topic {
	return []posting.Topic{
		counting.AllDifferentTopic(),
		counting.CountTopic(),
		counting.CardinalityTopic(),
		counting.NValueTopic(),
	}
}

// AllDifferent requires xs to take different values. It prunes as pairwise
// disequalities would: cheaply, and only once a variable is fixed.
func AllDifferent[T fd.Operand](xs []T) fd.Constraint {
	return ofExpressions(counting.AllDifferent(xs))
}

// AllDifferentBounds requires xs to take different values. It prunes as
// [AllDifferent] does, and also moves bounds out of Hall intervals, by
// López-Ortiz, Quimper, Tromp and van Beek, "A fast and simple algorithm for
// bounds consistency of the alldifferent constraint" (IJCAI 2003).
func AllDifferentBounds[T fd.Operand](xs []T) fd.Constraint {
	return rewriting.OfExpressions(counting.AllDifferentBounds(xs), fd.ListOf(xs))
}

// AllDistinct requires xs to take different values. It removes every value that
// is in no solution, by Régin, "A filtering algorithm for constraints of
// difference in CSPs" (AAAI 1994).
func AllDistinct[T fd.Operand](xs []T) fd.Constraint {
	return ofExpressions(counting.AllDistinct(xs))
}

// AllDistinctExcept requires xs to take different values, except that any number
// of them may take those of except. It prunes as [AllDistinct] does: a variable
// that can still take such a value is simply in no Hall set.
func AllDistinctExcept[T fd.Operand](xs []T, except blocks.Set) fd.Constraint {
	return rewriting.OfExpressions(counting.AllDistinctExcept(xs, except), fd.ListOf(xs))
}

// Count compares the number of xs that equal value with limit. Once value is
// fixed, it prunes as [Among] does.
func Count[V, X, L fd.Operand](value V, xs []X, relation Relation, limit L) fd.Constraint {
	return rewriting.OfExpressions(counting.Count(value, xs, posting.Relation(relation), limit), fd.TermOf(value), fd.ListOf(xs), fd.TermOf(limit))
}

// Among requires exactly n of xs to take a value of set. It removes every value
// that is in no solution, by Bessiere, Hebrard, Hnich, Kiziltan and Walsh,
// "Among, common and disjoint constraints" (2005).
func Among[N, X fd.Operand](n N, xs []X, set blocks.Set) fd.Constraint {
	return rewriting.OfExpressions(counting.Among(n, xs, set), fd.TermOf(n), fd.ListOf(xs))
}

// GlobalCardinality requires each of xs to take one of values, which must all
// differ, and counts[i] of them to take values[i]. It removes from xs every value
// that the bounds of the counts rule out, by Régin, "Generalized arc consistency
// for global cardinality constraint" (AAAI 1996).
func GlobalCardinality[X fd.Operand, V int | int64, C fd.Operand](xs []X, values []V, counts []C) fd.Constraint {
	return rewriting.OfExpressions(counting.GlobalCardinality(xs, values, counts), fd.ListOf(xs), fd.ListOf(counts))
}

// NValue requires xs to take exactly n different values. Full consistency is
// NP-hard, so it treats "at most n" and "at least n" apart, after Beldiceanu,
// "Pruning for the minimum constraint family and for the number of distinct
// values constraint family" (CP 2001), and Bessiere, Hebrard, Hnich, Kiziltan and
// Walsh, "Filtering algorithms for the NValue constraint" (Constraints, 2006).
func NValue[N, X fd.Operand](n N, xs []X) fd.Constraint {
	return ofExpressions(counting.NValue(n, xs))
}
