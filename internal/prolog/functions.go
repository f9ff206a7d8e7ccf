package prolog

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/demonscope/demonscope/internal/exact"
)

// A function ignores the operands that it does not have.
type function func(a, b number) number

// functions is read-only.
var functions = arithmeticFunctions()

func arithmeticFunctions() map[indicator]function {
	table := map[indicator]function{}
	for arity, byName := range []map[string]function{constants(), unaryFunctions(), binaryFunctions()} {
		for name, f := range byName {
			table[indicator{atom(name), arity}] = f
		}
	}
	return table
}

func constants() map[string]function {
	constant := func(n number) function { return func(_, _ number) number { return n } }
	return map[string]function{
		"pi": constant(floating(math.Pi)), "e": constant(floating(math.E)),
		"max_integer": constant(number{int: math.MaxInt64}), "min_integer": constant(number{int: math.MinInt64}),
	}
}

func unaryFunctions() map[string]function {
	return map[string]function{
		"+":    func(a, _ number) number { return a },
		"-":    mixed(func(a, _ int64) (int64, bool) { return exact.Sub(0, a) }, func(a, _ float64) float64 { return -a }),
		"abs":  mixed(func(a, _ int64) (int64, bool) { return exact.Abs(a) }, func(a, _ float64) float64 { return math.Abs(a) }),
		"sign": mixed(func(a, _ int64) (int64, bool) { return int64(cmp.Compare(a, 0)), true }, func(a, _ float64) float64 { return float64(cmp.Compare(a, 0)) }),
		`\`:    integral(func(a, _ int64) (int64, bool) { return ^a, true }),
		"succ": integral(func(a, _ int64) (int64, bool) { return exact.Add(a, 1) }),
		"msb":  integral(func(a, _ int64) (int64, bool) { return int64(bits.Len64(uint64(needPositive(a))) - 1), true }),

		"integer": rounding(math.Round), "round": rounding(math.Round), "truncate": rounding(math.Trunc),
		"floor": rounding(math.Floor), "ceiling": rounding(math.Ceil),

		"float":                 inexact(func(a float64) float64 { return a }),
		"float_integer_part":    inexact(math.Trunc),
		"float_fractional_part": inexact(func(a float64) float64 { return a - math.Trunc(a) }),

		"sqrt": inexact(math.Sqrt), "exp": inexact(math.Exp), "log": inexact(math.Log), "log2": inexact(math.Log2),
		"sin": inexact(math.Sin), "cos": inexact(math.Cos), "tan": inexact(math.Tan),
		"asin": inexact(math.Asin), "acos": inexact(math.Acos), "atan": inexact(math.Atan),
	}
}

func binaryFunctions() map[string]function {
	return map[string]function{
		"+": mixed(exact.Add, func(a, b float64) float64 { return a + b }),
		"-": mixed(exact.Sub, func(a, b float64) float64 { return a - b }),
		"*": mixed(exact.Mul, func(a, b float64) float64 { return a * b }),
		"/": divide, "^": mixed(integerPower, math.Pow), "**": power,

		"//": division(exact.Quo), "div": division(exact.Div), "rem": division(exact.Rem), "mod": division(exact.Mod),

		"min": extreme(less), "max": extreme(greater),
		"gcd": integral(func(a, b int64) (int64, bool) {
			return exact.GCD(checked(exact.Abs(a)).int, checked(exact.Abs(b)).int), true
		}),
		`/\`:  integral(func(a, b int64) (int64, bool) { return a & b, true }),
		`\/`:  integral(func(a, b int64) (int64, bool) { return a | b, true }),
		"xor": integral(func(a, b int64) (int64, bool) { return a ^ b, true }),
		"<<":  integral(shiftLeft),
		">>":  integral(func(a, b int64) (int64, bool) { return shiftLeft(a, -max(b, -math.MaxInt64)) }),

		"atan2": func(a, b number) number { return floating(math.Atan2(a.asFloat(), b.asFloat())) },
	}
}

func checked(value int64, fits bool) number {
	if !fits {
		panic(evaluationError("int_overflow"))
	}
	return number{int: value}
}

func floating(value float64) number {
	if math.IsNaN(value) {
		panic(evaluationError("undefined"))
	} else if math.IsInf(value, 0) {
		panic(evaluationError("float_overflow"))
	}
	return number{float: value, isFloat: true}
}

func needPositive(a int64) int64 {
	if a <= 0 {
		panic(typeError("not_less_than_one", Int(a)))
	}
	return a
}

func mixed(onInts func(a, b int64) (int64, bool), onFloats func(a, b float64) float64) function {
	return func(a, b number) number {
		if a.isFloat || b.isFloat {
			return floating(onFloats(a.asFloat(), b.asFloat()))
		}
		return checked(onInts(a.int, b.int))
	}
}

func integral(f func(a, b int64) (int64, bool)) function {
	return func(a, b number) number { return checked(f(a.asInt(), b.asInt())) }
}

func inexact(f func(float64) float64) function {
	return func(a, _ number) number { return floating(f(a.asFloat())) }
}

func rounding(round func(float64) float64) function {
	return func(a, _ number) number {
		if !a.isFloat {
			return a
		}
		rounded := round(a.float)
		return checked(int64(rounded), math.MinInt64 <= rounded && rounded < -math.MinInt64)
	}
}

func extreme(wanted orders) function {
	return func(a, b number) number {
		if wanted.has(b.compare(a)) {
			return b
		}
		return a
	}
}

func division(f func(a, b int64) (int64, bool)) function {
	return func(a, b number) number {
		dividend, divisor := a.asInt(), b.asInt()
		if divisor == 0 {
			panic(evaluationError("zero_divisor"))
		}
		return checked(f(dividend, divisor))
	}
}

// divide gives an integer when that is exact, as SWI-Prolog does.
func divide(a, b number) number {
	switch {
	case b.asFloat() == 0:
		panic(evaluationError("zero_divisor"))
	case !a.isFloat && !b.isFloat && a.int%b.int == 0:
		return checked(exact.Quo(a.int, b.int))
	}
	return floating(a.asFloat() / b.asFloat())
}

func integerPower(base, exponent int64) (int64, bool) {
	switch {
	case exponent >= 0 || base == 1 || base == -1:
		return exact.Pow(base, exponent)
	case base == 0:
		panic(evaluationError("zero_divisor"))
	}
	panic(typeError("float", Int(base)))
}

func power(a, b number) number {
	if a.isFloat || b.isFloat || b.int < 0 && a.int != 1 && a.int != -1 {
		return floating(math.Pow(a.asFloat(), b.asFloat()))
	}
	return checked(exact.Pow(a.int, b.int))
}

func shiftLeft(a, distance int64) (int64, bool) {
	if distance < 0 {
		return a >> uint64(-distance), true
	}
	shifted := a << distance
	return shifted, shifted>>distance == a && (shifted != 0 || a == 0)
}
