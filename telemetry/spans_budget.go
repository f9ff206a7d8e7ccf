package telemetry

// Whether a run fits its budget is known only at its end, so a budget keeps plain records, and
// makes spans of some of them later (spans_choice.go). It keeps everything until it overflows.
// From there it drops what did nothing, and records only the postings before the search, the
// first dive and a sample of the others.

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Shares of the budget, in percent.
const (
	sampleShare      = 60
	sampledDiveShare = 5
	// leastDiveSpans lets even a small budget show something of a dive.
	leastDiveSpans = 20
)

// Recording slows the solver several times over, so it is bounded too. These are events for each span of the budget.
const (
	postEffort        = 40
	firstDiveEffort   = 20
	sampledDiveEffort = 10
)

// keptSteps bounds those of one analysis that are kept past that effort.
const keptSteps = 200

const (
	// examplesOnALine is how many postings that did nothing are kept of each line.
	examplesOnALine = 1
	// After a row of this many declarations, the next posting is taken for another and not recorded.
	longRowOfDeclarations = 16
)

// A piece is an outermost block or event.
type piece struct {
	*record
	in       *phase
	line     *line // For a posting before the search.
	afterGap bool
}

type budget struct {
	*spans
	// whole is the run from its start. It is kept until that overflows what is spare, or for good if the run is focused.
	whole      []piece
	spare      size
	overflowed bool

	// What a run that does not fit is summed up by.
	posted, postedLater lines
	postings            []piece
	firstDive           *dive
	sample              sample
	costly              costlyNodes
	beforeSearch        fd.Stats

	lastPosting  moment
	lastMeasured time.Duration
	declarations int // The length of the latest row of them.
	node         int64
	depth        int   // How many decisions are in force at that node.
	place        int64 // The work of all nodes so far.
	dives        int64 // How many have ended.
	diving       bool  // One has begun and not ended.
	dive         *dive // That one, if it is sampled.
	effortBefore int64 // That dive.

	learns    bool
	asserted  bool  // A nogood has begun the dive at hand.
	failed    *dive // It has failed, and its aftermath may follow.
	leader    *dive // It waits for its sequel.
	branched  int64 // The latest node, if the dive goes on below it.
	lessons   lessons
	hasLesson bool // An analysis with a nogood has been recorded.
	// assertions counts the dives that a nogood has begun, and soughtAt is that count when one was last picked.
	assertions, soughtAt int64

	// The piece being recorded.
	stack    []*record
	afterGap bool
	stopAt   int64 // The effort at which to stop, once the budget has overflowed.
	full     bool
	dropped  int // How many blocks are open that there was no room for.

	shipments []*shipment
	shipping  sync.WaitGroup
	shipped   struct{ postings, firstDive bool }
}

func newBudget(s *spans) *budget {
	b := &budget{spans: s, spare: s.limit, sample: sample{room: s.limit.percent(sampleShare).spans}, overflowed: s.Summary, lessons: lessons{}}
	b.stopAt = b.effortOf(postEffort)
	return b
}

func (b *budget) effortOf(perSpan int64) int64 {
	return perSpan * int64(max(b.limit.spans, DefaultBudget))
}

func (b *budget) wantsNext(node int64) bool {
	isNew := node != b.node && node > 0
	b.node = node
	switch {
	case b.Summary:
		return false
	case b.isFocused():
		return !b.overflowed
	case b.failed != nil && !isNew:
		return true
	case b.failed != nil:
		b.leaveDive()
		if b.skips {
			return false
		}
	}
	if isNew && !b.diving {
		b.beginDive()
	}
	switch {
	case !b.overflowed:
		return true
	case b.search == nil:
		return b.wantsMore() && b.declarations < longRowOfDeclarations
	}
	return isNew && b.dive != nil && b.wantsMore()
}

func (b *budget) wantsMore() bool {
	b.full = b.full || b.overflowed && (b.isFocused() || b.recorder.effort > b.stopAt)
	return !b.full
}

func (b *budget) beginDive() {
	b.diving = true
	if b.leader == nil {
		b.effortBefore = b.recorder.effort
	}
	b.stopAt = b.recorder.effort + b.effortOf(sampledDiveEffort)
	if b.dives == 0 {
		b.stopAt = b.recorder.effort + b.effortOf(firstDiveEffort)
	}
	b.dive, b.full = &dive{number: b.dives, place: b.place, first: b.node, result: blocks.Branched, start: b.clock.now()}, false
	b.clock.latest += moment(min(b.depth, listedDecisions)+1) * instant // For the decisions above it.
}

