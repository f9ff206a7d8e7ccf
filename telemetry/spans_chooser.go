package telemetry

import (
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A chooser picks the records that get a span or a span event, while there is room, and then drafts them.
type chooser struct {
	*writer
	room *size
	// folds says that a block is shown with all its own events or not at all, but for the queueing of demons.
	folds     bool
	events    map[*record]int // How many each block has. Nil stands for the phase.
	assembled []*record
	failure   // Only if it folds.
}

// show reports whether there was room for r and the blocks around it.
func (c *chooser) show(r *record) bool {
	var cost size
	for each := r; each != nil && each.shownBy != c; each = each.outer {
		if each.block != nil && c.room.spans == cost.spans {
			return false // Spares the writing.
		}
		cost = cost.plus(c.costOf(each))
	}
	if !c.room.take(cost) {
		return false
	}
	for each := r; each != nil && each.shownBy != c; each = each.outer {
		each.shownBy = c
		if each.block == nil {
			c.events[each.outer]++
		} else if c.folds {
			c.eachOwnEvent(each, func(event *record) { event.shownBy = c })
		}
	}
	return true
}

func (c *chooser) eachOwnEvent(r *record, visit func(*record)) {
	count := 0
	for _, inner := range r.inner {
		if inner.block == nil && !isPush(inner.Kind) && !getsOwnSpan(inner.Kind) && count < maxSpanEvents-1 {
			visit(inner)
			count++
		}
	}
}

func (c *chooser) costOf(r *record) size {
	if r.block == nil {
		cost := eventCost(r)
		// A phase may have ended, so that even its first event needs a further span.
		if count := c.events[r.outer]; (count+1)%maxSpanEvents == 0 && r.outer != nil || count%maxSpanEvents == 0 && r.outer == nil {
			cost = cost.plus(spanSize("events", nil))
		}
		return cost
	}
	if r.attributes == nil {
		r.name, r.attributes = c.blockName(r), c.appendEndAttributes(c.blockAttributes(r), r)
	}
	cost := spanSize(r.name, r.attributes).plus(size{0, closingBytes})
	if r.Kind != blocks.BeginPrune {
		cost.bytes += omittedBytes
	}
	if r.lesson != nil {
		cost.bytes += linkBytes
	}
	if r.isAction() || r.isStep() {
		cost.bytes += len(r.causes) * linkBytes
		if r.hasOtherCause || c.folds && len(r.causes) > 0 {
			r.forSpan = c.outsideAttributes(r)
			cost.bytes += attributeBytes(r.forSpan)
		}
	}
	if c.folds {
		c.eachOwnEvent(r, func(event *record) { cost = cost.plus(eventCost(event)) })
	}
	return cost
}

func eventCost(event *record) size {
	event.write()
	return eventSize(string(event.Kind), event.attributes).plus(size{0, attributeBytes(event.forSpan)})
}

// within lets choose take from no more than a part of the room.
func (c *chooser) within(part size, choose func()) {
	whole, lent := c.room, c.room.lend(part)
	c.room = &lent
	choose()
	c.room, *whole = whole, whole.plus(lent)
}

// assemble drafts a block that is shown, with what is shown in it.
func (c *chooser) assemble(r *record) *draft {
	d := &draft{name: r.name, attributes: r.attributes, start: r.at, end: r.end.at, events: make([]event, 0, min(len(r.inner)+1, usualEvents))}
	r.draft, c.assembled = d, append(c.assembled, r)
	for _, inner := range r.inner {
		if inner.shownBy == c {
			c.place(d, inner)
		}
	}
	d.spill(maxSpanEvents - 1)
	if r.end.picked {
		d.events = append(d.events, closingEvent(r))
	}
	written := len(d.attributes)
	d.accounts, d.shown = d.accounts.Plus(r.ownWork()), d.shown.Plus(r.ownWork())
	d.accountFor(r.work)
	if r.Kind == blocks.BeginAnalysis {
		d.attributes = append(d.attributes, c.omittedStepsAttributes(r)...)
	}
	if r.Kind != blocks.BeginPrune {
		c.room.bytes += omittedBytes - attributeBytes(d.attributes[written:])
	}
	return d
}

const usualEvents = 5

// place puts a block or an event that is shown in the draft that holds it.
func (c *chooser) place(holder *draft, r *record) {
	if r.block != nil {
		holder.adopt(c.assemble(r))
		return
	}
	holder.events, holder.attributes = append(holder.events, event{string(r.Kind), r.at, r.attributes}), append(holder.attributes, r.forSpan...)
}

// link comes when all is assembled.
func (c *chooser) link() {
	for _, r := range c.assembled {
		for _, cause := range r.causes {
			if cause.draft != nil {
				r.draft.links = append(r.draft.links, cause.draft)
			}
		}
		unlinked := len(r.causes) - len(r.draft.links)
		c.room.bytes += unlinked * linkBytes
		if r.hasOtherCause || unlinked > 0 {
			r.draft.attributes = append(r.draft.attributes, c.outsideOf(r)...)
		} else {
			c.room.bytes += attributeBytes(r.forSpan)
		}
		if r.lesson != nil && r.lesson.draft != nil {
			r.draft.links = append(r.draft.links, r.lesson.draft)
		}
	}
}

func (c *chooser) outsideOf(action *record) []attribute.KeyValue {
	if action.forSpan == nil {
		return c.outsideAttributes(action)
	}
	return action.forSpan
}

// assembleLines puts the postings that are shown below the drafts of their lines, and completes those.
func (c *chooser) assembleLines(drafted []*line, postings []piece) {
	for _, p := range postings {
		if p.shownBy == c && p.line != nil {
			c.place(p.line.draft, p.record)
		}
	}
	for _, l := range drafted {
		l.draft.attributes = append(l.draft.attributes, unshownAttribute(l.constraints-int64(len(l.draft.children))))
		l.draft.accountFor(l.work)
	}
}

// draftLines returns those of the lines that there was room for.
func (w *writer) draftLines(wanted []*line, room *size) []*line {
	for i, l := range wanted {
		d := w.lineDraft(l)
		if !room.take(d.size().plus(size{0, omittedBytes + closingBytes})) {
			return wanted[:i]
		}
		l.draft = d
	}
	return wanted
}

// A shipment is spans that are drafted and sent together, perhaps while the run goes on.
type shipment struct {
	*writer
	sender
	room            size
	accounts, shown fd.Work
	lessons         lessons // Shared by the shipments of dives, which follow one another in a run that learns.
}

func (s *shipment) deliver(in *phase, d *draft) {
	d.parent, s.accounts, s.shown = in.draft, s.accounts.Plus(d.accounts), s.shown.Plus(d.shown)
	s.send(d)
}
