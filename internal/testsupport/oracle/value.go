package oracle

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// maxExponent keeps powers computable. It is far past where they leave 64 bits.
const maxExponent = 256

// value returns a new number, or nil if the expression has no value.
func (j *judge) value(t blocks.Term) *big.Int {
	args := t.Args()
	if len(args) == 0 {
		return big.NewInt(j.number(t))
	}
	if t.Is("if_then_else", 3) {
		return j.choice(j.value(args[0]), j.value(args[1]), j.value(args[2]))
	}
	if strings.HasPrefix(t.Name(), "#") || slices.Contains([]string{"in", "in_set", "sum", "scalar_product", "any_of", "all_of"}, t.Name()) {
		return big.NewInt(bit(j.holds(t)))
	}
	a := j.value(args[0])
	switch {
	case len(args) == 2:
		if b := j.value(args[1]); a != nil && b != nil {
			return j.operate(t.Name(), a, b)
		}
	case a == nil:
	case t.Is("+", 1):
		return a
	case t.Is("-", 1):
		return a.Neg(a)
	case t.Is("abs", 1):
		return a.Abs(a)
	case t.Is(`\`, 1):
		return a.Not(a)
	default:
		return j.operate(t.Name(), a, nil)
	}
	return nil
}

func (j *judge) choice(condition, then, otherwise *big.Int) *big.Int {
	switch {
	case condition == nil || then == nil || otherwise == nil:
	case condition.Sign() == 0:
		return otherwise
	case condition.Cmp(big.NewInt(1)) == 0:
		return then
	}
	return nil
}

func (j *judge) operate(functor string, a, b *big.Int) *big.Int {
	if value, is := onBits(functor, a, b); is {
		return value
	} else if b == nil {
		j.unknown = true
		return nil
	}
	switch functor {
	case "+":
		return a.Add(a, b)
	case "-":
		return a.Sub(a, b)
	case "*":
		return a.Mul(a, b)
	case "min", "max":
		if (a.Cmp(b) < 0) == (functor == "min") {
			return a
		}
		return b
	case "^":
		return power(a, b)
	case "//", "/", "rem", "div", "mod", "rdiv":
		return divide(functor, a, b)
	}
	j.unknown = true
	return nil
}

func divide(functor string, a, b *big.Int) *big.Int {
	if b.Sign() == 0 {
		return nil
	}
	quotient, remainder := a.QuoRem(a, b, new(big.Int))
	if functor == "rdiv" && remainder.Sign() != 0 {
		return nil
	}
	if floors := functor == "div" || functor == "mod"; floors && remainder.Sign() == -b.Sign() {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, b)
	}
	if functor == "rem" || functor == "mod" {
		return remainder
	}
	return quotient
}

func power(base, exponent *big.Int) *big.Int {
	if exponent.Sign() < 0 && base.CmpAbs(big.NewInt(1)) != 0 {
		return nil
	}
	if exponent.Abs(exponent).Cmp(big.NewInt(maxExponent)) > 0 {
		exponent.SetInt64(maxExponent + int64(exponent.Bit(0)))
	}
	return base.Exp(base, exponent, nil)
}

// onBits computes a function on the bits of a, or of a and b. It reports whether functor is one.
func onBits(functor string, a, b *big.Int) (value *big.Int, is bool) {
	const farthestShift = 256
	switch functor {
	case `/\`:
		return a.And(a, b), true
	case `\/`:
		return a.Or(a, b), true
	case "xor":
		return a.Xor(a, b), true
	case "<<", ">>":
		by := uint(min(new(big.Int).Abs(b).Uint64(), farthestShift))
		if (functor == "<<") == (b.Sign() > 0) {
			return a.Lsh(a, by), true
		}
		return a.Rsh(a, by), true
	case "popcount":
		if a.Sign() >= 0 {
			value = big.NewInt(int64(bits.OnesCount64(a.Uint64())))
		}
		return value, true
	case "msb", "lsb":
		if a.Sign() > 0 && functor == "msb" {
			value = big.NewInt(int64(a.BitLen() - 1))
		} else if a.Sign() > 0 {
			value = new(big.Int).SetUint64(uint64(a.TrailingZeroBits()))
		}
		return value, true
	}
	return nil, false
}
