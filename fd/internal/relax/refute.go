package relax

import (
	"math/big"
	"slices"
)

// Refute looks for a proof that no integers meet all of the rows. It returns the indexes
// of those that the proof uses, or nil. It subtracts what it does from work, and stops when none is left.
//
// This is the first half of Pugh, "The Omega test" (1991). Equations are solved exactly, so parity
// is never missed among them. Fourier-Motzkin elimination then finds any contradiction that holds
// for real numbers, such as a cycle of differences, and through rounding many that hold only for integers.
func Refute[X comparable](rows []Row[X], work *int) []int {
	e := &elimination{tightest: map[string]*sum{}, work: work}
	variables := map[X]int{}
	for i, row := range rows {
		s := &sum{total: big.NewInt(row.Total), equal: row.Equal, proof: &proof{row: i}}
		for _, term := range row.Terms {
			if _, known := variables[term.X]; !known {
				variables[term.X] = e.newVariable()
			}
			s.addends = append(s.addends, addend{big.NewInt(term.Coefficient), variables[term.X]})
		}
		if row.Modulus != 0 {
			s.addends = append(s.addends, addend{big.NewInt(row.Modulus), e.newVariable()})
		}
		s.addends = merged(s.addends)
		e.add(s)
		if e.over() {
			break
		}
	}
	e.run()
	if e.contradiction == nil {
		return nil
	}
	return e.contradiction.rows()
}

// An elimination takes one variable after another out of some sums.
type elimination struct {
	uses          [][]*sum        // By variable. Some may be retired.
	equations     []*sum          // Those yet to be solved.
	tightest      map[string]*sum // The inequalities, by key.
	contradiction *proof
	work          *int
}

func (e *elimination) newVariable() int {
	e.uses = append(e.uses, nil)
	return len(e.uses) - 1
}

func (e *elimination) over() bool { return e.contradiction != nil || *e.work <= 0 }

func (e *elimination) add(s *sum) {
	*e.work -= s.size()
	if !s.reduce() {
		e.contradiction = s.proof
		return
	}
	if len(s.addends) == 0 || !s.equal && !e.tightens(s) {
		return
	}
	if s.equal {
		e.equations = append(e.equations, s)
	}
	for _, a := range s.addends {
		e.uses[a.variable] = append(e.uses[a.variable], s)
	}
}

// tightens reports whether an inequality says anything new. If it meets its opposite, it becomes an equation.
func (e *elimination) tightens(s *sum) bool {
	key := s.key(1)
	if known := e.tightest[key]; known != nil && !known.retired {
		if known.total.Cmp(s.total) <= 0 {
			return false
		}
		known.retired = true
	}
	if opposite := e.tightest[s.key(-1)]; opposite != nil && !opposite.retired {
		switch s.total.Cmp(negation(opposite.total)) {
		case -1:
			e.contradiction = s.proof.and(opposite.proof)
		case 0:
			s.equal, s.proof, opposite.retired = true, s.proof.and(opposite.proof), true
			return true
		}
	}
	e.tightest[key] = s
	return true
}

// run sweeps over the variables, and takes costlier ones only when no cheap one is left.
func (e *elimination) run() {
	for limit, remain := 0, true; remain && !e.over(); {
		remain = false
		stuck := true
		for variable := range e.uses {
			e.solveEquations()
			sums := e.live(variable)
			if len(sums) == 0 || e.over() {
				continue
			}
			remain = true
			if cost(sums, variable) <= limit {
				e.project(variable)
				stuck = false
			}
		}
		if stuck {
			limit = 2*limit + 1
		}
	}
}

func (e *elimination) live(variable int) []*sum {
	*e.work -= 1 + len(e.uses[variable])/8
	e.uses[variable] = slices.DeleteFunc(e.uses[variable], func(s *sum) bool { return s.retired })
	return e.uses[variable]
}

// retire returns the sums that have a variable, and takes them out.
func (e *elimination) retire(variable int) []*sum {
	sums := e.live(variable)
	for _, s := range sums {
		s.retired = true
	}
	e.uses[variable] = nil
	return sums
}

func (e *elimination) solveEquations() {
	for len(e.equations) > 0 && !e.over() {
		last := len(e.equations) - 1
		equation := e.equations[last]
		e.equations = e.equations[:last]
		if !equation.retired {
			e.solve(equation)
		}
	}
}

// solve substitutes for a variable whose coefficient is 1 or -1. If there is none, it changes variables
// so that the other coefficients become remainders of the least, which is one step of Euclid's algorithm.
func (e *elimination) solve(equation *sum) {
	one := big.NewInt(1)
	pivot := slices.MinFunc(equation.addends, func(a, b addend) int { return a.coefficient.CmpAbs(b.coefficient) })
	step, factor := equation, negation(pivot.coefficient)
	if !isUnit(pivot.coefficient) {
		step, factor = &sum{total: new(big.Int)}, negation(one)
		for _, a := range equation.addends {
			if a.variable != pivot.variable {
				step.addends = append(step.addends, addend{new(big.Int).Quo(a.coefficient, pivot.coefficient), a.variable})
			}
		}
	}
	others := slices.DeleteFunc(e.retire(pivot.variable), func(s *sum) bool { return s == equation })
	for _, s := range append(others, equation) { // What is left of the equation is solved next.
		if !e.over() {
			e.add(combine(one, s, product(factor, s.coefficient(pivot.variable)), step))
		}
	}
}

// cost is about how many more inequalities there are without a variable. It
// counts for more if projecting may let in points between the integers.
func cost(sums []*sum, variable int) int {
	const inexactness = 16
	var count, steep [2]int
	for _, s := range sums {
		coefficient := s.coefficient(variable)
		side := max(coefficient.Sign(), 0)
		count[side]++
		if !isUnit(coefficient) {
			steep[side]++
		}
	}
	growth := count[0]*count[1] - len(sums)
	if steep[0] > 0 && steep[1] > 0 {
		growth += inexactness
	}
	return growth
}

// project adds each upper limit of a variable to each lower one.
func (e *elimination) project(variable int) {
	var uppers, lowers []*sum
	for _, s := range e.retire(variable) {
		if s.coefficient(variable).Sign() > 0 {
			uppers = append(uppers, s)
		} else {
			lowers = append(lowers, s)
		}
	}
	for _, upper := range uppers {
		for _, lower := range lowers {
			if e.over() {
				return
			}
			e.add(combine(negation(lower.coefficient(variable)), upper, upper.coefficient(variable), lower))
		}
	}
}
