package fd

// A search can creep too: it tries one value of a wide variable after another, and each fails for the
// same reason, such as the parity of two equations. So after many decisions on wide variables, the
// kernel reasons about all the constraints on those together, ever more seldom while that finds nothing.
// A small model also gets a glance at the first such decision, since bisection makes few of them.

import "slices"

const decisionsToLook, demonsToGlanceAt = 1 << 8, 1 << 6

type wideDecisions struct {
	glanced bool
	count   int64 // Since the latest look.
	backoff uint8 // Doubles the decisions before the next.
	slot    int32 // Of the latest.
	lookAt  int64 // The wake-ups at the latest look.
}

func (d *wideDecisions) due() bool {
	return d.count >= decisionsToLook<<d.backoff || d.count > 0 && !d.glanced
}

// noteDecision hears of a decision that is about to be made.
func (s *Store) noteDecision(slot int32) {
	if c := &s.creep; s.vars[slot].isWide() {
		c.decisions.count++
		c.decisions.slot = slot
		c.lingers = c.lingers || c.decisions.due()
	}
}

// reviewDecisions takes a look if one is due and the latest variable is still wide. It reports whether it has pruned or failed.
func (s *Store) reviewDecisions() bool {
	d := &s.creep.decisions
	if !d.due() || !s.recorder.inNode || d.slot >= height(s.vars) || !s.vars[d.slot].isWide() {
		return false
	}
	var demons []int32
	isWide := func(made subscription) bool { return s.vars[made.slot].isWide() }
	for demon := range height(s.demons) {
		if s.states[demon]&entailed == 0 && slices.ContainsFunc(s.subscriptionsOf(demon), isWide) {
			demons = append(demons, demon)
		}
	}
	if !d.glanced {
		d.glanced = true
		return len(demons) <= demonsToGlanceAt && s.glance(demons)
	}
	s.creep.work = baseWork + int(min(s.wakeups-d.lookAt, 1<<24))
	settled := s.settleTogether(demons, []move{{d.slot, false, decisionsToLook}, {d.slot, true, decisionsToLook}})
	d.count, d.lookAt = 0, s.wakeups
	if settled {
		d.backoff -= min(d.backoff, 1)
	} else {
		d.backoff++
	}
	return settled
}

// glance fails if the demons' rows contradict each other whatever the bounds are, and reports whether they do.
func (s *Store) glance(demons []int32) bool {
	sys := s.relaxation(demons)
	sys.rows, sys.narrow = sys.rows[:len(sys.demons)], len(sys.demons)
	s.creep.work = baseWork / 8
	return s.failTogether(sys)
}
