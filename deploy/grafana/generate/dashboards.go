package main

const (
	overviewID  = "demonscope-overview"
	filteringID = "demonscope-filtering"
	traceViewID = "demonscope-trace"

	demonLegend    = "{{constraint}}: {{demon}}"
	lineLegend     = "{{file}}:{{line}}"
	strategyLegend = "{{strategy}}, worker {{worker}}"

	timeShareNote = "A share is of the run's sampled time in demons, postings and search."
)

func overview() *board {
	nodes, searchTime := totalOf(perRun, "search_nodes_total"), totalOf(perRun, "search_wall_seconds_total")
	b := comparingBoard(overviewID, "Demonscope: a run's overview").
		WithPanel(runTable(overviewID, "Runs", "Click a run's id to make it run A or B. Search time leaves out compiling and posting. A run that vanished stopped reporting before its end.", listed,
			column{"Objective", "none", latestOf("search_objective")},
			column{"Gap", "percentunit", latestOf("search_objective_gap_ratio")},
			column{"Search time", "s", searchTime},
			column{"Run time", "s", totalOf(perRun, "run_seconds_total")},
			column{"Nodes", "short", nodes},
			column{"Nodes a second", "short", ratioOf(nodes, searchTime)},
			column{"Solutions", "short", totalOf(perRun, "search_solutions_total")},
		)).
		WithPanel(figure("Runs under way", "none").WithTarget(instant("sum(" + underWay(listed) + ") or vector(0)"))).
		WithPanel(bars("Runs by outcome", "", "none", "sum by (outcome) ("+listed.total("run, outcome", "runs_total")+")", "{{outcome}}").Span(9).Height(figureHeight)).
		WithPanel(figures("Run time", "s", totalOf(perRun, "run_seconds_total"))).
		WithPanel(figures("Spans exported", "short", totalOf(perRun, "spans_exported_total"))).
		WithPanel(figures("Spans left out", "short", totalOf(perRun, "spans_omitted_total"))).
		WithPanel(figures("Spans lost", "short", totalOf(perRun, "spans_lost_total"))).
		WithPanel(figures("Search time", "s", searchTime)).
		WithPanel(figures("Objective", "none", latestOf("search_objective"))).
		WithPanel(figures("Nodes", "short", nodes)).
		WithPanel(figures("Failures", "short", sumOf(perDemon, "failures_total"))).
		WithPanel(figures("Solutions", "short", totalOf(perRun, "search_solutions_total"))).
		WithPanel(figures("Wake-ups", "short", sumOf(perDemon, "demon_wakeups_total"))).
		WithPanel(figures("Prunings", "short", sumOf(perMethod, "prunings_total"))).
		WithPanel(figures("Peak depth", "none", totalOf(perRun, "search_peak_depth")))
	withLearningFigures(b)
	withShares(b, "Costliest lines", timeShareNote, lineShare, lineLegend)
	withShares(b, "Lines behind the conflicts", "The share of conflicts whose analysis went through a line. One conflict may count for several lines. Only a run that learns has any.",
		conflictShare, lineLegend)
	b.
		WithPanel(graphOfBoth("Nodes so far", "Each diamond leads to the run's trace.", "short", withExemplars,
			func(p pick) string { return p.soFar(perRun, "search_nodes_total") })).
		WithPanel(graphOfBoth("Objective so far", "Its value in the best solution so far. Only a run that optimises has one.", "none", withoutExemplars,
			func(p pick) string { return p.soFar(perRun, "search_objective") })).
		WithPanel(graphOfBoth("Bound so far", "No solution can beat it.", "none", withoutExemplars,
			func(p pick) string { return p.soFar(perRun, "search_objective_bound") })).
		WithPanel(graphOfBoth("Gap so far", "The distance from the objective to the bound, as a share of the objective. At 0 the solution is optimal.", "percentunit", withoutExemplars,
			func(p pick) string { return p.soFar(perRun, "search_objective_gap_ratio") })).
		WithPanel(graphOfBoth("Nodes a second", "Of search time. A run that ends between two scrapes shows its average.", "short", withoutExemplars,
			func(p pick) string {
				return p.ofLate(perSecond(perRun, "search_nodes_total", "search_wall_seconds_total"))
			})).
		WithPanel(graphOfBoth("Wake-ups a second", "Wake-ups without nodes are one long fixpoint.", "short", withExemplars,
			func(p pick) string { return p.ofLate(allWakeups) }))
	withStrategies(b)
	for _, s := range sides() {
		b.WithPanel(distribution(s.title("Fixpoint length"), "Nodes and postings by the wake-ups that they set off, up to each bound.", s.total("le", "fixpoint_wakeups_bucket")))
	}
	for _, s := range sides() {
		b.WithPanel(distribution(s.title("Depth"), "Nodes by their depth, up to each bound.", s.total("le", "search_depth_bucket")))
	}
	for _, s := range sides() {
		b.WithPanel(distribution(s.title("Nogood size"), "Nogoods by their number of facts, up to each bound. Short ones prune more.", s.total("le", "nogood_facts_bucket")))
	}
	return b
}

