package fd

import (
	"strconv"

	"github.com/demonscope/demonscope/blocks"
)

// The recorder turns what the kernel does into events. It reads the store but
// never changes the course of a run.
type recorder struct {
	handler blocks.Handler
	handle  func(*blocks.Event) error
	event   blocks.Event // The one being emitted.
	slabs
	pruningBuffers
	err    error
	lastID int64
	depth  int
	// inNode is set between the ends of a search node, recorded or not.
	inNode bool

	// The method block that is open, if methodName is not "".
	methodName string
	method     Method
	payload    int
	because    Because // Kept for its buffer.
}

// askHandler finds out whether to record what comes next. Recording can stop
// anywhere, but starts only outside all blocks.
func (s *Store) askHandler() bool {
	r := &s.recorder
	if r.handler != nil && (s.recording || s.posting == none && !r.inNode) {
		s.recording = r.err == nil && r.handler.Enabled(s.nodes)
		s.watched = s.recording || s.learner != nil
	}
	return s.recording
}

func (s *Store) emit(e blocks.Event) {
	s.recorder.event = e
	s.send(e.Kind)
}

// send emits the recorder's own event, as the given kind. Events are large, so the frequent ones are made in place.
func (s *Store) send(kind blocks.Kind) {
	r := &s.recorder
	if kind.Closes() != "" {
		r.depth--
	}
	r.lastID++
	r.event.Kind, r.event.ID, r.event.Depth = kind, r.lastID, r.depth
	if kind.Opens() != "" {
		r.depth++
	}
	if r.err == nil {
		s.sampleIfDue(noMethod)
		if r.err = r.handle(&r.event); r.err != nil {
			s.attention.Store(true)
		}
		if s.attention.Load() {
			s.sampleOutside() // A handler's time is not the demon's.
		}
	}
}

// emitAtWork emits an event of the constraint, demon and method at work.
func (s *Store) emitAtWork(e blocks.Event) {
	s.recorder.event = e
	s.fillAtWork()
	s.send(e.Kind)
}

// eventAtWork clears the recorder's event, but for the constraint, demon and method at work.
func (s *Store) eventAtWork() *blocks.Event {
	s.recorder.event = blocks.Event{}
	s.fillAtWork()
	return &s.recorder.event
}

func (s *Store) fillAtWork() {
	e := &s.recorder.event
	e.Constraint, e.Method = s.describeConstraint(s.constraintAtWork()), s.recorder.methodName
	if s.running != none {
		e.Demon = s.describeDemon(s.running)
		if e.Method != "" {
			e.Rule = s.demons[s.running].counts.demon.Methods[s.recorder.method].Sentence
		}
	}
}

func constraintID(functor string, number int64) string {
	return "ctr_" + functor + "_" + strconv.FormatInt(number, 10)
}

func (s *Store) describeConstraint(index int32) *blocks.Constraint {
	c := &s.constraints[index]
	if c.described == nil {
		c.described = &blocks.Constraint{ID: constraintID(c.term.Name(), c.number), Term: c.term, Origin: c.counts.origin}
		if c.label != nil {
			c.described.Label = *c.label
		}
	}
	return c.described
}

func (s *Store) describeDemon(index int32) blocks.Demon {
	d := &s.demons[index]
	described := blocks.Demon{ID: s.describeConstraint(d.constraint).ID, Type: d.counts.demon.Name}
	if d.number > 1 {
		described.ID += "_d" + strconv.Itoa(int(d.number))
	}
	return described
}

// outcome returns how a block ends now, given how it ends if all went well.
func (s *Store) outcome(well blocks.Result) blocks.Result {
	if s.Failed() {
		return blocks.Failed
	}
	return well
}

// recordWaking queues sleeping watchers as wakeWatchers does, with events.
func (s *Store) recordWaking(watchers []watcher, c condition) {
	for _, w := range watchers {
		state := s.states[w.demon]
		if state >= demonState(costCount) {
			continue
		}
		s.states[w.demon] = state | awake
		s.ready[state].push(w.demon)
		e := &s.recorder.event
		*e = blocks.Event{}
		e.Constraint, e.Demon = s.describeConstraint(s.demons[w.demon].constraint), s.describeDemon(w.demon)
		e.Path, e.Condition = s.pathToPosition(w.position), c.name()
		s.send(blocks.PushDemonBecause)
		e.Path.Steps, e.Condition = nil, ""
		s.send(blocks.PushDemon)
	}
}

// recordFilter runs the demon at work inside a wake_demon block.
func (s *Store) recordFilter(demon int32) Result {
	s.eventAtWork()
	s.send(blocks.BeginWakeDemon)
	result := s.filter(demon)
	s.closeMethod()
	if result == Fail && !s.failed { // The demon gave no method, so all we have is the approximation.
		because := Because{store: s}
		because.allDomains(s.constraints[s.constraintAtWork()].term, nil)
		s.emitFailure(because.explanation())
		s.failed = true
	}
	well := blocks.Delayed
	if result == Entail {
		well = blocks.Entailed
	}
	s.eventAtWork().Result = s.outcome(well)
	s.send(blocks.EndWakeDemon)
	return result
}

// explain opens the action's method block if need be, and asks the demon why.
func (s *Store) explain(action Action) blocks.Explanation {
	if s.running == none {
		return blocks.Explanation{}
	}
	r, d := &s.recorder, &s.demons[s.running]
	opens := r.methodName == "" || r.method != action.Method
	if opens {
		s.closeMethod()
		r.method, r.methodName = action.Method, d.counts.demon.Methods[action.Method].Name
		s.eventAtWork()
		s.send(blocks.BeginMethod)
	}
	if informer, informs := d.Demon.(Informer); informs && (opens || r.payload != action.Payload) {
		informer.Info(s, action, &Info{store: s})
	}
	r.payload = action.Payload
	r.because = Because{store: s, conds: r.because.conds[:0]}
	d.Explain(s, action, &r.because)
	return r.because.explanation()
}

func (s *Store) closeMethod() {
	if s.recorder.methodName != "" {
		s.eventAtWork().Result = s.outcome(blocks.Succeeded)
		s.send(blocks.EndMethod)
		s.recorder.methodName = ""
	}
}

func (s *Store) recordFailure(action Action) { s.emitFailure(s.explain(action)) }

func (s *Store) emitFailure(explanation blocks.Explanation) {
	s.emitAtWork(blocks.Event{Kind: blocks.FailBecause, Explanation: explanation})
	s.emitAtWork(blocks.Event{Kind: blocks.Fail})
}

// slabs supply the short slices in events. Handlers may keep those, so they are never used again.
type slabs struct {
	steps       slab[blocks.Step]
	ranks       slab[int]
	ranges      slab[blocks.Range]
	sets        slab[blocks.Set]
	conds       slab[blocks.Cond]
	properties  slab[blocks.Property]
	occurrences slab[Occurrence]
}

// A slab cuts many slices from one allocation.
type slab[T any] []T

// slabItems is small, since one slice that is kept holds on to its whole allocation.
const slabItems = 128

// take returns nil for a length of 0.
func (s *slab[T]) take(length int) []T {
	if length == 0 {
		return nil
	}
	if length > len(*s) {
		*s = make([]T, max(length, slabItems))
	}
	taken := (*s)[:length:length]
	*s = (*s)[length:]
	return taken
}

func (s *slab[T]) clone(items []T) []T {
	cloned := s.take(len(items))
	copy(cloned, items)
	return cloned
}
