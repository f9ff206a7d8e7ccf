package telemetry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
)

// listedDecisions bounds those that a dive lists above its recorded nodes, and again below them.
const listedDecisions = 1000

// A dive is a row of nodes, each the child of the one before. It begins where the search begins
// or has backtracked, and ends in a failure or a solution, unless the search restarts or the run ends first.
type dive struct {
	number int64   // From 0.
	nodes  []piece // As many of the first as were recorded.
	// aftermath is what has followed its failure: the analysis, the undo and the backjump.
	aftermath []piece
	// sequel is the dive that its nogood begins. The two are kept or dropped together, so that a nogood is seen at work.
	sequel    *dive
	restarted bool
	// above and below are the decisions on its path that have no record.
	above, below []decision
	depth        int // How many decisions are above it.
	first, last  int64
	result       blocks.Result
	work         fd.Work
	start, end   moment
	spans        int   // How many it may take, with its sequel.
	place        int64 // The search's work before it.
}

type decision struct {
	node  int64
	depth int
	term  blocks.Term
	at    moment
	kind  nodeKind
	// skipped counts those right above it that are left out.
	skipped int
}

func (w *writer) decisionWords(d decision) string {
	return w.members().Decision(d.term) + [...]string{assertion: " (learnt)", improvement: " (to improve)"}[d.kind]
}

// pieces returns all that was recorded of the dive and its sequel, which may be nil.
func (d *dive) pieces() []piece {
	if d == nil {
		return nil
	}
	return slices.Concat(d.nodes, d.aftermath, d.sequel.pieces())
}

// isFollowedBy reports whether an outermost record belongs to the aftermath of the dive, which has failed.
func (d *dive) isFollowedBy(r *record) bool {
	if len(d.aftermath) == 0 {
		return r.Kind == blocks.BeginAnalysis
	}
	return r.Kind == blocks.Undo || r.Kind == blocks.Forget || r.Kind == blocks.Backjump
}

// hasLearnt reports whether the aftermath is complete.
func (d *dive) hasLearnt() bool {
	return len(d.aftermath) > 0 && d.aftermath[len(d.aftermath)-1].isStep()
}

// decisionsOf returns the last of the decisions on a path from some depth on. Each takes an instant from at.
// Of the bounds that solutions have put on the objective, the last stands for all.
func decisionsOf(path []branch, from int, at moment) []decision {
	from = max(from, len(path)-listedDecisions)
	decisions := make([]decision, 0, max(len(path)-from, 0))
	lastBound, skipped := len(path)-1, 0
	for lastBound >= from && path[lastBound].kind != improvement {
		lastBound--
	}
	for i := from; i < len(path); i++ {
		if path[i].kind == improvement && i < lastBound {
			skipped++
			continue
		}
		decisions = append(decisions, decision{path[i].node, i + 1, path[i].decision.Term(), at + moment(len(decisions))*instant, path[i].kind, skipped})
		skipped = 0
	}
	return decisions
}

// draftDive needs the causes traced. It returns nil if there is no room even for its own span.
func (w *writer) draftDive(d *dive, room *size) *draft {
	const listsShare, nodesShare, derivationShare = 25, 30, 60
	top := &draft{name: w.name("dive", d.words), start: d.start, end: d.end, attributes: append(costAttributes(d.work),
		attribute.Int64("clpfd.dive", d.number+1), attribute.Int64("clpfd.node", d.last), attribute.Int("clpfd.node.depth", d.depth+int(d.work.Nodes)),
		attribute.String("clpfd.result", string(d.result)),
	)}
	if d.result == blocks.Failed {
		top.attributes = w.appendFailureCommand(top.attributes, d.last)
	}
	if !room.take(top.size().plus(size{0, endBytes})) {
		return nil
	}
	forLists := room.lend(d.roomForLists().atMost(room.percent(listsShare).atLeast(size{1, maxAttributeBytes + endBytes})))

	c := newFoldingChooser(w, room, d.nodes)
	if len(c.actions) > 0 && c.actions[0].isAssertion() {
		c.show(c.actions[0])
	}
	if len(d.aftermath) > 0 {
		c.showLesson(d.aftermath)
		c.within(room.percent(derivationShare), func() { c.showDerivation(d.aftermath[0].record) })
	}
	c.showFailure()
	c.within(room.percent(nodesShare), c.showLastNodes)
	c.showCone()
	c.showInOrder()

	*room = room.plus(forLists)
	unshown := slices.Clip(d.above)
	for i, p := range d.nodes {
		if p.shownBy != c {
			unshown = append(unshown, decision{p.Node, d.depth + i + 1, p.Constraint.Term, p.at, p.nodeKind, 0})
			continue
		}
		node := c.assemble(p.record)
		if d.number > 0 {
			node.attributes = append(node.attributes, sampledAttribute())
			room.bytes -= attributeBytes(node.attributes[len(node.attributes)-1:])
		}
		top.adopt(node)
	}
	for _, p := range d.aftermath {
		if p.shownBy == c {
			top.adopt(c.assemble(p.record))
		}
	}
	w.listDecisions(top, append(unshown, d.below...), room)
	c.link()
	top.accountFor(d.work)
	return top
}

