package telemetry

import (
	"cmp"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/optimality"
)

// A labelSet has a series' label values. Those that it lacks are "".
type labelSet struct{ first, second string }

type series struct {
	family family
	labelSet
}

type totals struct {
	counters                   map[series]float64
	gauges                     map[family]float64
	fixpoints, depths, nogoods fd.Histogram
}

func newTotals() totals { return totals{counters: map[series]float64{}, gauges: map[family]float64{}} }

// add leaves the gauges alone.
func (t *totals) add(other *totals) {
	for s, value := range other.counters {
		t.counters[s] += value
	}
	addHistogram(&t.fixpoints, &other.fixpoints)
	addHistogram(&t.depths, &other.depths)
	addHistogram(&t.nogoods, &other.nogoods)
}

// efforts add up in integers first, since a large model has many counts to each series.
type efforts[Key comparable] map[Key]*effort

func (all efforts[Key]) add(key Key, e effort) {
	if sum := all[key]; sum != nil {
		sum.add(e)
	} else {
		all[key] = new(e)
	}
}

// A worker is a demon type or a method, at work for the constraints with one functor.
type worker struct {
	constraint, name string
	inDemon, search  bool
}

func (w worker) labels() labelSet {
	label := func(name string) string { return shorten(cmp.Or(name, "post"), maxLabelBytes) }
	return labelSet{label(w.constraint), label(w.name)}
}

// totalsOf sums over source lines: a label is a functor, a demon type or a method, never an instance.
func totalsOf(stats *fd.Stats) totals {
	t := newTotals()
	t.fixpoints, t.depths, t.nogoods = stats.Fixpoints, stats.Depths, stats.Nogoods
	t.counters[series{family: nodesTotal}] = float64(stats.Nodes)
	t.counters[series{family: solutionsTotal}] = float64(stats.Solutions)
	t.counters[series{family: restartsTotal}] = float64(stats.Restarts)
	t.counters[series{family: conflictsTotal}] = float64(stats.Conflicts)
	t.counters[series{family: forgottenTotal}] = float64(stats.Forgotten)
	t.gauges[peakDepth] = float64(stats.PeakDepth)
	if stats.Optimized {
		t.gauges[objective] = float64(stats.Objective)
	}
	if stats.Bounded {
		t.gauges[objectiveBound] = float64(stats.Bound)
	}
	if stats.Optimized && stats.Bounded {
		t.gauges[objectiveGap] = optimality.Gap(stats.Objective, stats.Bound)
	}
	demons, methods := efforts[worker]{}, efforts[worker]{}
	for i := range stats.Counts {
		c := &stats.Counts[i]
		demons.add(worker{c.Constraint, c.Demon, c.Demon != "", c.Search}, effortOf(c))
		for _, m := range c.Methods {
			methods.add(worker{constraint: c.Constraint, name: m.Name, inDemon: c.Demon != ""}, effort{prunings: m.Prunings, time: m.Time})
		}
	}
	for demon, e := range demons {
		t.countDemon(demon, e)
	}
	for method, e := range methods {
		t.countMethod(method, e)
	}
	return t
}

func (t *totals) countDemon(demon worker, e *effort) {
	labels := demon.labels()
	if demon.inDemon {
		t.counters[series{wakeupsTotal, labels}] += float64(e.wakeups)
		t.counters[series{idleTotal, labels}] += float64(e.idle)
		t.counters[series{entailmentsTotal, labels}] += float64(e.entailments)
	}
	if demon.inDemon || e.failures > 0 {
		t.counters[series{failuresTotal, labels}] += float64(e.failures)
	}
	if demon.search {
		t.counters[series{family: searchSeconds}] += e.time.Seconds()
	} else if demon.inDemon || e.time > 0 {
		t.counters[series{filteringSeconds, labels}] += e.time.Seconds()
	}
}

func (t *totals) countMethod(method worker, e *effort) {
	labels := method.labels()
	if e.prunings > 0 {
		t.counters[series{pruningsTotal, labels}] += float64(e.prunings)
	}
	if method.inDemon {
		t.counters[series{methodSeconds, labels}] += e.time.Seconds()
	}
}
