package relax

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// A sum is a row in unbounded integers. Its addends are sorted by variable, and none is zero.
type sum struct {
	addends []addend
	total   *big.Int
	equal   bool
	proof   *proof
	retired bool // Other sums have taken its place.
}

type addend struct {
	coefficient *big.Int
	variable    int
}

// A proof is a given row, or the two proofs that a sum was made from.
type proof struct {
	row         int
	left, right *proof
	visited     bool
}

func (p *proof) and(other *proof) *proof {
	if other == nil {
		return p
	}
	return &proof{left: p, right: other}
}

// rows returns the given rows of the proof, in their order. It spends the proof.
func (p *proof) rows() (rows []int) {
	for pending := []*proof{p}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		switch {
		case next.visited:
		case next.left == nil:
			rows = append(rows, next.row)
		default:
			pending = append(pending, next.left, next.right)
		}
		next.visited = true
	}
	slices.Sort(rows)
	return rows
}

// coefficient needs a variable that the sum has.
func (s *sum) coefficient(variable int) *big.Int {
	at, _ := slices.BinarySearchFunc(s.addends, variable, func(a addend, variable int) int { return a.variable - variable })
	return s.addends[at].coefficient
}

// combine returns a·s + b·other, with the relation of s.
func combine(a *big.Int, s *sum, b *big.Int, other *sum) *sum {
	addends := make([]addend, 0, len(s.addends)+len(other.addends))
	for _, own := range s.addends {
		addends = append(addends, addend{product(a, own.coefficient), own.variable})
	}
	for _, added := range other.addends {
		addends = append(addends, addend{product(b, added.coefficient), added.variable})
	}
	total := product(a, s.total)
	return &sum{addends: merged(addends), total: total.Add(total, product(b, other.total)), equal: s.equal, proof: s.proof.and(other.proof)}
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func negation(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

func isUnit(a *big.Int) bool { return a.BitLen() == 1 }

// merged sorts addends, and adds up those of one variable, in place.
func merged(addends []addend) []addend {
	slices.SortFunc(addends, func(a, b addend) int { return a.variable - b.variable })
	kept := addends[:0]
	for _, a := range addends {
		if last := len(kept) - 1; last >= 0 && kept[last].variable == a.variable {
			kept[last].coefficient.Add(kept[last].coefficient, a.coefficient)
		} else {
			kept = append(kept, a)
		}
	}
	return slices.DeleteFunc(kept, func(a addend) bool { return a.coefficient.Sign() == 0 })
}

// reduce divides by the common divisor of the coefficients, and reports whether integers can meet the sum.
// Rounding the total down is what makes this stronger than reasoning about real numbers.
func (s *sum) reduce() bool {
	if len(s.addends) == 0 {
		return s.total.Sign() == 0 || s.total.Sign() > 0 && !s.equal
	}
	var divisor, remainder big.Int
	for _, a := range s.addends {
		divisor.GCD(nil, nil, &divisor, a.coefficient)
		if isUnit(&divisor) {
			return true
		}
	}
	for _, a := range s.addends {
		a.coefficient.Quo(a.coefficient, &divisor)
	}
	s.total.DivMod(s.total, &divisor, &remainder)
	return !s.equal || remainder.Sign() == 0
}

// key is the same for sums with the same addends. With a sign of -1 it is that of the negated addends.
func (s *sum) key(sign int) string {
	var key []byte
	for _, a := range s.addends {
		magnitude := a.coefficient.Bytes()
		key = binary.AppendUvarint(key, uint64(a.variable))
		key = binary.AppendVarint(key, int64(sign*a.coefficient.Sign()*len(magnitude)))
		key = append(key, magnitude...)
	}
	return string(key)
}

// size is the work of making the sum.
func (s *sum) size() int {
	const overhead, bitsPerWord = 2, 64
	size := overhead
	for _, a := range s.addends {
		size += 1 + a.coefficient.BitLen()/bitsPerWord
	}
	return size
}
