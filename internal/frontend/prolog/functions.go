package prolog

import (
	"cmp"
	"math"
	"math/big"
	"sync"
	"time"

	"github.com/demonscope/demonscope/internal/base/exact"
)

// A function takes numbers, and nil for the operands that it does not have.
type function func(m *Machine, a, b Term) Term

// functions is read-only.
var functions = sync.OnceValue(func() map[indicator]function {
	table := map[indicator]function{}
	for arity, byName := range []map[string]function{constants(), unaryFunctions(), binaryFunctions()} {
		for name, f := range byName {
			table[indicator{atom(name), arity}] = f
		}
	}
	return table
})

func constants() map[string]function {
	constant := func(n Term) function { return func(*Machine, Term, Term) Term { return n } }
	return map[string]function{
		"pi": constant(Float(math.Pi)), "e": constant(Float(math.E)), "epsilon": constant(Float(0x1p-52)),
		"inf": constant(Float(math.Inf(1))), "infinite": constant(Float(math.Inf(1))), "nan": constant(Float(math.NaN())),
		"max_integer": constant(Int(math.MaxInt64)), "min_integer": constant(Int(math.MinInt64)),
		"max_tagged_integer": constant(Int(1<<60 - 1)), "min_tagged_integer": constant(Int(-1 << 60)),
		"random_float": func(m *Machine, _, _ Term) Term { return Float(m.random.Float64()) },
		"cputime":      func(m *Machine, _, _ Term) Term { return Float(m.elapsed().Seconds()) },
		"realtime":     func(*Machine, Term, Term) Term { return Int(time.Now().Unix()) },
	}
}

