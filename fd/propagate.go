package fd

type demonRecord struct {
	Demon
	counts        *tally
	constraint    int32
	subscriptions int32 // Where its own begin.
	number        int32 // Among the demons of its constraint, from 1.
	aliased       bool  // It watches one variable at two positions.
	reasons       Reasons
}

// propagate runs demons to a fixpoint, or until the store fails or is stopped.
func (s *Store) propagate() {
	counts := s.counts
	if !s.failed {
		s.wakeWatchers()
	}
	switch {
	case !s.watched:
	case s.learner != nil:
		s.learner.propagate()
	default:
		s.propagateRecording()
	}
	for s.alive() {
		demon := s.nextDemon()
		if demon == none {
			if s.creep.lingers && s.revisitCreeping() {
				continue
			}
			break
		}
		s.running = demon
		s.settle(demon, s.filter(demon))
		if s.creep.due {
			s.stopCreeping()
		}
	}
	if len(s.creep.movers) > 0 {
		s.forgetLaps()
	}
	if s.failed {
		s.clearQueues()
		s.sampleIfDue(noMethod)
	}
	s.running, s.counts = none, counts
}

// propagateRecording is the loop above with events. It leaves the rest of the
// fixpoint to that loop if the handler has had enough.
func (s *Store) propagateRecording() {
	for s.alive() && s.askHandler() {
		demon := s.nextDemon()
		if demon == none {
			if s.creep.lingers && s.revisitCreeping() {
				continue
			}
			return
		}
		s.running = demon
		s.settle(demon, s.recordFilter(demon))
		if s.creep.due {
			s.stopCreeping()
		}
	}
}

// filter runs a demon once, and counts that.
func (s *Store) filter(demon int32) Result {
	d := &s.demons[demon]
	counts, prunings := d.counts, s.prunings
	s.counts = counts
	s.wakeups++
	result := d.Filter(s)
	counts.wakeups++
	if s.prunings == prunings {
		counts.idle++
	} else if d.aliased && result == Delay {
		return Again
	}
	return result
}

// settle acts on a demon's result. The demon stays awake until the watchers of
// its changes are queued, which is what keeps it from waking itself.
func (s *Store) settle(demon int32, result Result) {
	if result == Fail || s.failed {
		s.states[demon] &^= awake
		s.countFailure()
		return
	}
	if len(s.changed) > 0 {
		s.wakeWatchers()
	}
	state := &s.states[demon]
	switch result {
	case Entail:
		*state ^= awake | entailed
		s.entailed = append(s.entailed, demon)
		s.counts.entailments++
	case Again:
		s.ready[*state&^awake].push(demon)
	default:
		*state &^= awake
	}
}

// countFailure charges a failure, unless it is an error, to the demon or posting at work.
func (s *Store) countFailure() {
	s.failed = true
	if s.err == nil {
		s.counts.failures++
		s.culprit = s.running
		if s.running != none {
			s.demonFailures[s.running]++
		}
	}
}
