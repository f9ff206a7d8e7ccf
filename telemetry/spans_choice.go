package telemetry

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// Shares of the budget, in percent, for a run that does not fit. The sample gets what the others leave.
const (
	linesShare     = 15 // And as much again for an example of each.
	firstDiveShare = 20
	costsShare     = 10 // For the costliest lines, and again for the costliest nodes.
)

func (b *budget) finish(total fd.Work, stats *fd.Stats, report *Report) fd.Work {
	last := b.newShipment(size{})
	if !b.Summary {
		defer last.flushing(b.TracerProvider)()
	}
	fits := !b.recorder.folds && !b.Summary && b.shipWhole(last)
	if !fits && !b.isFocused() {
		b.shipSummary(last, stats)
	}
	b.shipping.Wait()
	var accounts, shown fd.Work
	for _, s := range b.shipments {
		accounts, shown, report.Spans = accounts.Plus(s.accounts), shown.Plus(s.shown), report.Spans+s.sent
	}
	report.Omitted = total.Minus(shown)
	switch {
	case fits:
		return accounts
	case b.Summary:
		report.Note = "Only the phases and the source lines have spans."
	case b.isFocused():
		report.Note = "The span budget left out some of what was asked for."
	default:
		report.Note = "The span budget left out " + describe(report.Omitted) + "."
	}
	if b.Replay != nil && b.Node == nil {
		report.Command = b.Replay(b.nodeToSee())
	}
	return accounts
}

func (b *budget) nodeToSee() int64 {
	if len(b.costly.nodes) > 0 {
		return b.costly.nodes[0].Node
	}
	return b.node
}

func (b *budget) newShipment(room size) *shipment {
	s := &shipment{writer: newWriter(b.Options), sender: sender{tracer: b.tracer, clock: b.clock}, room: b.room.lend(room)}
	if len(b.stores.all) == 1 {
		s.lessons = b.lessons
	}
	b.shipments = append(b.shipments, s)
	return s
}

// shipWhole reports whether all that was asked for fits. If not, it sends the start of a focused run, and nothing of another.
func (b *budget) shipWhole(s *shipment) bool {
	if b.recorder.causes == nil {
		traceCauses(b.whole, s.lessons)
	}
	room, wanted := b.room, b.posted.used()
	drafted := s.draftLines(wanted, &room)
	c := &chooser{writer: s.writer, room: &room, events: map[*record]int{}}
	fits := len(drafted) == len(wanted)
	for i, p := range b.whole {
		if i > 0 && p.in != b.whole[i-1].in {
			c.events[nil] = 0
		}
		if p.in == b.phase && c.events[nil] == 0 {
			c.events[nil] = 1 // It is still open, so its first events need no further span.
		}
		if !p.in.hasSpan() || p.line != nil && p.line.draft == nil || !p.walk(c.show) {
			fits = false
			break
		}
	}
	if !fits && !b.isFocused() {
		for _, l := range drafted {
			l.draft = nil
		}
		clear(s.lessons)
		return false
	}
	c.assembleLines(drafted, b.whole)
	contents := map[*phase]*draft{b.post: {}, b.search: {}}
	for _, l := range drafted {
		contents[b.post].adopt(l.draft)
	}
	for _, p := range b.whole {
		if p.shownBy == c && p.line == nil {
			c.place(contents[p.in], p.record)
		}
	}
	c.link()
	b.deliverContents(s, contents)
	return fits && !b.overflowed
}

// deliverContents moves what some drafts hold to the phases that they stand for.
func (b *budget) deliverContents(s *shipment, contents map[*phase]*draft) {
	phases := slices.DeleteFunc([]*phase{b.post, b.search}, func(p *phase) bool { return !p.hasSpan() })
	for _, p := range phases {
		if p == b.phase {
			contents[p].spill(maxSpanEvents - 1)
			p.events = contents[p].events
		} else {
			contents[p].spill(0)
		}
		for _, d := range contents[p].children {
			d.parent = p.draft // A link may begin it before its turn.
		}
	}
	for _, p := range phases {
		for _, d := range contents[p].children {
			s.deliver(p, d)
		}
	}
}

// shipOpening sends the postings and the first dive of a long run that does not fit, as soon as each is over.
// Another goroutine does that, which nothing in them is shared with any more.
func (b *budget) shipOpening() {
	if !b.recorder.folds || b.search == nil {
		return
	}
	if !b.shipped.postings {
		b.shipped.postings = true
		b.inBackground(b.roomForPostings(), b.shipPostings)
	}
	if b.firstDive != nil && !b.shipped.firstDive {
		b.shipped.firstDive = true
		b.inBackground(b.roomForFirstDive(), func(s *shipment) { b.shipDive(s, b.firstDive, s.room) })
	}
}

func (b *budget) inBackground(room size, ship func(*shipment)) {
	s := b.newShipment(room)
	b.shipping.Go(func() {
		defer s.flushing(b.TracerProvider)()
		ship(s)
	})
}

func (b *budget) roomForLines(posted *lines) size {
	count := min(len(posted.order), keptLines+keptLines/4)
	return b.limit.percent(linesShare).atLeast(size{1, 0}).atMost(size{count, count * maxAttributeBytes})
}

func (b *budget) roomForPostings() size {
	forLines := b.roomForLines(&b.posted)
	return forLines.plus(forLines)
}

func (b *budget) roomForFirstDive() size {
	return b.limit.percent(firstDiveShare).atLeast(b.roomForDive())
}

