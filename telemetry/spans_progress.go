package telemetry

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
)

const (
	// keptSolutions is how many have a span from the start of a run, and again from its end.
	keptSolutions = 25
	// The shares of the budget, in percent, that these spans may take.
	progressShare = 4
	solutionShare = 5
	// A run may go on for days, so a pause between two such spans is at least a part of the time so far.
	progressPause    = time.Second
	improvementPause = 200 * time.Millisecond
	pausesInARun     = 10
)

// progress sends the spans that show a run while it goes on.
type progress struct {
	*spans
	node  int64 // The latest.
	depth int

	solutions int64
	found     [2 * keptSolutions]solution // The first ones, then a ring of the latest.
	latest    *solution
	// sentSolutions counts their spans, of which the latest was sent at solutionSent.
	sentSolutions int
	solutionSent  time.Duration

	reports int
	// The interval that the next report is about.
	since    moment
	measured time.Duration
	before   fd.Work
}

type solution struct {
	number, node, objective int64
	depth                   int
	optimized, sent         bool
	at                      moment
	in                      *phase
}

func (p *progress) restart(done fd.Work) {
	p.since, p.measured, p.before = p.clock.latest, p.clock.elapsed(), done
}

func (p *progress) isDue(since, leastPause time.Duration) bool {
	elapsed := p.clock.elapsed()
	return elapsed-since >= max(leastPause, elapsed/pausesInARun)
}

// report sends what is due, and says whether that included a progress span.
func (p *progress) report(stats *fd.Stats) bool {
	p.offerImprovement()
	if !p.isDue(p.measured, progressPause) || p.reports >= p.limit.percent(progressShare).spans {
		return false
	}
	work := p.stores.work().Minus(p.before)
	d := &draft{start: p.since, end: p.clock.now(), name: p.name("progress", func() string { return p.progressWords(work, stats) })}
	d.attributes = append(append(p.identity(), costAttributes(work)...), attribute.Int64("clpfd.node", p.node), attribute.Int("clpfd.node.depth", p.depth))
	if p.latest != nil {
		d.attributes = p.latest.appendResult(d.attributes)
	}
	d.attributes = appendBound(d.attributes, stats)
	p.note(p.phase, d)
	p.reports++
	p.restart(p.stores.work())
	return true
}

func appendBound(attributes []attribute.KeyValue, stats *fd.Stats) []attribute.KeyValue {
	if !stats.Bounded {
		return attributes
	}
	return append(attributes, attribute.Int64("clpfd.objective.bound", stats.Bound))
}

func (p *progress) progressWords(work fd.Work, stats *fd.Stats) string {
	words := fmt.Sprintf("until %v: %s", p.clock.elapsed().Round(time.Second), wording.Counted(work.Wakeups, "wake-up"))
	if p.search == nil {
		return words + ", " + wording.Counted(work.Postings, "posting")
	}
	words += ", " + wording.Counted(work.Nodes, "node")
	if p.latest != nil && p.latest.optimized {
		words = fmt.Sprintf("%s; best so far %d", words, p.latest.objective)
		if stats.Bounded {
			words = fmt.Sprintf("%s, bound %d", words, stats.Bound)
		}
		return words
	}
	return words + "; " + wording.Counted(p.solutions, "solution") + " so far"
}

func (p *progress) noteSolution() {
	place := p.solutions
	if place >= keptSolutions {
		place = keptSolutions + place%keptSolutions
	}
	p.solutions++
	p.latest = &p.found[place]
	*p.latest = solution{number: p.solutions, node: p.node, depth: p.depth, at: p.clock.glance(), in: p.phase}
}

func (p *progress) noteImprovement(objective int64) {
	p.latest.objective, p.latest.optimized = objective, true
	p.offerImprovement()
}

// offerImprovement leaves some of the share for the last solutions of the run.
func (p *progress) offerImprovement() {
	share := p.solutionShare()
	if p.latest == nil || !p.latest.optimized || p.latest.sent || p.sentSolutions >= share-min(share/2, keptSolutions) {
		return
	}
	if p.sentSolutions < keptSolutions || p.isDue(p.solutionSent, improvementPause) {
		p.sendSolution(p.latest)
	}
}

func (p *progress) solutionShare() int {
	if p.Summary || p.isFocused() {
		return 0
	}
	return p.limit.percent(solutionShare).spans
}

// sendSolutions takes the last solution, the first, the last but one and so on, while there is room.
func (p *progress) sendSolutions() {
	var unsent []*solution
	for i := range min(p.solutions, int64(len(p.found))) {
		if !p.found[i].sent {
			unsent = append(unsent, &p.found[i])
		}
	}
	fromAnEnd := func(f *solution) int64 { return min(2*f.number-1, 2*(p.solutions-f.number)) }
	slices.SortFunc(unsent, func(a, b *solution) int { return cmp.Compare(fromAnEnd(a), fromAnEnd(b)) })
	for _, f := range unsent {
		if p.sentSolutions < p.solutionShare() {
			p.sendSolution(f)
		}
	}
}

func (p *progress) sendSolution(f *solution) {
	attributes := f.appendResult([]attribute.KeyValue{attribute.Int64("clpfd.node", f.node), attribute.Int("clpfd.node.depth", f.depth)})
	p.note(f.in, &draft{name: p.name("solution", f.words), attributes: attributes, start: f.at, end: f.at})
	f.sent, p.solutionSent = true, p.clock.elapsed()
	p.sentSolutions++
}

func (f *solution) appendResult(attributes []attribute.KeyValue) []attribute.KeyValue {
	attributes = append(attributes, attribute.Int64("clpfd.solution", f.number))
	if f.optimized {
		attributes = append(attributes, attribute.Int64("clpfd.objective", f.objective))
	}
	return attributes
}

func (f *solution) words() string {
	if f.optimized {
		return fmt.Sprintf("solution %s: objective %d", humanize.Comma(f.number), f.objective)
	}
	return "solution " + humanize.Comma(f.number)
}
