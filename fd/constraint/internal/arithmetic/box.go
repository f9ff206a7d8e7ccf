package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// A span is an interval whose ends may be open. It is empty if low > high.
type span struct {
	low, high int64
}

func point(value int64) span { return span{value, value} }
func from(low int64) span    { return span{low, blocks.Sup} }
func upTo(high int64) span   { return span{blocks.Inf, high} }
func everything() span       { return span{blocks.Inf, blocks.Sup} }

func (a span) empty() bool   { return a.low > a.high }
func (a span) fixed() bool   { return a.low == a.high }
func (a span) negated() span { return span{-a.high, -a.low} }

// meet intersects a with b, whose ends may have saturated. An end beyond the
// values is weakened to one that is still true: open, or the first non-value.
func (a span) meet(b span) span {
	if b.low >= blocks.MinValue {
		a.low = max(a.low, min(b.low, blocks.MaxValue+1))
	}
	if b.high <= blocks.MaxValue {
		a.high = min(a.high, max(b.high, blocks.MinValue-1))
	}
	return a
}

// over divides an upper bound that is not negative by a positive number.
func over(high, divisor int64) int64 {
	if high == blocks.Sup {
		return high
	}
	return high / divisor
}

// A box holds the spans of a function's left operand, right operand and result.
type box [3]span

func (b box) empty() bool { return b[0].empty() || b[1].empty() || b[2].empty() }
func (b box) fixed() bool { return b[0].fixed() && b[1].fixed() && b[2].fixed() }

func (b box) negated() box { return box{b[0].negated(), b[1].negated(), b[2].negated()} }

func (b box) meet(other box) box {
	return box{b[0].meet(other[0]), b[1].meet(other[1]), b[2].meet(other[2])}
}

// hull returns the least box around all of boxes.
func hull(boxes ...box) box {
	around := box{{low: 1}}
	for _, b := range boxes {
		switch {
		case b.empty():
		case around.empty():
			around = b
		default:
			for i := range around {
				around[i] = span{min(around[i].low, b[i].low), max(around[i].high, b[i].high)}
			}
		}
	}
	return around
}

// A view picks the numbers on one side of zero, as magnitudes: it sees the
// number sign × (magnitude + shift), for magnitudes from least up.
type view struct {
	sign, shift, least int64
}

func positive() view    { return view{sign: 1, least: 1} }
func negative() view    { return view{sign: -1, least: 1} }
func nonNegative() view { return view{sign: 1} }
func nonPositive() view { return view{sign: -1} }

// fromOne and fromMinusOne see 1 and -1 as the magnitude 0.
func fromOne() view      { return view{sign: 1, shift: 1} }
func fromMinusOne() view { return view{sign: -1, shift: 1} }

// within narrows the part of b that three views see, by a rule on magnitudes.
func (b box) within(rule func(a, b, c span) box, views ...view) box {
	var magnitudes box
	for i, v := range views {
		seen := b[i]
		if v.sign < 0 {
			seen = seen.negated()
		}
		if magnitudes[i] = (span{max(posting.Plus(seen.low, -v.shift), v.least), posting.Plus(seen.high, -v.shift)}); magnitudes[i].empty() {
			return magnitudes
		}
	}
	if magnitudes = magnitudes.meet(rule(magnitudes[0], magnitudes[1], magnitudes[2])); magnitudes.empty() {
		return magnitudes
	}
	for i, v := range views {
		numbers := span{magnitudes[i].low + v.shift, posting.Plus(magnitudes[i].high, v.shift)}
		if v.sign < 0 {
			numbers = numbers.negated()
		}
		b[i] = b[i].meet(numbers)
	}
	return b
}
