// Package relax reasons about several constraints at once, through the linear rows that
// each of them implies. The kernel turns to it when bounds creep round a cycle of demons.
//
// X is whatever names a variable.
package relax

// A Term is a coefficient times a variable.
type Term[X any] struct {
	Coefficient int64
	X           X
}

// A Bound says that X is at least Value, or if it is an upper bound, at most Value.
type Bound[X any] struct {
	X     X
	Upper bool
	Value int64
}

// A Row says that the sum of its terms is at most Total, whenever the Given bounds hold.
// A variable may have several terms.
type Row[X any] struct {
	Terms []Term[X]
	Total int64
	// Equal says that the sum is exactly Total, or with a Modulus, Total plus any multiple of that.
	Equal   bool
	Modulus int64
	Given   []Bound[X]
}

// Difference returns the row x - y ≤ total.
func Difference[X any](x, y X, total int64) Row[X] {
	return Row[X]{Terms: []Term[X]{{1, x}, {-1, y}}, Total: total}
}

// Fixed returns the bounds which say that x is value.
func Fixed[X any](x X, value int64) []Bound[X] {
	return []Bound[X]{{x, false, value}, {x, true, value}}
}

// Row returns the bound as a row that rests on it.
func (b Bound[X]) Row() Row[X] {
	sign := int64(-1)
	if b.Upper {
		sign = 1
	}
	return Row[X]{Terms: []Term[X]{{sign, b.X}}, Total: sign * b.Value, Given: []Bound[X]{b}}
}

// Rename returns a row with other names for its variables.
func Rename[X, Y any](row Row[X], name func(X) Y) Row[Y] {
	renamed := Row[Y]{Total: row.Total, Equal: row.Equal, Modulus: row.Modulus}
	for _, term := range row.Terms {
		renamed.Terms = append(renamed.Terms, Term[Y]{term.Coefficient, name(term.X)})
	}
	for _, bound := range row.Given {
		renamed.Given = append(renamed.Given, Bound[Y]{name(bound.X), bound.Upper, bound.Value})
	}
	return renamed
}
