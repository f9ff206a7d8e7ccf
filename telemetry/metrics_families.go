package telemetry

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/fd"
)

type family int

const (
	wakeupsTotal family = iota
	idleTotal
	entailmentsTotal
	failuresTotal
	pruningsTotal
	filteringSeconds
	methodSeconds
	lineSeconds
	lineWakeups
	lineIdle
	linePrunings
	lineFailures
	lineConflicts
	strategyRuns
	strategyNodes
	strategyFailures
	strategyEffort
	strategySolutions
	strategyBounds
	strategyObjective
	strategyBound
	nodesTotal
	solutionsTotal
	restartsTotal
	conflictsTotal
	forgottenTotal
	searchSeconds
	searchWallSeconds
	runsTotal
	runSeconds
	spansExported
	spansOmitted
	spansLost
	peakDepth
	objective
	objectiveBound
	objectiveGap
	runsActive
	runStart
	runEnd
	fixpointLengths
	nodeDepths
	nogoodSizes
	familyCount
)

// The histograms have buckets for the powers of two up to these.
const (
	fixpointBuckets = 20
	depthBuckets    = 14
	nogoodBuckets   = 12
)

type families [familyCount]*prometheus.Desc

func newFamilies() families {
	describe := func(name, help string, labels ...string) *prometheus.Desc {
		return prometheus.NewDesc("clpfd_"+name, help, labels, nil)
	}
	return families{
		wakeupsTotal:      describe("demon_wakeups_total", "Runs of a demon, its first included.", "constraint", "demon"),
		idleTotal:         describe("demon_idle_wakeups_total", "Runs of a demon that narrowed nothing.", "constraint", "demon"),
		entailmentsTotal:  describe("demon_entailments_total", "Runs of a demon that found its constraint entailed.", "constraint", "demon"),
		failuresTotal:     describe("failures_total", "Failures. Outside a demon, the demon is post.", "constraint", "demon"),
		pruningsTotal:     describe("prunings_total", "Narrowings of one variable. Outside a method, the method is post.", "constraint", "method"),
		filteringSeconds:  describe("filtering_seconds_total", "Sampled time in a demon. For posting, the demon is post.", "constraint", "demon"),
		methodSeconds:     describe("method_seconds_total", "The part of the filtering time that a method can be charged with.", "constraint", "method"),
		lineSeconds:       describe("line_seconds_total", "Sampled time of a source line's constraints, or of its search.", "file", "line"),
		lineWakeups:       describe("line_wakeups_total", "Runs of a source line's demons.", "file", "line"),
		lineIdle:          describe("line_idle_wakeups_total", "Runs of a source line's demons that narrowed nothing.", "file", "line"),
		linePrunings:      describe("line_prunings_total", "Narrowings of one variable by a source line.", "file", "line"),
		lineFailures:      describe("line_failures_total", "Failures of a source line's constraints.", "file", "line"),
		lineConflicts:     describe("line_conflicts_total", "Conflicts whose analysis went through a source line. One may count for several lines.", "file", "line"),
		strategyRuns:      describe("strategy_runs_total", "Turns that a strategy has had, each from the root. For a neighbourhood strategy, the neighbourhoods.", "strategy", "worker"),
		strategyNodes:     describe("strategy_nodes_total", "Branches that a strategy has tried.", "strategy", "worker"),
		strategyFailures:  describe("strategy_failures_total", "Failures in a strategy's turns.", "strategy", "worker"),
		strategyEffort:    describe("strategy_effort_total", "A strategy's counted work, in the units by which the search shares it out.", "strategy", "worker"),
		strategySolutions: describe("strategy_solutions_total", "Solutions that a strategy has found.", "strategy", "worker"),
		strategyBounds:    describe("strategy_bounds_total", "Better bounds on the objective that a strategy has proved.", "strategy", "worker"),
		strategyObjective: describe("strategy_objective", "The objective in a strategy's latest solution.", "strategy", "worker"),
		strategyBound:     describe("strategy_objective_bound", "The latest bound that a strategy has proved.", "strategy", "worker"),
		nodesTotal:        describe("search_nodes_total", "Branches tried."),
		solutionsTotal:    describe("search_solutions_total", "Solutions that searches have found."),
		restartsTotal:     describe("search_restarts_total", "Returns to the root."),
		conflictsTotal:    describe("search_conflicts_total", "Failures that a learning search has analysed."),
		forgottenTotal:    describe("nogoods_forgotten_total", "Nogoods that were dropped to make room."),
		searchSeconds:     describe("search_seconds_total", "Sampled time in choosing, deciding and undoing."),
		searchWallSeconds: describe("search_wall_seconds_total", "Wall time from the start of a run's first search to the end of the run."),
		runsTotal:         describe("runs_total", "Runs that have ended: solved, unsatisfiable, stopped or error.", "outcome"),
		runSeconds:        describe("run_seconds_total", "Wall time of all runs, those under way included."),
		spansExported:     describe("spans_exported_total", "Spans delivered."),
		spansOmitted:      describe("spans_omitted_total", "Nodes, postings and wake-ups of ended runs that got no span."),
		spansLost:         describe("spans_lost_total", "Spans that were made but not delivered."),
		peakDepth:         describe("search_peak_depth", "The greatest depth of the latest run."),
		objective:         describe("search_objective", "The objective in the latest solution of an optimisation."),
		objectiveBound:    describe("search_objective_bound", "A value that no solution of that optimisation can beat."),
		objectiveGap:      describe("search_objective_gap_ratio", "The distance from the objective to its bound, as a share of the objective."),
		runsActive:        describe("runs_active", "Runs under way."),
		runStart:          describe("run_start_time_seconds", "When the latest run began, since the epoch."),
		runEnd:            describe("run_end_time_seconds", "When the latest run ended, since the epoch."),
		fixpointLengths:   describe("fixpoint_wakeups", "Wake-ups that one node or one posted constraint set off."),
		nodeDepths:        describe("search_depth", "The depth of each node."),
		nogoodSizes:       describe("nogood_facts", "The number of facts in each nogood that was learnt."),
	}
}

