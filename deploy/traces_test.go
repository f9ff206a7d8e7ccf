package deploy_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// awaitSpans waits until a back end has each span of a trace, once.
func awaitSpans(t *testing.T, backend testenv.Jaeger, traceID, count string) {
	t.Helper()
	testenv.Eventually(t, func() error {
		trace, err := testenv.TryGet(backend.Query + "/api/v3/traces/" + traceID)
		if got := bytes.Count(trace, []byte(`"startTimeUnixNano"`)); err == nil && strconv.Itoa(got) != count {
			err = fmt.Errorf("the trace %s has %d of its %s spans", traceID, got, count)
		}
		return err
	})
}

func traceOneRun(t *testing.T, solve solver, endpoint, goal string) (traceID, count string) {
	t.Helper()
	printed := finish(t, solve.command(t, nil, "demo/ruler.pl", "-g", goal, "--otlp", endpoint))
	return find(t, traceIDPattern, printed), find(t, `has (\d+) spans`, printed)
}

func TestJaegerKeepsOurTracesHoweverOftenItIsAsked(t *testing.T) {
	jaeger, solve := testenv.StartJaeger(t), buildSolve(t)
	traceID, count := traceOneRun(t, solve, jaeger.OTLP, "shortest(all_different, 3)")
	room := must(strconv.Atoi(find(t, `max_traces: (\d+)`, read(t, "jaeger/config.yaml"))))(t)
	for range room + 10 {
		testenv.Get(t, jaeger.Query+"/api/v3/services")
	}
	if services := testenv.Get(t, jaeger.Query+"/api/v3/services"); !bytes.Contains(services, []byte(`["demonscope"]`)) {
		t.Fatalf("Jaeger has the traces of %s", services)
	}
	awaitSpans(t, jaeger, traceID, count)
}

// A Jaeger stands in for Tempo.
func TestOneBackEndThatIsDownDoesNotStopTheOther(t *testing.T) {
	solve, up, down := buildSolve(t), testenv.StartJaeger(t), unusedAddress(t)
	for exporter, backends := range map[string][2]string{"otlp/tempo": {up.OTLP, down}, "otlp/jaeger": {down, up.OTLP}} {
		collector := testenv.StartCollector(t, backends[0], backends[1])
		server := prometheus(testenv.StartPrometheus(t, down, down, collector))
		traceID, count := traceOneRun(t, solve, collector.OTLP, "shortest(all_different, 8)")
		awaitSpans(t, up, traceID, count)
		alerts := server.await(t, `ALERTS{alertname="CollectorDropsSpans"}`)
		if len(alerts) != 1 || string(alerts[0].Metric["exporter"]) != exporter {
			t.Errorf("%s is down, and the alerts are %v", exporter, alerts)
		}
	}
}

// A second Jaeger stands in for Tempo.
func TestTheDemonstrationReachesBothBackendsThroughTheCollector(t *testing.T) {
	jaeger, tempo, pushgateway := testenv.StartJaeger(t), testenv.StartJaeger(t), testenv.StartPushgateway(t)
	addresses := strings.NewReplacer("collector:4317", testenv.StartCollector(t, jaeger.OTLP, tempo.OTLP).OTLP, "pushgateway:9091", pushgateway)
	arguments := []string{"deploy/demo/run"}
	for _, argument := range loadProject(t).Services["demo"].Command {
		if argument = addresses.Replace(argument); regexp.MustCompile(`:(4317|9091)$`).MatchString(argument) {
			t.Fatalf("%s is not one of the test's servers", argument)
		}
		arguments = append(arguments, argument)
	}
	demo := exec.Command("sh", arguments...)
	demo.Dir = ".."
	demo.Env = append(os.Environ(), "DEMO_MILLISECONDS=100", "OTEL_EXPORTER_OTLP_TIMEOUT=60000",
		"PATH="+filepath.Dir(string(buildSolve(t)))+string(os.PathListSeparator)+os.Getenv("PATH"))
	printed := finish(t, demo)
	traces := regexp.MustCompile(`trace ([0-9a-f]{32}) has (\d+) spans`).FindAllStringSubmatch(printed, -1)
	if len(traces) != 4 {
		t.Fatal(printed)
	}
	pushed := string(testenv.Get(t, "http://"+pushgateway+"/metrics"))
	if !strings.Contains(pushed, `name="12 marks, all_distinct"`) {
		t.Error("the runs are not named")
	}
	for _, trace := range traces {
		awaitSpans(t, jaeger, trace[1], trace[2])
		awaitSpans(t, tempo, trace[1], trace[2])
		if !strings.Contains(pushed, trace[1]) || !strings.Contains(printed, "http://localhost:16686/trace/"+trace[1]) {
			t.Errorf("the run with the trace %s has no metrics or no link", trace[1])
		}
	}
}
