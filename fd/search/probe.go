package search

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A probe begins the runs of a free search by asking for twice the latest gain, for as long as solutions come without a restart.
type probe struct {
	step  int64
	merit int64 // Of the latest solution.
	run   int64 // The one that has found it.
	tried bool  // In this run.
	gain  int64 // Of the latest solution, or 0 for the first.
}

// noteMerit hears of a solution, which may be another worker's.
func (p *probe) noteMerit(merit, run int64, retraced bool) {
	p.step, p.gain = 0, 0
	if p.run > 0 {
		p.gain = min(merit-p.merit, blocks.MaxValue/2)
	}
	if run == p.run && !retraced {
		p.step = 2 * p.gain
	}
	p.merit, p.run = merit, run
}

// giveWay hears of a run without a solution.
func (p *probe) giveWay() { p.step /= 4 }

// decide returns a bound on the objective for level 1, if one is due. It asks for at most half of what could be gained.
func (p *probe) decide(o *objective) (fd.Decision, bool) {
	if p.tried {
		p.step /= 2
	}
	if p.step < 2 {
		return fd.Decision{}, false
	}
	least, greatest := o.merits()
	aim := p.merit + min(p.step, (min(greatest, blocks.MaxValue)-p.merit)/2)
	p.tried = true
	return o.atLeast(aim), aim > least
}