// collector keeps its methods out of those of Metrics.
type collector Metrics

func (c *collector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range c.families {
		out <- desc
	}
}

func (c *collector) Collect(out chan<- prometheus.Metric) {
	sum, traceID, tracedAt := (*Metrics)(c).now()
	for s, value := range sum.counters {
		metric := prometheus.MustNewConstMetric(c.families[s.family], prometheus.CounterValue, value, s.values()...)
		if s.family == wakeupsTotal || s.family == nodesTotal {
			metric = withExemplar(metric, 1, traceID, tracedAt)
		}
		out <- metric
	}
	for s, value := range sum.gauges {
		out <- prometheus.MustNewConstMetric(c.families[s.family], prometheus.GaugeValue, value, s.values()...)
	}
	fixpoints, highest := histogram(c.families[fixpointLengths], &sum.fixpoints, fixpointBuckets)
	out <- withExemplar(fixpoints, highest, traceID, tracedAt)
	depths, _ := histogram(c.families[nodeDepths], &sum.depths, depthBuckets)
	out <- depths
	sizes, _ := histogram(c.families[nogoodSizes], &sum.nogoods, nogoodBuckets)
	out <- sizes
}

// histogram also returns the bound of the highest bucket that has a value.
func histogram(desc *prometheus.Desc, h *fd.Histogram, lastPower int) (metric prometheus.Metric, highest float64) {
	buckets, count := map[float64]uint64{}, uint64(0)
	for power, values := range h.Buckets {
		bound := float64(uint64(1) << power)
		count += uint64(values)
		if values > 0 {
			highest = bound
		}
		if power <= lastPower {
			buckets[bound] = count
		}
	}
	return prometheus.MustNewConstHistogram(desc, count, float64(h.Sum), buckets), highest
}

func withExemplar(metric prometheus.Metric, value float64, traceID trace.TraceID, at time.Time) prometheus.Metric {
	if !traceID.IsValid() {
		return metric
	}
	return prometheus.MustNewMetricWithExemplars(metric, prometheus.Exemplar{Value: value, Timestamp: at, Labels: prometheus.Labels{"trace_id": traceID.String()}})
}
