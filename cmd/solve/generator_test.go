package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

// A generator makes random programs from what both SWI-Prolog and we have.
type generator struct {
	*rand.Rand
	variables []blocks.Term
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 0))} }

type randomProgram struct {
	variables   []blocks.Term
	domains     []blocks.Set
	constraints []blocks.Term
	options     []string
}

func (g *generator) pick(choices string) string {
	words := strings.Fields(choices)
	return words[g.IntN(len(words))]
}

func (g *generator) integer() blocks.Term { return blocks.Int(g.Int64N(10) - 4) }

func (g *generator) domain() blocks.Set {
	low := g.Int64N(7) - 4
	return blocks.Interval(low, low+1+g.Int64N(5)).Minus(blocks.Values(low + 1 + g.Int64N(6)))
}

func (g *generator) variable() blocks.Term { return g.variables[g.IntN(len(g.variables))] }

func (g *generator) operand() blocks.Term {
	if g.IntN(4) == 0 {
		return g.integer()
	}
	return g.variable()
}

func (g *generator) list(length int, item func() blocks.Term) blocks.Term {
	items := make([]blocks.Term, length)
	for i := range items {
		items[i] = item()
	}
	return blocks.List(items...)
}

func (g *generator) expression(depth int) blocks.Term {
	switch choice := g.IntN(12); {
	case depth == 0 || choice < 4:
		return g.operand()
	case choice == 4:
		return blocks.Compound(g.pick("abs -"), g.expression(depth-1))
	case choice == 5:
		// SWI-Prolog 9.0.4 has no consistent meaning for a negative exponent, so those are left to fdtest.
		return blocks.Compound("^", g.operand(), blocks.Compound("abs", g.operand()))
	}
	return blocks.Compound(g.pick("+ + - - * * // div mod rem min max"), g.expression(depth-1), g.expression(depth-1))
}

func (g *generator) relation() string { return g.pick(`#= #\= #\= #< #=< #> #>=`) }

func (g *generator) formula(depth int) blocks.Term {
	switch choice := g.IntN(10); {
	case choice == 0:
		return blocks.Compound("in", g.variable(), g.domain().Expression())
	case depth == 0 || choice < 6:
		return blocks.Compound(g.relation(), g.expression(2), g.expression(1))
	case choice == 6:
		return blocks.Compound(`#\`, g.formula(depth-1))
	}
	return blocks.Compound(g.pick(`#<==> #==> #<== #\/ #/\ #\`), g.formula(depth-1), g.formula(depth-1))
}

func (g *generator) constraint() blocks.Term {
	length := 1 + g.IntN(4)
	switch g.IntN(14) {
	case 0:
		return blocks.Compound("sum", g.list(length, g.operand), blocks.Atom(g.relation()), g.expression(1))
	case 1:
		return blocks.Compound("scalar_product", g.list(length, g.integer), g.list(length, g.operand), blocks.Atom(g.relation()), g.operand())
	case 2:
		return blocks.Compound(g.pick("all_different all_distinct"), g.list(length, g.operand))
	case 3:
		return blocks.Compound(g.pick("all_different all_distinct"), blocks.List(g.variables...))
	case 4:
		return blocks.Compound("element", g.variable(), g.list(length, g.operand), g.operand())
	case 5:
		return blocks.Compound("=", g.variable(), g.operand())
	}
	return g.formula(2)
}

func (g *generator) program() (p randomProgram) {
	for i := range 2 + g.IntN(3) {
		p.variables, p.domains = append(p.variables, blocks.Variable(int64(i), string(rune('A'+i)))), append(p.domains, g.domain())
	}
	g.variables = p.variables
	for range 1 + g.IntN(3) {
		p.constraints = append(p.constraints, g.constraint())
	}
	p.options = []string{g.pick("leftmost ff ffc min max"), g.pick("up down"), g.pick("step enum bisect")}
	return p
}

// clause writes the program as case(Number, Solution).
func (p randomProgram) clause(number int) string {
	variables := blocks.List(p.variables...).Text()
	var goals []string
	for i, variable := range p.variables {
		goals = append(goals, blocks.Compound("in", variable, p.domains[i].Expression()).Text())
	}
	for _, constraint := range p.constraints {
		goals = append(goals, constraint.Text())
	}
	return fmt.Sprintf("case(%d, %s) :- %s, labeling([%s], %s).\n", number, variables, strings.Join(goals, ", "), strings.Join(p.options, ","), variables)
}

// enumerate writes the sorted list of solutions, from the constraints' definitions.
func (p randomProgram) enumerate() string {
	var solutions, values []blocks.Term
	violated := func(constraint blocks.Term) bool {
		satisfied, _ := oracle.Satisfied(constraint, func(variable blocks.Term) int64 { return values[variable.ID()].Int() })
		return !satisfied
	}
	var extend func()
	extend = func() {
		i := len(values)
		if i == len(p.variables) {
			if !slices.ContainsFunc(p.constraints, violated) {
				solutions = append(solutions, blocks.List(slices.Clone(values)...))
			}
			return
		}
		for value := range p.domains[i].All() {
			values = append(values[:i], blocks.Int(value))
			extend()
		}
	}
	extend()
	return blocks.List(solutions...).String()
}
