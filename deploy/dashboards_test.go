package deploy_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	client "github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/prometheus/common/model"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
	"github.com/demonscope/demonscope/internal/testsupport/testmodels"
	"github.com/demonscope/demonscope/telemetry"
)

// A stack is all that stands between a run and the dashboards.
type stack struct {
	prometheus
	solve               solver
	pushgateway, served string
	collector           testenv.Collector
}

func startStack(t *testing.T) *stack {
	s := &stack{solve: buildSolve(t), served: unusedAddress(t)}
	s.pushgateway = testenv.StartPushgateway(t, loadProject(t).Services["pushgateway"].Command[1:]...)
	s.collector = testenv.StartCollector(t, unusedAddress(t), unusedAddress(t))
	s.prometheus = prometheus(testenv.StartPrometheus(t, s.pushgateway, s.served, s.collector))
	return s
}

type endedRun struct {
	id, name, outcome, traceID string
	written                    string // Its metrics.
	figures
}

// run returns once Prometheus has the totals.
func (s *stack) run(t *testing.T, name, outcome string, environment []string, arguments ...string) endedRun {
	t.Helper()
	file := filepath.Join(t.TempDir(), "run.prom")
	printed := finish(t, s.solve.command(t, environment, append(arguments, "-s", "--run-name", name, "--metrics-file", file, "--otlp-file", file+".json", "--spans", "200")...))
	r := endedRun{name: name, outcome: outcome, traceID: find(t, traceIDPattern, printed), written: read(t, file)}
	r.figures = figuresIn(t, r.written)
	r.checkAgainstStatistics(t, printed)
	r.id = string(s.await(t, `last_over_time(clpfd_run_info{trace_id="`+r.traceID+`"}[15m])`)[0].Metric["run"])
	s.await(t, fmt.Sprintf(`last_over_time(clpfd_runs_active{run=%q}[15m]) == 0 and last_over_time(clpfd_spans_exported_total[15m]) == %v`, r.id, r.figures["spans_exported_total"].sum()))
	return r
}

func (s *stack) push(t *testing.T, id, text string) {
	request := must(http.NewRequest(http.MethodPut, "http://"+s.pushgateway+"/metrics/job/demonscope/model/m/run/"+id, strings.NewReader(text)))(t)
	response, err := http.DefaultClient.Do(request)
	if err != nil || response.Body.Close() != nil {
		t.Fatal(err)
	}
}

// latest returns the rows of one run. Those of a graph are the last points of its lines.
func (s *stack) latest(t *testing.T, q panelQuery, a, b, id string) rows {
	t.Helper()
	var samples model.Vector
	if !q.Range {
		samples = s.now(t, filled(q.Expr, a, b))
	} else {
		for _, line := range s.overTime(t, filled(q.Expr, a, b)) {
			samples = append(samples, &model.Sample{Metric: line.Metric, Value: line.Values[len(line.Values)-1].Value})
		}
	}
	got := rows{}
	for _, sample := range samples {
		if q.side == "" && string(sample.Metric["run"]) != id {
			continue
		}
		delete(sample.Metric, "outcome") // A table of runs has it as a column.
		if _, twice := got[rowOf(sample.Metric)]; twice {
			t.Errorf("%s has %v twice", q.title, sample.Metric)
		}
		got[rowOf(sample.Metric)] = float64(sample.Value)
	}
	return got
}

func (q panelQuery) isRate() bool { return strings.Contains(q.Expr, "rate(") }

// checkPanels holds the wanted queries against the figures of A and B, and returns the titles of those that had values.
func (s *stack) checkPanels(t *testing.T, a, b endedRun, wanted func(panelQuery) bool) (seen []string) {
	t.Helper()
	for _, q := range dashboardQueries(t) {
		for side, r := range map[string]endedRun{"A": a, "B": b} {
			want, known := r.shown()[q.title]
			if !known || !wanted(q) || q.side != "" && q.side != side {
				continue
			}
			got := s.latest(t, q, a.id, b.id, r.id)
			if !got.equals(want) {
				t.Errorf("%s of %q as %s shows\n%v, not\n%v", q.title, r.name, side, got, want)
			}
			if got.sum() > 0 || q.title == "Spans lost" && len(got) > 0 {
				seen = append(seen, q.title+q.side)
			}
			var exemplars json.RawMessage
			if q.Exemplar && r.traceID != "" {
				s.call(t, "query_exemplars", filled(q.Expr, a.id, b.id), &exemplars)
				if !bytes.Contains(exemplars, []byte(r.traceID)) {
					t.Errorf("%s of %q does not lead to the trace: %.200s", q.title, r.name, exemplars)
				}
			}
		}
	}
	return seen
}

