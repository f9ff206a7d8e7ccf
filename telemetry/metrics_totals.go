package telemetry

import (
	"cmp"
	"strconv"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/optimality"
)

// A labelSet has a series' label values. Those that it lacks are "".
type labelSet struct{ first, second string }

func (l labelSet) values() []string {
	values := []string{l.first, l.second}
	for len(values) > 0 && values[len(values)-1] == "" {
		values = values[:len(values)-1]
	}
	return values
}

type series struct {
	family family
	labelSet
}

type totals struct {
	counters, gauges           map[series]float64
	fixpoints, depths, nogoods fd.Histogram
}

func newTotals() totals { return totals{counters: map[series]float64{}, gauges: map[series]float64{}} }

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

// An agent is a demon type or a method, at work for the constraints with one functor.
type agent struct {
	constraint, name string
	inDemon, search  bool
}

func (a agent) labels() labelSet {
	label := func(name string) string { return shorten(cmp.Or(name, "post"), maxLabelBytes) }
	return labelSet{label(a.constraint), label(a.name)}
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
	t.gauges[series{family: peakDepth}] = float64(stats.PeakDepth)
	if stats.Optimized {
		t.gauges[series{family: objective}] = float64(stats.Objective)
	}
	if stats.Bounded {
		t.gauges[series{family: objectiveBound}] = float64(stats.Bound)
	}
	if stats.Optimized && stats.Bounded {
		t.gauges[series{family: objectiveGap}] = optimality.Gap(stats.Objective, stats.Bound)
	}
	t.countStrategies(stats)
	demons, methods := efforts[agent]{}, efforts[agent]{}
	for i := range stats.Counts {
		c := &stats.Counts[i]
		demons.add(agent{c.Constraint, c.Demon, c.Demon != "", c.Search}, effortOf(c))
		for _, m := range c.Methods {
			methods.add(agent{constraint: c.Constraint, name: m.Name, inDemon: c.Demon != ""}, effort{prunings: m.Prunings, time: m.Time})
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

func (t *totals) countStrategies(stats *fd.Stats) {
	labelsOf := func(strategy string, worker int) labelSet { return labelSet{strategy, strconv.Itoa(worker)} }
	for _, c := range stats.Strategies {
		for f, count := range map[family]int64{
			strategyRuns: c.Runs, strategyNodes: c.Nodes, strategyFailures: c.Failures, strategyEffort: c.Effort, strategySolutions: c.Solutions, strategyBounds: c.Bounds,
		} {
			t.counters[series{f, labelsOf(c.Strategy, c.Worker)}] += float64(count)
		}
	}
	for _, f := range stats.Findings {
		if f.IsBound {
			t.gauges[series{strategyBound, labelsOf(f.Strategy, f.Worker)}] = float64(f.Value)
		} else if stats.Optimized {
			t.gauges[series{strategyObjective, labelsOf(f.Strategy, f.Worker)}] = float64(f.Value)
		}
	}
}

func (t *totals) countDemon(demon agent, e *effort) {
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

func (t *totals) countMethod(method agent, e *effort) {
	labels := method.labels()
	if e.prunings > 0 {
		t.counters[series{pruningsTotal, labels}] += float64(e.prunings)
	}
	if method.inDemon {
		t.counters[series{methodSeconds, labels}] += e.time.Seconds()
	}
}
