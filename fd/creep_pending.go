package fd

// A demon that is left pending stops short of its fixpoint, as those of SWI-Prolog do on open domains.
// That loses no solution. Nor does it let a wrong one through, since the demon
// runs again whenever its variables have become much narrower, and so once they are fixed.

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// hopelessWakeups is how far off the end of the creeping must seem for the kernel to give up on it.
const hopelessWakeups = 1 << 27

type pendingDemons struct {
	pending []pendingDemon
	height  Cell          // How many of those an Undo has left.
	latest  map[int32]int // By demon, its place among them. It may be stale.
	// muted demons count as awake until the fixpoint ends, though they are in no queue.
	muted []int32
}

type pendingDemon struct {
	demon int32
	// breadth is that of its variables when it was left, and 0 once it has been resumed.
	breadth Cell
}

// hopeless reports whether no domain will run out soon, if its bounds go on moving as they have in some wake-ups.
func (s *Store) hopeless(moves []move, wakeups int64) bool {
	return !slices.ContainsFunc(moves, func(m move) bool {
		v := &s.vars[m.slot]
		return !v.isOpen() && (v.max-v.min)/m.distance <= hopelessWakeups/max(wakeups, 1)
	})
}

func (v *variable) isOpen() bool { return v.min == blocks.Inf || v.max == blocks.Sup }

// breadth falls when a variable of the demon is fixed, loses an open end, or has its span about halved.
func (s *Store) breadth(demon int32) (breadth int64) {
	const perOpenEnd = 64
	for _, made := range s.subscriptionsOf(demon) {
		switch v := &s.vars[made.slot]; {
		case v.min == blocks.Inf && v.max == blocks.Sup:
			breadth += 2 * perOpenEnd
		case v.isOpen():
			breadth += perOpenEnd
		default:
			breadth += int64(bits.Len64(uint64(v.max - v.min)))
		}
	}
	return breadth
}

// leavePending passes over advisors, which may keep what they were told only until their next run.
func (s *Store) leavePending(demons ...int32) {
	c := &s.creep
	if c.latest == nil {
		c.latest = map[int32]int{}
	}
	c.pending = c.pending[:s.Get(c.height)]
	for _, demon := range demons {
		breadth := s.breadth(demon)
		if breadth == 0 || s.advisors[demon] != nil || s.states[demon]&entailed != 0 {
			continue
		}
		if !s.isPending(demon) {
			c.latest[demon], c.lingers = len(c.pending), true
			c.pending = append(c.pending, pendingDemon{demon, s.NewCell(breadth)})
			s.Set(c.height, int64(len(c.pending)))
		}
		s.mute(demon)
	}
}

func (s *Store) isPending(demon int32) bool {
	c := &s.creep
	at, known := c.latest[demon]
	return known && int64(at) < s.Get(c.height) && c.pending[at].demon == demon && s.Get(c.pending[at].breadth) > 0
}

// mute keeps a demon from running again in this fixpoint.
func (s *Store) mute(demon int32) {
	state := s.states[demon]
	if state&entailed != 0 || slices.Contains(s.creep.muted, demon) {
		return
	}
	if state&awake != 0 {
		s.ready[state&^awake].remove(demon)
	}
	s.states[demon] |= awake
	s.creep.muted = append(s.creep.muted, demon)
}

func (r *ring) remove(demon int32) {
	for range r.tail - r.head {
		if queued := r.pop(); queued != demon {
			r.push(queued)
		}
	}
}

// resumePending queues the pending demons whose variables have become much narrower, and reports
// whether there are any. The queues must be empty.
func (s *Store) resumePending() (resumed bool) {
	c := &s.creep
	c.pending = c.pending[:s.Get(c.height)]
	var queued []int32
	for _, p := range c.pending {
		if s.breadth(p.demon) < s.Get(p.breadth) {
			s.Set(p.breadth, 0)
			queued = append(queued, p.demon)
		}
	}
	slices.Sort(queued)
	for _, demon := range slices.Compact(queued) {
		c.muted = slices.DeleteFunc(c.muted, func(muted int32) bool { return muted == demon })
		if state := s.states[demon] &^ awake; state&entailed == 0 {
			s.states[demon], resumed = state|awake, true
			s.ready[state].push(demon)
		}
	}
	return resumed
}
