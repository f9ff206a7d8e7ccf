package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/internal/base/exact"
)

// Add is the expression a + b.
func Add[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("+", a, b) }

// Sub is the expression a - b.
func Sub[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("-", a, b) }

// Mul is the expression a * b.
func Mul[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("*", a, b) }

// Quo is a / b rounded towards zero, as in Go.
func Quo[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("//", a, b) }

// Rem is the remainder of [Quo], which has the sign of a.
func Rem[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("rem", a, b) }

// Div is like [Quo], but rounds down.
func Div[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("div", a, b) }

// Mod is the remainder of [Div], which has the sign of b.
func Mod[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("mod", a, b) }

// Pow is a to the power b.
func Pow[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("^", a, b) }

// Min is the lesser of a and b.
func Min[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("min", a, b) }

// Max is the greater of a and b.
func Max[A, B fd.Operand](a A, b B) blocks.Term { return posting.Binary("max", a, b) }

// Neg is the expression -a.
func Neg[A fd.Operand](a A) blocks.Term { return blocks.Compound("-", fd.TermOf(a)) }

// Abs is the magnitude of a.
func Abs[A fd.Operand](a A) blocks.Term { return blocks.Compound("abs", fd.TermOf(a)) }

// IsAdditive reports whether t is a sum, a difference or a sign.
func IsAdditive(t blocks.Term) bool {
	return t.Is("+", 2) || t.Is("-", 2) || t.Is("-", 1) || t.Is("+", 1)
}

// IsFunction reports whether t calls a function that has a demon, such as a product.
func IsFunction(t blocks.Term) bool { return t.Is("abs", 1) || operationOf(t) != nil }

// Evaluate returns the value of an expression without variables, if it has one that fits.
func Evaluate(t blocks.Term) (int64, bool) {
	if t.Kind() == blocks.IntTerm {
		return t.Int(), true
	}
	if !IsAdditive(t) && !IsFunction(t) {
		return 0, false
	}
	// Long expressions nest to the left, so the right is where a variable is found soonest.
	var values [2]int64
	for i := len(t.Args()) - 1; i >= 0; i-- {
		var ok bool
		values[i], ok = Evaluate(t.Args()[i])
		if !ok {
			return 0, false
		}
	}
	return Apply(t, values)
}

// Apply computes the outermost function of t from the values of its arguments.
func Apply(t blocks.Term, values [2]int64) (int64, bool) {
	switch {
	case t.Is("+", 2), t.Is("+", 1):
		return exact.Add(values[0], values[1])
	case t.Is("-", 2):
		return exact.Sub(values[0], values[1])
	case t.Is("-", 1):
		return exact.Sub(0, values[0])
	case t.Is("abs", 1):
		return exact.Abs(values[0])
	}
	return operationOf(t).apply(values[0], values[1])
}
