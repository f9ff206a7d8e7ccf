package telemetry

// The length of a block's span is mostly the cost of recording it. These spans say where the search's effort really went.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
)

const (
	keptCostlyNodes = 20
	// A trace has keptCostlyLines, and a summary more.
	keptCostlyLines, summedUpLines = 8, 50
)

// costlyNodes are those with the most wake-ups, the costliest first.
type costlyNodes struct {
	nodes     []costlyNode
	threshold int64 // The wake-ups that a node must exceed to be among them.
}

type costlyNode struct {
	fd.Step
	decision blocks.Term
	at       moment
}

func (c *costlyNodes) note(step *fd.Step, at moment) {
	place := len(c.nodes)
	for place > 0 && c.nodes[place-1].Work.Wakeups < step.Work.Wakeups {
		place--
	}
	c.nodes = slices.Insert(c.nodes, place, costlyNode{*step, step.Decision.Term(), at})
	if len(c.nodes) >= keptCostlyNodes {
		c.nodes = c.nodes[:keptCostlyNodes]
		c.threshold = c.nodes[keptCostlyNodes-1].Work.Wakeups
	}
}

func (w *writer) costlyNodeDrafts(c *costlyNodes) (drafts []*draft) {
	for i, n := range c.nodes {
		attributes := append(append(originAttributes(n.Origin), costAttributes(n.Work.Minus(fd.Work{Nodes: 1}))...),
			attribute.Int("clpfd.cost.rank", i+1), attribute.Int64("clpfd.node", n.Node), attribute.Int64("clpfd.node.parent", n.Parent),
			attribute.Int("clpfd.node.depth", n.Depth), attribute.Bool("clpfd.node.failed", n.Result == blocks.Failed), text("clpfd.constraint.text", n.decision.Text()),
		)
		name := w.name("costly_node", func() string {
			return fmt.Sprintf("costly node %s: %s takes %s", humanize.Comma(n.Node), w.members().Decision(n.decision), wording.Counted(n.Work.Wakeups, "wake-up"))
		})
		drafts = append(drafts, &draft{name: name, attributes: attributes, start: n.at, end: n.at})
	}
	return drafts
}

// costsSince returns the lines whose demons have run since an earlier snapshot, the costliest first.
func costsSince(before, now *fd.Stats) []*lineEffort {
	ofDemon := func(c *fd.Counts) bool { return c.Demon != "" }
	costs, _ := effortsByLine(now, ofDemon)
	_, earlier := effortsByLine(before, ofDemon)
	for _, l := range costs {
		if was := earlier[l.sourceLine]; was != nil {
			l.effort = l.minus(was.effort)
		}
	}
	costs = slices.DeleteFunc(costs, func(l *lineEffort) bool { return l.wakeups == 0 })
	slices.SortStableFunc(costs, func(a, b *lineEffort) int {
		return cmp.Or(cmp.Compare(b.time, a.time), cmp.Compare(b.wakeups, a.wakeups))
	})
	return costs
}

// costlyLineDraft begins with the search, and is as long as the time that the line has taken of it.
func (w *writer) costlyLineDraft(l *lineEffort, rank int, posted *lines, search *phase) *draft {
	d := &draft{start: search.start + moment(rank)*instant}
	d.start = min(d.start, search.end-instant)
	d.end = min(d.start+moment(l.time), search.end-instant)
	source := line{origin: l.origin(), functor: l.functor}
	if i := slices.IndexFunc(posted.order, func(p *line) bool { return p.origin == l.origin() && !p.onlyDeclares() }); i >= 0 {
		source.name, source.text = posted.order[i].name, posted.order[i].text
	}
	if l.functor == nogoodDemon {
		source.name = "the search's nogoods"
	}
	d.name = w.name("costly_line "+l.functor, func() string {
		return fmt.Sprintf("cost of line %d: %s, %s, in %s", l.number, wording.Counted(l.wakeups, "wake-up"), wording.Counted(l.failures, "failure"), w.lineSubject(&source))
	})
	d.attributes = append(append(originAttributes(l.origin()), costAttributes(fd.Work{Wakeups: l.wakeups, Prunings: l.prunings})...), attribute.Int("clpfd.cost.rank", rank),
		attribute.Int64("clpfd.cost.idle_wakeups", l.idle), attribute.Int64("clpfd.cost.failures", l.failures), durationAttribute(l.time))
	if l.conflicts > 0 {
		d.attributes = append(d.attributes, attribute.Int64("clpfd.cost.conflicts", l.conflicts))
	}
	d.attributes = appendText(d.attributes, "clpfd.constraint.source", w.textOf(&source), briefBytes)
	return d
}
