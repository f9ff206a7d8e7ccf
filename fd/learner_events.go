package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// Past these, a branch gets no more events, and its conflicts teach nothing.
const (
	maxEvents = 1 << 21
	maxFacts  = 1 << 22
)

// An event is one narrowing of one variable, below the root.
type event struct {
	min, max int64 // The domain before it.
	bits     uint64
	// request is what it was asked to remove, unless it has a set: then that is sets[low:high].
	request gap
	cause
	x        Occurrence
	holes    int32
	previous int32 // The variable's event before it.
	// leap is an earlier one still, so that a long chain is searched in logarithmic time. See Myers, "An applicative random-access stack" (1983).
	leap, depth int32
	level       int32
	late        literal // The first of those that it has made true, and that were interned afterwards.
	hasSet      bool
}

// A cause is why an event has happened.
type cause struct {
	// detail is the method of a lazy demon, the place of a clause, or where the facts begin and end.
	detail int64
	demon  int32
	kind   causeKind
	method uint8
}

type causeKind uint8

const (
	byDecisions causeKind = iota // It is a decision, or follows from those before it.
	byClause
	byFacts
	byLazyDemon
	byDomains
)

func (c cause) span() (from, to int32) { return int32(c.detail >> 32), int32(c.detail) }

// A punch is an event that may have changed the cells that hold a wide domain's holes.
type punch struct {
	event      int32
	savedCells int
}

type eventTrail struct {
	events     []event
	latest     []int32 // By slot.
	levels     []int32 // Where each begins among the events.
	facts      []fact  // The eager reasons of the events, and above them what is being cited.
	sets       blocks.Set
	punches    []punch
	nodeStarts []nodeStart

	roots      []root
	staleRoots []int32
	conflict   conflict
	resting    bool

	because                Because
	addends, queued, stuck []citedAddend
	targets                []Occurrence
	removal, cited         blocks.Set
	shown                  blocks.Set // If set, the narrowing at hand as its constraint words it.
}

// A conflict is the reason for a failure: its cause, and the facts of the variable that was emptied.
type conflict struct {
	known bool
	cause
	facts []fact
}

func (l *learner) startEvents() {
	l.latest, l.roots = slices.Repeat([]int32{none}, len(l.s.vars)), make([]root, len(l.s.vars))
	l.because = Because{store: l.s, learner: l}
	for slot := range height(l.s.vars) {
		l.narrowRoot(slot)
	}
}

// full reports whether there is no room for events, or no wish for them.
func (l *learner) full() bool {
	return l.resting || len(l.events) >= maxEvents || len(l.facts) >= maxFacts
}

// logging reports whether a narrowing gets an event.
func (l *learner) logging() bool { return len(l.levels) > 0 && !l.full() }

// causeOf returns why the demon at work does an action, and asks it now if that cannot wait.
func (l *learner) causeOf(method Method, targets []Occurrence, values blocks.Set) cause {
	demon := l.s.running
	switch reasons := l.reasonsOf(demon); {
	case reasons == LazyReasons:
		return cause{int64(method), demon, byLazyDemon, method.index()}
	case reasons == DomainReasons:
		return cause{int64(method), demon, byDomains, method.index()}
	case reasons == EagerReasons && l.logging():
		from := len(l.facts)
		l.ask(demon, newAction(method, targets, values))
		return cause{int64(from)<<32 | int64(len(l.facts)), demon, byFacts, method.index()}
	}
	return cause{demon: none}
}

// remove is how a demon or a decision takes a gap from x, which has a value in it.
func (l *learner) remove(x Occurrence, g gap, method Method) bool {
	if l.reasonsOf(l.s.running) == LazyReasons {
		return l.narrow(x, g, nil, method, cause{int64(method), l.s.running, byLazyDemon, method.index()})
	}
	l.targets, l.removal = append(l.targets[:0], x), g.appendTo(l.removal[:0])
	return l.narrow(x, g, nil, method, l.causeOf(method, l.targets, l.removal))
}

