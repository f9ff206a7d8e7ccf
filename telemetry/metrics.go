package telemetry

import (
	"bytes"
	"os"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/common/expfmt"

	"github.com/demonscope/demonscope/fd"
)

// NewCollector returns a collector of a solver's counters. It calls stats at each
// scrape, from another goroutine, so stats should return a copy made earlier
// rather than ask a store that is at work.
func NewCollector(stats func() fd.Stats) prometheus.Collector {
	byDemon := func(name, help string) *prometheus.Desc {
		return prometheus.NewDesc(name, help, []string{"constraint", "demon"}, nil)
	}
	return &collector{
		stats:       stats,
		wakeups:     byDemon("clpfd_demon_wakeups_total", "Runs of a demon, its first included."),
		idle:        byDemon("clpfd_demon_idle_wakeups_total", "Runs of a demon that narrowed nothing."),
		entailments: byDemon("clpfd_demon_entailments_total", "Runs of a demon that found its constraint entailed."),
		failures:    byDemon("clpfd_failures_total", "Failures. Outside a demon, the demon is post."),
		prunings: prometheus.NewDesc("clpfd_prunings_total",
			"Narrowings of one variable. Outside a method, the method is post.", []string{"constraint", "method"}, nil),
		nodes:     prometheus.NewDesc("clpfd_search_nodes_total", "Branches tried.", nil, nil),
		solutions: prometheus.NewDesc("clpfd_search_solutions_total", "Solutions that searches have found.", nil, nil),
	}
}

type collector struct {
	stats                                          func() fd.Stats
	wakeups, idle, entailments, failures, prunings *prometheus.Desc
	nodes, solutions                               *prometheus.Desc
}

func (c *collector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{c.wakeups, c.idle, c.entailments, c.failures, c.prunings, c.nodes, c.solutions} {
		out <- desc
	}
}

// Collect sums over source lines: a label is a functor, a demon type or a method, never an instance.
func (c *collector) Collect(out chan<- prometheus.Metric) {
	type series struct {
		desc             *prometheus.Desc
		constraint, part string
	}
	stats, totals := c.stats(), map[series]int64{}
	for _, counts := range stats.Counts {
		if counts.Demon != "" {
			totals[series{c.wakeups, counts.Constraint, counts.Demon}] += counts.Wakeups
			totals[series{c.idle, counts.Constraint, counts.Demon}] += counts.Idle
			totals[series{c.entailments, counts.Constraint, counts.Demon}] += counts.Entailments
			totals[series{c.failures, counts.Constraint, counts.Demon}] += counts.Failures
		} else if counts.Failures > 0 {
			totals[series{c.failures, counts.Constraint, "post"}] += counts.Failures
		}
		for method, prunings := range counts.Prunings {
			totals[series{c.prunings, counts.Constraint, method}] += prunings
		}
	}
	for s, total := range totals {
		out <- prometheus.MustNewConstMetric(s.desc, prometheus.CounterValue, float64(total), shorten(s.constraint), shorten(s.part))
	}
	out <- prometheus.MustNewConstMetric(c.nodes, prometheus.CounterValue, float64(stats.Nodes))
	out <- prometheus.MustNewConstMetric(c.solutions, prometheus.CounterValue, float64(stats.Solutions))
}

// WriteMetricsFile writes the counters in Prometheus's text format. A regular file
// is replaced in one step, so that node_exporter never reads half of it.
func WriteMetricsFile(path string, stats fd.Stats) error {
	registry := prometheus.NewRegistry()
	registry.MustRegister(NewCollector(func() fd.Stats { return stats }))
	if info, err := os.Lstat(path); err != nil || info.Mode().IsRegular() {
		return prometheus.WriteToTextfile(path, registry)
	}
	families, err := registry.Gather()
	var text bytes.Buffer
	for i := 0; err == nil && i < len(families); i++ {
		_, err = expfmt.MetricFamilyToText(&text, families[i])
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o644)
}
