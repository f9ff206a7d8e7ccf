package telemetry

import (
	"cmp"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/fd"
)

const (
	// maxLabelSets bounds the pairs of a constraint and a demon or method. A model's further ones count as otherLabel.
	maxLabelSets  = 500
	otherLabel    = "other"
	maxLabelBytes = 100
	// maxNameBytes is more, because two runs' names often differ only in the last flag.
	maxNameBytes = 200
)

// Metrics adds up any number of runs, at once or in turn. A scrape reads the
// snapshots that they publish, so it never holds up a solver.
type Metrics struct {
	families families

	mutex    sync.Mutex
	finished totals
	live     map[*countedRun]bool
	labels   map[labelSet]bool
	lines    lineLabels
	exports  map[*Export]bool
	traceID  trace.TraceID // Of the latest traced run to publish, for exemplars.
	tracedAt time.Time
	name     *string // Of the latest run to begin. Nil before the first.
}

// NewMetrics registers the metrics. Call it once for a registry, and share the result among runs.
func NewMetrics(registerer prometheus.Registerer) (*Metrics, error) {
	m := &Metrics{
		families: newFamilies(), finished: newTotals(), live: map[*countedRun]bool{}, labels: map[labelSet]bool{}, lines: newLineLabels(), exports: map[*Export]bool{},
	}
	// A series that is there from the start lets rate() see its first step.
	for _, outcome := range []string{solved, unsatisfiable, stopped, broken} {
		m.finished.counters[series{runsTotal, labelSet{first: outcome}}] = 0
	}
	for _, f := range []family{nodesTotal, solutionsTotal, restartsTotal, conflictsTotal, forgottenTotal, searchSeconds, searchWallSeconds, runSeconds, spansExported, spansOmitted, spansLost} {
		m.finished.counters[series{family: f}] = 0
	}
	return m, registerer.Register((*collector)(m))
}

// A countedRun is one run's part of the metrics.
type countedRun struct {
	metrics *Metrics
	traceID trace.TraceID
	export  *Export // Nil for another provider.
	started time.Time
	latest  totals
	// The search lasts from the one to the other. Each is zero until it has come.
	searchStarted, searchEnded time.Time
}

func (m *Metrics) begin(options *Options, traceID trace.TraceID) *countedRun {
	export := exportOf(options.TracerProvider)
	r := &countedRun{metrics: m, traceID: traceID, export: export, started: time.Now(), latest: newTotals()}
	name := shorten(strings.Join(strings.Fields(options.Name), " "), maxNameBytes)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.live[r], m.name, m.finished.gauges[series{family: runStart}] = true, &name, unixSeconds(r.started)
	maps.DeleteFunc(m.finished.gauges, func(s series, _ float64) bool { return s.labelSet != labelSet{} }) // The strategies of an earlier run.
	if traceID.IsValid() {
		m.traceID, m.tracedAt = traceID, r.started
	}
	if export != nil {
		m.exports[export] = true
	}
	return r
}

func unixSeconds(t time.Time) float64 { return float64(t.UnixMicro()) / 1e6 }

func (r *countedRun) publish(stats fd.Stats) {
	snapshot, lines := totalsOf(&stats), linesOf(&stats)
	m := r.metrics
	m.mutex.Lock()
	defer m.mutex.Unlock()
	r.keep(snapshot, stats.SearchStarted)
	m.lines.countSoFar(lines, &r.latest)
}

// keep needs the lock.
func (r *countedRun) keep(snapshot totals, searchStarted time.Time) {
	m := r.metrics
	r.latest, r.searchStarted = snapshot, searchStarted
	r.latest.counters = make(map[series]float64, len(snapshot.counters))
	for s, value := range snapshot.counters {
		if s.second != "" && !m.labels[s.labelSet] {
			if len(m.labels) < maxLabelSets {
				m.labels[s.labelSet] = true
			} else {
				s.labelSet = labelSet{otherLabel, otherLabel}
			}
		}
		r.latest.counters[s] += value
	}
	maps.Copy(m.finished.gauges, snapshot.gauges)
	if r.traceID.IsValid() {
		m.traceID, m.tracedAt = r.traceID, time.Now()
	}
}

// stopClock ends the search time, so that what comes between it and end, such as making spans, is no part of it.
func (r *countedRun) stopClock() {
	r.metrics.mutex.Lock()
	defer r.metrics.mutex.Unlock()
	r.searchEnded = cmp.Or(r.searchEnded, time.Now())
}

// addWallTimes needs the lock.
func (r *countedRun) addWallTimes(to *totals, now time.Time) {
	to.counters[series{family: runSeconds}] += now.Sub(r.started).Seconds()
	if !r.searchStarted.IsZero() {
		to.counters[series{family: searchWallSeconds}] += cmp.Or(r.searchEnded, now).Sub(r.searchStarted).Seconds()
	}
}

func (r *countedRun) end(stats fd.Stats, outcome string, report *Report) {
	r.stopClock()
	snapshot, lines, m := totalsOf(&stats), linesOf(&stats), r.metrics
	snapshot.counters[series{runsTotal, labelSet{first: outcome}}] = 1
	snapshot.counters[series{family: spansOmitted}] = float64(blockCount(report.Omitted))
	if r.export == nil {
		snapshot.counters[series{family: spansExported}] = float64(report.Spans)
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	now := time.Now()
	snapshot.gauges[series{family: runEnd}] = unixSeconds(now)
	r.keep(snapshot, stats.SearchStarted)
	m.lines.countAll(lines, &r.latest)
	r.addWallTimes(&r.latest, now)
	m.finished.add(&r.latest)
	delete(m.live, r)
}

// now returns the sum of the finished runs and of the latest snapshots of the others.
func (m *Metrics) now() (sum totals, traceID trace.TraceID, tracedAt time.Time) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	sum = newTotals()
	sum.add(&m.finished)
	sum.gauges = maps.Clone(m.finished.gauges)
	sum.gauges[series{family: runsActive}] = float64(len(m.live))
	for r := range m.live {
		sum.add(&r.latest)
		r.addWallTimes(&sum, time.Now())
	}
	for export := range m.exports {
		delivered, lost := export.pipeline.Counts()
		sum.counters[series{family: spansExported}] += float64(delivered)
		sum.counters[series{family: spansLost}] += float64(lost)
	}
	return sum, m.traceID, m.tracedAt
}