// removeSet is the general narrowing. Targets that one path can name share their reason, as in a trace.
func (l *learner) removeSet(asked blocks.Set, method Method, xs []Occurrence) bool {
	s := l.s
	l.removal, l.targets = l.removal[:0], l.targets[:0]
	for _, r := range asked { // A copy, so that callers' sets stay on their stacks.
		if r = representable(r); r.Min <= r.Max {
			l.removal = append(l.removal, r)
		}
	}
	for _, x := range xs {
		if s.Intersects(x, l.removal) {
			l.targets = append(l.targets, x)
		}
	}
	var g gap
	set := blocks.Normalize(l.removal)
	values := set
	if len(set) == 1 {
		g, set = gap{set[0].Min, set[0].Max}, nil
	}
	if len(l.targets) <= 1 || l.reasonsOf(s.running) != EagerReasons {
		return len(l.targets) == 0 || l.narrowAll(l.targets, g, set, method, l.causeOf(method, l.targets, values))
	}
	for run := range s.siblingRuns(l.targets) {
		if !l.narrowAll(run, g, set, method, l.causeOf(method, run, values)) {
			return false
		}
	}
	return true
}

func (l *learner) narrowAll(xs []Occurrence, g gap, set blocks.Set, method Method, why cause) bool {
	for _, x := range xs {
		if !l.narrow(x, g, set, method, why) {
			return false
		}
	}
	return true
}

// narrow takes set from x, or g if that is nil. It notes the event, and brings the literals up to date.
func (l *learner) narrow(x Occurrence, g gap, set blocks.Set, method Method, why cause) bool {
	s := l.s
	v := &s.vars[x.slot]
	low, high, word, holes := v.min, v.max, v.bits, v.holes
	prunings, savedCells, failed := s.prunings, none, s.failed
	var keep uint64
	if word != 0 && set == nil {
		keep = word &^ g.word(low)
	}
	if keep != 0 && keep != word && !s.recording {
		s.keepBits(x.slot, v, keep, method)
	} else {
		s.failed = false // So that this failure can be told from an earlier one.
		savedCells = l.narrowSlowly(x, g, set, method)
		if s.failed {
			l.noteWipeOut(x, g, set, method, why)
			return false
		}
		s.failed = failed
		if s.prunings == prunings {
			return true
		}
	}
	if int(x.slot) >= len(l.latest) { // Made since the start, so no clause has it.
		return true
	}
	at := int32(none)
	if l.logging() {
		at = height(l.events)
		if len(l.events) == cap(l.events) {
			l.events = slices.Grow(l.events, len(l.events)+1)
		}
		l.events = l.events[:at+1]
		e := &l.events[at]
		e.min, e.max, e.bits, e.holes, e.request, e.hasSet = low, high, word, holes, g, set != nil
		e.cause, e.x, e.previous, e.level, e.late = why, x, l.latest[x.slot], height(l.levels), 0
		l.latest[x.slot], e.leap, e.depth = at, e.previous, 0
		if word == 0 && e.previous != none {
			l.linkLeap(e)
		}
		if set != nil {
			r := &l.roots[x.slot]
			e.request.low = int64(len(l.sets))
			l.sets = append(l.sets, overlapping(set, r.min, r.max)...)
			e.request.high = int64(len(l.sets))
		}
		if savedCells != none {
			l.punches = append(l.punches, punch{at, savedCells})
		}
	} else if len(l.levels) == 0 {
		l.narrowRoot(x.slot)
	}
	switch index := &l.indexes[x.slot]; {
	case index.kind == booleanIndex:
		l.assign(literal(index.first)|literal(min(v.min-low, 1)), at)
	case index.kind == wordIndex:
		l.followWord(index, v, low, high, word, at)
	case index.first != 0:
		l.followWide(x, low, high, g, set, at)
	}
	return true
}

func (l *learner) linkLeap(e *event) {
	previous := &l.events[e.previous]
	e.depth = previous.depth + 1
	if previous.leap == none {
		return
	}
	if middle := &l.events[previous.leap]; middle.leap != none && previous.depth-middle.depth == middle.depth-l.events[middle.leap].depth {
		e.leap = middle.leap
	}
}

