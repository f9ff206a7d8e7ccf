package prolog

import (
	"cmp"
	"math"
	"math/big"
)

// The functions in this file take terms that are numbers.

func isInteger(t Term) bool { return is[Int](t) || is[BigInt](t) }

func isNumber(t Term) bool { return isInteger(t) || is[Float](t) }

// integerTerm returns an Int if n fits in one. It keeps n.
func integerTerm(n *big.Int) Term {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return BigInt{n}
}

// asBig returns an integer that must not be changed.
func asBig(t Term) *big.Int {
	switch t := t.(type) {
	case Int:
		return big.NewInt(int64(t))
	case BigInt:
		return t.value
	}
	panic(typeError("integer", t))
}

func asFloat(t Term) float64 {
	switch t := t.(type) {
	case Float:
		return float64(t)
	case Int:
		return float64(t)
	}
	f, _ := asBig(t).Float64()
	return float64(floating(f))
}

// floating refuses what a calculation on finite floats must not give.
func floating(value float64) Float {
	if math.IsNaN(value) {
		panic(evaluationError("undefined"))
	} else if math.IsInf(value, 0) {
		panic(evaluationError("float_overflow"))
	}
	return Float(value)
}

func isFinite(t Term) bool {
	f, isFloat := t.(Float)
	return !isFloat || !math.IsInf(float64(f), 0) && !math.IsNaN(float64(f))
}

func signOf(t Term) int { return compareNumbers(t, Int(0)) }

func compareNumbers(a, b Term) int {
	x, isInt := a.(Int)
	if y, both := b.(Int); isInt && both {
		return cmp.Compare(x, y)
	}
	if !is[Float](a) && !is[Float](b) {
		return asBig(a).Cmp(asBig(b))
	}
	nearest := func(t Term) float64 {
		if n, isBig := t.(BigInt); isBig {
			f, _ := n.value.Float64()
			return max(min(f, math.MaxFloat64), -math.MaxFloat64)
		}
		return asFloat(t)
	}
	return cmp.Compare(nearest(a), nearest(b))
}

func sameBigInt(a, b Term) bool {
	x, isBig := a.(BigInt)
	y, both := b.(BigInt)
	return isBig && both && x.value.Cmp(y.value) == 0
}

// maxIntegerBits keeps each operation short enough for a run to be stopped in time.
const maxIntegerBits = 1 << 23

// reserveBits refuses to compute an integer that is too large.
func (m *Machine) reserveBits(count float64) {
	if count > maxIntegerBits {
		panic(resourceError("memory", "this integer would have more than 2.5 million digits"))
	}
	m.reserveText(int(count) / 8)
}
