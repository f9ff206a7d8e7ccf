package search

// Branch and bound asks each solution to beat the last by 1, which over a wide objective can take
// billions of solutions. After a long run of tiny gains the search strides: before it branches on a
// variable, it branches on whether the objective gains as much again as it has since the run ended.
// If it cannot, the other branch tries a shorter stride. A stride is a decision like any other, so the
// search stays complete, and with a fixed order of variables and values it ends at the same solution.

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const (
	// A gain is tiny if the objective has room for tinyShare more like it. Striding begins after tinyRun in a row.
	tinyShare, tinyRun = 1 << 12, 500
	// A stride that fails is halved, down to this.
	shortestStride = 8
)

// strides are in merits: the objective's values, negated if it is minimised, so that more is better.
type strides struct {
	ceiling   int64 // The greatest merit when the search began.
	tinyGains int
	start     int64 // The merit at which striding began.
}

func (o *objective) merit(value int64) int64 {
	if o.bestFirst == Up {
		return -value
	}
	return value
}

// merits returns the least and the greatest that the objective's domain allows.
func (o *objective) merits() (least, greatest int64) {
	low, high := o.merit(o.x.Min()), o.merit(o.x.Max())
	return min(low, high), max(low, high)
}

// improve takes the objective's value in a solution as the best.
func (o *objective) improve() {
	merit := o.merit(o.x.Min())
	switch {
	case o.tinyGains == tinyRun:
	case o.found && merit-o.merit(o.best) < (o.ceiling-merit)/tinyShare:
		o.tinyGains, o.start = o.tinyGains+1, merit
	default:
		o.tinyGains = 0
	}
	o.found, o.best = true, o.x.Min()
}

// stride returns a decision that asks for a large gain, if one is due.
func (s *Search) stride() (fd.Decision, bool) {
	o := s.objective
	if o == nil || o.tinyGains < tinyRun {
		return fd.Decision{}, false
	}
	best := o.merit(o.best)
	least, greatest := o.merits()
	from, length := max(best, least), max(best-o.start, shortestStride)
	if aim := o.start + s.strode; aim > best && least >= aim {
		return fd.Decision{}, false // This is the branch that takes the stride.
	} else if aim > best {
		length = (aim - from) / 2
	}
	room := min(greatest, blocks.MaxValue) - from
	length = min(length, room-room/8) // The very end of a domain is seldom reached.
	if length < shortestStride {
		return fd.Decision{}, false
	}
	s.strode = from + length - o.start
	return o.atLeast(from + length), true
}

// atLeast returns the decision that the objective has some merit or more.
func (o *objective) atLeast(merit int64) fd.Decision {
	if o.bestFirst == Up {
		return fd.Decision{Var: o.x, Relation: fd.AtMost, Value: -merit}
	}
	return fd.Decision{Var: o.x, Relation: fd.AtLeast, Value: merit}
}

// returnToStride makes the search go on, after a solution, from the outermost stride above it. Each of the
// choice points below would otherwise stride through its own small part. What that node has now tried is no gain.
func (s *Search) returnToStride() {
	o := s.objective
	if o.tinyGains < tinyRun || !isValue(o.merit(o.best)+1) {
		return
	}
	isStride := func(c choicePoint) bool { return c.by == nil && c.tried.Relation != fd.Equal }
	if at := slices.IndexFunc(s.stack, isStride); at >= 0 {
		s.stack = s.stack[:at+1]
		s.stack[at].tried = opposite(o.atLeast(o.merit(o.best) + 1))
	}
}
