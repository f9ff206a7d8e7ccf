package logic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const completeParity fd.Method = 0

var parityType = &fd.DemonType{Name: "parity", Cost: fd.Linear, Methods: []fd.Rule{
	completeParity: {Name: "complete_parity", Sentence: "The last free literal must give the number of true ones the right parity."},
}}

// postBoolXor posts SICStus Prolog's bool_xor(Literals, Truth).
func postBoolXor(p *fd.Posting) {
	attachParity(p, append(readLiterals(p, p.Arg(1)), readLiteral(p, p.Arg(2)).negated()))
}

// attachParity requires an odd number of literals to be true.
func attachParity(p *fd.Posting, literals []Literal) {
	if len(literals) == 0 {
		p.Fail()
	}
	s := p.Store()
	d := &parity{literals: literals, free: s.NewCell(int64(len(literals))), trueSoFar: s.NewCell(0)}
	p.AttachWith(fd.EagerReasons, parityType, d, fd.OnVal(literalOccurrences(literals)...))
}

// parity moves fixed literals behind the free ones, and counts those that are true.
type parity struct {
	literals        []Literal
	free, trueSoFar fd.Cell
}

func (d *parity) Filter(s *fd.Store) fd.Result {
	free, count := d.literals[:s.Get(d.free)], s.Get(d.trueSoFar)
	for i := len(free) - 1; i >= 0 && len(free) > 1; i-- {
		if truth := free[i].truth(s); truth != undecided {
			last := len(free) - 1
			free[i], free[last] = free[last], free[i]
			free, count = free[:last], count+int64(truth/knownTrue)
		}
	}
	switch {
	case len(free) > 1:
		s.Set(d.free, int64(len(free)))
		s.Set(d.trueSoFar, count)
		return fd.Delay
	case count%2 == 0:
		return posting.EntailIf(free[0].makeTrue(s, completeParity))
	}
	return posting.EntailIf(free[0].negated().makeTrue(s, completeParity))
}

func (d *parity) Explain(s *fd.Store, _ fd.Action, because *fd.Because) {
	for _, l := range d.literals[1:] {
		if !s.Constant(l.x) {
			l.cite(s, because)
		}
	}
}
