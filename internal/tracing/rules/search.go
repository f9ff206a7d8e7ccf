package rules

import (
	"math/rand/v2"

	"github.com/demonscope/demonscope/blocks"
)

// An operand is a variable or an integer of the term. Equal ones are one operand.
type operand int

// A box has the values that each operand may take. No set is empty or has an open end.
type box struct {
	sets []blocks.Set
	work int // What is left. A test that takes more than linear time subtracts the rest.
}

func (b *box) min(x operand) int64  { return b.sets[x].Min() }
func (b *box) max(x operand) int64  { return b.sets[x].Max() }
func (b *box) fixed(x operand) bool { return b.min(x) == b.max(x) }

func (b *box) can(x operand, value int64) bool { return b.sets[x].Contains(value) }

// within returns the values of x from low to high.
func (b *box) within(x operand, low, high int64) blocks.Set {
	return b.sets[x].Intersect(blocks.Interval(low, high))
}

func meet(a, b blocks.Set) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Max < b[0].Min:
			a = a[1:]
		case b[0].Max < a[0].Min:
			b = b[1:]
		default:
			return true
		}
	}
	return false
}

// A test reports false only if the box has no solution, and is exact on single values.
type test func(*box) bool

// A rank says how early an operand is split.
type rank uint8

const (
	free rank = iota
	cited
	pruned
)

type search struct {
	box
	tests  []test
	ranks  []rank
	widest bool       // Split the operand with the most values, not the fewest.
	random *rand.Rand // Nil to split in order.
}

// run tries several orders. Most proofs split only the target, and the random orders are for counterexamples.
func (s *search) run(work int) Verdict {
	const randomTries = 8
	verdict := s.try(work / 2)
	clear(s.ranks)
	for _, s.widest = range []bool{false, true} {
		if verdict == Undecided {
			verdict = s.try(work / 8)
		}
	}
	for try := uint64(0); verdict == Undecided && try < randomTries; try++ {
		s.random = rand.New(rand.NewPCG(try, 0))
		verdict = s.try(work / 4 / randomTries)
	}
	return verdict
}

func (s *search) try(work int) Verdict {
	s.work = work
	return s.explore()
}

// explore leaves a solution in the box, and otherwise restores it.
func (s *search) explore() Verdict {
	const workPerOperand, workPerBox = 16, 64
	if s.work -= workPerBox + workPerOperand*len(s.sets); s.work < 0 {
		return Undecided
	}
	for _, test := range s.tests {
		if !test(&s.box) {
			return NoSolution
		}
	}
	x, found := s.pick()
	if !found {
		return Solution
	}
	whole := s.sets[x]
	first, second := split(whole)
	if s.random != nil && whole.Size() < wide && s.random.IntN(2) == 0 {
		first, second = second, first
	}
	s.sets[x] = first
	verdict := s.explore()
	if verdict == NoSolution {
		s.sets[x] = second
		verdict = s.explore()
	}
	if verdict != Solution {
		s.sets[x] = whole
	}
	return verdict
}

// pick returns the operand to split next, among those of the highest rank.
func (s *search) pick() (best operand, found bool) {
	var fewest int64
	for i, set := range s.sets {
		x, size := operand(i), set.Size()
		switch {
		case size == 1:
			continue
		case s.random != nil:
			size = s.random.Int64()
		case s.widest:
			size = -size
		}
		if !found || s.ranks[x] > s.ranks[best] || s.ranks[x] == s.ranks[best] && size < fewest {
			best, fewest, found = x, size, true
		}
	}
	return best, found
}

// wide is the size from which a set is not halved, but peeled from zero outwards.
const wide = 1 << 32

// split cuts a set of several values in two, with the part nearer to zero first.
func split(set blocks.Set) (first, second blocks.Set) {
	low, high := set.Min(), set.Max()
	near := blocks.Interval(low, low+(high-low)/2)
	if low < 0 {
		near = blocks.Interval(near.Max()+1, high)
	}
	if high-low >= wide {
		least := int64(blocks.MaxValue)
		for _, r := range set {
			least = min(least, max(r.Min, -r.Max, 0))
		}
		reach := 2*least + 1
		if least > 0 && low < 0 && 0 < high {
			near = natural()
		} else if low < -reach || reach < high {
			near = blocks.Interval(-reach, reach)
		}
	}
	return set.Intersect(near), set.Minus(near)
}
