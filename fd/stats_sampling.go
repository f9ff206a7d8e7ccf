package fd

// No clock sits in the propagation loop. A ticker adds the time since its last
// tick to a debt and raises the attention flag. The solver's goroutine looks at
// that flag wherever one kind of work ends, and charges the debt to that work.
// So a look must end every kind of work: one that is missing gives its time to
// whatever is looked at next.

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// Each tick wakes a thread, and a long run has samples to spare. So the period doubles after every ticksAtPeriod.
	firstPeriod, longestPeriod = time.Millisecond, 8 * time.Millisecond
	ticksAtPeriod              = 500
	// snapshotPause is the least ratio of the time between two snapshots to the cost of one.
	snapshotPause = 100
	noMethod      = -1
)

type sampler struct {
	debt        atomic.Int64 // In nanoseconds.
	subscribers []*subscriber
	stopTicker  func()
	// entered is the latest method given to Enter, which holds for the wake-up with that number.
	// The next one is recorded before it is counted, so the tally must be the same too.
	entered struct {
		counts *tally
		wakeup int64
		method uint8
	}
	// searching is set from the end of a node for as long as nothing shows that the search has returned.
	searching bool
}

type subscriber struct {
	observe  func(Stats)
	interval time.Duration
	due      time.Time
	cost     time.Duration // Of the latest snapshot.
}

// Sample has the times in [Stats] measured until stop is called: a thousand times a
// second at first, and down to 125 times as the run goes on. Unless observe is nil, it
// gets a snapshot about once an interval, on the solver's goroutine and between two
// wake-ups. Snapshots that are costly come less often. Calls may overlap. Like all of
// a store's methods, Sample and stop must not run while another goroutine uses the store.
func (s *Store) Sample(interval time.Duration, observe func(Stats)) (stop func()) {
	o, sampler := &subscriber{observe, interval, time.Now().Add(interval), interval}, &s.sampler
	if sampler.subscribers = append(sampler.subscribers, o); len(sampler.subscribers) == 1 {
		sampler.stopTicker = s.startTicker()
	}
	return sync.OnceFunc(func() {
		sampler.subscribers = slices.DeleteFunc(slices.Clone(sampler.subscribers), func(other *subscriber) bool { return other == o })
		if len(sampler.subscribers) == 0 {
			sampler.stopTicker()
		}
		s.sampleOutside()
	})
}

func (s *Store) startTicker() (stop func()) {
	stopping, stopped, last := make(chan struct{}), make(chan struct{}), time.Now()
	go func() {
		defer close(stopped)
		period := firstPeriod
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for ticks, running := 1, true; running; ticks++ {
			select {
			case <-ticker.C:
			case <-stopping:
				running = false
			}
			now := time.Now()
			s.sampler.debt.Add(int64(now.Sub(last)))
			s.attention.Store(true)
			last = now
			if ticks%ticksAtPeriod == 0 && period < longestPeriod {
				period *= 2
				ticker.Reset(period)
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// Enter tells the profile that the demon at work starts on a method, which lasts
// until the next Enter or the end of the wake-up. Without it a method gets the time
// that leads up to its narrowings, so call it before a costly one that may find nothing.
func (s *Store) Enter(method Method) {
	s.sampleIfDue(noMethod)
	s.sampler.entered.counts, s.sampler.entered.wakeup, s.sampler.entered.method = s.counts, s.wakeups, method.index()
}

func (s *Store) sampleIfDue(method int) {
	if s.attention.Load() {
		s.sample(method)
	}
}

// sample charges the debt to what is at work, and to a method of it if one is known.
func (s *Store) sample(method int) {
	if s.sampler.debt.Load() == 0 {
		return
	}
	if s.running == none && s.posting == none && (!s.sampler.searching || !s.recorder.inNode) {
		s.sampleOutside()
		return
	}
	elapsed := time.Duration(s.sampler.debt.Swap(0))
	if entered := s.sampler.entered; s.running != none && entered.wakeup == s.wakeups && entered.counts == s.counts {
		method = int(entered.method)
	}
	s.counts.time += elapsed
	if method != noMethod {
		s.counts.byMethod[method].time += elapsed
	}
}

// sampleScan charges the debt to a list of watches that the kernel has just gone
// through. Each took about as long, so one drawn at random stands for them all.
func sampleScan[W watch](s *Store, watches []W) {
	if len(watches) > 0 && s.sampler.debt.Load() != 0 {
		s.sampleWatching(watches[rand.IntN(len(watches))].owner())
	}
}

// sampleWatching charges the debt to a demon, for finding out whether to wake it.
func (s *Store) sampleWatching(demon int32) { s.sampleTally(s.demons[demon].counts) }

func (s *Store) sampleTally(counts *tally) {
	if s.sampler.debt.Load() != 0 {
		elapsed := time.Duration(s.sampler.debt.Swap(0))
		counts.time += elapsed
		counts.watching += elapsed
	}
}

// sampleOutside charges the debt to the program around the solver.
func (s *Store) sampleOutside() {
	if s.sampler.debt.Load() != 0 {
		s.outsideTime += time.Duration(s.sampler.debt.Swap(0))
	}
}

// publish gives a snapshot to each subscriber that is due for one.
func (s *Store) publish() {
	for _, o := range s.sampler.subscribers {
		if o.observe == nil {
			continue
		}
		if now := time.Now(); !now.Before(o.due) {
			o.observe(s.Stats())
			cost := time.Since(now)
			// The lesser of two costs, since a busy machine may have held up one.
			o.due, o.cost = now.Add(max(o.interval, snapshotPause*min(cost, o.cost))), cost
			s.sampleOutside()
		}
	}
}
