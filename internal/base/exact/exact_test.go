package exact_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/demonscope/demonscope/internal/base/exact"
)

func TestAgainstBigIntegers(t *testing.T) {
	floorDiv := func(z, a, b *big.Int) *big.Int {
		if b.Sign() < 0 {
			return z.Div(new(big.Int).Neg(a), new(big.Int).Neg(b))
		}
		return z.Div(a, b)
	}
	operations := map[string]struct {
		ours    func(a, b int64) (int64, bool)
		big     func(z, a, b *big.Int) *big.Int
		divides bool
	}{
		"add": {exact.Add, (*big.Int).Add, false},
		"sub": {exact.Sub, (*big.Int).Sub, false},
		"mul": {exact.Mul, (*big.Int).Mul, false},
		"quo": {exact.Quo, (*big.Int).Quo, true},
		"rem": {exact.Rem, (*big.Int).Rem, true},
		"div": {exact.Div, floorDiv, true},
		"mod": {exact.Mod, func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(floorDiv(z, a, b), b)) }, true},
	}
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -1 << 31, -7, -2, -1, 0, 1, 2, 7, 1 << 31, 1 << 32, math.MaxInt64}
	for name, op := range operations {
		for _, a := range edges {
			for _, b := range edges {
				got, ok := op.ours(a, b)
				if op.divides && b == 0 {
					if ok {
						t.Errorf("%s(%d, 0) has a value", name, a)
					}
				} else if want := op.big(new(big.Int), big.NewInt(a), big.NewInt(b)); ok != want.IsInt64() || ok && got != want.Int64() {
					t.Errorf("%s(%d, %d) = %d, %t; want %v", name, a, b, got, ok, want)
				}
			}
		}
	}
}

func TestPow(t *testing.T) {
	for _, c := range []struct {
		base, exponent, want int64
		ok                   bool
	}{
		{0, 0, 1, true}, {0, math.MaxInt64, 0, true}, {0, -1, 0, false}, {-1, -3, -1, true}, {-1, math.MinInt64, 1, true},
		{2, -1, 0, false}, {2, 62, 1 << 62, true}, {2, 63, 0, false}, {-2, 63, math.MinInt64, true}, {3, math.MaxInt64, 0, false},
	} {
		if got, ok := exact.Pow(c.base, c.exponent); ok != c.ok || ok && got != c.want {
			t.Errorf("Pow(%d, %d) = %d, %t", c.base, c.exponent, got, ok)
		}
	}
}
