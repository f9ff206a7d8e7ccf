package telemetry

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A sink makes spans of properly nested records: a [stream] of all, or a [budget] of some.
type sink interface {
	// wantsNext is asked outside all blocks, and wantsMore inside one.
	wantsNext(node int64) bool
	wantsMore() bool
	open(opener *record)
	add(event *record)
	close(opener *record)
	// leave hears that a phase is about to end.
	leave(*phase)
	// finish sends what is left, and returns the work that its spans show or count as omitted.
	finish(total fd.Work, stats *fd.Stats, report *Report) (accounts fd.Work)
}

// A recorder is the handler of a run. It applies the selector, measures each block's work, and feeds a sink.
type recorder struct {
	sink   sink
	clock  *clock
	stores *stores
	spare  spareRecords
	// causes is nil if the sink keeps all that it needs to find them later.
	causes *causes

	selection blocks.Handler // Sets picked. Nil without a selector.
	picked    bool
	insists   bool // Every event must be recorded, so that ids are those of a whole trace.
	// folds says that the sink has no use for the queueing of demons.
	folds bool
	// effort is about how many events' time has gone into recording.
	effort int64

	best latestBest

	node           int64
	open           []*record
	passedOn       int // How many of the open blocks the sink has.
	inside, wanted bool
	// missed says that something may have happened unrecorded since the last outermost block.
	missed bool
}

// A picker hears of the events that the selector picks.
type picker recorder

func (*picker) Enabled(int64) bool { return true }

func (p *picker) Handle(blocks.Event) error {
	p.picked = true
	return nil
}

func (s *recorder) Enabled(node int64) bool {
	if !s.inside {
		s.node, s.wanted = node, s.sink.wantsNext(node)
	} else if s.wanted {
		s.wanted = s.sink.wantsMore()
	}
	s.missed = s.missed || !s.wanted
	return s.wanted || s.insists
}

// Handle also gets the events that only another handler wants.
func (s *recorder) Handle(e blocks.Event) error {
	s.picked = s.selection == nil
	if !s.picked {
		_ = s.selection.Handle(e) // A picker has no errors.
	}
	opens, closes := e.Kind.Opens() != "", e.Kind.Closes() != ""
	s.inside = opens || e.Depth > 0
	switch {
	case closes && e.Depth == len(s.open)-1:
		s.close(closing{kind: e.Kind, id: e.ID, result: e.Result, picked: s.picked})
	case closes || !s.wanted:
		return nil
	case opens:
		s.begin(&e)
	case s.folds && isPush(e.Kind):
	case getsOwnSpan(e.Kind):
		s.addStep(&e)
	default:
		s.add(&e)
	}
	s.effort += 1 + int64(len(e.Explanation.Conds)+len(e.Domains))/2
	if s.causes != nil && !getsOwnSpan(e.Kind) {
		s.noteCauses(&e)
	}
	return nil
}

// followsGap is asked once for each outermost block or event. Two stores number their events
// and variables alike, and an event does not say whose it is.
func (s *recorder) followsGap() bool {
	gap := s.missed || len(s.stores.all) > 1
	s.missed = false
	return gap
}

func (s *recorder) noteCauses(e *blocks.Event) {
	if e.Depth == 0 && e.Kind.Closes() == "" && s.followsGap() {
		s.causes.forget()
	}
	if len(s.stores.all) > 1 && e.Depth == 0 && e.Kind.Closes() == "" {
		s.causes.actions, s.causes.lessons = nil, nil
	}
	if s.passedOn == len(s.open) {
		s.causes.note(e, s.innermost())
	} else {
		s.causes.note(e, nil)
	}
}

func (s *recorder) innermost() *record {
	if len(s.open) == 0 {
		return nil
	}
	return s.open[len(s.open)-1]
}

func (s *recorder) record(e *blocks.Event, opens bool) *record {
	r := s.spare.take(opens)
	r.Event, r.outer, r.picked = *e, s.innermost(), s.picked
	return r
}

func (s *recorder) begin(e *blocks.Event) {
	opener := s.record(e, true)
	opener.node, opener.work, opener.measured = s.node, s.stores.work(), s.clock.elapsed()
	switch e.Kind {
	case blocks.BeginNode:
		opener.work.Nodes-- // It is counted before it begins.
		opener.nodeKind = s.best.kindOf(e.Node, e.Method == blocks.Asserted, e.Constraint.Term)
	case blocks.BeginAnalysis:
		opener.derivation = &derivation{}
	}
	s.open = append(s.open, opener)
	if s.picked {
		s.passOnOpenBlocks()
	}
}

func (s *recorder) add(e *blocks.Event) {
	holder := s.innermost()
	switch e.Kind {
	case blocks.BeforePrune: // The narrowing was counted before its block began.
		holder.work.Prunings -= int64(len(e.Domains))
	case blocks.Prune:
		holder.before, holder.removed = e.Domains, e.Pruning
	case blocks.PruneBecause:
		holder.outer.because = e.Explanation
		holder.outer.actions++
	case blocks.FailBecause:
		holder.because, holder.fails = e.Explanation, true
	}
	if !s.picked {
		return
	}
	s.passOnOpenBlocks()
	event := s.record(e, false)
	if holder == nil {
		event.at = s.clock.now()
	} else {
		event.at = s.clock.skip() // Its block has just read the time, which is not cheap.
	}
	s.sink.add(event)
}

// addStep passes on the event, which a summary can do without, and then a record for its span.
func (s *recorder) addStep(e *blocks.Event) {
	if analysis := s.innermost(); analysis != nil {
		analysis.derivation.note(e)
	}
	if !s.picked {
		return
	}
	if !s.folds {
		s.add(e)
	}
	s.passOnOpenBlocks()
	step := s.record(e, true)
	step.Domains, step.at = nil, s.clock.now() // Those of the root are many, and no span shows them.
	s.sink.open(step)
	if s.causes != nil {
		s.causes.noteStep(step)
	}
	step.end.at = s.clock.skip()
	s.sink.close(step)
}

func (s *recorder) passOnOpenBlocks() {
	for ; s.passedOn < len(s.open); s.passedOn++ {
		opener := s.open[s.passedOn]
		opener.at = s.clock.tick(opener.measured)
		s.sink.open(opener)
	}
}

func (s *recorder) close(end closing) {
	if end.picked {
		s.passOnOpenBlocks()
	}
	last := len(s.open) - 1
	opener := s.open[last]
	end.measured = s.clock.elapsed()
	opener.end, opener.work, s.open = end, s.stores.work().Minus(opener.work), s.open[:last]
	if opener.Kind == blocks.BeginWakeDemon { // That of a clause is counted before it begins.
		opener.work.Wakeups = max(opener.work.Wakeups, 1)
	}
	if s.passedOn > last {
		s.passedOn, opener.end.at = last, s.clock.tick(end.measured)
		s.sink.close(opener)
	}
}

// closeAll is for a panic, which alone leaves blocks open.
func (s *recorder) closeAll() {
	for len(s.open) > 0 {
		s.close(closing{result: blocks.Delayed})
	}
}
