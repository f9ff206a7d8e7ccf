package fd

import "math/bits"

// A watcher is a demon that waits on the variable at a position of its constraint.
type watcher struct {
	demon, position int32
}

// A demonState is the demon's cost class plus flags. A demon with no flag is
// asleep, so one comparison tells whether to wake it and in which queue.
type demonState uint8

const (
	awake    demonState = 1 << 6 // Queued or running.
	entailed demonState = 1 << 7
)

// A ring is a queue of demons. Its length is a power of two, and at least the
// number of demons, so pushing never needs to check for room.
type ring struct {
	demons     []int32
	head, tail uint32
}

func (r *ring) push(demon int32) {
	r.demons[r.tail&uint32(len(r.demons)-1)] = demon
	r.tail++
}

func (r *ring) pop() int32 {
	demon := r.demons[r.head&uint32(len(r.demons)-1)]
	r.head++
	return demon
}

func (r *ring) reserve(demons int) {
	if demons <= len(r.demons) {
		return
	}
	larger := ring{demons: make([]int32, 1<<bits.Len(uint(demons)))}
	for r.head != r.tail {
		larger.push(r.pop())
	}
	*r = larger
}

// nextDemon takes the first demon of the cheapest class, or returns none.
func (s *Store) nextDemon() int32 {
	for cost := range s.ready {
		if r := &s.ready[cost]; r.head != r.tail {
			return r.pop()
		}
	}
	return none
}

// wakeWatchers queues the demons that wait for the changes made so far.
func (s *Store) wakeWatchers() {
	states := s.states
	for _, slot := range s.changed {
		v, lists := &s.vars[slot], &s.watchers[slot]
		for pending := v.pending; pending != 0; pending &= pending - 1 {
			c := condition(bits.TrailingZeros8(uint8(pending)))
			if s.recording {
				s.recordWaking(lists[c], c)
				continue
			}
			for _, w := range lists[c] {
				if state := states[w.demon]; state < demonState(costCount) {
					states[w.demon] = state | awake
					s.ready[state].push(w.demon)
				}
			}
		}
		v.pending = 0
	}
	s.changed = s.changed[:0]
}

// clearQueues drops the work that a failure has made pointless.
func (s *Store) clearQueues() {
	for _, slot := range s.changed {
		s.vars[slot].pending = 0
	}
	s.changed = s.changed[:0]
	for cost := range s.ready {
		for r := &s.ready[cost]; r.head != r.tail; {
			s.states[r.pop()] &^= awake
		}
	}
}

func (s *Store) subscribe(demon int32, x Occurrence, c condition) {
	s.watchers[x.slot][c] = append(s.watchers[x.slot][c], watcher{demon, x.position})
	s.vars[x.slot].watched |= 1 << c
	s.subscriptions = append(s.subscriptions, subscription{x.slot, c})
}

// unsubscribe takes back the latest subscription.
func (s *Store) unsubscribe(latest subscription) {
	list := &s.watchers[latest.slot][latest.condition]
	if *list = (*list)[:len(*list)-1]; len(*list) == 0 {
		s.vars[latest.slot].watched &^= 1 << latest.condition
	}
}
