package rules

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A relation is the set of orders in which it holds. So is what a box leaves possible.
type relation uint8

const (
	less relation = 1 << iota
	equal
	greater
)

func (r relation) flipped() relation { return r&equal | r&less<<2 | r&greater>>2 }

func (r *reader) relation(name string) relation {
	switch name {
	case "#=", "=", "eq":
		return equal
	case `#\=`, "ne", "neq":
		return less | greater
	case "#<", "lt":
		return less
	case "#=<", "le", "leq":
		return less | equal
	case "#>", "gt":
		return greater
	case "#>=", "ge", "geq":
		return greater | equal
	}
	r.unknown = true
	return 0
}

func when(condition bool, r relation) relation {
	if condition {
		return r
	}
	return 0
}

func (r *reader) comparison(left blocks.Term, holds relation, right blocks.Term) formula {
	return r.noted(left, holds, right, r.compared(left, holds, right))
}

func (r *reader) compared(left blocks.Term, holds relation, right blocks.Term) formula {
	s := &sum{places: map[operand]int{}}
	if s.add(r, left, big.NewInt(1)) && s.add(r, right, big.NewInt(-1)) {
		return func(b *box) truth {
			orders := s.orders(b)
			return truth{orders&holds != 0, orders&^holds != 0}
		}
	}
	if right.Is("*", 2) {
		left, right, holds = right, left, holds.flipped()
	}
	l, g, line := r.expression(left), r.expression(right), r.asLine(left, right)
	return func(b *box) truth {
		orders, partial := compare(l(b), g(b))
		if line != nil {
			if s := line(b); s != nil {
				orders &= s.orders(b)
			}
		}
		b.work -= expressionWork
		return truth{orders&holds != 0, partial || orders&^holds != 0}
	}
}

const workPerAddend = 32

// A sum is a constant plus multiples of different operands, in unbounded integers.
type sum struct {
	constant big.Int
	addends  []addend
	places   map[operand]int
}

type addend struct {
	coefficient *big.Int
	x           operand
}

// add reports whether t is linear.
func (s *sum) add(r *reader, t blocks.Term, factor *big.Int) bool {
	switch args := t.Args(); {
	case t.Kind() == blocks.VarTerm:
		x := r.operand(t)
		if _, known := s.places[x]; !known {
			s.places[x], s.addends = len(s.addends), append(s.addends, addend{new(big.Int), x})
		}
		coefficient := s.addends[s.places[x]].coefficient
		coefficient.Add(coefficient, factor)
		return true
	case t.Kind() == blocks.CompoundTerm && t.Name() == "+":
		return !slices.ContainsFunc(args, func(arg blocks.Term) bool { return !s.add(r, arg, factor) })
	case t.Is("-", 1):
		return s.add(r, args[0], neg(factor))
	case t.Is("-", 2):
		return s.add(r, args[0], factor) && s.add(r, args[1], neg(factor))
	case t.Is("*", 2):
		for i, arg := range args {
			if scale := r.evaluate(arg); scale != nil {
				return s.add(r, args[1-i], mul(factor, scale))
			}
		}
		return false
	}
	value := r.evaluate(t)
	if value != nil {
		s.constant.Add(&s.constant, mul(factor, value))
	}
	return value != nil
}

// orders returns how the sum can compare with 0.
func (s *sum) orders(b *box) relation {
	b.work -= workPerAddend * len(s.addends)
	var least, greatest, settled, product big.Int
	var open []addend
	settled.Set(&s.constant)
	for _, a := range s.addends {
		low, high := b.min(a.x), b.max(a.x)
		if low == high || a.coefficient.Sign() == 0 {
			settled.Add(&settled, product.Mul(a.coefficient, product.SetInt64(low)))
			continue
		} else if a.coefficient.Sign() < 0 {
			low, high = high, low
		}
		least.Add(&least, product.Mul(a.coefficient, product.SetInt64(low)))
		greatest.Add(&greatest, product.Mul(a.coefficient, product.SetInt64(high)))
		open = append(open, a)
	}
	low, high := least.Add(&least, &settled).Sign(), greatest.Add(&greatest, &settled).Sign()
	return when(low < 0, less) | when(high > 0, greater) | when(low <= 0 && high >= 0 && canCancel(b, open, &settled), equal)
}

// canCancel looks for what bounds miss: a common divisor, and the holes of one or two operands.
func canCancel(b *box, open []addend, constant *big.Int) bool {
	if len(open) == 0 {
		return true
	}
	var divisor big.Int
	for _, a := range open {
		divisor.GCD(nil, nil, &divisor, a.coefficient)
		if len(open) > 2 && divisor.BitLen() == 1 {
			return true
		}
	}
	if new(big.Int).Rem(constant, &divisor).Sign() != 0 {
		return false
	}
	unit := slices.IndexFunc(open, func(a addend) bool { return a.coefficient.CmpAbs(&divisor) == 0 })
	if len(open) > 2 || unit < 0 {
		return true
	}
	x, offset := open[unit].x, quo(neg(constant), open[unit].coefficient)
	if len(open) == 1 {
		return b.can(x, offset.Int64()) // The bounds meet, so it fits.
	}
	// Here x = offset + slope*y.
	y, slope := open[1-unit].x, quo(neg(open[1-unit].coefficient), open[unit].coefficient)
	b.work -= workPerAddend * len(b.sets[x])
	return meet(b.sets[y], blocks.Normalize(each(b.sets[x], func(r blocks.Range) blocks.Range {
		low, high := sub(big.NewInt(r.Min), offset), sub(big.NewInt(r.Max), offset)
		if slope.Sign() < 0 {
			low, high = high, low
		}
		return blocks.Range{Min: clamped(neg(floorQuo(neg(low), slope))), Max: clamped(floorQuo(high, slope))}
	})))
}

func clamped(a *big.Int) int64 {
	return larger(big.NewInt(blocks.Inf), lesser(a, big.NewInt(blocks.Sup))).Int64()
}

// asLine returns product - other as a sum, or nil in a box where no factor is fixed.
// It is nil itself unless the two factors and other are operands, and other is neither factor.
func (r *reader) asLine(product, other blocks.Term) func(*box) *sum {
	atomic := func(t blocks.Term) bool {
		return t.Kind() == blocks.VarTerm || t.Kind() == blocks.IntTerm && len(anyValue().Intersect(blocks.Values(t.Int()))) > 0
	}
	if !product.Is("*", 2) || !atomic(product.Args()[0]) || !atomic(product.Args()[1]) || !atomic(other) {
		return nil
	}
	factors, z := each(product.Args(), r.operand), r.operand(other)
	if slices.Contains(factors, z) {
		return nil
	}
	return func(b *box) *sum {
		for i, factor := range factors {
			if b.fixed(factor) {
				return &sum{addends: []addend{{big.NewInt(b.min(factor)), factors[1-i]}, {big.NewInt(-1), z}}}
			}
		}
		return nil
	}
}
