package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestTheStandardVariablesAloneExport(t *testing.T) {
	for _, protocol := range []string{"grpc", "http/protobuf", "http/json"} {
		for _, secure := range []bool{false, true} {
			t.Run(fmt.Sprint(protocol, " TLS ", secure), func(t *testing.T) {
				var collector testCollector
				endpoint, wantPath := collector.start(t, protocol, secure), ""
				if protocol != "grpc" {
					endpoint, wantPath = endpoint+"/base", "/base/v1/traces"
				}
				t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint)
				t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", protocol)
				t.Setenv("OTEL_EXPORTER_OTLP_HEADERS", "api-key=open%20sesame")
				t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "60000")
				t.Setenv("OTEL_SERVICE_NAME", "planner")
				_, stderr := solve(t, examples+"trace_me.pl")
				collector.spans.requireWellFormed(t)
				if collector.key != "open sesame" || collector.service != "planner" || collector.path != wantPath {
					t.Errorf("the key is %q, the service %q and the path %q\n%s", collector.key, collector.service, collector.path, stderr)
				}
			})
		}
	}
}

func TestAnUntrustedCertificateIsALoss(t *testing.T) {
	var collector testCollector
	endpoint := collector.start(t, "grpc", true)
	t.Setenv("OTEL_EXPORTER_OTLP_CERTIFICATE", "")
	if status, _, stderr := solveWithStatus(examples+"trace_me.pl", "--otlp", endpoint); status != statusTelemetryLost || !strings.Contains(stderr, "certificate") {
		t.Errorf("status %d\n%s", status, stderr)
	}
}

func TestVariablesCanTurnSpansOff(t *testing.T) {
	for name, value := range map[string]string{
		"OTEL_SDK_DISABLED": "TRUE", "OTEL_TRACES_EXPORTER": "none", "OTEL_TRACES_SAMPLER": "always_off",
		"TRACEPARENT": "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-00",
	} {
		t.Run(name, func(t *testing.T) {
			var collector testCollector
			t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", collector.start(t, "grpc", false))
			t.Setenv(name, value)
			if stdout, _ := solve(t, examples+"trace_me.pl"); stdout != "true\n" || collector.requests > 0 {
				t.Errorf("%d requests were sent", collector.requests)
			}
		})
	}
}

func TestALossThatNoFlagAskedForIsOnlyReported(t *testing.T) {
	t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:"+testenv.FreePorts(t, 1)[0])
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "100")
	if _, stderr := solve(t, examples+"trace_me.pl"); !strings.Contains(stderr, "were not delivered") {
		t.Errorf("standard error has %q", stderr)
	}
}

func TestTraceparentMakesTheRunAChild(t *testing.T) {
	const traceID, spanID = "0af7651916cd43dd8448eb211c80319c", "b7ad6b7169203331"
	t.Setenv("TRACEPARENT", "00-"+traceID+"-"+spanID+"-01")
	spans, stderr := exported(t, examples+"trace_me.pl")
	spans.requireWellFormed(t)
	if root := spans.named("solve")[0]; root.TraceID().String() != traceID || root.ParentSpanID().String() != spanID || !strings.Contains(stderr, traceID) {
		t.Errorf("the root is in %s, below %s", root.TraceID(), root.ParentSpanID())
	}
}
