package telemetry

// A search with several strategies or threads is summed up by worker once it has ended, since only then are all counts in.

import (
	"cmp"
	"fmt"
	"slices"

	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
)

// The shares of the budget, in percent, for the workers with their strategies, and for their findings.
const workersShare, findingsShare = 10, 3

// sendWorkers must follow the end of the search phase.
func (s *spans) sendWorkers(stats *fd.Stats) {
	strategies := slices.DeleteFunc(slices.Clone(stats.Strategies), func(c fd.StrategyCounts) bool { return c.Nodes+c.Solutions+c.Bounds == 0 })
	if s.Summary || s.isFocused() || !s.search.hasSpan() || len(strategies) < 2 {
		return
	}
	room := s.room.lend(s.limit.percent(workersShare))
	workers := s.draftWorkers(strategies, &room)
	s.room = s.room.plus(room)
	if stats.Optimized || stats.Bounded {
		room = s.room.lend(s.limit.percent(findingsShare))
		s.draftFindings(stats.Findings, workers, &room)
		s.room = s.room.plus(room)
	}
	for _, d := range workers {
		if d != nil {
			s.send(d)
		}
	}
}

// draftWorkers returns them by number, with nil for any that has no span.
func (s *spans) draftWorkers(strategies []fd.StrategyCounts, room *size) []*draft {
	slices.SortStableFunc(strategies, func(a, b fd.StrategyCounts) int { return cmp.Compare(b.Effort, a.Effort) })
	var totals []fd.StrategyCounts
	for _, c := range strategies {
		for len(totals) <= c.Worker {
			totals = append(totals, fd.StrategyCounts{Worker: len(totals)})
		}
		t := &totals[c.Worker]
		t.Runs, t.Nodes, t.Failures, t.Effort = t.Runs+c.Runs, t.Nodes+c.Nodes, t.Failures+c.Failures, t.Effort+c.Effort
		t.Solutions, t.Bounds = t.Solutions+c.Solutions, t.Bounds+c.Bounds
	}
	workers := make([]*draft, len(totals))
	for i, total := range totals {
		d := &draft{parent: s.search.draft, end: s.search.end - instant, attributes: strategyAttributes(total)}
		d.start = min(s.search.start+moment(keptCostlyLines+1+i)*instant, d.end-2*instant) // After the costliest lines.
		d.name = s.name("worker", func() string { return fmt.Sprintf("worker %d: %s", i, strategyWords(total)) })
		if room.take(d.size()) {
			workers[i] = d
		}
	}
	for _, c := range strategies {
		if worker := workers[c.Worker]; worker != nil {
			s.draftStrategy(c, float64(c.Effort)/float64(max(totals[c.Worker].Effort, 1)), worker, room)
		}
	}
	return workers
}

// draftStrategy makes a span that begins with its worker's, and is as long as its share of that one's work.
func (s *spans) draftStrategy(c fd.StrategyCounts, share float64, worker *draft, room *size) {
	d := &draft{start: worker.nextChildStart(worker.start), attributes: append(strategyAttributes(c), text("clpfd.strategy", c.Strategy), attribute.Float64("clpfd.strategy.share", share))}
	d.end = d.start + moment(share*float64(worker.end-instant-d.start))
	d.name = s.name("strategy "+c.Strategy, func() string {
		return fmt.Sprintf("%s, %.0f%% of the work: %s", c.Strategy, 100*share, strategyWords(c))
	})
	if room.take(d.size()) {
		worker.adopt(d)
	}
}

// nextChildStart returns the moment nearest to wanted that keeps the children in order, and inside d.
func (d *draft) nextChildStart(wanted moment) moment {
	earliest := d.start + instant
	if len(d.children) > 0 {
		earliest = d.children[len(d.children)-1].start + instant
	}
	return min(max(wanted, earliest), d.end-instant)
}

func strategyAttributes(c fd.StrategyCounts) []attribute.KeyValue {
	return []attribute.KeyValue{
		attribute.Int("clpfd.worker", c.Worker), attribute.Int64("clpfd.cost.nodes", c.Nodes), attribute.Int64("clpfd.cost.failures", c.Failures),
		attribute.Int64("clpfd.cost.runs", c.Runs), attribute.Int64("clpfd.found.solutions", c.Solutions), attribute.Int64("clpfd.found.bounds", c.Bounds),
	}
}

func strategyWords(c fd.StrategyCounts) string {
	return wording.Counted(c.Nodes, "node") + ", " + wording.CountedOrNo(c.Solutions, "solution") + ", " + wording.CountedOrNo(c.Bounds, "bound")
}

func isNeighbourhood(f *fd.Finding) bool { return !f.IsBound && f.Relaxed+f.Kept > 0 }

// draftFindings gives the room to the latest ones, and a quarter of it at most to bounds.
func (s *spans) draftFindings(findings []fd.Finding, workers []*draft, room *size) {
	drafts, forBounds := make([]*draft, len(findings)), room.spans/4
	for i := len(findings) - 1; i >= 0 && room.spans > 0; i-- {
		f := &findings[i]
		if f.Worker >= len(workers) || workers[f.Worker] == nil || f.IsBound && forBounds == 0 {
			continue
		}
		if d := s.findingDraft(f); room.take(d.size().plus(size{0, linkBytes})) {
			drafts[i] = d
		}
		if f.IsBound {
			forBounds--
		}
	}
	// Two workers may reach one objective in the same round. Each then goes on from its own solution, and any other from the first.
	type own struct{ worker, objective int64 }
	first, ofWorker := map[int64]*draft{}, map[own]*draft{}
	for i, d := range drafts {
		if d == nil {
			continue
		}
		f, worker := &findings[i], workers[findings[i].Worker]
		d.start = worker.nextChildStart(s.clock.at(f.Began))
		d.end = min(max(s.clock.at(f.Found), d.start), worker.end-instant)
		worker.adopt(d)
		if from := cmp.Or(ofWorker[own{int64(f.Worker), f.From}], first[f.From]); from != nil && isNeighbourhood(f) {
			d.links = []*draft{from}
		}
		if !f.IsBound {
			first[f.Value], ofWorker[own{int64(f.Worker), f.Value}] = cmp.Or(first[f.Value], d), d
		}
	}
}

func (s *spans) findingDraft(f *fd.Finding) *draft {
	d := &draft{attributes: []attribute.KeyValue{attribute.Int("clpfd.worker", f.Worker), text("clpfd.strategy", f.Strategy), attribute.Int64("clpfd.node", f.Node)}}
	kind, key, words := "improvement", "clpfd.objective", fmt.Sprintf("objective %d, by %s", f.Value, f.Strategy)
	if f.IsBound {
		kind, key, words = "bound", "clpfd.objective.bound", fmt.Sprintf("bound %d, by %s", f.Value, f.Strategy)
	} else if isNeighbourhood(f) {
		kind, words = "neighbourhood", fmt.Sprintf("objective %d → %d, by %s with %d of %d variables open", f.From, f.Value, f.Strategy, f.Relaxed, f.Relaxed+f.Kept)
		d.attributes = append(d.attributes, attribute.Int64("clpfd.neighbourhood.from", f.From),
			attribute.Int("clpfd.neighbourhood.relaxed", f.Relaxed), attribute.Int("clpfd.neighbourhood.kept", f.Kept))
	}
	d.name, d.attributes = s.name(kind, func() string { return words }), append(d.attributes, attribute.Int64(key, f.Value))
	return d
}
