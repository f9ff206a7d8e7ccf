// Package rewriting posts a constraint as inner constraints of the other
// families, which do the pruning and the explaining. It has no demon.
//
// It flattens nested expressions (flatten.go) and formulas (formula.go), so
// comparisons and connectives start here. It also has the constraints and
// options that only a Prolog library has a name for.
package rewriting
