package rules

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// A line says that its constant, plus each operand times its coefficient, is at most 0. An exact one
// says that this is 0, or with a modulus, a multiple of that.
type line struct {
	coefficients      map[operand]*big.Int
	constant, modulus *big.Int
	exact             bool
}

// plus returns a·l + b·other.
func (l line) plus(a, b *big.Int, other line) line {
	sum := line{coefficients: map[operand]*big.Int{}, constant: add(mul(a, l.constant), mul(b, other.constant)), exact: l.exact}
	for x, c := range l.coefficients {
		sum.coefficients[x] = mul(a, c)
	}
	for x, c := range other.coefficients {
		sum.coefficients[x] = add(sum.of(x), mul(b, c))
	}
	return sum
}

func (l line) of(x operand) *big.Int {
	if c := l.coefficients[x]; c != nil {
		return c
	}
	return new(big.Int)
}

func (l line) operands() []operand { return slices.Sorted(maps.Keys(l.coefficients)) }

// rounded returns the line in lowest terms, and whether integers can meet it.
func (l line) rounded() (line, bool) {
	divisor := new(big.Int)
	for _, c := range l.coefficients {
		divisor.GCD(nil, nil, divisor, c)
	}
	if divisor.Sign() == 0 {
		return line{}, l.constant.Sign() == 0 || l.constant.Sign() < 0 && !l.exact
	}
	lowest := line{coefficients: map[operand]*big.Int{}, constant: neg(floorQuo(neg(l.constant), divisor)), exact: l.exact}
	for x, c := range l.coefficients {
		if c.Sign() != 0 {
			lowest.coefficients[x] = quo(c, divisor)
		}
	}
	return lowest, !l.exact || mul(lowest.constant, divisor).Cmp(l.constant) == 0
}

// contradictory reports true only if no integers meet all lines. It removes one operand after
// another: by substitution while there are equations, and then by adding up inequalities.
func contradictory(given []line, b *box) bool {
	const workPerLine = 64
	var lines []line
	for i, l := range given {
		if l.modulus != nil { // The multiple is an operand of its own.
			l = l.plus(big.NewInt(1), l.modulus, line{coefficients: map[operand]*big.Int{operand(-1 - i): big.NewInt(1)}, constant: new(big.Int)})
		}
		lines = append(lines, l)
	}
	for len(lines) > 0 && b.work > 0 {
		b.work -= workPerLine * len(lines)
		var possible bool
		if lines, possible = tidied(lines); !possible {
			return true
		}
		if at := slices.IndexFunc(lines, func(l line) bool { return l.exact }); at >= 0 {
			lines = substituted(lines, lines[at])
		} else if x, pairs := cheapest(lines); pairs*workPerLine < b.work {
			lines = projected(lines, x)
		} else {
			return false
		}
	}
	return false
}

// tidied rounds the lines, keeps the tightest of parallel inequalities, and makes an equation of
// two that leave no room between them. It reports false if one line cannot be met.
func tidied(lines []line) (kept []line, possible bool) {
	places := map[string]int{}
	for _, l := range lines {
		if l, possible = l.rounded(); !possible {
			return nil, false
		}
		direction := fmt.Sprint(l.coefficients)
		switch at, known := places[direction]; {
		case len(l.coefficients) == 0:
		case l.exact:
			kept = append(kept, l)
		case !known:
			places[direction], kept = len(kept), append(kept, l)
		case l.constant.Cmp(kept[at].constant) > 0:
			kept[at] = l
		}
	}
	for i, l := range kept {
		opposite := l.plus(big.NewInt(0), big.NewInt(-1), l)
		if at, known := places[fmt.Sprint(opposite.coefficients)]; known && kept[at].constant.Cmp(opposite.constant) == 0 {
			kept[i].exact = true
		}
	}
	return kept, true
}

// substituted removes an operand whose coefficient in the equation is 1 or -1. Without one, it replaces the
// operand x with the least coefficient by x - q·y, which maps integers to integers and shrinks the coefficient of y.
func substituted(lines []line, equation line) []line {
	one, xs := big.NewInt(1), equation.operands()
	slices.SortStableFunc(xs, func(x, y operand) int { return equation.of(x).CmpAbs(equation.of(y)) })
	x, step := xs[0], equation.plus(big.NewInt(0), equation.of(xs[0]), equation)
	if equation.of(x).CmpAbs(one) != 0 {
		step = line{coefficients: map[operand]*big.Int{}, constant: new(big.Int)}
		for _, y := range xs[1:] {
			step.coefficients[y] = quo(equation.of(y), equation.of(x))
		}
	}
	return each(lines, func(l line) line { return l.plus(one, neg(l.of(x)), step) })
}

// cheapest returns the operand that is best removed next, and how many pairs of lines that adds up.
// It avoids one that has large coefficients on both sides, where rounding would be lost.
func cheapest(lines []line) (best operand, pairs int) {
	type sides struct{ all, large [2]int }
	counts := map[operand]sides{}
	for _, l := range lines {
		for x, c := range l.coefficients {
			count, side := counts[x], max(c.Sign(), 0)
			count.all[side]++
			count.large[side] += min(c.BitLen()-1, 1)
			counts[x] = count
		}
	}
	if len(counts) == 0 {
		return 0, 0
	}
	cost := func(x operand) []int {
		count := counts[x]
		return []int{min(count.large[0], count.large[1], 1), count.all[0] * count.all[1], int(x)}
	}
	best = slices.MinFunc(slices.Collect(maps.Keys(counts)), func(x, y operand) int { return slices.Compare(cost(x), cost(y)) })
	return best, cost(best)[1]
}

// projected returns what inequalities say about the operands other than x.
func projected(lines []line, x operand) (rest []line) {
	for _, l := range lines {
		if l.of(x).Sign() == 0 {
			rest = append(rest, l)
		}
		for i := 0; l.of(x).Sign() > 0 && i < len(lines); i++ {
			if lower := lines[i]; lower.of(x).Sign() < 0 {
				rest = append(rest, l.plus(neg(lower.of(x)), l.of(x), lower))
			}
		}
	}
	return rest
}