func withStrategies(b *board) {
	b.WithPanel(sideBySide("Strategies", "A free search takes turns between strategies, and each thread is a worker. A plain search has none.", perStrategy,
		column{"Solutions", "short", totalOf(perStrategy, "strategy_solutions_total")},
		column{"Bounds", "short", totalOf(perStrategy, "strategy_bounds_total")},
		column{"Work", "percentunit", strategyShare},
		column{"Turns", "short", totalOf(perStrategy, "strategy_runs_total")},
		column{"Nodes", "short", totalOf(perStrategy, "strategy_nodes_total")},
		column{"Failures", "short", totalOf(perStrategy, "strategy_failures_total")},
	))
	for _, s := range sides() {
		b.WithPanel(graph(s.title("Who found each solution"), "A strategy's line moves when it finds a better solution.", "none").
			WithTarget(overTime(s.soFar(perStrategy, "strategy_objective"), strategyLegend)))
	}
	for _, s := range sides() {
		b.WithPanel(graph(s.title("Who proved each bound"), "A strategy's line moves when it proves a better bound.", "none").
			WithTarget(overTime(s.soFar(perStrategy, "strategy_objective_bound"), strategyLegend)))
	}
}

// withLearningFigures adds one row.
func withLearningFigures(b *board) {
	conflicts, nogoods := totalOf(perRun, "search_conflicts_total"), totalOf(perRun, "nogood_facts_count")
	b.
		WithPanel(figures("Bound", "none", latestOf("search_objective_bound"))).
		WithPanel(figures("Gap", "percentunit", latestOf("search_objective_gap_ratio"))).
		WithPanel(figures("Restarts", "short", totalOf(perRun, "search_restarts_total"))).
		WithPanel(figures("Conflicts", "short", conflicts)).
		WithPanel(figures("Conflicts a second", "short", ratioOf(conflicts, totalOf(perRun, "search_wall_seconds_total")))).
		WithPanel(figures("Nogoods learnt", "short", nogoods)).
		WithPanel(figures("Facts a nogood", "short", ratioOf(totalOf(perRun, "nogood_facts_sum"), nogoods))).
		WithPanel(figures("Nogoods forgotten", "short", totalOf(perRun, "nogoods_forgotten_total")))
}

func filtering() *board {
	nodes, searchTime := totalOf(perRun, "search_nodes_total"), totalOf(perRun, "search_wall_seconds_total")
	lineWakeups, demonWakeups := totalOf(perLine, "line_wakeups_total"), totalOf(perDemon, "demon_wakeups_total")
	demonTime := totalOf(perDemon, "filtering_seconds_total")
	b := comparingBoard(filteringID, "Demonscope: filtering algorithms compared").
		WithPanel(runTable(filteringID, "Run against run", "Stronger filtering pays off if it saves more in nodes than it costs in each.", `run=~"$run|$against"`,
			column{"Objective", "none", latestOf("search_objective")},
			column{"Search time", "s", searchTime},
			column{"In filtering", "s", sumOf(perDemon, "filtering_seconds_total")},
			column{"In branching", "s", totalOf(perRun, "search_seconds_total")},
			column{"Nodes", "short", nodes},
			column{"Time a node", "s", ratioOf(searchTime, nodes)},
			column{"Wake-ups a node", "short", ratioOf(sumOf(perDemon, "demon_wakeups_total"), nodes)},
		).Height(figureHeight + 1)).
		WithPanel(sideBySide("Source lines", "The costliest lines. The rest count as other once the run has ended. "+timeShareNote, perLine,
			column{"Time", "s", totalOf(perLine, "line_seconds_total")},
			column{"Share", "percentunit", lineShare},
			column{"Wake-ups", "short", lineWakeups},
			column{"Idle", "percentunit", ratioOf(totalOf(perLine, "line_idle_wakeups_total"), lineWakeups)},
			column{"Prunings", "short", totalOf(perLine, "line_prunings_total")},
			column{"Failures", "short", totalOf(perLine, "line_failures_total")},
		)).
		WithPanel(sideBySide("Demons", "Counts are exact, and time is sampled. Idle wake-ups pruned nothing: a costly demon near 100% wakes on too much.", perDemon,
			column{"Time", "s", demonTime},
			column{"Wake-ups", "short", demonWakeups},
			column{"Time a wake-up", "s", ratioOf(demonTime, demonWakeups)},
			column{"Idle", "percentunit", ratioOf(totalOf(perDemon, "demon_idle_wakeups_total"), demonWakeups)},
			column{"Failures", "short", totalOf(perDemon, "failures_total")},
			column{"Entailments", "short", totalOf(perDemon, "demon_entailments_total")},
		)).
		WithPanel(sideBySide("Methods", "Only the time that a method can be charged with.", perMethod,
			column{"Time", "s", totalOf(perMethod, "method_seconds_total")},
			column{"Prunings", "short", totalOf(perMethod, "prunings_total")},
		))
	withShares(b, "Costliest demons", timeShareNote, demonShareOfTotal, demonLegend)
	for _, s := range sides() {
		b.WithPanel(graph(s.title("Share of the time"), "How the cost moves among the demons as the search goes on. "+timeShareNote, "percentunit").
			Min(0).Max(1).WithTarget(overTime(s.ofLate(demonShare), demonLegend)))
	}
	for _, s := range sides() {
		b.WithPanel(graph(s.title("Wake-ups a second by demon"), "Each diamond leads to the run's trace.", "short").
			WithTarget(overTime(s.ofLate(perSecond(perDemon, "demon_wakeups_total", "run_seconds_total")), demonLegend).Exemplar(true)))
	}
	return b
}

// withShares adds bars for each run, on one scale.
func withShares(b *board, title, description string, share measure, legend string) {
	for _, s := range sides() {
		b.WithPanel(bars(s.title(title), description, "percentunit", top(share)(s.pick), legend).Max(1))
	}
}

// traceView stands in for Explore, which a Viewer may not open.
func traceView() *board {
	return newBoard(traceViewID, "Demonscope: a trace in Tempo").WithVariable(textBox("trace_id")).WithPanel(traceInTempo("${trace_id}"))
}
