package arithmetic

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// minLongExtremum is the fewest operands for which witnesses beat a scan.
const minLongExtremum = 8

// longExtremum sleeps while one operand can go as far as the result can, and another as far as it must.
type longExtremum struct {
	extremum
	operands []fd.Occurrence // In the order of the watches, after the result.
	// witnesses index xs. They are checked at each use, so they need no trail.
	witnesses [2]int
}

func newLongExtremum(d *extremum) *longExtremum {
	return &longExtremum{extremum: *d, operands: slices.Clone(d.xs), witnesses: [2]int{0, 1}}
}

func (d *longExtremum) Advise(s *fd.Store, index int) bool {
	if index == 0 {
		return true
	}
	resultLow, resultHigh := d.bounds(s, d.result)
	if low, _ := d.bounds(s, d.operands[index-1]); low > resultLow || low >= resultHigh {
		return true
	}
	return !d.findWitness(s, 0, resultHigh, -1) || !d.findWitness(s, 1, resultLow, d.witnesses[0])
}

// findWitness goes round the live operands, from the one that served last, for one that can reach a value.
func (d *longExtremum) findWitness(s *fd.Store, which int, value int64, other int) bool {
	live, at := d.xs[:s.Get(d.live)], d.witnesses[which]
	for range live {
		if at >= len(live) {
			at = 0
		}
		if _, high := d.bounds(s, live[at]); high >= value && at != other {
			d.witnesses[which] = at
			return true
		}
		at++
	}
	return false
}
