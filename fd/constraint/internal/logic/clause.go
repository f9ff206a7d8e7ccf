package logic

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Clause requires one of positive to be 1, or one of negative to be 0.
func Clause[T fd.Operand](positive, negative []T) fd.Constraint {
	literals := slices.Clone(fd.ListOf(positive).Args())
	for _, x := range negative {
		literals = append(literals, blocks.Compound(Negation, fd.TermOf(x)))
	}
	return posting.Define(PostBoolOr, "bool_or", blocks.List(literals...), blocks.Int(1))
}

const (
	lastLiteral fd.Method = iota
	someLiteralTrue
	noLiteralTrue
	denyLiterals
)

var lastLiteralRule = fd.Rule{Name: "last_literal", Sentence: "When all literals of a clause but one are false, that one is true."}

var clauseType = &fd.DemonType{Name: "clause", Cost: fd.Cheap, Methods: []fd.Rule{lastLiteral: lastLiteralRule}}

// AttachClause requires one of literals to be true. It reorders them.
func AttachClause(p *fd.Posting, literals []Literal) {
	if !p.OK() {
		return
	}
	s := p.Store()
	literals, holds := simplifyClause(s, literals)
	switch {
	case holds:
		return
	case len(literals) == 0:
		p.Fail()
		return
	case len(literals) == 1:
		p.Restrict(blocks.Values(int64(1-literals[0].falseAt)), literals[0].x)
		return
	}
	// Those that are false already stay so, and are kept only to be cited.
	live := 0
	for i, l := range literals {
		if l.truth(s) == undecided {
			literals[i], literals[live] = literals[live], l
			live++
		}
	}
	first, second := literals[0].onFalse([]fd.Occurrence{literals[0].x}), literals[1].onFalse([]fd.Occurrence{literals[1].x})
	if live <= 2 {
		p.AttachWith(fd.LazyReasons, clauseType, &clause{[2]Literal(literals), literals[2:]}, first, second)
		return
	}
	spare := watchesOnFalse(literals[2:live])
	d := &watchedClause{clause: clause{[2]Literal(literals), literals[2:]}, spares: int32(live - 2)}
	p.AttachWith(fd.LazyReasons, clauseType, d, first, second, spare[0].Spare(), spare[1].Spare())
}

// withoutRepeats puts the literals of one variable side by side, each once.
func withoutRepeats(literals []Literal) []Literal {
	slices.SortStableFunc(literals, func(a, b Literal) int {
		return cmp.Or(cmp.Compare(a.x.Index(), b.x.Index()), cmp.Compare(a.falseAt, b.falseAt))
	})
	return slices.CompactFunc(literals, func(a, b Literal) bool { return a.x.Same(b.x) && a.falseAt == b.falseAt })
}

// simplifyClause drops constants and repeats, and reports whether the clause holds already.
func simplifyClause(s *fd.Store, literals []Literal) (kept []Literal, holds bool) {
	literals = withoutRepeats(literals)
	for i, l := range literals {
		if l.truth(s) == knownTrue || i > 0 && literals[i-1].x.Same(l.x) {
			return nil, true
		}
	}
	return slices.DeleteFunc(literals, func(l Literal) bool { return s.Constant(l.x) }), false
}

// A clause is woken only when all of its rest is false.
type clause struct {
	watched [2]Literal
	rest    []Literal
}

func (d *clause) Filter(s *fd.Store) fd.Result {
	switch first, second := d.watched[0].truth(s), d.watched[1].truth(s); {
	case first == knownTrue || second == knownTrue:
		return fd.Entail
	case second == knownFalse:
		return posting.EntailIf(d.watched[0].makeTrue(s, lastLiteral))
	case first == knownFalse:
		return posting.EntailIf(d.watched[1].makeTrue(s, lastLiteral))
	}
	return fd.Delay
}

func (d *clause) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	for _, l := range slices.Concat(d.watched[:], d.rest) {
		if !l.x.Same(action.Targets[0]) {
			l.cite(s, because)
		}
	}
}

// A watchedClause keeps its two watches on literals that are not false, after
// Moskewicz and others, "Chaff: engineering an efficient SAT solver" (DAC 2001).
// Its search goes round in a circle, which Gent (JAIR 2013) shows to be optimal.
type watchedClause struct {
	clause
	spares, cursor int32
}

func (d *watchedClause) Advise(s *fd.Store, index int) bool {
	if d.watched[1-index].truth(s) == knownTrue {
		return false
	}
	spares := d.rest[:d.spares]
	for range spares {
		if d.cursor++; d.cursor >= d.spares {
			d.cursor = 0
		}
		if l := spares[d.cursor]; l.truth(s) != knownFalse {
			spares[d.cursor], d.watched[index] = d.watched[index], l
			s.MoveWatch(l.onFalse([]fd.Occurrence{l.x}))
			return false
		}
	}
	return true
}