// roomForLists is about the most that the lists of decisions will take: a node that is shown may break one in two.
func (d *dive) roomForLists() size {
	bytes := 0
	measure := func(decision blocks.Term) {
		bytes += min(len(decision.Args()[0].Name()), subjectWidth) + len(" ≤ 1000 (learnt); ")
	}
	for _, each := range slices.Concat(d.above, d.below) {
		measure(each.term)
	}
	for _, p := range d.nodes {
		measure(p.Constraint.Term)
	}
	spans := 1 + len(d.nodes)/2 + bytes/maxAttributeBytes + min(len(d.below), 1)
	return size{spans, bytes + spans*endBytes}
}

func sampledAttribute() attribute.KeyValue { return attribute.Bool("clpfd.node.sampled", true) }

func (d *dive) words() string {
	nodes := "node " + humanize.Comma(d.last)
	if d.first < d.last {
		nodes = fmt.Sprintf("nodes %s to %s", humanize.Comma(d.first), humanize.Comma(d.last))
	}
	ending := map[blocks.Result]string{blocks.Failed: "fails", blocks.Solved: "finds a solution", blocks.Branched: "is stopped"}[d.result]
	if d.restarted {
		ending = "is left for a restart"
	}
	return fmt.Sprintf("dive %s, %s: %s at depth %d", humanize.Comma(d.number+1), nodes, ending, d.depth+int(d.work.Nodes))
}

// listDecisions gives each unbroken row of decisions as few spans as hold them, the last first while there is room.
func (w *writer) listDecisions(in *draft, decisions []decision, room *size) {
	for len(decisions) > 0 {
		var words []string
		last, bytes := decisions[len(decisions)-1], 0
		first := last
		for ; len(decisions) > 0; decisions = decisions[:len(decisions)-1] {
			next := decisions[len(decisions)-1]
			said := w.decisionWords(next)
			bytes += len(said) + len("; ")
			if len(words) > 0 && next.depth != first.depth-first.skipped-1 || bytes >= maxAttributeBytes {
				break
			}
			first, words = next, append(words, said)
		}
		list := &draft{start: first.at, end: last.at, name: w.name("decisions", func() string { return listWords(words) })}
		slices.Reverse(words)
		list.attributes = []attribute.KeyValue{
			text("clpfd.decisions", strings.Join(words, "; ")), attribute.Int64("clpfd.node", last.node), attribute.Int("clpfd.node.depth", last.depth),
		}
		if !room.take(list.size()) {
			return
		}
		in.adopt(list)
	}
}

// listWords shows the last few of some decisions, which are given last first.
func listWords(latestFirst []string) string {
	shown, width := 1, len(latestFirst[0])
	for ; shown < len(latestFirst) && width+len(latestFirst[shown]) < reasonWidth; shown++ {
		width += len(latestFirst[shown]) + len("; ")
	}
	last := slices.Clone(latestFirst[:shown])
	if shown < len(latestFirst) {
		last = append(last, "…")
	}
	slices.Reverse(last)
	return "after " + wording.Counted(int64(len(latestFirst)), "decision") + ": " + strings.Join(last, "; ")
}