// listed returns the name, outcome and trace of each run in the table of runs, by its id.
func (s *stack) listed(t *testing.T) map[string][3]string {
	described := map[string][3]string{}
	for _, row := range s.now(t, filled(queryTitled(t, "Runs: Started").Expr, "", "")) {
		labels := row.Metric
		described[string(labels["run"])] = [3]string{string(labels["name"]), string(labels["outcome"]), string(labels["trace_id"])}
	}
	return described
}

func (s *stack) checkTheLists(t *testing.T, runs []endedRun) {
	t.Helper()
	described, outcomes, latestFirst := map[string][3]string{}, rows{}, []choice{}
	for _, r := range slices.Backward(runs) {
		described[r.id], latestFirst = [3]string{r.name, r.outcome, r.traceID}, append(latestFirst, choice{r.name + " " + r.id, r.id})
		for row, count := range r.figures["runs_total"] {
			outcomes[row] += count
		}
	}
	if got := s.listed(t); !maps.Equal(got, described) {
		t.Errorf("the runs are listed as\n%q, not\n%q", got, described)
	}
	got := rows{}
	for _, sample := range s.now(t, filled(queryTitled(t, "Runs by outcome").Expr, "", "")) {
		got[rowOf(sample.Metric)] = float64(sample.Value)
	}
	if !got.equals(outcomes) {
		t.Errorf("the outcomes are %v, not %v", got, outcomes)
	}
	for _, file := range loadDashboards(t) {
		a, b := s.choices(t, file, "run", ""), s.choices(t, file, "against", latestFirst[0].value)
		if !slices.Equal(a, latestFirst) || !slices.Equal(b, latestFirst[1:]) {
			t.Errorf("A may be %q\nand B %q", a, b)
		}
	}
}

// checkNoSharePassesTheWhole looks at every point of a graph.
func (s *stack) checkNoSharePassesTheWhole(t *testing.T, a, b string) {
	t.Helper()
	for _, q := range dashboardQueries(t) {
		if !q.isShare || strings.Contains(q.title, "Gap") { // A gap is no part of a whole.
			continue
		}
		overlaps := strings.Contains(q.title, "Idle") || strings.Contains(q.title, "conflicts")
		sums := map[model.Time]model.SampleValue{}
		for _, line := range s.overTime(t, filled(q.Expr, a, b)) {
			for _, point := range line.Values {
				sums[point.Timestamp] += point.Value
				if !(point.Value >= 0 && point.Value <= 1) || !overlaps && sums[point.Timestamp] > 1+1e-9 {
					t.Fatalf("%s has %v for %v, of %v in all", q.title, point.Value, line.Metric, sums[point.Timestamp])
				}
			}
		}
	}
}

// checkRates needs runs whose course is known: one that is seen only at its end, and one that goes on at a steady pace.
func (s *stack) checkRates(t *testing.T, like endedRun) (seen []string) {
	brief, steady := endedRun{id: "brief", name: "brief", figures: like.figures}, endedRun{id: "steady", name: "steady", figures: like.figures}
	s.push(t, brief.id, like.written)
	samples := samplesIn(t, like.written)
	for step := 0.0; len(s.now(t, `count_over_time(clpfd_run_seconds_total{run="steady"}[15m]) > 6`)) == 0; step++ {
		text, typed := "", map[string]bool{}
		for i, sample := range samples {
			name := string(sample.Metric[model.MetricNameLabel])
			if !strings.HasSuffix(name, "_total") {
				continue
			} else if !typed[name] {
				text, typed[name] = text+"# TYPE "+name+" counter\n", true
			}
			// Each starts from somewhere else, so that its average is not its pace.
			text += fmt.Sprintf("%s %v\n", sample.Metric, float64(sample.Value)*(float64(1000*(i+1))+step))
		}
		s.push(t, steady.id, text)
		time.Sleep(100 * time.Millisecond)
	}
	return slices.Concat(s.checkPanels(t, brief, steady, panelQuery.isRate), s.checkPanels(t, steady, brief, panelQuery.isRate))
}

