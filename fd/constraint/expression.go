package constraint

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
)

// Add is the expression a + b.
func Add[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Add(a, b) }

// SumOf is the expression xs[0] + xs[1] + …, which is 0 for none. A constraint among them counts as 1 if it holds, and as 0 if not.
func SumOf[T fd.Operand](xs []T) blocks.Term {
	if len(xs) == 0 {
		return blocks.Int(0)
	}
	sum := fd.TermOf(xs[0])
	for _, x := range xs[1:] {
		sum = Add(sum, x)
	}
	return sum
}

// WeightedSumOf is the expression weights[0]*xs[0] + weights[1]*xs[1] + … It panics unless the lists are equally long.
func WeightedSumOf[W int | int64, T fd.Operand](weights []W, xs []T) blocks.Term {
	if len(weights) != len(xs) {
		panic(fmt.Sprintf("constraint: WeightedSumOf has %d weights for %d operands", len(weights), len(xs)))
	}
	products := make([]blocks.Term, len(xs))
	for i, x := range xs {
		products[i] = Mul(weights[i], x)
	}
	return SumOf(products)
}

// Sub is the expression a - b.
func Sub[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Sub(a, b) }

// Mul is the expression a * b.
func Mul[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Mul(a, b) }

// Quo is a / b rounded towards zero, as in Go. It has no value where b is 0,
// which makes the comparison around it false.
func Quo[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Quo(a, b) }

// Rem is the remainder of [Quo], which has the sign of a.
func Rem[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Rem(a, b) }

// Div is like [Quo], but rounds down.
func Div[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Div(a, b) }

// Mod is the remainder of [Div], which has the sign of b.
func Mod[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Mod(a, b) }

// Pow is a to the power b. With b negative it has a value only where a is 1 or -1.
func Pow[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Pow(a, b) }

// Min is the lesser of a and b.
func Min[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Min(a, b) }

// Max is the greater of a and b.
func Max[A, B fd.Operand](a A, b B) blocks.Term { return arithmetic.Max(a, b) }

// Neg is the expression -a.
func Neg[A fd.Operand](a A) blocks.Term { return arithmetic.Neg(a) }

// Abs is the magnitude of a.
func Abs[A fd.Operand](a A) blocks.Term { return arithmetic.Abs(a) }
