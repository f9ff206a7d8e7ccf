package scheduling

import "github.com/demonscope/demonscope/blocks"

// A taskProfile is how much the compulsory parts take at each time.
type taskProfile struct {
	// steps are in order, and leave out the times that nothing takes. The same
	// tasks run throughout a step.
	steps        []profileStep
	peak         profileStep
	starts, ends taskOrder
}

// A profileStep covers the times from..to-1.
type profileStep struct {
	from, to, height int64
}

// build stops at a height beyond the values, which no capacity can meet.
func (p *taskProfile) build(tasks []taskBounds) {
	p.steps, p.peak = p.steps[:0], profileStep{}
	starts := p.starts.sorted(tasks, taskPartStart)
	if len(starts) == 0 {
		return
	}
	var step profileStep
	for ends := p.ends.sorted(tasks, taskPartEnd); len(ends) > 0; {
		next, change := ends[0].time, -tasks[ends[0].task].demand
		if len(starts) > 0 && starts[0].time < next {
			next, change, starts = starts[0].time, tasks[starts[0].task].demand, starts[1:]
		} else {
			ends = ends[1:]
		}
		step.to = next
		if step.height > 0 && step.from < next {
			p.add(step)
		}
		step.from, step.height = next, step.height+change
		if step.height > blocks.MaxValue {
			p.add(profileStep{next, next + 1, step.height})
			return
		}
	}
}

func (p *taskProfile) add(step profileStep) {
	p.steps = append(p.steps, step)
	if step.height > p.peak.height {
		p.peak = step
	}
}

// after returns the index of the first step that covers time or lies after it.
func (p *taskProfile) after(time int64) int {
	low, high := 0, len(p.steps)
	for low < high {
		if middle := int(uint(low+high) / 2); p.steps[middle].to <= time {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (p *taskProfile) term() blocks.Term {
	steps := make([]blocks.Term, len(p.steps))
	for i, step := range p.steps {
		steps[i] = infoTerm("step", step.from, step.to, step.height)
	}
	return blocks.List(steps...)
}
