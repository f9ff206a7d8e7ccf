package search

import (
	"cmp"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A probe begins the runs of a free search by asking for twice the latest gain, for as long as solutions come without a restart.
type probe struct {
	step  int64
	merit int64 // Of the latest solution.
	run   int64 // The one that has found it.
	tried bool  // In this run.
	// usualGain is an average of the recent ones, and relativeGain compares the latest with it, within limits.
	usualGain, relativeGain float64
}

// noteMerit hears of a solution, which may be another worker's.
func (p *probe) noteMerit(merit, run int64, retraced bool) {
	const least, most, memory = 0.25, 2, 0.75
	gain := min(merit-p.merit, blocks.MaxValue/2)
	p.step, p.relativeGain = 0, 1
	if run == p.run && !retraced {
		p.step = 2 * gain
	}
	if p.usualGain > 0 {
		p.relativeGain = min(max(float64(gain)/p.usualGain, least), most)
	}
	if p.run > 0 && !retraced {
		p.usualGain = float64(memory*cmp.Or(p.usualGain, float64(gain))) + float64((1-memory)*float64(gain))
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
