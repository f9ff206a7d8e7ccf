package fd

import (
	"math/bits"
)

// A watcher is a demon that waits on the variable at a position of its constraint.
type watcher struct {
	demon, position int32
}

// A watch is a watcher, or anything that has one.
type watch interface{ owner() int32 }

func (w watcher) owner() int32 { return w.demon }

type watcherLists struct {
	on             [conditionCount][]watcher
	advisees       []advisee
	values, bounds []valueWatcher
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

// nextDemon takes the first demon of the cheapest class, or returns none. A loop over the classes is slower.
func (s *Store) nextDemon() int32 {
	r := &s.ready[Cheap]
	if r.head == r.tail {
		if r = &s.ready[Linear]; r.head == r.tail {
			if r = &s.ready[Expensive]; r.head == r.tail {
				return none
			}
		}
	}
	return r.pop()
}

// wakeWatchers queues the demons that wait for the changes made so far.
func (s *Store) wakeWatchers() {
	s.sampleIfDue(noMethod)
	for _, slot := range s.changed {
		v, lists := &s.vars[slot], &s.watchers[slot].on
		if v.isWide() {
			s.noteWideChange(slot)
		}
		for pending := uint8(v.pending); pending != 0; pending &= pending - 1 {
			c := condition(bits.TrailingZeros8(pending))
			if s.recording {
				s.recordWaking(lists[c], c)
				continue
			}
			s.wakeAll(lists[c])
			if s.attention.Load() {
				sampleScan(s, lists[c])
			}
		}
		pending := v.pending
		v.pending = 0
		if pending>>adviceShift == 0 { // Most variables have only plain watchers.
			continue
		}
		if pending&valueWatched != 0 {
			s.wakeValueWatchers(slot)
			if s.attention.Load() {
				sampleScan(s, s.watchers[slot].values)
			}
		}
		if pending&boundWatched != 0 {
			s.wakeBoundWatchers(slot)
			if s.attention.Load() {
				sampleScan(s, s.watchers[slot].bounds)
			}
		}
		if met := pending &^ atValues >> adviceShift; met != 0 {
			s.advise(slot, met)
		}
	}
	s.changed = s.changed[:0]
}

// wakeAll queues the watchers that are asleep. In a function of its own, the loop
// keeps what it needs in registers, the end of the cheap queue included.
//
//go:noinline
func (s *Store) wakeAll(watchers []watcher) {
	states, cheap, tail := s.states, s.ready[Cheap].demons, s.ready[Cheap].tail
	for _, w := range watchers {
		switch state := states[w.demon]; {
		case state >= demonState(costCount):
		case state == demonState(Cheap):
			states[w.demon] = awake
			cheap[tail&uint32(len(cheap)-1)] = w.demon
			tail++
		default:
			states[w.demon] = state | awake
			s.ready[state].push(w.demon)
		}
	}
	s.ready[Cheap].tail = tail
}

// wake queues a demon that is asleep.
func (s *Store) wake(w watcher, c condition) {
	if s.recording {
		s.recordWaking([]watcher{w}, c)
		return
	}
	state := s.states[w.demon]
	s.states[w.demon] = state | awake
	s.ready[state].push(w.demon)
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

func (s *Store) subscribe(slot int32, w watcher, c condition) {
	s.watchers[slot].on[c] = append(s.watchers[slot].on[c], w)
	s.vars[slot].watched |= 1 << c
}

// unsubscribe takes back the latest subscription, which a demon from first on has made.
func (s *Store) unsubscribe(latest subscription, first int32) {
	if latest.advised {
		s.dropAdvisees(latest.slot, first)
		return
	} else if latest.atValue {
		values, _ := s.watchers[latest.slot].atValues(latest.condition)
		*values = (*values)[:len(*values)-1]
		return
	}
	list := &s.watchers[latest.slot].on[latest.condition]
	if *list = (*list)[:len(*list)-1]; len(*list) == 0 {
		s.vars[latest.slot].watched &^= 1 << latest.condition
	}
}

// subscriptionsOf returns every watch that a demon has declared on a variable that was not fixed.
func (s *Store) subscriptionsOf(demon int32) []subscription {
	if int(demon)+1 < len(s.demons) {
		return s.subscriptions[s.demons[demon].subscriptions:s.demons[demon+1].subscriptions]
	}
	return s.subscriptions[s.demons[demon].subscriptions:]
}

// A valueWatcher has a question about one value. A variable may have hundreds,
// so the kernel itself passes over those that a change does not answer.
type valueWatcher struct {
	watcher
	value int64
}

func (l *watcherLists) atValues(c condition) (*[]valueWatcher, conditions) {
	if c == onDom {
		return &l.values, valueWatched
	}
	return &l.bounds, boundWatched
}

func (s *Store) subscribeAt(slot int32, w valueWatcher, c condition) {
	list, flag := s.watchers[slot].atValues(c)
	*list = append(*list, w)
	s.vars[slot].watched |= flag
}

func (s *Store) wakeValueWatchers(slot int32) {
	v, states := &s.vars[slot], s.states
	word, low := v.bits, v.min
	for _, w := range s.watchers[slot].values {
		if word > 1 && word>>uint64(w.value-low)&1 != 0 || states[w.demon] >= demonState(costCount) {
			continue
		}
		if word != 0 || w.value < low || w.value > v.max || s.next(v, w.value) != w.value {
			s.wake(w.watcher, onDom)
		}
	}
}

func (s *Store) wakeBoundWatchers(slot int32) {
	low, states := s.vars[slot].min, s.states
	span := uint64(s.vars[slot].max - low)
	for _, w := range s.watchers[slot].bounds {
		if uint64(w.value-low) >= span && states[w.demon] < demonState(costCount) {
			s.wake(w.watcher, onMinMax)
		}
	}
}