func unaryFunctions() map[string]function {
	add, subtract := integral(exact.Add, (*big.Int).Add), integral(exact.Sub, (*big.Int).Sub)
	negate := mixed(func(m *Machine, a, _ Term) Term { return subtract(m, Int(0), a) }, func(a, _ float64) float64 { return -a })
	round, truncate := rounding(math.Round), rounding(math.Trunc)
	return map[string]function{
		"+": func(_ *Machine, a, _ Term) Term { return a },
		"-": negate,
		"abs": mixed(func(m *Machine, a, _ Term) Term {
			if signOf(a) < 0 {
				return negate(m, a, nil)
			}
			return a
		}, func(a, _ float64) float64 { return math.Abs(a) }),
		"sign":     mixed(func(_ *Machine, a, _ Term) Term { return Int(signOf(a)) }, func(a, _ float64) float64 { return float64(cmp.Compare(a, 0)) }),
		`\`:        func(m *Machine, a, _ Term) Term { return subtract(m, Int(-1), a) },
		"succ":     func(m *Machine, a, _ Term) Term { return add(m, a, Int(1)) },
		"msb":      func(_ *Machine, a, _ Term) Term { return Int(needPositive(a).BitLen() - 1) },
		"lsb":      func(_ *Machine, a, _ Term) Term { return Int(needPositive(a).TrailingZeroBits()) },
		"popcount": popcount,
		"random":   func(m *Machine, a, _ Term) Term { return m.randomBelow(needPositive(a)) },

		"integer": byDialect(round, truncate), "round": round, "truncate": truncate, "trunc": truncate,
		"floor": rounding(math.Floor), "ceiling": rounding(math.Ceil),

		"float":                 inexact(func(a float64) float64 { return a }),
		"float_integer_part":    inexact(math.Trunc),
		"float_fractional_part": inexact(func(a float64) float64 { return a - math.Trunc(a) }),

		"log":   func(_ *Machine, a, _ Term) Term { return Float(logarithm(a, math.Log)) },
		"log2":  func(_ *Machine, a, _ Term) Term { return Float(logarithm(a, math.Log2)) },
		"log10": func(_ *Machine, a, _ Term) Term { return Float(logarithm(a, decimalLogarithm)) },

		"sqrt": inexact(math.Sqrt), "exp": inexact(math.Exp), "erf": inexact(math.Erf), "erfc": inexact(math.Erfc),
		"sin": inexact(math.Sin), "cos": inexact(math.Cos), "tan": inexact(math.Tan),
		"asin": inexact(math.Asin), "acos": inexact(math.Acos), "atan": inexact(math.Atan),
		"sinh": inexact(math.Sinh), "cosh": inexact(math.Cosh), "tanh": inexact(math.Tanh),
		"asinh": inexact(math.Asinh), "acosh": inexact(math.Acosh), "atanh": inexact(math.Atanh),
		"cot":    inexact(func(a float64) float64 { return 1 / math.Tan(a) }),
		"acot":   inexact(func(a float64) float64 { return math.Atan(1 / a) }),
		"lgamma": inexact(func(a float64) float64 { value, _ := math.Lgamma(a); return value }),
	}
}

func binaryFunctions() map[string]function {
	never := func(_, _ int64) (int64, bool) { return 0, false }
	xor := integral(func(a, b int64) (int64, bool) { return a ^ b, true }, (*big.Int).Xor)
	return map[string]function{
		"+": mixed(integral(exact.Add, (*big.Int).Add), func(a, b float64) float64 { return a + b }),
		"-": mixed(integral(exact.Sub, (*big.Int).Sub), func(a, b float64) float64 { return a - b }),
		"*": mixed(integral(exact.Mul, (*big.Int).Mul), func(a, b float64) float64 { return a * b }),
		"/": divide, "^": mixed(power, floatPower), "**": byDialect(mixed(power, floatPower), floats(floatPower)), "exp": floats(floatPower),

		"//": division(exact.Quo, (*big.Int).Quo), "rem": division(exact.Rem, (*big.Int).Rem),
		"div": division(exact.Div, flooredQuotient), "mod": division(exact.Mod, flooredRemainder),

		"min": extreme(less), "max": extreme(greater),
		"gcd": integral(func(a, b int64) (int64, bool) {
			return exact.GCD(max(a, -a, 0), max(b, -b, 0)), min(a, b) != math.MinInt64
		}, func(z, a, b *big.Int) *big.Int { return z.GCD(nil, nil, a, b) }),
		"lcm": integral(never, leastCommonMultiple),
		`/\`:  integral(func(a, b int64) (int64, bool) { return a & b, true }, (*big.Int).And),
		`\/`:  integral(func(a, b int64) (int64, bool) { return a | b, true }, (*big.Int).Or),
		"xor": xor, `\`: xor,
		"<<":     func(m *Machine, a, b Term) Term { return m.shift(a, needInt(b)) },
		">>":     func(m *Machine, a, b Term) Term { return m.shift(a, -max(needInt(b), -math.MaxInt64)) },
		"getbit": func(_ *Machine, a, b Term) Term { return Int(asBig(a).Bit(needCount(b))) },
		"cmpr":   func(_ *Machine, a, b Term) Term { return Int(compareNumbers(a, b)) },

		"atan2": floats(math.Atan2), "atan": floats(math.Atan2), "copysign": floats(math.Copysign), "nexttoward": floats(math.Nextafter),
		"log": func(_ *Machine, a, b Term) Term { return floating(logarithm(b, math.Log) / logarithm(a, math.Log)) },
	}
}

func byDialect(swi, sicstus function) function {
	return func(m *Machine, a, b Term) Term {
		if m.followsSICStus() {
			return sicstus(m, a, b)
		}
		return swi(m, a, b)
	}
}

func mixed(onIntegers function, onFloats func(a, b float64) float64) function {
	inexact := floats(onFloats)
	return func(m *Machine, a, b Term) Term {
		if is[Float](a) || is[Float](b) {
			return inexact(m, a, b)
		}
		return onIntegers(m, a, b)
	}
}

func floats(f func(a, b float64) float64) function {
	return func(_ *Machine, a, b Term) Term {
		if b == nil {
			b = Float(0)
		}
		result := f(asFloat(a), asFloat(b))
		if math.IsInf(result, 0) && (!isFinite(a) || !isFinite(b)) || isNaN(a) || isNaN(b) {
			return Float(result)
		}
		return floating(result)
	}
}

func inexact(f func(float64) float64) function {
	return floats(func(a, _ float64) float64 { return f(a) })
}

func rounding(round func(float64) float64) function {
	return func(_ *Machine, a, _ Term) Term {
		f, isFloat := a.(Float)
		if !isFloat {
			return a
		} else if !isFinite(a) {
			panic(evaluationError("undefined"))
		}
		rounded := round(float64(f))
		if math.Abs(rounded) < 1<<62 {
			return Int(rounded)
		}
		n, _ := big.NewFloat(rounded).Int(nil)
		return integerTerm(n)
	}
}

func extreme(wanted orders) function {
	return func(_ *Machine, a, b Term) Term {
		if wanted.ofNumbers(b, a) || is[Float](b) && equal.ofNumbers(b, a) {
			return b
		}
		return a
	}
}

// logarithm also takes an integer that is too large for a float.
func logarithm(t Term, log func(float64) float64) float64 {
	const floatBits = 1000
	if signOf(t) <= 0 {
		panic(evaluationError("undefined"))
	}
	if n, isBig := t.(BigInt); isBig && n.value.BitLen() > floatBits {
		excess := n.value.BitLen() - floatBits
		return log(asFloat(BigInt{new(big.Int).Rsh(n.value, uint(excess))})) + float64(excess)*log(2)
	}
	return log(asFloat(t))
}

// decimalLogarithm is exact on powers of ten, which programs rely on to count digits.
func decimalLogarithm(x float64) float64 {
	log := math.Log10(x)
	if whole := math.Round(log); math.Pow10(int(whole)) == x {
		return whole
	}
	return log
}

// floatPower rounds correctly for a small whole exponent, where math.Pow loses digits.
func floatPower(base, exponent float64) float64 {
	const precision, maxExponent = 128, 2048
	rough := math.Pow(base, exponent)
	if size := math.Abs(exponent); size <= 2 || size > maxExponent || size != math.Trunc(size) || rough == 0 || !isFinite(Float(rough)) {
		return rough
	}
	result, square := big.NewFloat(1).SetPrec(precision), big.NewFloat(base).SetPrec(precision)
	for n := int(math.Abs(exponent)); n > 0; n >>= 1 {
		if n&1 == 1 {
			result.Mul(result, square)
		}
		square.Mul(square, square)
	}
	if exponent < 0 {
		result.Quo(big.NewFloat(1), result)
	}
	nearest, _ := result.Float64()
	return nearest
}
