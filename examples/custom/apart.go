package main

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Apart requires x and y to differ by at least gap, which is small and positive.
func Apart[X, Y fd.Operand](x X, y Y, gap int64) fd.Constraint {
	return fd.Constraint{
		Term: blocks.Compound("apart", fd.TermOf(x), fd.TermOf(y), blocks.Int(gap)),
		Post: func(p *fd.Posting) {
			d := &apart{x: p.Arg(1).Occurrence(), y: p.Arg(2).Occurrence(), gap: p.Arg(3).Int()}
			if d.x.Same(d.y) {
				p.Fail()
			}
			p.Attach(apartType, d, fd.OnMinMax(d.x, d.y))
		},
	}
}

const tooClose fd.Method = 0

var apartType = &fd.DemonType{Name: "apart", Cost: fd.Cheap, Methods: []fd.Rule{
	tooClose: {Name: "too_close", Sentence: "A value goes if it is too close to both bounds of the other variable."},
}}

type apart struct {
	x, y fd.Occurrence
	gap  int64
}

func (d *apart) Filter(s *fd.Store) fd.Result {
	low, high := s.Min(d.x), s.Max(d.x)
	if !d.keepAway(s, d.y, d.x) || !d.keepAway(s, d.x, d.y) {
		return fd.Fail
	}
	switch {
	case s.Min(d.x) != low || s.Max(d.x) != high:
		return fd.Again // A demon's own prunings do not wake it.
	case s.Fixed(d.x) || s.Fixed(d.y):
		return fd.Entail
	}
	return fd.Delay
}

func (d *apart) keepAway(s *fd.Store, target, other fd.Occurrence) bool {
	low, high := s.Max(other)-d.gap+1, s.Min(other)+d.gap-1
	return low > high || s.RemoveSet([]fd.Occurrence{target}, blocks.Set{{Min: low, Max: high}}, tooClose)
}

func (d *apart) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	other := d.x
	if action.Targets[0].Same(d.x) {
		other = d.y
	}
	because.In(blocks.Interval(s.Min(other), s.Max(other)), other)
}
