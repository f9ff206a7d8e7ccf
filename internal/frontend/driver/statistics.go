package driver

import (
	"fmt"
	"strings"
	"time"

	"github.com/demonscope/demonscope/fd"
)

type statistic struct {
	name  string
	value any
}

func seconds(elapsed time.Duration) string { return fmt.Sprintf("%.3f", elapsed.Seconds()) }

// teamwork is empty for one thread.
func teamwork(strategies []fd.StrategyCounts) []statistic {
	var workers int
	var effort, waiting int64
	for _, s := range strategies {
		if s.Strategy == "waiting" {
			workers, waiting = workers+1, waiting+s.Effort
		} else {
			effort += s.Effort
		}
	}
	if workers == 0 {
		return nil
	}
	return []statistic{{"workers", workers}, {"effort", effort}, {"waiting", waiting}}
}

// statistics uses FlatZinc's form and names. To Prolog the lines are comments.
func statistics(stats fd.Stats, elapsed time.Duration, more ...statistic) string {
	total, prunings := stats.Total(), int64(0)
	for _, count := range total.Prunings {
		prunings += count
	}
	if stats.Optimized {
		more = append(more, statistic{"objective", stats.Objective})
	}
	if stats.Bounded {
		more = append(more, statistic{"objectiveBound", stats.Bound})
	}
	if stats.Conflicts > 0 {
		nogoods := stats.Nogoods.Count()
		more = append(more, statistic{"nogoods", nogoods}, statistic{"nogoodSize", stats.Nogoods.Sum / max(nogoods, 1)})
	}
	more = append(more, teamwork(stats.Strategies)...)
	if stats.FalseReasons > 0 {
		more = append(more, statistic{"falseReasons", stats.FalseReasons})
	}
	var text strings.Builder
	for _, stat := range append([]statistic{
		{"nodes", stats.Nodes}, {"failures", total.Failures}, {"solutions", stats.Solutions}, {"peakDepth", stats.PeakDepth},
		{"variables", stats.Variables}, {"propagators", stats.Demons}, {"propagations", total.Wakeups}, {"prunings", prunings},
		{"solveTime", seconds(elapsed)},
	}, more...) {
		fmt.Fprintf(&text, "%%%%%%mzn-stat: %s=%v\n", stat.name, stat.value)
	}
	return text.String() + "%%%mzn-stat-end"
}

// NodesOfWorker leaves out of a run's nodes those of the workers that tools do not see.
func (s *Settings) NodesOfWorker(stats fd.Stats) int64 {
	nodes := stats.Nodes
	for _, counts := range stats.Strategies {
		if counts.Worker != int(s.Worker) {
			nodes -= counts.Nodes
		}
	}
	return nodes
}
