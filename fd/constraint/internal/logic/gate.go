package logic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// The functors of the connectives.
const (
	Equivalence         = "#<==>"
	Implication         = "#==>"
	ConverseImplication = "#<=="
	Disjunction         = `#\/`
	Conjunction         = `#/\`
	ExclusiveOr         = `#\`
	Negation            = `#\`
)

const keepSupported fd.Method = 0

var gateType = &fd.DemonType{Name: "connective", Cost: fd.Cheap, Methods: []fd.Rule{
	keepSupported: {Name: "truth_table", Sentence: "A truth value needs a row of the connective's table that the other variables still allow."},
}}

// A rowSet has a bit for each row of a truth table. In row r, variable i has the value of bit i of r.
type rowSet uint8

// rowsWhere returns the rows in which variable i has the given value.
func rowsWhere(i int, value int64) rowSet {
	ones := [...]rowSet{0b10101010, 0b11001100, 0b11110000}[i]
	if value == 0 {
		return ^ones
	}
	return ones
}

// truthTable returns the rows in which the connective t holds of variables 0 and 1.
func truthTable(t blocks.Term) (rows rowSet, isConnective bool) {
	a, b := rowsWhere(0, 1), rowsWhere(1, 1)
	switch {
	case t.Is(Negation, 1):
		return ^a, true
	case t.Is(Equivalence, 2):
		return ^(a ^ b), true
	case t.Is(Implication, 2):
		return ^a | b, true
	case t.Is(ConverseImplication, 2):
		return a | ^b, true
	case t.Is(Disjunction, 2):
		return a | b, true
	case t.Is(Conjunction, 2):
		return a & b, true
	case t.Is(ExclusiveOr, 2):
		return a ^ b, true
	}
	return 0, false
}

// IsConnective reports whether the functor of t is a connective.
func IsConnective(t blocks.Term) bool {
	_, is := truthTable(t)
	return is
}

// A gate keeps up to three Booleans to a truth table.
type gate struct {
	xs []fd.Occurrence
	// possible leaves out the rows that give one variable two values.
	possible, allowed rowSet
}

// AttachGate posts a connective of variables and integers: as true, or with a variable for its truth.
func AttachGate(p *fd.Posting, connective fd.Subterm, truth ...fd.Occurrence) {
	d := &gate{possible: ^rowSet(0)}
	d.allowed, _ = truthTable(connective.Term())
	for i := range connective.Term().Args() {
		d.xs = append(d.xs, connective.Arg(i+1).Occurrence())
	}
	if len(truth) > 0 {
		d.allowed ^= rowsWhere(len(d.xs), 0)
		d.xs = append(d.xs, truth[0])
	}
	for i, x := range d.xs {
		for j, y := range d.xs[:i] {
			if x.Same(y) {
				d.possible &^= rowsWhere(i, 1) ^ rowsWhere(j, 1)
			}
		}
	}
	p.Restrict(blocks.Interval(0, 1), d.xs...)
	p.AttachWith(fd.LazyReasons, gateType, d, fd.OnVal(d.xs...))
}

// rows returns the rows that agree with the fixed variables, except those ignored.
func (d *gate) rows(s *fd.Store, ignored uint) rowSet {
	rows := d.possible
	for i, x := range d.xs {
		if ignored>>i&1 == 0 && s.Fixed(x) {
			rows &= rowsWhere(i, s.Min(x))
		}
	}
	return rows
}

func (d *gate) Filter(s *fd.Store) fd.Result {
	supports := d.rows(s, 0) & d.allowed
	if supports == 0 {
		return s.Fail(keepSupported)
	}
	for i, x := range d.xs {
		for value := range int64(2) {
			if supports&rowsWhere(i, value) == 0 {
				s.Remove(x, value, keepSupported.With(i)) // The other value has support.
			}
		}
	}
	return posting.EntailOrDelay(d.rows(s, 0) == supports)
}

// Explain cites a set of fixed variables from which none can be dropped.
func (d *gate) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	ruledOut := d.allowed
	if len(action.Targets) > 0 {
		ruledOut &= rowsWhere(action.Payload, action.Values.Min())
	}
	var ignored uint
	for i, x := range d.xs {
		if d.rows(s, ignored|1<<i)&ruledOut == 0 {
			ignored |= 1 << i
		} else {
			because.Equal(x, s.Min(x))
		}
	}
}
