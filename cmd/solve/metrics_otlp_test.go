package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"go.opentelemetry.io/collector/pdata/pmetric"
	"go.opentelemetry.io/collector/pdata/pmetric/pmetricotlp"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// The tests in deploy take the metrics through the real Collector to the dashboards.

func TestMetricsByOTLPFollowTheVariablesAndWaitAsAsked(t *testing.T) {
	var requests atomic.Int64
	var latest atomic.Pointer[pmetric.ResourceMetrics]
	collector := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request := pmetricotlp.NewExportRequest()
		body, _ := io.ReadAll(r.Body)
		if err := request.UnmarshalProto(body); err != nil || r.URL.Path != "/base/v1/metrics" || r.Header.Get("Api-Key") != "for metrics" {
			t.Errorf("%s, with %v: %v", r.URL, r.Header, err)
		} else if requests.Add(1) == 1 {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		} else {
			latest.Store(new(request.Metrics().ResourceMetrics().At(0)))
		}
	}))
	defer collector.Close()
	for name, value := range map[string]string{
		"METRICS_EXPORTER": "otlp", "TRACES_EXPORTER": "none", "SERVICE_NAME": "planner", "EXPORTER_OTLP_ENDPOINT": collector.URL + "/base",
		"EXPORTER_OTLP_HEADERS": "api-key=for%20all", "EXPORTER_OTLP_METRICS_HEADERS": "api-key=for%20metrics",
	} {
		t.Setenv("OTEL_"+name, value)
	}
	stdout, stderr := solve(t, queens("count(6)", "-s")...)
	sent := latest.Load()
	if sent == nil || stderr != "" {
		t.Fatalf("nothing was taken, or the command complained\n%s", stderr)
	}
	nodes := -1.0
	for _, metric := range sent.ScopeMetrics().At(0).Metrics().All() {
		if metric.Name() == "clpfd_search_nodes_total" && metric.Sum().IsMonotonic() {
			nodes = metric.Sum().DataPoints().At(0).DoubleValue()
		}
	}
	if resource := sent.Resource().Attributes().AsRaw(); resource["service.name"] != "planner" || !strings.Contains(stdout, fmt.Sprintf(" nodes=%v\n", nodes)) {
		t.Errorf("%v sent %v nodes\n%s", resource, nodes, stdout)
	}
}

func TestALossOfMetricsByOTLPIsToldButLeavesTheStatusAlone(t *testing.T) {
	silent := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { <-t.Context().Done() }))
	t.Cleanup(silent.Close)
	t.Setenv("OTEL_TRACES_EXPORTER", "none")
	nothing, jaeger := "127.0.0.1:"+testenv.FreePorts(t, 1)[0], testenv.StartJaeger(t)
	for _, c := range []struct{ endpoint, timeout, want string }{
		{nothing, "", "refused"}, {jaeger.OTLP, "", "Unimplemented"}, {silent.URL + "/v1/metrics", "200", "no answer within 200ms"},
	} {
		t.Setenv("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", c.endpoint)
		t.Setenv("OTEL_EXPORTER_OTLP_METRICS_TIMEOUT", c.timeout)
		status, stdout, stderr := solveWithStatus(queens("count(6)")...)
		if status != statusAnswered || stdout != "4\n" || strings.Count(stderr, "the metrics were not sent") != 1 || !strings.Contains(stderr, c.want) {
			t.Errorf("%s: status %d\n%s%s", c.want, status, stdout, stderr)
		}
	}
	if status, _, stderr := solveWithStatus(queens("count(6)", "--metrics-push", nothing)...); status != statusTelemetryLost || strings.Count(stderr, "the metrics were not") != 2 {
		t.Errorf("with a flag's loss too, the status is %d\n%s", status, stderr)
	}
}
