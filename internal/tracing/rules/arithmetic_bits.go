package rules

import (
	"math/big"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// bitFunction returns how to compute a function on bits, or nil if t is none. That gives nil where there is no value.
func bitFunction(t blocks.Term) func(a, b *big.Int) *big.Int {
	unary := func(least int64, f func(*big.Int) int) func(a, _ *big.Int) *big.Int {
		return func(a, _ *big.Int) *big.Int {
			if a.Cmp(big.NewInt(least)) < 0 {
				return nil
			}
			return big.NewInt(int64(f(a)))
		}
	}
	switch {
	case t.Is(`/\`, 2):
		return func(a, b *big.Int) *big.Int { return new(big.Int).And(a, b) }
	case t.Is(`\/`, 2):
		return func(a, b *big.Int) *big.Int { return new(big.Int).Or(a, b) }
	case t.Is("xor", 2):
		return func(a, b *big.Int) *big.Int { return new(big.Int).Xor(a, b) }
	case t.Is("<<", 2):
		return shiftLeft
	case t.Is(">>", 2):
		return func(a, b *big.Int) *big.Int { return shiftLeft(a, neg(b)) }
	case t.Is("msb", 1):
		return unary(1, func(a *big.Int) int { return a.BitLen() - 1 })
	case t.Is("lsb", 1):
		return unary(1, func(a *big.Int) int { return int(a.TrailingZeroBits()) })
	case t.Is("popcount", 1):
		return unary(0, func(a *big.Int) int { return strings.Count(a.Text(2), "1") })
	}
	return nil
}

func shiftLeft(a, by *big.Int) *big.Int {
	places := uint(lesser(new(big.Int).Abs(by), big.NewInt(maxExponent)).Uint64())
	if by.Sign() < 0 {
		return new(big.Int).Rsh(a, places)
	}
	return new(big.Int).Lsh(a, places)
}

// onSingleValues knows nothing of a function until both operands are fixed.
func onSingleValues(f func(a, b *big.Int) *big.Int) operation {
	return func(a, b span) []span {
		value := f(a.low, b.low)
		switch {
		case value == nil:
			return nil
		case a.low.Cmp(a.high) == 0 && b.low.Cmp(b.high) == 0:
			return []span{{value, value}}
		}
		beyond := shiftLeft(larger(a.magnitudes().high, b.magnitudes().high), big.NewInt(maxExponent))
		return []span{{neg(beyond), beyond}}
	}
}
