package viewer

import (
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

func TestAHistoryIsBoundedAndLosesNoCount(t *testing.T) {
	const lines, snapshots, busyLine = 100, 3000, 7
	s, want := New(nil, Options{}), effort{}
	for snapshot := int64(1); snapshot <= snapshots; snapshot++ {
		stats := fd.Stats{Nodes: 3 * snapshot, Optimized: snapshot > snapshots/2, Objective: -snapshot}
		want = effort{}
		for line := range min(lines, int(snapshot)) { // The model grows as it runs.
			wakeups := snapshot
			if line == busyLine {
				wakeups *= 1000
			}
			stats.Counts = append(stats.Counts, fd.Counts{
				Origin: blocks.Origin{File: "model", Line: line}, Demon: "sum", Wakeups: wakeups, Idle: snapshot, Methods: []fd.MethodCounts{{Prunings: 2 * wakeups}},
			})
			want = effort{want.wakeups + wakeups, want.idle + snapshot, want.prunings + 2*wakeups}
		}
		s.noteStats(stats, time.Duration(snapshot)*time.Second, snapshot == snapshots)
		if periods := s.history.periods; len(periods) > maxPeriods || len(periods[len(periods)-1].breakdowns[wakeupsByLine]) > keptParts {
			t.Fatalf("after %d snapshots there are %d periods, and the last is %v", snapshot, len(periods), periods[len(periods)-1])
		}
	}

	shown := s.dashboard()
	busiest, got, nodes, ofBusiest, start := shown.Wakeups.Line[0], effort{}, int64(0), int64(0), 0.0
	for i, p := range shown.Periods {
		got, nodes, ofBusiest = effort{got.wakeups + p.Wakeups, got.idle + p.Idle, got.prunings + p.Prunings}, nodes+p.Nodes, ofBusiest+busiest.Counts[i]
		if length := p.End - start; float64(p.Nodes) != 3*length || length > 4*snapshots/maxPeriods {
			t.Errorf("the period from %v to %v s has %d nodes", start, p.End, p.Nodes)
		}
		if (p.Objective != nil) != (p.End > snapshots/2) || p.Objective != nil && float64(*p.Objective) != -p.End {
			t.Errorf("the objective at %v s is %v", p.End, p.Objective)
		}
		start = p.End
	}
	if got != want || nodes != 3*snapshots {
		t.Errorf("the periods add up to %+v and %d nodes, want %+v", got, nodes, want)
	}
	if len(shown.Wakeups.Line) != shownParts || busiest.Line != busyLine || busiest.Total != 1000*snapshots || ofBusiest != busiest.Total {
		t.Errorf("of %d lines, the busiest is %+v", len(shown.Wakeups.Line), busiest)
	}
}

func TestTheDashboardAgreesWithTheCost(t *testing.T) {
	for name, model := range models() {
		s := ran(t, New(model, Options{MaxNodes: DefaultMaxNodes}))
		shown, cost := must[wireDashboard](t, s, "dashboard"), must[wireProfile](t, s, "cost").Total
		var nodes, wakeups, idle, prunings int64
		for _, p := range shown.Periods {
			nodes, wakeups, idle, prunings = nodes+p.Nodes, wakeups+p.Wakeups, idle+p.Idle, prunings+p.Prunings
		}
		if nodes != int64(s.tree.size()-1) || wakeups != cost.Wakeups || idle != cost.Idle || prunings != cost.Prunings || prunings == 0 {
			t.Errorf("%s: the dashboard has %+v, and the cost %+v", name, shown.Periods, cost)
		}
	}
}
