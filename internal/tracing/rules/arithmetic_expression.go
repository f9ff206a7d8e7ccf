package rules

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

const (
	// truncatedPower is FlatZinc's: 1 // x^-y for a negative y.
	truncatedPower = "int_pow"
	// maxExponent keeps powers computable. It is far past where they leave the values.
	maxExponent = 130
	// maxPairs is how many pairs of spans an operation takes before it fills in holes.
	maxPairs       = 1024
	expressionWork = 2000
)

// A span is the integers from low to high. Nothing changes them in place.
type span struct{ low, high *big.Int }

// An image holds all the values that an expression takes in a box, and maybe more.
type image struct {
	spans   []span
	partial bool // Somewhere it may have no value.
}

type expression func(*box) image

func neg(a *big.Int) *big.Int    { return new(big.Int).Neg(a) }
func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func quo(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

func lesser(a, b *big.Int) *big.Int { return slices.MinFunc([]*big.Int{a, b}, (*big.Int).Cmp) }
func larger(a, b *big.Int) *big.Int { return slices.MaxFunc([]*big.Int{a, b}, (*big.Int).Cmp) }

func between(low, high int64) span { return span{big.NewInt(low), big.NewInt(high)} }
func (a span) negated() span       { return span{neg(a.high), neg(a.low)} }

// magnitudes needs a span of one sign.
func (a span) magnitudes() span {
	if a.low.Sign() < 0 {
		return a.negated()
	}
	return a
}

func hull(spans []span) span {
	around := spans[0]
	for _, a := range spans {
		around = span{lesser(around.low, a.low), larger(around.high, a.high)}
	}
	return around
}

// bySign cuts spans so that -1, 0 and 1 each stand alone. On the parts, the functions are monotone.
func bySign(spans []span) (parts []span) {
	for _, a := range spans {
		for _, cut := range []span{{a.low, big.NewInt(-2)}, between(-1, -1), between(0, 0), between(1, 1), {big.NewInt(2), a.high}} {
			if part := (span{larger(a.low, cut.low), lesser(a.high, cut.high)}); part.low.Cmp(part.high) <= 0 {
				parts = append(parts, part)
			}
		}
	}
	return parts
}

// compare returns the orders in which two images can stand.
func compare(a, b image) (orders relation, partial bool) {
	for _, x := range a.spans {
		for _, y := range b.spans {
			low, high := x.low.Cmp(y.high), x.high.Cmp(y.low)
			orders |= when(low < 0, less) | when(high > 0, greater) | when(low <= 0 && high >= 0, equal)
		}
	}
	return orders, a.partial || b.partial
}

// evaluate returns the value of an expression without variables, or nil.
func (r *reader) evaluate(t blocks.Term) *big.Int {
	if t.Kind() == blocks.IntTerm {
		return big.NewInt(t.Int())
	}
	for range t.Variables() {
		return nil
	}
	e := r.expression(t)
	if !r.unknown {
		if values := e(nil).spans; len(values) > 0 {
			return values[0].low
		}
	}
	return nil
}

func (r *reader) expression(t blocks.Term) expression {
	switch args := t.Args(); {
	case t.Kind() == blocks.IntTerm:
		return func(*box) image { return image{spans: []span{between(t.Int(), t.Int())}} }
	case t.Kind() == blocks.VarTerm:
		x := r.operand(t)
		return func(b *box) image {
			return image{spans: each(b.sets[x], func(r blocks.Range) span { return between(r.Min, r.Max) })}
		}
	case t.Is("-", 1):
		return r.expression(blocks.Compound("-", blocks.Int(0), args[0]))
	case t.Is("abs", 1):
		return r.operation(func(a, _ span) []span { return []span{a.magnitudes()} }, args[0], blocks.Int(0))
	case t.Is("+", 1):
		return r.expression(args[0])
	case t.Name() == "+" && len(args) > 2:
		half := len(args) / 2
		return r.operation(binaryOperation("+"), blocks.Compound("+", args[:half]...), blocks.Compound("+", args[half:]...))
	case t.Is("*", 2) && args[0].Kind() == blocks.VarTerm && args[1].Kind() == blocks.VarTerm && args[0].ID() == args[1].ID():
		return r.operation(power, args[0], blocks.Int(2))
	case bitFunction(t) != nil:
		return r.operation(onSingleValues(bitFunction(t)), args[0], args[len(args)-1])
	case r.expect(len(args) == 2 && binaryOperation(t.Name()) != nil):
		return r.operation(binaryOperation(t.Name()), args[0], args[1])
	}
	return nil
}

// An operation gives the image of two spans from bySign, which is empty where it has no value.
type operation func(a, b span) []span

func (r *reader) operation(apply operation, left, right blocks.Term) expression {
	l, g := r.expression(left), r.expression(right)
	return func(b *box) image {
		x, y := l(b), g(b)
		if len(x.spans)*len(y.spans) > maxPairs {
			x.spans, y.spans = []span{hull(x.spans)}, []span{hull(y.spans)}
		}
		result, rights := image{partial: x.partial || y.partial}, bySign(y.spans)
		for _, a := range bySign(x.spans) {
			for _, b := range rights {
				spans := apply(a, b)
				result = image{append(result.spans, spans...), result.partial || len(spans) == 0}
			}
		}
		return result
	}
}

func binaryOperation(functor string) operation {
	switch functor {
	case "+":
		return monotone(add)
	case "-":
		return monotone(sub)
	case "*":
		return monotone(mul)
	case "min":
		return monotone(lesser)
	case "max":
		return monotone(larger)
	case "//", "/":
		return dividing(monotone(quo))
	case "div":
		return dividing(monotone(floorQuo))
	case "rem":
		return dividing(rem)
	case "mod":
		return dividing(mod)
	case "^":
		return power
	case truncatedPower:
		return func(a, b span) []span {
			if b.low.Sign() < 0 && a.low.BitLen() > 1 {
				return []span{between(0, 0)}
			}
			return power(a, b)
		}
	}
	return nil
}

// monotone functions have their extremes at the corners.
func monotone(f func(a, b *big.Int) *big.Int) operation {
	return func(a, b span) []span {
		corners := []*big.Int{f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)}
		return []span{{slices.MinFunc(corners, (*big.Int).Cmp), slices.MaxFunc(corners, (*big.Int).Cmp)}}
	}
}

