// Package exact is 64-bit integer arithmetic that never wraps around. Each
// function reports false if the result is undefined or does not fit.
package exact

import "math"

// Add returns a + b.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum > a) == (b > 0)
}

// Sub returns a - b.
func Sub(a, b int64) (int64, bool) {
	difference := a - b
	return difference, (difference < a) == (b > 0)
}

// Mul returns a * b.
func Mul(a, b int64) (int64, bool) {
	product := a * b
	if a == int64(int32(a)) && b == int64(int32(b)) {
		return product, true
	}
	return product, b == 0 || product/b == a && divisible(a, b)
}

func divisible(a, b int64) bool { return b != 0 && (a != math.MinInt64 || b != -1) }

// Abs returns |a|.
func Abs(a int64) (int64, bool) { return max(a, -a), a != math.MinInt64 }

// Quo returns a / b, rounded towards zero.
func Quo(a, b int64) (int64, bool) {
	if !divisible(a, b) {
		return 0, false
	}
	return a / b, true
}

// Div returns a / b, rounded down.
func Div(a, b int64) (int64, bool) {
	quotient, ok := Quo(a, b)
	if ok && a%b != 0 && (a < 0) != (b < 0) {
		quotient--
	}
	return quotient, ok
}

// Rem returns the remainder of Quo, which has the sign of a.
func Rem(a, b int64) (int64, bool) {
	if b == 0 {
		return 0, false
	}
	return a % b, true
}

// Mod returns the remainder of Div, which has the sign of b.
func Mod(a, b int64) (int64, bool) {
	remainder, ok := Rem(a, b)
	if remainder != 0 && (remainder < 0) != (b < 0) {
		remainder += b
	}
	return remainder, ok
}

// Pow returns base to the power exponent. Only 1 and -1 have negative powers.
func Pow(base, exponent int64) (int64, bool) {
	switch {
	case base == 1, exponent == 0, base == -1 && exponent%2 == 0:
		return 1, true
	case base == -1, base == 0 && exponent > 0:
		return base, true
	}
	result, ok := int64(1), exponent > 0
	for ; ok && exponent > 0; exponent-- { // Overflows within 64 rounds.
		result, ok = Mul(result, base)
	}
	return result, ok
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
