package search_test

import (
	"math/rand/v2"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
)

// A randomModel posts the same constraints to any store that it is given.
type randomModel struct {
	*rand.Rand
	store     *fd.Store
	xs, bs    []fd.Var
	objective fd.Var
	scale     int64 // Of the values, so that some models have wide domains.
}

func newRandomModel(seed uint64, options fd.Options) *randomModel {
	m := &randomModel{Rand: rand.New(rand.NewPCG(seed, 1)), store: fd.NewStore(options), scale: 1}
	if m.IntN(3) == 0 {
		m.scale = []int64{17, 400, 30_000}[m.IntN(3)]
	}
	m.xs, m.bs = m.store.Ints("x", 7+m.IntN(2), 0, 6*m.scale), m.store.Ints("b", 3, 0, 1)
	if m.scale > 1 {
		m.store.Post(c.AllIn(m.xs, blocks.Values(m.values(7)...)))
	}
	if m.IntN(4) == 0 {
		m.creep()
	}
	// An equation on all variables leaves few solutions, and many conflicts.
	weights, total := m.numbers(len(m.xs), 5, 60), int64(0)
	for _, weight := range weights {
		total += weight * (2 + m.Int64N(3)) * m.scale
	}
	m.store.Post(c.ScalarProduct(weights, m.xs, c.Equal, total))
	for range 3 + m.IntN(4) {
		// A constraint that fails at once would leave nothing to search.
		mark := m.store.Mark()
		if !m.store.Post(m.constraint()) {
			m.store.Undo(mark)
		}
	}
	m.objective = m.store.Int("cost", -1000*m.scale, 1000*m.scale)
	m.store.Post(c.ScalarProduct(m.numbers(len(m.xs), -4, 9), m.xs, c.Equal, m.objective))
	return m
}

func (m *randomModel) values(n int) (values []int64) {
	for i := range int64(n) {
		values = append(values, i*m.scale)
	}
	return values
}

func (m *randomModel) numbers(n int, low, high int64) (numbers []int64) {
	for range n {
		numbers = append(numbers, low+m.Int64N(high-low+1))
	}
	return numbers
}

func (m *randomModel) scaled(n int, low, high int64) []int64 {
	numbers := m.numbers(n, low, high)
	for i := range numbers {
		numbers[i] *= m.scale
	}
	return numbers
}

func (m *randomModel) x() fd.Var    { return m.xs[m.IntN(len(m.xs))] }
func (m *randomModel) b() fd.Var    { return m.bs[m.IntN(len(m.bs))] }
func (m *randomModel) value() int64 { return m.Int64N(7) * m.scale }

func (m *randomModel) some(n int) (xs []fd.Var) {
	for _, i := range m.Perm(len(m.xs))[:n] {
		xs = append(xs, m.xs[i])
	}
	return xs
}

// indexes returns variables that count the values of xs from 1.
func (m *randomModel) indexes(xs ...fd.Var) (indexes []fd.Var) {
	for _, x := range xs {
		index := m.store.Int("i", 1, 7)
		m.store.Post(c.Element(index, m.values(7), x))
		indexes = append(indexes, index)
	}
	return indexes
}

func (m *randomModel) truths(n int) []fd.Var {
	truths := m.store.Ints("t", n, 0, 1)
	for _, truth := range truths {
		m.store.Post(c.Iff(truth, m.comparison()))
	}
	return truths
}

func (m *randomModel) function() blocks.Term {
	a, b := c.Sub(m.x(), m.value()), c.Sub(m.x(), m.value()+1)
	return []blocks.Term{c.Mul(a, b), c.Quo(a, b), c.Rem(a, b), c.Div(a, b), c.Mod(a, b), c.Min(a, b), c.Max(a, b)}[m.IntN(7)]
}

// creep posts a cycle that closes under two conditions, on variables that no search is given.
func (m *randomModel) creep() {
	high := []int64{300, 1 << 30, blocks.Sup}[m.IntN(3)]
	p, q := m.store.Int("p", 0, high), m.store.Int("q", 0, high)
	m.store.Post(c.Implies(m.comparison(), c.Lt(p, q)), c.Implies(m.comparison(), c.Lt(q, p)), c.Ge(p, m.indexes(m.x())[0]))
}

func (m *randomModel) comparison() fd.Constraint {
	compare := []func(a, b blocks.Term) fd.Constraint{c.Eq[blocks.Term, blocks.Term], c.Ne[blocks.Term, blocks.Term], c.Le[blocks.Term, blocks.Term]}[m.IntN(3)]
	sides := [][2]blocks.Term{
		{m.x().Term(), blocks.Int(m.value())}, {m.x().Term(), c.Add(m.x(), m.scale*m.Int64N(3))},
		{c.Add(m.x(), m.x()), c.Add(m.x(), m.value())}, {m.b().Term(), m.b().Term()},
		{c.Abs(c.Sub(m.x(), m.x())), m.x().Term()}, {c.Mul(m.b(), m.x()), c.Max(m.x(), m.x())},
	}[m.IntN(6)]
	return compare(sides[0], sides[1])
}

