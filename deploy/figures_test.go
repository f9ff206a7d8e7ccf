package deploy_test

// What each panel must show of a run, worked out from the file of metrics that the run has written.

import (
	"fmt"
	"maps"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

// rows are values by their labels, without those that say whose they are.
type rows map[string]float64

const noLabels = "{}"

func rowOf(labels model.Metric) string {
	own := model.Metric{}
	for _, name := range []model.LabelName{"constraint", "demon", "method", "file", "line", "outcome", "strategy", "worker"} {
		if value, has := labels[name]; has {
			own[name] = value
		}
	}
	if bound, err := strconv.ParseFloat(string(labels["le"]), 64); err == nil { // 1 may be written 1.0.
		own["le"] = model.LabelValue(fmt.Sprint(bound))
	}
	return own.String()
}

func (r rows) sum() (sum float64) {
	for _, value := range r {
		sum += value
	}
	return sum
}

func (r rows) summed() rows {
	if len(r) == 0 {
		return nil
	}
	return rows{noLabels: r.sum()}
}

func (r rows) over(whole float64) rows {
	quotients := rows{}
	for row, value := range r {
		if whole > 0 {
			quotients[row] = value / whole
		}
	}
	return quotients
}

func (r rows) per(wholes rows) rows {
	quotients := rows{}
	for row, value := range r {
		if wholes[row] > 0 {
			quotients[row] = value / wholes[row]
		}
	}
	return quotients
}

// equals allows only for rounding, so counts must be exact.
func (r rows) equals(other rows) bool {
	return maps.EqualFunc(r, other, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) })
}

// figures are a run's metrics by name, without the prefix.
type figures map[string]rows

func samplesIn(t *testing.T, text string) (samples model.Vector) {
	parser := expfmt.NewTextParser(model.UTF8Validation)
	for _, family := range must(parser.TextToMetricFamilies(strings.NewReader(text)))(t) {
		samples = append(samples, must(expfmt.ExtractSamples(&expfmt.DecodeOptions{}, family))(t)...)
	}
	return samples
}

func figuresIn(t *testing.T, text string) figures {
	f := figures{}
	for _, sample := range samplesIn(t, text) {
		name := strings.TrimPrefix(string(sample.Metric[model.MetricNameLabel]), "clpfd_")
		if f[name] == nil {
			f[name] = rows{}
		}
		f[name][rowOf(sample.Metric)] = float64(sample.Value)
	}
	return f
}