// keep reports whether there was room for r. After the first no, the rest of the piece is dropped.
func (b *budget) keep(r *record) bool {
	if !b.overflowed && !b.spare.take(leastSize(r)) {
		b.overflow()
	}
	// A summary shows a block with all its events, so the recording is not cut among those.
	completesBlock := b.recorder.folds && r.block == nil && len(b.stack) > 0 && b.dropped == 0
	if b.failed != nil && len(b.stack) == 0 && !b.failed.isFollowedBy(r) {
		b.leaveDive()
	}
	// Nor is a nogood lost because its dive was long.
	teaches := b.failed != nil && (len(b.stack) == 0 || r.Kind == blocks.Learn || len(b.stack[0].inner) < keptSteps)
	if !b.wantsMore() && !completesBlock && !teaches {
		return false
	}
	if len(b.stack) == 0 {
		b.afterGap = b.recorder.causes == nil && b.recorder.followsGap()
	} else {
		top := b.stack[len(b.stack)-1]
		top.inner = append(top.inner, r)
	}
	return true
}

func (b *budget) overflow() {
	b.overflowed = true
	if !b.isFocused() {
		b.whole, b.recorder.folds = nil, true
	}
}

func (b *budget) open(opener *record) {
	if b.keep(opener) {
		b.stack = append(b.stack, opener)
	} else {
		b.dropped++
	}
}

func (b *budget) add(event *record) {
	if b.keep(event) && len(b.stack) == 0 {
		b.file(event)
	}
}

func (b *budget) close(opener *record) {
	if b.dropped > 0 {
		b.dropped--
		return
	}
	b.stack = b.stack[:len(b.stack)-1]
	switch {
	case b.recorder.folds && opener.isIdle():
		opener.outer.inner = opener.outer.inner[:len(opener.outer.inner)-1]
		b.clock.latest = opener.at - instant // Nothing else has taken a moment since.
		b.recorder.spare.give(opener)
		return
	case len(b.stack) == 0:
		b.file(opener)
	}
	if d := cmp.Or(b.dive, b.failed); d != nil && !opener.isIdle() {
		d.spans++
	}
}

func (b *budget) file(outermost *record) {
	p := piece{record: outermost, in: b.phase, afterGap: b.afterGap}
	if p.in == b.post && p.Kind == blocks.BeginNewCtr {
		p.line = b.posted.of(p.Constraint.Origin, &p.Constraint.Label)
	}
	if !b.recorder.folds {
		b.whole = append(b.whole, p)
	}
	switch {
	case b.isFocused():
		if p.line != nil {
			p.line.add(postingOf(p.record))
		}
	case p.in == b.post:
		b.filePosting(p)
	case p.Kind == blocks.BeginNode && b.dive != nil:
		b.dive.nodes = append(b.dive.nodes, p)
	case b.failed != nil:
		b.learns, b.failed.aftermath = true, append(b.failed.aftermath, p)
	}
}

// filePosting keeps what a summary of the postings may show, and the undos between.
func (b *budget) filePosting(p piece) {
	tells := p.line == nil
	if p.line != nil && !postingOf(p.record).declares() {
		p.line.examples++
		tells = p.work.Prunings > 0 || p.end.result == blocks.Failed || p.line.examples <= examplesOnALine
	}
	if tells {
		b.postings = append(b.postings, p)
		return
	}
	b.recorder.missed = b.recorder.missed || p.afterGap // The next piece follows that gap instead.
	if b.recorder.folds {
		b.recorder.spare.give(p.record)
	}
}

func (b *budget) notePosting(step *fd.Step) {
	elapsed, table := b.clock.elapsed(), &b.posted
	p := posting{origin: step.Origin, functor: step.Functor, label: step.Label, work: step.Work, failed: step.Result == blocks.Failed}
	if b.search == nil {
		p.start, p.end, p.measured = max(b.lastPosting, b.post.began), b.clock.tick(elapsed), elapsed-max(b.lastMeasured, b.post.measured)
		b.lastPosting, b.lastMeasured = p.end, elapsed
	} else {
		table, p.start = &b.postedLater, b.clock.glance()
		p.end = p.start
	}
	table.of(p.origin, p.label).add(&p)
	if p.declares() {
		b.declarations++
	} else {
		b.declarations = 0
	}
}