func (m *randomModel) constraint() fd.Constraint {
	relation := []c.Relation{c.Equal, c.LessEqual, c.GreaterEqual, c.NotEqual}[m.IntN(4)]
	kinds := []func() fd.Constraint{
		func() fd.Constraint { return c.Implies(m.b(), m.comparison()) },
		func() fd.Constraint {
			return c.Iff(m.b(), c.ScalarProduct(m.numbers(4, -3, 4), m.some(4), relation, m.value()))
		},
		func() fd.Constraint { return c.Iff(m.b(), c.In(m.x(), blocks.Values(m.value(), m.value(), m.value()))) },
		func() fd.Constraint { return c.Sum(m.truths(6), relation, 3) },
		func() fd.Constraint { return c.Ne(m.function(), m.function()) },
		func() fd.Constraint { return c.Le(m.function(), m.function()) },
		func() fd.Constraint { return c.DisjunctiveStrict(m.some(3), m.some(3)) },
		func() fd.Constraint { return c.DiffnNonstrict(m.some(3), m.some(3), m.some(3), m.scaled(3, 0, 4)) },
		func() fd.Constraint { return c.Or(m.comparison(), m.comparison()) },
		func() fd.Constraint { return c.Iff(m.b(), m.comparison()) },
		func() fd.Constraint { return c.Xor(m.comparison(), c.And(m.b(), m.comparison())) },
		func() fd.Constraint { return c.Clause([]fd.Var{m.b(), m.b()}, []fd.Var{m.b()}) },
		func() fd.Constraint { return c.ScalarProduct(m.numbers(5, -3, 4), m.some(5), relation, 2*m.value()) },
		func() fd.Constraint { return c.ScalarProduct(m.numbers(6, -3, 4), m.some(6), c.Equal, 2*m.value()) },
		func() fd.Constraint { return c.AllDifferent(m.some(6)) },
		func() fd.Constraint { return c.AllDifferentBounds(m.some(5)) },
		func() fd.Constraint { return c.AllDistinct(m.some(6)) },
		func() fd.Constraint { return c.AllDistinctExcept(m.some(6), blocks.Values(0)) },
		func() fd.Constraint { return c.Among(m.b(), m.some(4), blocks.Values(m.value(), m.value())) },
		func() fd.Constraint { return c.Count(m.x(), m.some(5), relation, 2) },
		func() fd.Constraint {
			return c.GlobalCardinality(m.some(6), m.values(3), []fd.Var{m.b(), m.b(), m.b()})
		},
		func() fd.Constraint { return c.NValue(m.indexes(m.x())[0], m.some(5)) },
		func() fd.Constraint { return c.Element(m.indexes(m.x())[0], m.some(7), m.x()) },
		func() fd.Constraint { return c.ElementDomain(m.indexes(m.x())[0], m.some(7), m.x()) },
		func() fd.Constraint { return c.ElementDomain(m.indexes(m.x())[0], m.scaled(7, 0, 6), m.x()) },
		func() fd.Constraint { return c.Maximum(m.x(), m.some(3)) },
		func() fd.Constraint { return c.Minimum(m.x(), m.some(3)) },
		func() fd.Constraint { return c.Chain(m.some(3), c.LessEqual) },
		func() fd.Constraint { return c.LexChain([][]fd.Var{m.some(3), m.some(3)}, c.Less) },
		func() fd.Constraint { return c.ValuePrecedeChain(m.values(4)[1:], m.some(6)) },
		func() fd.Constraint { return c.Circuit(m.indexes(m.some(7)...)) },
		func() fd.Constraint { return c.Subcircuit(m.indexes(m.some(7)...)) },
		func() fd.Constraint { return c.Inverse(m.indexes(m.some(7)...), m.store.Ints("y", 7, 1, 7)) },
		func() fd.Constraint { return c.Disjunctive(m.some(4), m.scaled(4, 1, 2)) },
		func() fd.Constraint { return c.Cumulative(m.some(7), m.scaled(7, 1, 3), m.numbers(7, 1, 3), 4) },
		func() fd.Constraint {
			return c.Cumulative(m.some(4), m.some(4), m.indexes(m.some(4)...), m.indexes(m.x())[0])
		},
		func() fd.Constraint { return c.Diffn(m.some(4), m.some(4), m.scaled(4, 1, 4), m.scaled(4, 1, 4)) },
		func() fd.Constraint {
			return c.BinPacking(m.store.Ints("load", 7, 0, 6), m.indexes(m.some(6)...), m.numbers(6, 1, 5))
		},
		func() fd.Constraint {
			rows := make([][]int64, 90)
			for i := range rows {
				rows[i] = m.scaled(3, 0, 6)
			}
			return c.Table([][]fd.Var{m.some(3)}, rows)
		},
		func() fd.Constraint {
			var arcs []c.Transition
			for from := range 3 {
				for _, symbol := range m.values(7) {
					arcs = append(arcs, c.Transition{From: from, Symbol: symbol, To: m.IntN(4)})
				}
			}
			return c.Regular(m.some(5), 0, arcs, 0, 1)
		},
	}
	return kinds[m.IntN(len(kinds))]()
}