// shown has the values by a panel's title, or by a table's title and a column's.
func (f figures) shown() map[string]rows {
	nodes, searchTime, runTime := f["search_nodes_total"], f["search_wall_seconds_total"], f["run_seconds_total"]
	wakeups, filtering := f["demon_wakeups_total"], f["filtering_seconds_total"]
	conflicts := f["search_conflicts_total"]
	solverTime := filtering.sum() + f["search_seconds_total"].sum()
	return map[string]rows{
		"Runs: Started":        f["run_start_time_seconds"].over(0.001),
		"Runs: Objective":      f["search_objective"],
		"Runs: Search time":    searchTime,
		"Runs: Run time":       runTime,
		"Runs: Nodes":          nodes,
		"Runs: Nodes a second": nodes.per(searchTime),
		"Runs: Solutions":      f["search_solutions_total"],

		"Run time":          runTime,
		"Spans exported":    f["spans_exported_total"],
		"Spans left out":    f["spans_omitted_total"],
		"Spans lost":        f["spans_lost_total"],
		"Search time":       searchTime,
		"Objective":         f["search_objective"],
		"Nodes":             nodes,
		"Failures":          f["failures_total"].summed(),
		"Solutions":         f["search_solutions_total"],
		"Wake-ups":          wakeups.summed(),
		"Prunings":          f["prunings_total"].summed(),
		"Peak depth":        f["search_peak_depth"],
		"Costliest lines":   f["line_seconds_total"].over(solverTime),
		"Nodes so far":      nodes,
		"Objective so far":  f["search_objective"],
		"Nodes a second":    nodes.per(searchTime),
		"Wake-ups a second": wakeups.summed().per(runTime),
		"Fixpoint length":   f["fixpoint_wakeups_bucket"],
		"Depth":             f["search_depth_bucket"],

		"Runs: Gap":                  f["search_objective_gap_ratio"],
		"Bound":                      f["search_objective_bound"],
		"Bound so far":               f["search_objective_bound"],
		"Gap":                        f["search_objective_gap_ratio"],
		"Gap so far":                 f["search_objective_gap_ratio"],
		"Restarts":                   f["search_restarts_total"],
		"Conflicts":                  conflicts,
		"Conflicts a second":         conflicts.per(searchTime),
		"Nogoods learnt":             f["nogood_facts_count"],
		"Facts a nogood":             f["nogood_facts_sum"].per(f["nogood_facts_count"]),
		"Nogoods forgotten":          f["nogoods_forgotten_total"],
		"Nogood size":                f["nogood_facts_bucket"],
		"Lines behind the conflicts": f["line_conflicts_total"].over(conflicts.sum()),

		"Strategies: Solutions":   f["strategy_solutions_total"],
		"Strategies: Bounds":      f["strategy_bounds_total"],
		"Strategies: Work":        f["strategy_effort_total"].over(f["strategy_effort_total"].sum()),
		"Strategies: Turns":       f["strategy_runs_total"],
		"Strategies: Nodes":       f["strategy_nodes_total"],
		"Strategies: Failures":    f["strategy_failures_total"],
		"Who found each solution": f["strategy_objective"],
		"Who proved each bound":   f["strategy_objective_bound"],

		"Run against run: Started":         f["run_start_time_seconds"].over(0.001),
		"Run against run: Objective":       f["search_objective"],
		"Run against run: Search time":     searchTime,
		"Run against run: In filtering":    filtering.summed(),
		"Run against run: In branching":    f["search_seconds_total"],
		"Run against run: Nodes":           nodes,
		"Run against run: Time a node":     searchTime.per(nodes),
		"Run against run: Wake-ups a node": wakeups.summed().per(nodes),

		"Source lines: Time":     f["line_seconds_total"],
		"Source lines: Share":    f["line_seconds_total"].over(solverTime),
		"Source lines: Wake-ups": f["line_wakeups_total"],
		"Source lines: Idle":     f["line_idle_wakeups_total"].per(f["line_wakeups_total"]),
		"Source lines: Prunings": f["line_prunings_total"],
		"Source lines: Failures": f["line_failures_total"],

		"Demons: Time":           filtering,
		"Demons: Wake-ups":       wakeups,
		"Demons: Time a wake-up": filtering.per(wakeups),
		"Demons: Idle":           f["demon_idle_wakeups_total"].per(wakeups),
		"Demons: Failures":       f["failures_total"],
		"Demons: Entailments":    f["demon_entailments_total"],
		"Methods: Time":          f["method_seconds_total"],
		"Methods: Prunings":      f["prunings_total"],

		"Costliest demons":           filtering.over(solverTime),
		"Share of the time":          filtering.over(solverTime),
		"Wake-ups a second by demon": wakeups.over(runTime.sum()),
	}
}

// checkAgainstStatistics holds the file against what -s printed, which does not pass through the metrics.
func (f figures) checkAgainstStatistics(t *testing.T, printed string) {
	t.Helper()
	for statistic, metrics := range map[string][]string{
		"nodes": {"search_nodes_total"}, "solutions": {"search_solutions_total"}, "peakDepth": {"search_peak_depth"},
		"failures":     {"failures_total", "line_failures_total"},
		"propagations": {"demon_wakeups_total", "line_wakeups_total"},
		"prunings":     {"prunings_total", "line_prunings_total"},
	} {
		for _, metric := range metrics {
			if want := find(t, " "+statistic+`=(\d+)`, printed); fmt.Sprintf("%.0f", f[metric].sum()) != want {
				t.Errorf("%s adds up to %v, and the solver printed %s", metric, f[metric].sum(), want)
			}
		}
	}
	for statistic, metric := range map[string]string{"nogoods": "nogood_facts_count", "objectiveBound": "search_objective_bound"} {
		if got := fmt.Sprintf(" %s=%.0f\n", statistic, f[metric].sum()); !strings.Contains(printed, got) && (f[metric].sum() != 0 || strings.Contains(printed, " "+statistic+"=")) {
			t.Errorf("%s gives%s and the solver printed\n%s", metric, got, printed)
		}
	}
	if gap, has := f["search_objective_gap_ratio"]; has && !gap.equals(rows{noLabels: 1 - f["search_objective_bound"].sum()/f["search_objective"].sum()}) { // All these runs minimise a length.
		t.Errorf("the gap from %v to %v is %v", f["search_objective"], f["search_objective_bound"], gap)
	}
}
