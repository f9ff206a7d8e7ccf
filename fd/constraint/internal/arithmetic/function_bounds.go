package arithmetic

import (
	"math"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Each function is split by the signs of its operands, and then reasons on
// magnitudes a, b and c, where it is monotone. A rule returns bounds that hold of
// every solution; box.within intersects them with what it had.

func narrowTimes(b box) box {
	if b[0].low >= 0 && b[1].low >= 0 {
		return b.within(product, nonNegative(), nonNegative(), nonNegative())
	}
	return hull(
		b.within(product, nonNegative(), nonNegative(), nonNegative()),
		b.within(product, nonNegative(), negative(), nonPositive()),
		b.within(product, negative(), nonNegative(), nonPositive()),
		b.within(product, negative(), negative(), nonNegative()),
	)
}

func product(a, b, c span) box {
	if c.low > 0 { // Neither factor is 0, which is what bounds the other from above.
		a.low, b.low = max(a.low, 1), max(b.low, 1)
	}
	return box{factor(c, b), factor(c, a), {posting.Times(a.low, b.low), posting.Times(a.high, b.high)}}
}

func factor(product, other span) span {
	bounds := everything()
	if product.low > 0 && other.high > 0 {
		bounds.low = (product.low-1)/other.high + 1
	}
	if other.low > 0 {
		bounds.high = over(product.high, other.low)
	}
	return bounds
}

func narrowQuo(b box) box {
	if b[0].low >= 0 && b[1].low > 0 {
		return b.within(quotient, nonNegative(), positive(), nonNegative())
	}
	return hull(
		b.within(quotient, nonNegative(), positive(), nonNegative()),
		b.within(quotient, nonNegative(), negative(), nonPositive()),
		b.within(quotient, negative(), positive(), nonPositive()),
		b.within(quotient, negative(), negative(), nonNegative()),
	)
}

// narrowDiv uses that, with opposite signs, |z| - 1 is the quotient of |x| - 1 and |y|.
func narrowDiv(b box) box {
	if b[0].low >= 0 && b[1].low > 0 {
		return b.within(quotient, nonNegative(), positive(), nonNegative())
	}
	return hull(
		b.within(quotient, nonNegative(), positive(), nonNegative()),
		b.within(quotient, nonPositive(), negative(), nonNegative()),
		b.within(quotient, fromMinusOne(), positive(), fromMinusOne()),
		b.within(quotient, fromOne(), negative(), fromMinusOne()),
	)
}

// quotient narrows c = a / b, rounded down.
func quotient(a, b, c span) box {
	divisor := from(a.low/posting.Plus(c.high, 1) + 1)
	if c.low > 0 {
		divisor.high = over(a.high, c.low)
	}
	return box{
		{posting.Times(c.low, b.low), posting.Plus(posting.Times(posting.Plus(c.high, 1), b.high), -1)},
		divisor,
		{a.low / b.high, over(a.high, b.low)},
	}
}

func narrowRem(b box) box {
	if b[0].low >= 0 && b[1].low > 0 {
		return b.within(remainder, nonNegative(), positive(), nonNegative())
	}
	return hull(
		b.within(remainder, nonNegative(), positive(), nonNegative()),
		b.within(remainder, nonNegative(), negative(), nonNegative()),
		b.within(remainder, negative(), positive(), nonPositive()),
		b.within(remainder, negative(), negative(), nonPositive()),
	)
}

func narrowMod(b box) box {
	if b[0].low >= 0 && b[1].low > 0 {
		return b.within(remainder, nonNegative(), positive(), nonNegative())
	}
	return hull(
		b.within(remainder, nonNegative(), positive(), nonNegative()),
		b.within(remainder, nonPositive(), negative(), nonPositive()),
		b.within(shortfall, fromMinusOne(), positive(), nonNegative()),
		b.within(shortfall, fromOne(), negative(), nonPositive()),
	)
}

// remainder narrows c = a % b.
func remainder(a, b, c span) box {
	c = c.meet(upTo(min(a.high, posting.Plus(b.high, -1))))
	a, b = a.meet(from(c.low)), b.meet(from(c.low+1))
	if a.low > c.high { // So b goes into a at least once.
		b = b.meet(upTo(posting.Plus(a.high, -c.low)))
	}
	if bounds := (box{a, b, c}); bounds.empty() {
		return bounds
	}
	if q := a.low / b.high; q == over(a.high, b.low) {
		c = c.meet(span{a.low - q*b.high, a.high - q*b.low})
		a = a.meet(span{c.low + q*b.low, c.high + q*b.high})
	}
	if b.fixed() && !c.empty() && !a.empty() {
		a = a.meet(withRemainder(a, b.low, c))
	}
	return box{a, b, c}
}

// withRemainder moves the ends of a inwards, to numbers whose remainder is in c.
func withRemainder(a span, divisor int64, c span) span {
	if r := a.low % divisor; r < c.low {
		a.low += c.low - r
	} else if r > c.high {
		a.low += divisor - r + c.low
	}
	if r := a.high % divisor; a.high == blocks.Sup {
		return a
	} else if r > c.high {
		a.high -= r - c.high
	} else if r < c.low {
		a.high -= r + divisor - c.high
	}
	return a
}

// shortfall narrows c = b - 1 - a % b, which is mod for operands of opposite signs.
func shortfall(a, b, c span) box {
	mirror := func(b, x span) span { return from(0).meet(span{b.low - 1 - x.high, posting.Plus(b.high, -1-x.low)}) }
	bounds := box{a, b.meet(from(c.low + 1)), mirror(b, c)}
	if !bounds.empty() {
		bounds = remainder(bounds[0], bounds[1], bounds[2])
	}
	if !bounds.empty() {
		bounds[2] = mirror(bounds[1], bounds[2])
	}
	return bounds
}

func narrowSquare(b box) box {
	return hull(b.within(square, nonNegative(), nonNegative(), nonNegative()), b.within(square, negative(), negative(), nonNegative()))
}

// square narrows c = a × a.
func square(a, _, c span) box {
	if posting.Times(a.low, a.low) < c.low {
		a.low = squareRoot(c.low-1) + 1
	}
	if posting.Times(a.high, a.high) > c.high && c.high <= blocks.MaxValue {
		a.high = squareRoot(c.high)
	}
	return box{a, a, {posting.Times(a.low, a.low), posting.Times(a.high, a.high)}}
}

// squareRoot rounds down.
func squareRoot(n int64) int64 {
	root := int64(math.Sqrt(float64(n))) + 1
	for root*root > n {
		root--
	}
	return root
}

func narrowPower(b box) box {
	even, odd := b, b
	even[1], odd[1] = withParity(b[1], 0), withParity(b[1], 1)
	fromTwo, fromMinusTwo := view{sign: 1, least: 2}, view{sign: -1, least: 2}
	return hull(
		b.meet(box{everything(), point(0), point(1)}),
		b.meet(box{point(0), from(1), point(0)}),
		b.meet(box{point(1), everything(), point(1)}),
		even.meet(box{point(-1), everything(), point(1)}),
		odd.meet(box{point(-1), everything(), point(-1)}),
		b.within(power, fromTwo, positive(), positive()),
		even.within(power, fromMinusTwo, positive(), positive()),
		odd.within(power, fromMinusTwo, positive(), negative()),
	)
}

func narrowTruncatedPower(b box) box {
	return hull(narrowPower(b), b.meet(box{from(2), upTo(-1), point(0)}), b.meet(box{upTo(-2), upTo(-1), point(0)}))
}

func withParity(a span, parity int64) span {
	if a.low&1 != parity {
		a.low = posting.Plus(a.low, 1)
	}
	if a.high&1 != parity {
		a.high = posting.Plus(a.high, -1)
	}
	return a
}

// power narrows c = a ^ b, for a from 2 up and b from 1 up.
func power(a, b, c span) box {
	return box{
		{
			firstWhere(a, func(base int64) bool { return raised(base, b.high) >= c.low }),
			posting.Plus(firstWhere(a, func(base int64) bool { return raised(base, b.low) > c.high }), -1),
		},
		{
			firstWhere(b, func(exponent int64) bool { return raised(a.high, exponent) >= c.low }),
			posting.Plus(firstWhere(b, func(exponent int64) bool { return raised(a.low, exponent) > c.high }), -1),
		},
		{raised(a.low, b.low), raised(a.high, b.high)},
	}
}

// raised saturates to Sup, which a base from 2 up reaches within 62 rounds.
func raised(base, exponent int64) int64 {
	result := int64(1)
	for ; exponent > 0 && result != blocks.Sup; exponent-- {
		result = posting.Times(result, base)
	}
	return result
}

// firstWhere returns the least number in a from which on holds is true, or Sup if there is none.
func firstWhere(a span, holds func(int64) bool) int64 {
	switch {
	case holds(a.low):
		return a.low
	case !holds(a.high):
		return blocks.Sup
	}
	for a.low < a.high {
		if middle := a.low + (a.high-a.low)/2; holds(middle) {
			a.high = middle
		} else {
			a.low = middle + 1
		}
	}
	return a.low
}

func narrowMax(b box) box {
	left, right := b[0].meet(b[2]).meet(from(b[1].low)), b[1].meet(b[2]).meet(from(b[0].low))
	return hull(box{left, b[1].meet(upTo(left.high)), left}, box{b[0].meet(upTo(right.high)), right, right})
}

func narrowMin(b box) box { return narrowMax(b.negated()).negated() }
