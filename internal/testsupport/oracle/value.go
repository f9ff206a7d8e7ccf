package oracle

import (
	"math/big"

	"github.com/demonscope/demonscope/blocks"
)

// maxExponent keeps powers computable. It is far past where they leave 64 bits.
const maxExponent = 256

// value returns a new number, or nil if the expression has no value.
func (j *judge) value(t blocks.Term) *big.Int {
	args := t.Args()
	if len(args) == 0 {
		return big.NewInt(j.int(t))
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
	default:
		return j.operate(t.Name(), a, nil)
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
	case "//", "/", "rem", "div", "mod":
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
