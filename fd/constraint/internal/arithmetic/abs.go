package arithmetic

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	pruneMagnitude fd.Method = iota
	pruneSigned
)

var absType = &fd.DemonType{Name: "abs", Cost: fd.Cheap, Methods: []fd.Rule{
	pruneMagnitude: {Name: "prune_magnitude", Sentence: "A magnitude needs itself or its negation among the operand's values."},
	pruneSigned:    {Name: "prune_operand", Sentence: "A value of the operand needs its magnitude among the result's values."},
}}

// A wide domain may have many holes, so its demon waits until the cheap ones have stopped moving bounds.
var wideAbsType = &fd.DemonType{Name: absType.Name, Cost: fd.Linear, Methods: absType.Methods}

const widestCheapAbs = 4096

// abs keeps magnitude = |x|, holes and all.
type abs struct {
	x, magnitude fd.Occurrence
	scratch      blocks.Set
}

func attachAbs(p *fd.Posting, x, magnitude fd.Occurrence) {
	p.Restrict(blocks.Interval(0, blocks.Sup), magnitude)
	demonType := absType
	if s := p.Store(); s.Max(x)-s.Min(x) > widestCheapAbs {
		demonType = wideAbsType
	}
	p.AttachWith(fd.LazyReasons, demonType, &abs{x: x, magnitude: magnitude}, fd.OnDom(x, magnitude))
}

// mirrored adds the negation of each value to set, in place.
func mirrored(set blocks.Set) blocks.Set {
	for _, r := range set {
		set = append(set, blocks.Range{Min: -r.Max, Max: -r.Min})
	}
	return blocks.Normalize(set)
}

func (d *abs) follow(s *fd.Store, target, source fd.Occurrence, method fd.Method) bool {
	if low := s.Min(target); s.Max(target)-low < posting.WordSize {
		negated := bits.Reverse64(s.Bits(source, -low-(posting.WordSize-1)))
		return s.RemoveBits(target, low, ^(s.Bits(source, low) | negated), method)
	}
	d.scratch = mirrored(s.AppendDomain(d.scratch[:0], source))
	return s.Restrict(target, d.scratch, method)
}

func (d *abs) Filter(s *fd.Store) fd.Result {
	if !d.follow(s, d.magnitude, d.x, pruneMagnitude) || !d.follow(s, d.x, d.magnitude, pruneSigned) {
		return fd.Fail
	}
	return posting.EntailOrDelay(s.Fixed(d.magnitude))
}

func (d *abs) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	if natural := blocks.Interval(0, blocks.Sup); action.Method == pruneMagnitude {
		because.NotIn(mirrored(action.Values.Intersect(natural)), d.x)
	} else {
		because.NotIn(mirrored(slices.Clone(action.Values)).Intersect(natural), d.magnitude)
	}
}

// boundedAbs keeps only the bounds of magnitude = |x|.
type boundedAbs struct {
	abs
	gap     [1]blocks.Range // Scratch.
	targets [1]fd.Occurrence
}

func attachBoundedAbs(p *fd.Posting, x, magnitude fd.Occurrence) {
	p.Restrict(blocks.Interval(0, blocks.Sup), magnitude)
	p.AttachWith(fd.LazyReasons, absType, &boundedAbs{abs: abs{x: x, magnitude: magnitude}, targets: [1]fd.Occurrence{x}}, fd.OnMinMax(x, magnitude))
}

func (d *boundedAbs) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		low, high := s.Min(d.x), s.Max(d.x)
		if !s.SetMin(d.magnitude, max(low, -high), pruneMagnitude) || !s.SetMax(d.magnitude, max(-low, high), pruneMagnitude) {
			return fd.Fail
		}
		var ok bool
		switch least, greatest := s.Min(d.magnitude), s.Max(d.magnitude); {
		case low < -greatest || high > greatest:
			ok = s.SetMin(d.x, -greatest, pruneSigned) && s.SetMax(d.x, greatest, pruneSigned)
		case -least < low && low < least || -least < high && high < least:
			d.gap[0] = blocks.Range{Min: 1 - least, Max: least - 1}
			ok = s.RemoveSet(d.targets[:], d.gap[:], pruneSigned)
		default:
			return posting.EntailOrDelay(low == high)
		}
		if !ok {
			return fd.Fail
		}
	}
	return fd.Again
}
