package posting

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// MaxRounds is how often a demon repeats its rules before it returns fd.Again.
// A fixpoint can take billions of rounds, and only the kernel can cancel it.
const MaxRounds = 8

// EntailIf ends a demon whose last narrowing leaves nothing to do.
func EntailIf(narrowed bool) fd.Result {
	if narrowed {
		return fd.Entail
	}
	return fd.Fail
}

// EntailOrDelay ends a run that has reached its fixpoint.
func EntailOrDelay(entailed bool) fd.Result {
	if entailed {
		return fd.Entail
	}
	return fd.Delay
}

// WordSize is how many values [fd.Store.Bits] reads at once.
const WordSize = 64

// IsValue reports whether a variable could take value.
func IsValue(value int64) bool { return blocks.MinValue <= value && value <= blocks.MaxValue }

// Plus adds a finite number to a bound. An open end stays open.
func Plus(bound, number int64) int64 {
	if bound == blocks.Inf || bound == blocks.Sup {
		return bound
	}
	return bound + number
}

// Times multiplies numbers that are not negative. It saturates to Sup.
func Times(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(a), uint64(b)); high == 0 && low <= blocks.MaxValue {
		return int64(low)
	}
	return blocks.Sup
}

// FirstIndexes returns 0..count-1.
func FirstIndexes(count int) []int32 {
	indexes := make([]int32, count)
	for i := range indexes {
		indexes[i] = int32(i)
	}
	return indexes
}