func (b *budget) noteNode(step *fd.Step, path []branch) {
	b.depth, b.place = len(path), b.place+blockCount(step.Work)+step.Work.Prunings
	if b.learns && b.branched != 0 && step.Parent != b.branched {
		b.noteRestart(step.Node)
	}
	b.learns, b.asserted, b.branched = b.learns || step.Asserted, b.asserted || step.Asserted, 0
	if step.Work.Wakeups > b.costly.threshold && !b.Summary {
		b.costly.note(step, b.clock.glance())
	}
	if d := b.dive; d != nil {
		if d.work.Nodes == 0 {
			d.depth = len(path) - 1
			d.above = decisionsOf(path[:d.depth], 0, d.start+instant)
		}
		d.work, d.last, d.result = d.work.Plus(step.Work), step.Node, step.Result
	}
	if step.Result == blocks.Branched {
		b.branched = step.Node
		return
	}
	b.dives++
	b.diving, b.node = false, step.Node
	if d := b.dive; d != nil {
		d.below = decisionsOf(path, d.depth+len(d.nodes), b.clock.now())
		b.clock.latest += moment(len(d.below)) * instant
		if step.Result == blocks.Failed {
			b.dive, b.failed = nil, d
			return
		}
	}
	b.leaveDive()
}

// noteRestart ends the dive at hand. It hears of that only after the first node of the next, which is therefore not sampled.
func (b *budget) noteRestart(node int64) {
	b.dives++
	if d := b.dive; d != nil && d.work.Nodes > 0 {
		d.restarted, d.nodes = true, slices.DeleteFunc(d.nodes, func(p piece) bool { return p.Node == node })
		b.endDive()
	}
}

// leaveDive decides whether to record the next one.
func (b *budget) leaveDive() {
	b.endDive()
	seeksLesson := b.seeksLesson()
	b.skips = b.Summary || b.overflowed && b.leader == nil && !seeksLesson && b.place < b.sample.next
	if b.skips {
		b.recorder.wanted, b.recorder.missed = false, true
	}
}

// seeksLesson picks a dive out of turn after the 1st, 4th, 16th… that a nogood has begun, since the
// sample of a short run could have no analysis. Once the trace has one, that goes on only while it is cheap.
func (b *budget) seeksLesson() bool {
	if !b.asserted {
		return false
	}
	b.asserted = false
	b.assertions++
	if b.assertions < 4*b.soughtAt {
		return false
	}
	b.soughtAt = b.assertions
	return !b.hasLesson || b.sample.effort < b.effortOf(firstDiveEffort)
}

// endDive ends the one that is being recorded, if there is one.
func (b *budget) endDive() {
	d := cmp.Or(b.dive, b.failed)
	if d == nil {
		return
	}
	b.dive, b.failed, d.end = nil, nil, b.clock.now()
	d.spans = min(d.spans+2, b.roomForDive().spans) // With its own, and one for the decisions.
	switch {
	case b.leader != nil:
		b.leader.sequel, b.leader.spans = d, b.leader.spans+d.spans
		b.keepDive(b.leader)
	case d.hasLearnt():
		b.leader, b.hasLesson = d, true
	default:
		b.keepDive(d)
	}
}

func (b *budget) keepDive(d *dive) {
	b.leader = nil
	if d.number == 0 {
		b.firstDive = d
		return
	}
	b.sample.add(d)
	if !b.overflowed {
		return
	}
	b.sample.pause(d, b.recorder.effort-b.effortBefore)
	if slack := b.sample.room / 8; b.sample.spans > b.sample.room+slack { // So that it is not gone over for each dive.
		b.thinSample()
	}
	if b.sample.spans > b.sample.room/2 { // It will have a use for all the room that is left.
		b.shipOpening()
	}
}

func (b *budget) roomForDive() size {
	room := b.limit.percent(sampledDiveShare)
	return room.atLeast(size{leastDiveSpans, 0})
}

func (b *budget) thinSample() {
	b.sample.thin(b.sample.room, func(dropped *dive) {
		for _, p := range dropped.pieces() {
			b.recorder.spare.give(p.record)
		}
	})
}

func (b *budget) leave(p *phase) {
	if p == b.post && !b.ended && !b.isFocused() {
		b.beforeSearch = b.stores.stats()
	}
	if b.failed != nil || b.dive != nil && b.dive.work.Nodes > 0 {
		b.endDive()
	}
	if b.leader != nil {
		b.keepDive(b.leader)
	}
}
