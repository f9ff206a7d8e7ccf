package prolog

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/demonscope/demonscope/internal/base/exact"
)

type (
	smallOperation func(a, b int64) (result int64, fits bool)
	bigOperation   func(z, a, b *big.Int) *big.Int
)

// integral makes a function on integers whose result has at most as many bits as its operands together.
func integral(small smallOperation, large bigOperation) function {
	return func(m *Machine, a, b Term) Term {
		i, isInt := a.(Int)
		if j, both := b.(Int); isInt && both {
			if result, fits := small(int64(i), int64(j)); fits {
				return Int(result)
			}
		}
		x, y := asBig(a), asBig(b)
		m.reserveBits(float64(x.BitLen() + y.BitLen()))
		return integerTerm(large(new(big.Int), x, y))
	}
}

func division(small smallOperation, large bigOperation) function {
	divide := integral(small, large)
	return func(m *Machine, a, b Term) Term {
		if b == Term(Int(0)) && isInteger(a) {
			panic(evaluationError("zero_divisor"))
		}
		return divide(m, a, b)
	}
}

func flooredQuotient(z, a, b *big.Int) *big.Int {
	if _, remainder := z.QuoRem(a, b, new(big.Int)); remainder.Sign()*b.Sign() < 0 {
		z.Sub(z, big.NewInt(1))
	}
	return z
}

func flooredRemainder(z, a, b *big.Int) *big.Int {
	if z.Rem(a, b).Sign()*b.Sign() < 0 {
		z.Add(z, b)
	}
	return z
}

func leastCommonMultiple(z, a, b *big.Int) *big.Int {
	if z.GCD(nil, nil, a, b).Sign() == 0 {
		return z
	}
	return z.Abs(z.Mul(z.Quo(a, z), b))
}

// divide gives an integer when that is exact in SWI-Prolog, and always a float in SICStus Prolog.
func divide(m *Machine, a, b Term) Term {
	if signOf(b) == 0 {
		if is[Float](a) && signOf(a) == 0 {
			panic(evaluationError("undefined"))
		}
		panic(evaluationError("zero_divisor"))
	}
	if !m.followsSICStus() && isInteger(a) && isInteger(b) {
		if x, isInt := a.(Int); isInt && is[Int](b) && x != math.MinInt64 {
			if y := b.(Int); x%y == 0 {
				return x / y
			}
		} else if quotient, remainder := new(big.Int).QuoRem(asBig(a), asBig(b), new(big.Int)); remainder.Sign() == 0 {
			return integerTerm(quotient)
		} else {
			nearest, _ := new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(asBig(a)), new(big.Float).SetInt(asBig(b))).Float64()
			return floating(nearest)
		}
	}
	if !isFinite(a) {
		return Float(asFloat(a) / asFloat(b))
	}
	return floating(asFloat(a) / asFloat(b))
}

func power(m *Machine, a, b Term) Term {
	base, isSmall := a.(Int)
	switch {
	case isSmall && (base == 1 || base == -1):
		if asBig(b).Bit(0) == 0 {
			return Int(1)
		}
		return base
	case signOf(b) < 0 && signOf(a) == 0:
		panic(evaluationError("zero_divisor"))
	case signOf(b) < 0:
		return floating(floatPower(asFloat(a), asFloat(b)))
	}
	if exponent, both := b.(Int); isSmall && both {
		if result, fits := exact.Pow(int64(base), int64(exponent)); fits {
			return Int(result)
		}
	}
	m.reserveBits(float64(max(asBig(a).BitLen()-1, 0)) * asFloat(b))
	return integerTerm(new(big.Int).Exp(asBig(a), asBig(b), nil))
}

// shift goes left, or by a negative distance right.
func (m *Machine) shift(a Term, distance int64) Term {
	if n, isInt := a.(Int); isInt && distance < 0 {
		return n >> uint64(-distance)
	} else if isInt && n<<distance>>distance == n {
		return n << distance
	}
	if distance < 0 {
		return integerTerm(new(big.Int).Rsh(asBig(a), uint(-distance)))
	}
	m.reserveBits(float64(asBig(a).BitLen()) + float64(distance))
	return integerTerm(new(big.Int).Lsh(asBig(a), uint(distance)))
}

func popcount(_ *Machine, a, _ Term) Term {
	if asBig(a).Sign() < 0 {
		panic(typeError("not_less_than_zero", a))
	}
	count := 0
	for _, word := range asBig(a).Bits() {
		count += bits.OnesCount(uint(word))
	}
	return Int(count)
}

func needPositive(a Term) *big.Int {
	n := asBig(a)
	if n.Sign() <= 0 {
		panic(typeError("not_less_than_one", a))
	}
	return n
}

func (m *Machine) randomBelow(limit *big.Int) Term {
	if limit.IsInt64() {
		return Int(m.random.Int64N(limit.Int64()))
	}
	words := make([]big.Word, len(limit.Bits())+1) // A word more makes the bias of the remainder negligible.
	for i := range words {
		words[i] = big.Word(m.random.Uint64())
	}
	n := new(big.Int).SetBits(words)
	return integerTerm(n.Rem(n, limit))
}