// shipSummary sends a run that does not fit.
func (b *budget) shipSummary(s *shipment, stats *fd.Stats) {
	b.thinSample()
	b.progress.sendSolutions()
	b.shipping.Wait()
	for _, earlier := range b.shipments {
		b.room, earlier.room = b.room.plus(earlier.room), size{}
	}
	withRoom := func(room size, ship func(*shipment)) {
		s.room = b.room.lend(room)
		ship(s)
		b.room = b.room.plus(s.room)
	}
	if b.search == nil {
		withRoom(b.room, b.shipPostings)
		return
	}
	if !b.shipped.postings {
		withRoom(b.roomForPostings(), b.shipPostings)
	}
	if !b.search.hasSpan() {
		return
	}
	withRoom(b.roomForLines(&b.postedLater), func(s *shipment) { b.shipLines(s, &b.postedLater, b.search, nil) })
	withRoom(b.limit.percent(costsShare), func(s *shipment) { b.shipCostlyLines(s, stats) })
	withRoom(b.limit.percent(costsShare), b.shipCostlyNodes)
	if b.firstDive != nil && !b.shipped.firstDive {
		forSample := size{b.sample.spans, b.sample.spans * (maxTraceBytes / DefaultBudget)}
		withRoom(b.room.minus(forSample).atLeast(b.roomForFirstDive()), func(s *shipment) { b.shipDive(s, b.firstDive, s.room) })
	}
	// The run's caller is waiting, so two goroutines share the work.
	dives := b.sample.dives
	early, late := dives[:len(dives)/2], dives[len(dives)/2:]
	if b.learns { // Any dive may link to the nogood of an earlier one.
		early, late = nil, dives
	}
	if len(early) > 0 {
		b.inBackground(b.room.times(float64(spansOf(early))/float64(b.sample.spans)), func(s *shipment) { b.shipDives(s, early) })
	}
	withRoom(b.room, func(s *shipment) { b.shipDives(s, late) })
}

func (b *budget) shipPostings(s *shipment) {
	if b.post.hasSpan() {
		b.shipLines(s, &b.posted, b.post, b.postings)
	}
}

// shipLines sends a span for each line, and below those some of the postings.
func (b *budget) shipLines(s *shipment, posted *lines, in *phase, postings []piece) {
	drafted := s.draftLines(posted.busiest(min(s.room.spans, b.roomForLines(posted).spans)), &s.room)
	for _, l := range drafted {
		l.draft.start = l.startOfRest // A compiler declares all variables first, which would put all lines there.
		if l.failed && in == b.post && b.search == nil && l.end == b.lastPosting {
			l.draft.attributes = s.appendFailureCommand(l.draft.attributes, 0)
		}
	}
	if b.search == nil {
		traceCauses(postings, nil)
	}
	postings = slices.DeleteFunc(slices.Clone(postings), func(p piece) bool { return p.line == nil || p.line.draft == nil })
	c := newFoldingChooser(s.writer, &s.room, postings)
	if b.search == nil {
		c.showFailure()
		c.showCone()
	}
	c.showExamples()
	if b.search == nil { // Otherwise they would push the search far down the page.
		c.showByLine()
	}
	c.assembleLines(drafted, postings)
	c.link()
	for _, l := range drafted {
		l.draft.parent = in.draft // A link may begin it before its turn.
	}
	for _, l := range drafted {
		s.deliver(in, l.draft)
	}
}

func (b *budget) shipCostlyLines(s *shipment, stats *fd.Stats) {
	costs, most := costsSince(&b.beforeSearch, stats), keptCostlyLines
	if b.Summary {
		most = summedUpLines
	}
	for i, cost := range costs[:min(len(costs), most)] {
		if d := s.costlyLineDraft(cost, i+1, &b.posted, b.search); s.room.take(d.size()) {
			s.deliver(b.search, d)
		}
	}
}

// shipCostlyNodes puts them under one row, so that they do not lie scattered among the dives.
func (b *budget) shipCostlyNodes(s *shipment) {
	group := &draft{name: s.name("costly_nodes", func() string { return "the nodes with the most wake-ups" }), start: b.search.end}
	if len(b.costly.nodes) == 0 || s.room.spans < 2 || !s.room.take(group.size()) {
		return
	}
	for _, d := range s.costlyNodeDrafts(&b.costly) {
		if s.room.take(d.size()) {
			group.adopt(d)
			group.start, group.end = min(group.start, d.start-instant), max(group.end, d.end+instant)
		}
	}
	s.deliver(b.search, group)
}

// shipDives shares out the room, whether that is more or less than the sample has reckoned with.
func (b *budget) shipDives(s *shipment, dives []*dive) {
	wanted := spansOf(dives)
	for _, d := range dives {
		if s.room.spans >= min(d.spans, leastDiveSpans/2) {
			b.shipDive(s, d, s.room.times(float64(d.spans)/float64(wanted)).atLeast(size{leastDiveSpans, leastDiveSpans * maxAttributeBytes}))
		}
		wanted -= d.spans
	}
}

func spansOf(dives []*dive) (spans int) {
	for _, d := range dives {
		spans += d.spans
	}
	return spans
}

func (b *budget) shipDive(s *shipment, d *dive, most size) {
	if !b.search.hasSpan() {
		return
	}
	traceCauses(d.pieces(), s.lessons)
	room := s.room.lend(most)
	for ; d != nil; d = d.sequel {
		var forSequel size
		if d.sequel != nil {
			forSequel = room.lend(room.times(min(float64(d.sequel.spans)/float64(d.spans), 0.5)))
		}
		if drafted := s.draftDive(d, &room); drafted != nil {
			s.deliver(b.search, drafted)
		}
		room = room.plus(forSequel)
	}
	s.room = s.room.plus(room)
}
