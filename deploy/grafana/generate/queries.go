package main

// Totals are the latest values in the time range, never increase(): that misses
// all that comes before a series' first sample, which is all of a short run.
//
// A run that is both pushed and served has every series twice. So a series is always
// taken with max by its own labels, before anything is added up.

import "fmt"

const (
	perRun      = "run"
	perDemon    = "constraint, demon"
	perMethod   = "constraint, method"
	perLine     = "file, line"
	perStrategy = "strategy, worker"
)

// A pick is some runs, as PromQL's label matchers.
type pick string

// A side is one of the two runs that are compared.
type side struct {
	name, variable string
	pick
}

const listed pick = `model=~"$model"`

func sides() [2]side {
	return [2]side{{"A", "run", `run="$run"`}, {"B", "against", `run="$against"`}}
}

func (p pick) series(metric string) string { return fmt.Sprintf("clpfd_%s{%s}", metric, p) }

// A reading turns a metric into values, one for each combination of some labels.
type reading func(labels, metric string) string

func (p pick) over(function, window string) reading {
	return func(labels, metric string) string {
		return fmt.Sprintf("max by (%s) (%s(%s[%s]))", labels, function, p.series(metric), window)
	}
}

func (p pick) total(labels, metric string) string {
	return p.over("last_over_time", "$__range")(labels, metric)
}

// soFar is for graphs: a run that was scraped only once would fall between two of their points.
func (p pick) soFar(labels, metric string) string {
	return p.over("last_over_time", "$__rate_interval")(labels, metric)
}

// A measure is a query for any runs.
type measure func(pick) string

func totalOf(labels, metric string) measure {
	return func(p pick) string { return p.total(labels, metric) }
}

// sumOf adds up the series that a run has for these labels.
func sumOf(labels, metric string) measure {
	return func(p pick) string { return fmt.Sprintf("sum by (run) (%s)", p.total("run, "+labels, metric)) }
}

func ratioOf(part, whole measure) measure {
	return func(p pick) string { return fmt.Sprintf("%s / (%s > 0)", part(p), whole(p)) }
}

// solverTime is the sampled time of one run's demons, postings and search.
func solverTime(read reading) string {
	return fmt.Sprintf("(sum(%s or %s))", read(perDemon, "filtering_seconds_total"), read(perRun, "search_seconds_total"))
}

// demonShare cannot pass 1, since each part is a term of the whole.
func demonShare(read reading) string {
	return fmt.Sprintf("%s / on () group_left () (%s > 0)", read(perDemon, "filtering_seconds_total"), solverTime(read))
}

func demonShareOfTotal(p pick) string { return demonShare(p.total) }

// lineShare takes the greater of two wholes. The lines fall short of the solver's time until the
// run has ended, and may then pass it by a rounding error.
func lineShare(p pick) string {
	lines, whole := p.total(perLine, "line_seconds_total"), solverTime(p.total)
	return fmt.Sprintf("%s / on () group_left () ((sum(%[1]s) > %s or %[2]s) > 0)", lines, whole)
}

// latestOf is for a gauge that may fall as well as rise. It takes the outlet that has heard from the run last.
func latestOf(metric string) measure {
	const perOutlet = "job, instance, run"
	return func(p pick) string {
		return fmt.Sprintf("max by (run) (%s and topk by (run) (1, %s))", p.total(perOutlet, metric), p.total(perOutlet, "run_seconds_total"))
	}
}

func conflictShare(p pick) string {
	return fmt.Sprintf("%s / on () group_left () (%s > 0)", p.total(perLine, "line_conflicts_total"), p.total(perRun, "search_conflicts_total"))
}

func strategyShare(p pick) string {
	return fmt.Sprintf("%s / on () group_left () (sum(%[1]s) > 0)", p.total(perStrategy, "strategy_effort_total"))
}

func top(values measure) measure {
	return func(p pick) string { return "sort_desc(topk(12, " + values(p) + "))" }
}

// ofLate is a quotient of rates. A run that is too new to have rates gets the quotient of its totals.
func (p pick) ofLate(quotient func(reading) string) string {
	return fmt.Sprintf("%s or on () (%s unless on () %s offset $__rate_interval)",
		quotient(p.over("rate", "$__rate_interval")), quotient(p.soFar), p.series("run_seconds_total"))
}

// perSecond divides by one of the run's own clocks, so that it does not matter when it was pushed or scraped.
func perSecond(labels, metric, clock string) func(reading) string {
	return func(read reading) string {
		return fmt.Sprintf("%s / on () group_left () (%s > 0)", read(labels, metric), read(perRun, clock))
	}
}

// allWakeups are those of all demons together.
func allWakeups(read reading) string {
	return "sum(" + perSecond(perDemon, "demon_wakeups_total", "run_seconds_total")(read) + ")"
}

// underWay leaves out a killed run, whose last figures a Pushgateway repeats: its clock stands still.
func underWay(p pick) string {
	return fmt.Sprintf("max by (run) (%s > 0 unless %s == %[2]s offset 15s)", p.series("runs_active"), p.series("run_seconds_total"))
}

// outcomes is 1 for each run, with the first of these outcomes that applies. A service's sum of many runs has no clpfd_run_info.
func outcomes(p pick) string {
	all := p.total(perRun, "runs_active")
	called := func(outcome, runs string) string {
		return fmt.Sprintf(`label_replace(%s, "outcome", %q, "", "")`, runs, outcome)
	}
	return fmt.Sprintf("group by (run, outcome) (%s or on (run) topk by (run) (1, %s > 0) or on (run) %s or on (run) %s)",
		called("service", all+" unless "+p.total(perRun, "run_info")), p.total("run, outcome", "runs_total"),
		called("running", underWay(p)), called("vanished", all))
}

// started is in milliseconds, with the labels that describe the run.
func started(p pick) string {
	names := fmt.Sprintf("topk by (run) (1, %s) or on (run) group by (run) (%s)", p.total("run, name, trace_id", "run_info"), p.total(perRun, "runs_active"))
	return fmt.Sprintf("1000 * %s * on (run) group_left (name, trace_id) (%s)", p.total("model, run", "run_start_time_seconds"), names)
}

func startedAndEnded(p pick) string {
	return fmt.Sprintf("%s * on (run) group_left (outcome) %s", started(p), outcomes(p))
}

// choices has the runs for a drop-down list, the latest first, as a label that choicePattern reads.
func choices(p pick) string {
	return fmt.Sprintf(`query_result(sort_desc(max by (choice) (label_join(%s, "choice", " ", "name", "run"))))`, started(p))
}

// choicePattern shows a run's name and id, and gives the queries its id.
const choicePattern = `/choice="(?<text>.* (?<value>\S+))"\}/`
