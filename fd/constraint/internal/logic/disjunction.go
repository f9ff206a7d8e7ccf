package logic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

var disjunctionType = &fd.DemonType{Name: "reified_clause", Cost: fd.Cheap, Methods: []fd.Rule{
	lastLiteral:     lastLiteralRule,
	someLiteralTrue: {Name: "true_literal", Sentence: "One true literal makes a disjunction true, and one false literal makes a conjunction false."},
	noLiteralTrue:   {Name: "all_literals", Sentence: "A disjunction of false literals is false, and a conjunction of true ones is true."},
	denyLiterals:    {Name: "fix_literals", Sentence: "The literals of a false disjunction are all false, and those of a true conjunction all true."},
}}

// PostBoolOr posts SICStus Prolog's bool_or(Literals, Truth).
func PostBoolOr(p *fd.Posting) {
	attachDisjunction(p, readLiterals(p, p.Arg(1)), readLiteral(p, p.Arg(2)))
}

// PostBoolAnd posts SICStus Prolog's bool_and(Literals, Truth).
func PostBoolAnd(p *fd.Posting) {
	attachDisjunction(p, negations(readLiterals(p, p.Arg(1))), readLiteral(p, p.Arg(2)).negated())
}

// maxScannedLiterals is the longest disjunction that is cheaper to scan than to watch.
const maxScannedLiterals = 6

// attachDisjunction makes truth true exactly when one of literals is.
func attachDisjunction(p *fd.Posting, literals []Literal, truth Literal) {
	if !p.OK() {
		return
	}
	literals = withoutRepeats(literals)
	isTrue := truth.truth(p.Store()) == knownTrue
	if !isTrue && len(literals) <= maxScannedLiterals {
		p.AttachWith(fd.LazyReasons, disjunctionType, &disjunction{literals: literals, truth: truth}, fd.OnVal(literalOccurrences(literals)...), fd.OnVal(truth.x))
		return
	}
	if !isTrue {
		attachImplications(p, literals, truth)
	}
	AttachClause(p, append([]Literal{truth.negated()}, literals...))
}

// attachImplications makes truth true if one of literals is.
func attachImplications(p *fd.Posting, literals []Literal, truth Literal) {
	watches := watchesOnFalse(append(negations(literals), truth))
	p.AttachWith(fd.LazyReasons, disjunctionType, &disjunction{literals: literals, truth: truth, oneWay: true}, watches[:]...)
}

type disjunction struct {
	literals []Literal
	truth    Literal
	oneWay   bool // The truth may be true although no literal is.
}

func (d *disjunction) Filter(s *fd.Store) fd.Result {
	open, last := 0, 0
	for i, l := range d.literals {
		switch l.truth(s) {
		case knownTrue:
			return posting.EntailIf(d.truth.makeTrue(s, someLiteralTrue.With(i)))
		case undecided:
			open, last = open+1, i
		}
	}
	switch truth := d.truth.truth(s); {
	case truth == knownFalse:
		for _, l := range d.literals {
			if !l.negated().makeTrue(s, denyLiterals) {
				return fd.Fail
			}
		}
		return fd.Entail
	case d.oneWay:
		return posting.EntailOrDelay(open == 0 || truth == knownTrue)
	case open == 0:
		return posting.EntailIf(d.truth.negated().makeTrue(s, noLiteralTrue))
	case open == 1 && truth == knownTrue:
		return posting.EntailIf(d.literals[last].makeTrue(s, lastLiteral))
	}
	return fd.Delay
}

func (d *disjunction) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == someLiteralTrue {
		d.literals[action.Payload].cite(s, because)
		return
	}
	if action.Method != noLiteralTrue {
		d.truth.cite(s, because)
	}
	for _, l := range d.literals {
		if action.Method != denyLiterals && l.truth(s) == knownFalse {
			l.cite(s, because)
		}
	}
}