// narrowSlowly narrows as a store without a learner does. If holes may have been
// made in a wide domain, it returns the height of the trail of cells before that.
func (l *learner) narrowSlowly(x Occurrence, g gap, set blocks.Set, method Method) (savedCells int) {
	s, savedCells := l.s, none
	v := &s.vars[x.slot]
	if v.bits == 0 && (set != nil || v.min < g.low && g.low <= g.high && g.high < v.max) {
		s.epochs++ // So that the holes are saved again.
		s.epoch, savedCells = s.epochs, s.packedCells.height+len(s.savedCells)
	}
	if set == nil {
		var ranges [2]blocks.Range
		set = g.appendTo(ranges[:0])
	}
	switch {
	case s.recording:
		if l.shown != nil {
			set = l.shown
		}
		s.recordRemoval([]Occurrence{x}, set, len(set) == 1 && set[0].Min == set[0].Max, method)
	case v.bits == 0 && g.low == blocks.Inf && g.high < v.max && isValue(g.high+1):
		s.setWideBounds(x.slot, v, s.next(v, g.high+1), v.max, method)
	case v.bits == 0 && g.high == blocks.Sup && g.low > v.min && isValue(g.low-1):
		s.setWideBounds(x.slot, v, v.min, s.previous(v, g.low-1), method)
	default:
		s.subtract(x.slot, set, method)
	}
	return savedCells
}

// noteWipeOut explains a narrowing that has failed, and so has left the domain as it was.
func (l *learner) noteWipeOut(x Occurrence, g gap, set blocks.Set, method Method, why cause) {
	if l.conflict.known || !l.logging() || l.s.err != nil {
		return
	}
	if set == nil {
		l.removal = g.appendTo(l.removal[:0])
		set = l.removal
	}
	from := len(l.facts)
	if why.kind != byDecisions {
		l.citeWithin(x, set)
	}
	l.targets = append(l.targets[:0], x)
	l.noteConflict(why, from, newAction(method, l.targets, set))
}

// noteFailure explains a failure that narrows nothing.
func (l *learner) noteFailure(method Method) {
	if !l.conflict.known && l.logging() {
		l.noteConflict(l.causeOf(method, nil, nil), len(l.facts), newAction(method, nil, nil))
	}
}

// noteConflict keeps the facts from some height on, with the reason for the action.
func (l *learner) noteConflict(why cause, from int, action Action) {
	switch why.kind {
	case byLazyDemon:
		l.ask(why.demon, action)
	case byDomains:
		l.citeDomains(why.demon)
	case byFacts:
		first, last := why.span()
		l.facts = append(l.facts, l.facts[first:last]...)
	}
	c := &l.conflict
	c.known, c.cause, c.facts = true, why, append(c.facts[:0], l.facts[from:]...)
	l.facts = l.facts[:from]
}

// rewind puts back the domain from before the newest event that is not yet rewound. Only an Undo can follow that.
func (l *learner) rewind(at int32) {
	s, e := l.s, &l.events[at]
	v := &s.vars[e.x.slot]
	v.min, v.max, v.bits, v.holes, l.latest[e.x.slot] = e.min, e.max, e.bits, e.holes, e.previous
	if last := len(l.punches) - 1; last >= 0 && l.punches[last].event == at {
		s.restoreCellsTo(l.punches[last].savedCells)
		l.punches = l.punches[:last]
	}
}

func (l *learner) dropEvents(keep int32) {
	for at := height(l.events) - 1; at >= keep; at-- {
		e := &l.events[at]
		l.latest[e.x.slot] = e.previous
		for p := e.late; p != 0; p = l.atoms[p.atom()].nextLate {
			l.unassign(p)
		}
		if e.hasSet {
			l.sets = l.sets[:e.request.low]
		}
	}
	l.events = l.events[:keep]
	for len(l.punches) > 0 && l.punches[len(l.punches)-1].event >= keep {
		l.punches = l.punches[:len(l.punches)-1]
	}
}

// appendRequest adds the values that an event was asked to remove to buffer.
func (l *learner) appendRequest(buffer blocks.Set, e *event) blocks.Set {
	if e.hasSet {
		return append(buffer, l.sets[e.request.low:e.request.high]...)
	}
	return e.request.appendTo(buffer)
}

// asked reports whether an event was asked to remove a value.
func (l *learner) asked(e *event, value int64) bool {
	switch g := e.request; {
	case e.hasSet:
		return l.sets[g.low:g.high].Contains(value)
	case g.fixes():
		return value != g.low-1
	default:
		return g.low <= value && value <= g.high
	}
}
