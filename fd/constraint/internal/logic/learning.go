package logic

// The clauses that stand in for this package's demons in a search that learns.

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

func (l Literal) forClause() fd.Literal {
	return fd.Literal{X: l.x, Relation: fd.NotEqual, Value: int64(l.falseAt)}
}

func appendForClause(clause []fd.Literal, literals ...Literal) []fd.Literal {
	for _, l := range literals {
		clause = append(clause, l.forClause())
	}
	return clause
}

func (d *clause) Clauses(_ *fd.Store, add func(...fd.Literal)) bool {
	add(appendForClause(appendForClause(make([]fd.Literal, 0, 2+len(d.rest)), d.watched[:]...), d.rest...)...)
	return true
}

func (d *disjunction) Clauses(_ *fd.Store, add func(...fd.Literal)) bool {
	clause := make([]fd.Literal, 0, 2+len(d.literals))
	for _, l := range d.literals {
		add(appendForClause(clause, l.negated(), d.truth)...)
	}
	if !d.oneWay {
		add(appendForClause(appendForClause(clause, d.truth.negated()), d.literals...)...)
	}
	return true
}

func (d *gate) Clauses(_ *fd.Store, add func(...fd.Literal)) bool {
	addPrimeClauses(d.xs, d.allowed&d.possible, add)
	return true
}

// AddTruthTable adds the clauses of a relation of two integers and perhaps a truth, and reports whether all are Booleans.
func AddTruthTable(s *fd.Store, xs []fd.Occurrence, holds func(row [3]int64) bool, add func(...fd.Literal)) bool {
	if slices.ContainsFunc(xs, func(x fd.Occurrence) bool { return !IsBoolean(s, x) }) {
		return false
	}
	var allowed rowSet
	for row := range int64(8) {
		if holds([3]int64{row & 1, row >> 1 & 1, row >> 2}) {
			allowed |= 1 << row
		}
	}
	// A variable that a clause leaves out must still be a Boolean. Those literals are false at the root, and show only in explanations.
	addPrimeClauses(xs, allowed, func(clause ...fd.Literal) {
		for _, x := range xs[:2] {
			if !slices.ContainsFunc(clause, func(l fd.Literal) bool { return l.X == x }) {
				clause = append(clause, fd.Literal{X: x, Relation: fd.AtMost, Value: -1}, fd.Literal{X: x, Relation: fd.AtLeast, Value: 2})
			}
		}
		add(clause...)
	})
	return true
}

// addPrimeClauses forbids each partial assignment that no allowed row has, unless a part of it is forbidden too.
func addPrimeClauses(xs []fd.Occurrence, allowed rowSet, add func(...fd.Literal)) {
	forbidden := func(assigned, values int) bool {
		rows := allowed
		for i := range xs {
			if assigned>>i&1 != 0 {
				rows &= rowsWhere(i, int64(values>>i&1))
			}
		}
		return rows == 0
	}
	clause := make([]fd.Literal, 0, len(xs))
	for assigned := 1; assigned < 1<<len(xs); assigned++ {
		for values := range 1 << len(xs) {
			prime := values&^assigned == 0 && forbidden(assigned, values)
			clause = clause[:0]
			for i := 0; prime && i < len(xs); i++ {
				if assigned>>i&1 != 0 {
					prime, clause = !forbidden(assigned&^(1<<i), values), append(clause, fd.Literal{X: xs[i], Relation: fd.NotEqual, Value: int64(values >> i & 1)})
				}
			}
			if prime {
				add(clause...)
			}
		}
	}
}
