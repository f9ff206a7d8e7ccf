package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/exact"
)

func binary[A, B fd.Operand](functor string, a A, b B) blocks.Term {
	return blocks.Compound(functor, fd.TermOf(a), fd.TermOf(b))
}

// Add is the expression a + b.
func Add[A, B fd.Operand](a A, b B) blocks.Term { return binary("+", a, b) }

// Sub is the expression a - b.
func Sub[A, B fd.Operand](a A, b B) blocks.Term { return binary("-", a, b) }

// Mul is the expression a * b.
func Mul[A, B fd.Operand](a A, b B) blocks.Term { return binary("*", a, b) }

// Quo is a / b rounded towards zero, as in Go. It has no value where b is 0,
// which makes the comparison around it false.
func Quo[A, B fd.Operand](a A, b B) blocks.Term { return binary("//", a, b) }

// Rem is the remainder of [Quo], which has the sign of a.
func Rem[A, B fd.Operand](a A, b B) blocks.Term { return binary("rem", a, b) }

// Div is like [Quo], but rounds down.
func Div[A, B fd.Operand](a A, b B) blocks.Term { return binary("div", a, b) }

// Mod is the remainder of [Div], which has the sign of b.
func Mod[A, B fd.Operand](a A, b B) blocks.Term { return binary("mod", a, b) }

// Pow is a to the power b. With b negative it has a value only where a is 1 or -1.
func Pow[A, B fd.Operand](a A, b B) blocks.Term { return binary("^", a, b) }

// Min is the lesser of a and b.
func Min[A, B fd.Operand](a A, b B) blocks.Term { return binary("min", a, b) }

// Max is the greater of a and b.
func Max[A, B fd.Operand](a A, b B) blocks.Term { return binary("max", a, b) }

// Neg is the expression -a.
func Neg[A fd.Operand](a A) blocks.Term { return blocks.Compound("-", fd.TermOf(a)) }

// Abs is the magnitude of a.
func Abs[A fd.Operand](a A) blocks.Term { return blocks.Compound("abs", fd.TermOf(a)) }

func isAtomic(t blocks.Term) bool { return t.Kind() == blocks.IntTerm || t.Kind() == blocks.VarTerm }

func isAdditive(t blocks.Term) bool {
	return t.Is("+", 2) || t.Is("-", 2) || t.Is("-", 1) || t.Is("+", 1)
}

func isFunction(t blocks.Term) bool { return t.Is("abs", 1) || operationOf(t) != nil }

// evaluate returns the value of an expression without variables, if it has one that fits.
func evaluate(t blocks.Term) (int64, bool) {
	if t.Kind() == blocks.IntTerm {
		return t.Int(), true
	}
	if !isAdditive(t) && !isFunction(t) {
		return 0, false
	}
	// Long expressions nest to the left, so the right is where a variable is found soonest.
	var values [2]int64
	for i := len(t.Args()) - 1; i >= 0; i-- {
		var ok bool
		if values[i], ok = evaluate(t.Args()[i]); !ok {
			return 0, false
		}
	}
	return apply(t, values)
}

// apply computes the outermost function of t from the values of its arguments.
func apply(t blocks.Term, values [2]int64) (int64, bool) {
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
