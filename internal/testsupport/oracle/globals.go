package oracle

import (
	"math/big"
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
)

// global judges the global constraints that others are rewritten to.
func (j *judge) global(t blocks.Term) (holds, is bool) {
	args := t.Args()
	count := func(list blocks.Term, counts func(value int64) bool) *big.Int {
		total := int64(0)
		for _, item := range list.Args() {
			if counts(j.int(item)) {
				total++
			}
		}
		return big.NewInt(total)
	}
	switch {
	case t.Is("among", 3):
		return j.compare(count(args[1], func(value int64) bool { return j.within(value, args[2]) }), "#=", j.value(args[0])), true
	case t.Is("count", 4):
		return j.compare(count(args[1], func(value int64) bool { return value == j.int(args[0]) }), args[2].Name(), j.value(args[3])), true
	case t.Is("nvalue", 2):
		seen := map[int64]bool{}
		count(args[1], func(value int64) bool { seen[value] = true; return true })
		return int64(len(seen)) == j.int(args[0]), true
	case t.Is("assignment", 2):
		return j.inverse(args[0].Args(), args[1].Args()), true
	case t.Is("cumulative", 4):
		return j.withinCapacity(args[0].Args(), args[1].Args(), args[2].Args(), j.value(args[3])), true
	}
	return false, false
}

func (j *judge) inverse(xs, ys []blocks.Term) bool {
	for i, x := range xs {
		if k := j.int(x); k < 1 || k > int64(len(ys)) || j.int(ys[k-1]) != int64(i+1) {
			return false
		}
	}
	return true
}

func (j *judge) withinCapacity(starts, durations, demands []blocks.Term, capacity *big.Int) bool {
	for _, time := range starts {
		load := new(big.Int)
		for i, start := range starts {
			if j.int(durations[i]) < 0 || j.int(demands[i]) < 0 {
				return false
			} else if since := j.int(time) - j.int(start); 0 <= since && since < j.int(durations[i]) {
				load.Add(load, j.value(demands[i]))
			}
		}
		if load.Cmp(capacity) > 0 {
			return false
		}
	}
	return true
}

// onBits computes a function on the bits of a, or of a and b. It reports whether functor is one.
func onBits(functor string, a, b *big.Int) (value *big.Int, is bool) {
	const farthestShift = 256
	switch functor {
	case `/\`:
		return a.And(a, b), true
	case `\/`:
		return a.Or(a, b), true
	case "xor":
		return a.Xor(a, b), true
	case "<<", ">>":
		by := uint(min(new(big.Int).Abs(b).Uint64(), farthestShift))
		if (functor == "<<") == (b.Sign() > 0) {
			return a.Lsh(a, by), true
		}
		return a.Rsh(a, by), true
	case "popcount":
		if a.Sign() >= 0 {
			value = big.NewInt(int64(bits.OnesCount64(a.Uint64())))
		}
		return value, true
	case "msb", "lsb":
		if a.Sign() > 0 && functor == "msb" {
			value = big.NewInt(int64(a.BitLen() - 1))
		} else if a.Sign() > 0 {
			value = new(big.Int).SetUint64(uint64(a.TrailingZeroBits()))
		}
		return value, true
	}
	return nil, false
}
