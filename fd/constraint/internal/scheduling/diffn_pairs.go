package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	noOverlapOrigin fd.Method = iota
	noOverlapSize
)

var noOverlapType = &fd.DemonType{Name: "no_overlap", Cost: fd.Linear, Methods: []fd.Rule{
	noOverlapOrigin: {Name: "forbidden_region", Sentence: "A box loses the origins at which it would overlap another, wherever that one lies."},
	noOverlapSize:   {Name: "limit_size", Sentence: "A box that can only lie before another is too small to reach it."},
}}

// A diffnAxis has the boxes' origins and sizes in one dimension.
type diffnAxis struct {
	origins, sizes []fd.Occurrence
}

// noOverlap keeps each pair of boxes apart, in one dimension or two. Once two must
// meet on one axis, each loses its forbidden region on the other, as Beldiceanu
// and Carlsson define it in "Sweep as a generic pruning technique applied to the
// non-overlapping rectangles constraint" (CP 2001). A run looks only at the pairs
// of the boxes that have changed.
type noOverlap struct {
	axes     []diffnAxis
	strict   bool
	literals writtenIntegers
	sides    [][2]diffnSide
	seen     [][2]fd.Cell // The fingerprints that each box had when its pairs were last looked at.

	// The action under way narrows the subject on an axis, because of the obstacle.
	subject, obstacle, axis int
	forbidden               [1]blocks.Range
	narrowed                bool
}

// A diffnSide is the bounds of a box on one axis.
type diffnSide struct {
	earliest, latest int64 // Of the origin.
	size             int64 // The least.
	stretches        bool  // The size is not fixed.
	mayVanish        bool  // The size can be 0, and the box can then go anywhere.
}

// startsWithin reports whether a must start before b ends.
func (a *diffnSide) startsWithin(b *diffnSide) bool { return a.latest < b.earliest+b.size }

func (a *diffnSide) meets(b *diffnSide) bool { return a.startsWithin(b) && b.startsWithin(a) }

// fingerprint falls with every narrowing that matters. It may wrap around, but
// never so far as to come back to an earlier value.
func (a *diffnSide) fingerprint() int64 {
	if a.mayVanish {
		return a.latest - a.earliest - a.size + 1
	}
	return a.latest - a.earliest - a.size
}

func attachNoOverlap(p *fd.Posting, axes []diffnAxis, literals writtenIntegers, strict bool) {
	s, count := p.Store(), len(axes[0].origins)
	d := &noOverlap{axes: axes, strict: strict, literals: literals, sides: make([][2]diffnSide, count), seen: make([][2]fd.Cell, count)}
	for i := range d.sides {
		d.sides[i][1].size = 1 // With one axis, all boxes meet on the other.
		d.load(s, i)
		for k := range d.seen[i] {
			d.seen[i][k] = s.NewCell(d.sides[i][k].fingerprint() + 1)
		}
	}
	var watches []fd.Watch
	for _, axis := range axes {
		onSize := fd.OnMin
		if !strict {
			onSize = fd.OnDom
		}
		watches = append(watches, fd.OnMinMax(axis.origins...), onSize(axis.sizes...))
	}
	p.AttachWith(fd.EagerReasons, noOverlapType, d, watches...)
}

func (d *noOverlap) load(s *fd.Store, i int) {
	for k := range d.axes {
		origin, size, side := d.axes[k].origins[i], d.axes[k].sizes[i], &d.sides[i][k]
		side.earliest, side.latest, side.size = s.Min(origin), s.Max(origin), s.Min(size)
		side.stretches, side.mayVanish = !s.Fixed(size), !d.strict && side.size <= 0 && s.Contains(size, 0)
	}
}

// noOverlapMaxPairs is how many pairs a run looks at before it lets the kernel cancel it.
const noOverlapMaxPairs = 1 << 16

func (d *noOverlap) Filter(s *fd.Store) fd.Result {
	for i := range d.sides {
		d.load(s, i)
	}
	pairs := 0
	for range posting.MaxRounds {
		fixed := true
		d.narrowed = false
		for i := range d.sides {
			x, y, seen := &d.sides[i][0], &d.sides[i][1], d.seen[i]
			fixed = fixed && x.earliest == x.latest && y.earliest == y.latest && !x.stretches && !y.stretches
			if s.Get(seen[0]) == x.fingerprint() && s.Get(seen[1]) == y.fingerprint() {
				continue
			}
			if pairs > noOverlapMaxPairs {
				return fd.Again
			}
			s.Set(seen[0], x.fingerprint())
			s.Set(seen[1], y.fingerprint())
			pairs += len(d.sides)
			if !d.separate(s, i) {
				return fd.Fail
			}
		}
		if !d.narrowed {
			return posting.EntailOrDelay(fixed)
		}
	}
	return fd.Again
}

// separate looks at the pairs of box i.
func (d *noOverlap) separate(s *fd.Store, i int) bool {
	own := &d.sides[i]
	for j := range d.sides {
		other := &d.sides[j]
		if own[1].meets(&other[1]) && j != i && (!d.avoid(s, i, j, 0) || !d.avoid(s, j, i, 0)) ||
			own[0].meets(&other[0]) && j != i && len(d.axes) > 1 && (!d.avoid(s, i, j, 1) || !d.avoid(s, j, i, 1)) {
			return false
		}
	}
	return true
}

// avoid keeps box i clear of box j on one axis, given that they meet on the other.
func (d *noOverlap) avoid(s *fd.Store, i, j, axis int) bool {
	own, other := &d.sides[i][axis], &d.sides[j][axis]
	if other.mayVanish || d.sides[i][1-axis].mayVanish || d.sides[j][1-axis].mayVanish {
		return true
	}
	low, high := max(other.latest-own.size+1, blocks.MinValue), min(other.earliest+other.size-1, blocks.MaxValue)
	if origins := d.axes[axis].origins; low <= high && high >= own.earliest && !own.mayVanish && s.Next(origins[i], low) <= high {
		d.forbidden[0] = blocks.Range{Min: low, Max: high}
		if !s.RemoveSet(origins[i:i+1], d.forbidden[:], d.about(noOverlapOrigin, i, j, axis)) {
			return false
		}
		d.load(s, i)
	}
	if !own.stretches || !own.startsWithin(other) {
		return true
	}
	size, room := d.axes[axis].sizes[i], other.latest-own.earliest
	if own.mayVanish {
		room = max(room, 0)
	}
	if room > blocks.MaxValue || room >= s.Max(size) {
		return true
	}
	if !s.SetMax(size, room, d.about(noOverlapSize, i, j, axis)) {
		return false
	}
	d.load(s, i)
	return true
}

// about notes what the next action is about.
func (d *noOverlap) about(method fd.Method, subject, obstacle, axis int) fd.Method {
	d.subject, d.obstacle, d.axis, d.narrowed = subject, obstacle, axis, true
	return method.With(subject*len(d.sides) + obstacle)
}