func dividing(apply operation) operation {
	return func(a, b span) []span {
		if b.low.Sign() == 0 {
			return nil
		}
		return apply(a, b)
	}
}

func floorQuo(a, b *big.Int) *big.Int {
	if b.Sign() < 0 {
		a, b = neg(a), neg(b)
	}
	return new(big.Int).Div(a, b)
}

// mod is a - q*b for each quotient q. It takes the first few apart, and the rest together.
func mod(a, b span) []span {
	if b.low.Sign() < 0 {
		return each(mod(a.negated(), b.negated()), span.negated)
	}
	const apart = 3
	var spans []span
	one, quotients := big.NewInt(1), monotone(floorQuo)(a, b)[0]
	for rest := quotients; rest.low.Cmp(rest.high) <= 0; {
		q := rest
		switch {
		case len(spans) >= apart:
			rest.low = add(q.high, one)
		case a.low.Sign() < 0:
			q.low, rest.high = q.high, sub(q.high, one)
		default:
			q.high, rest.low = q.low, add(q.low, one)
		}
		differences := monotone(sub)(a, monotone(mul)(q, b)[0])[0]
		spans = append(spans, span{larger(differences.low, new(big.Int)), lesser(differences.high, sub(b.high, one))})
	}
	return slices.DeleteFunc(spans, func(s span) bool { return s.low.Cmp(s.high) > 0 })
}

func rem(a, b span) []span {
	if a.low.Sign() < 0 {
		return each(mod(a.negated(), b.magnitudes()), span.negated)
	}
	return mod(a, b.magnitudes())
}

// power gives a negative base's even and odd powers apart. Only 1 and -1 have negative powers.
func power(a, b span) (spans []span) {
	if b.low.Sign() < 0 && a.low.BitLen() != 1 {
		return nil
	}
	raise := func(base, exponent *big.Int) *big.Int {
		return new(big.Int).Exp(base, lesser(exponent, big.NewInt(maxExponent)), nil)
	}
	base, exponents := a.magnitudes(), b.magnitudes()
	for odd := range uint(2) {
		low, high := add(exponents.low, big.NewInt(int64(exponents.low.Bit(0)^odd))), sub(exponents.high, big.NewInt(int64(exponents.high.Bit(0)^odd)))
		if low.Cmp(high) > 0 {
			continue
		}
		powers := span{raise(base.low, low), raise(base.high, high)}
		if odd == 1 && a.low.Sign() < 0 {
			powers = powers.negated()
		}
		spans = append(spans, powers)
	}
	return spans
}