func TestEveryPanelShowsEachOfTwoRunsItsOwnFigures(t *testing.T) {
	s := startStack(t)
	ruler := func(goal string, more ...string) []string { return append(more, "demo/ruler.pl", "-g", goal) }
	push, serve := []string{"--metrics-push", s.pushgateway}, []string{"--metrics-addr", s.served, "--metrics-wait", "60000"}
	byOTLP := func(endpoint string) []string {
		return []string{"OTEL_METRICS_EXPORTER=otlp", "OTEL_EXPORTER_OTLP_ENDPOINT=http://" + endpoint}
	}
	runs := []endedRun{
		s.run(t, "same", "solved", nil, ruler("shortest(all_different, 8)", push...)...),
		s.run(t, "same", "solved", nil, ruler("shortest(all_distinct, 7)", push...)...),
		s.run(t, `served "first"} x`, "stopped", nil, append(ruler("shortest(all_distinct, 14)", serve...), "-t", "2500")...),
		s.run(t, "served second", "unsatisfiable", nil, ruler("[X, Y] ins 1..3, X #< Y, Y #< X", serve...)...),
		s.run(t, "by gRPC", "solved", byOTLP(s.collector.OTLP), ruler("shortest(all_different, 7)")...),
		s.run(t, "every way, and JSON", "solved", append(byOTLP(s.collector.OTLPOverHTTP), "OTEL_EXPORTER_OTLP_PROTOCOL=http/json"),
			ruler("shortest(all_distinct, 8)", slices.Concat(push, serve)...)...),
		s.run(t, "learning", "solved", nil, append(push, testmodels.RulerFile(t, 9), "--learn")...),
		s.run(t, "free", "solved", byOTLP(s.collector.OTLP), testmodels.RulerFile(t, 8), "--learn", "-f"),
	}
	s.checkTheLists(t, runs)
	seen := []string{"Runs by outcome", "Runs under way"} // The latter has a test of its own.
	for i, a := range runs {
		b := runs[i^1]
		seen = append(seen, s.checkPanels(t, a, b, func(q panelQuery) bool { return !q.isRate() })...)
		s.checkNoSharePassesTheWhole(t, a.id, b.id)
	}
	seen = append(seen, s.checkRates(t, runs[0])...)
	for _, q := range dashboardQueries(t) {
		if !slices.Contains(seen, q.title+q.side) {
			t.Errorf("no value of %s %s has been checked", q.title, q.side)
		}
	}

	// The alert's own condition, but with no time to wait: it must not hold of a run that has ended.
	stalled := find(t, `(?s)SearchStalled\s+expr: \|(.*?)for:`, read(t, "prometheus/rules.yml"))
	if found := s.now(t, strings.Replace(stalled, "> 300", "> 0", 1)); len(found) > 0 {
		t.Errorf("finished runs look stalled: %v", found)
	}
}

func TestAKilledRunIsNotUnderWay(t *testing.T) {
	s := startStack(t)
	var processes []*os.Process
	for name, outlet := range map[string][]string{"pushed": {"--metrics-push", s.pushgateway}, "served": {"--metrics-addr", s.served}, "sent": nil, "spared": {"--metrics-push", s.pushgateway}} {
		var environment []string
		if outlet == nil {
			environment = []string{"OTEL_EXPORTER_OTLP_METRICS_ENDPOINT=" + s.collector.OTLP}
		}
		// A short search, and then a wait that costs a busy machine nothing.
		command := s.solve.command(t, environment, append(outlet, "demo/ruler.pl", "-g", "shortest(all_different, 4), sleep(600)", "--run-name", name)...)
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = command.Wait() })
		if name != "spared" {
			processes = append(processes, command.Process)
		}
	}
	awaitOutcomes := func(underWay float64, want map[string]string) {
		testenv.Eventually(t, func() error {
			got := map[string]string{}
			for _, described := range s.listed(t) {
				got[described[0]] = described[1]
			}
			count := s.now(t, filled(queryTitled(t, "Runs under way").Expr, "", ""))
			if !maps.Equal(got, want) || float64(count[0].Value) != underWay {
				return fmt.Errorf("%v are under way, of %v", count, got)
			}
			return nil
		})
	}
	awaitOutcomes(4, map[string]string{"pushed": "running", "served": "running", "sent": "running", "spared": "running"})
	for _, process := range processes {
		if err := process.Kill(); err != nil {
			t.Fatal(err)
		}
	}
	awaitOutcomes(1, map[string]string{"pushed": "vanished", "served": "vanished", "sent": "vanished", "spared": "running"})
}

func TestAServiceIsOneRowOfTheRuns(t *testing.T) {
	registry := client.NewRegistry()
	metrics := must(telemetry.NewMetrics(registry))(t)
	for _, outcome := range []error{nil, os.ErrInvalid} {
		telemetry.Start(t.Context(), telemetry.Options{Metrics: metrics}).End(outcome)
	}
	service, nothing := httptest.NewServer(promhttp.HandlerFor(registry, promhttp.HandlerOpts{})), unusedAddress(t)
	defer service.Close()
	s := &stack{prometheus: prometheus(testenv.StartPrometheus(t, nothing, service.Listener.Addr().String(), testenv.Collector{Metrics: nothing, OwnMetrics: nothing}))}
	s.await(t, "clpfd_runs_active")
	if got := s.listed(t); len(got) != 1 || got["served"] != [3]string{"", "service", ""} {
		t.Errorf("the runs are %q", got)
	}
	if got := s.choices(t, loadDashboards(t)[0], "run", ""); len(got) != 1 || got[0].value != "served" {
		t.Errorf("A may be %q", got)
	}
}
