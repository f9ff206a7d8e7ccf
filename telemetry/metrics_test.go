package telemetry

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

func gatherAfter(t *testing.T, model func(*fd.Store)) map[string][]*dto.Metric {
	t.Helper()
	registry := prometheus.NewPedanticRegistry()
	metrics, err := NewMetrics(registry)
	if err != nil {
		t.Fatal(err)
	}
	run := Start(t.Context(), Options{Metrics: metrics})
	model(fd.NewStore(run.Instrument(fd.Options{})))
	run.End(nil)
	families, err := registry.Gather()
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string][]*dto.Metric{}
	for _, family := range families {
		byName[family.GetName()] = family.GetMetric()
	}
	return byName
}

func TestLabelsAreBoundedWhateverTheModel(t *testing.T) {
	const functors = 3 * maxLabelSets
	series := gatherAfter(t, func(store *fd.Store) {
		for i := range functors {
			term := blocks.Compound(fmt.Sprint(i, strings.Repeat("\xff", 500)), store.NewVar("x").Term())
			store.Post(fd.Constraint{Term: term, Post: func(p *fd.Posting) { p.Restrict(blocks.Interval(1, 2), p.Arg(1).Occurrence()) }})
		}
	})["clpfd_prunings_total"]
	total := 0.0
	for _, metric := range series {
		total += metric.GetCounter().GetValue()
		if len(metric.GetLabel()[0].GetValue()) > maxLabelBytes {
			t.Fatalf("a label is %q", metric.GetLabel()[0].GetValue())
		}
	}
	if len(series) > maxLabelSets+1 || total != functors {
		t.Errorf("%d series count %v prunings", len(series), total)
	}
}

func TestTheHistogramsAgreeWithTheTree(t *testing.T) {
	var stats fd.Stats
	metrics := gatherAfter(t, func(store *fd.Store) {
		x := store.Ints("x", 5, 0, 1)
		store.Post(constraint.Sum(x, constraint.LessEqual, 5))
		for _, err := range search.Solutions(t.Context(), store, x) {
			if err != nil {
				t.Fatal(err)
			}
		}
		stats = store.Stats()
	})
	depths, fixpoints := metrics["clpfd_search_depth"][0].GetHistogram(), metrics["clpfd_fixpoint_wakeups"][0].GetHistogram()
	var counts []uint64
	for _, bucket := range depths.GetBucket()[:4] {
		counts = append(counts, bucket.GetCumulativeCount())
	}
	// A full binary tree has 2, 4, 8, 16 and 32 nodes at its depths.
	if !slices.Equal(counts, []uint64{2, 6, 30, 62}) || depths.GetSampleSum() != 2+2*4+3*8+4*16+5*32 {
		t.Errorf("the depths are %v", depths)
	}
	if fixpoints.GetSampleSum() != float64(stats.Total().Wakeups) || fixpoints.GetSampleCount() <= 62 {
		t.Errorf("the fixpoints are %v", fixpoints)
	}
}

func TestSearchTimeIsFromTheFirstSearchToTheStopOfTheClock(t *testing.T) {
	metrics, _ := NewMetrics(prometheus.NewRegistry())
	searchTime := func() float64 {
		sum, _, _ := metrics.now()
		return sum.counters[series{family: searchWallSeconds}]
	}
	run := metrics.begin(&Options{}, [16]byte{})
	run.started = run.started.Add(-time.Hour) // Of compiling and posting.
	run.publish(fd.Stats{})
	if got := searchTime(); got != 0 {
		t.Errorf("there are %v s of search before any search", got)
	}
	stats := fd.Stats{SearchStarted: time.Now().Add(-time.Minute)}
	run.publish(stats)
	live := searchTime()
	run.stopClock()
	stoppedAt := searchTime()
	run.end(stats, solved, &Report{})
	if final := searchTime(); live < 60 || stoppedAt < live || final != stoppedAt || final >= 3600 {
		t.Errorf("the search time was %v, then %v, then %v", live, stoppedAt, final)
	}
}
