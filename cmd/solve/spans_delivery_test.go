package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func solveWithStatus(args ...string) (status int, stdout, stderr string) {
	var out, messages bytes.Buffer
	status = execute(args, strings.NewReader(""), &out, &messages)
	return status, out.String(), messages.String()
}

func TestALossIsCountedAndTheAnswerStillPrinted(t *testing.T) {
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "300")
	collectors := map[string]func(context.Context, int) (int64, error){
		"connection refused": nil,
		"no answer within|eadline|imeout": func(ctx context.Context, _ int) (int64, error) {
			<-ctx.Done()
			return 0, ctx.Err()
		},
		"no entry":  func(context.Context, int) (int64, error) { return 0, status.Error(codes.PermissionDenied, "no entry") },
		"try later": func(context.Context, int) (int64, error) { return 0, status.Error(codes.Unavailable, "try later") },
	}
	for reason, answer := range collectors {
		// Without the pause in recording, a run with every span would take minutes.
		for protocol, budget := range map[string]string{"grpc": "all", "http/protobuf": "500"} {
			t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", protocol)
			endpoint, metrics := "127.0.0.1:"+testenv.FreePorts(t, 1)[0], writeFile(t, "run.prom", "")
			if answer != nil {
				endpoint = (&testCollector{answer: answer}).start(t, protocol, false)
			}
			status, stdout, stderr := solveWithStatus(queens("count(11)", "--otlp", endpoint, "--spans", budget, "--metrics-file", metrics)...)
			lost := metricTotal(t, metrics, "clpfd_spans_lost_total")
			want := fmt.Sprintf(`(?m)^solve: %d of %d spans were not delivered to .*(%s|no answer)`, lost, lost, reason)
			if status != statusTelemetryLost || stdout != "2680\n" || lost == 0 || !regexp.MustCompile(want).MatchString(stderr) {
				t.Errorf("%s, %s: status %d, %d spans lost\n%s%s", reason, protocol, status, lost, stdout, stderr)
			}
		}
	}
}

func TestAPartialSuccessCountsWhatWasRejected(t *testing.T) {
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "60000")
	for _, protocol := range []string{"grpc", "http/protobuf", "http/json"} {
		t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", protocol)
		for rejected, want := range map[int64]int{1: statusTelemetryLost, 0: statusAnswered} {
			collector := &testCollector{answer: func(context.Context, int) (int64, error) { return rejected, nil }}
			status, _, stderr := solveWithStatus(queens("count(5)", "--otlp", collector.start(t, protocol, false))...)
			loss := fmt.Sprintf("solve: %d of %d spans were not delivered", collector.requests, len(collector.spans))
			if status != want || strings.Contains(stderr, loss) != (rejected > 0) || strings.Contains(stderr, "over quota") != (rejected > 0) {
				t.Errorf("%s: status %d after %d requests\n%s", protocol, status, collector.requests, stderr)
			}
		}
	}
}

func TestTheSolverWaitsForASlowCollector(t *testing.T) {
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "60000")
	collector := &testCollector{answer: func(_ context.Context, request int) (int64, error) {
		time.Sleep(20 * time.Millisecond)
		if request%5 == 1 {
			return 0, status.Error(codes.Unavailable, "try later")
		}
		return 0, nil
	}}
	solve(t, queens("count(7)", "--spans", "all", "--otlp", collector.start(t, "grpc", false))...)
	if want, _ := tracedOutline(t, queens("count(7)")...); !slices.Equal(collector.spans.outline(t), want) {
		t.Errorf("only %d spans arrived", len(collector.spans))
	}
}

func TestAnOutageLeavesAGapButNoOrphans(t *testing.T) {
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "1000")
	var restored atomic.Bool
	collector := &testCollector{answer: func(_ context.Context, request int) (int64, error) {
		if request > 1 && !restored.Load() {
			return 0, status.Error(codes.Unavailable, "restarting")
		}
		return 0, nil
	}}
	// The first search can only end once recording has paused. Its output then waits for the collector to catch up.
	restore := sync.OnceFunc(func() {
		restored.Store(true)
		testenv.Eventually(t, func() error {
			collector.mutex.Lock()
			defer collector.mutex.Unlock()
			if len(collector.spans) < 2000 {
				return errors.New("what was held is not sent")
			}
			return nil
		})
	})
	var stdout, stderr bytes.Buffer
	model := queens("count(10), "+flushOutput+", count(5)", "--spans", "all", "--otlp", collector.start(t, "grpc", false))
	status := execute(model, strings.NewReader(""), hookedWriter{restore, &stdout}, &stderr)
	if status != statusTelemetryLost || !strings.Contains(stderr.String(), "Recording paused") || strings.Contains(stderr.String(), "not delivered") {
		t.Fatalf("status %d\n%s", status, &stderr)
	}
	collector.spans.requireWellFormed(t)
	if nodes := collector.spans.named("node"); numberOf(nodes[len(nodes)-1], "clpfd.node") != numberOf(collector.spans.named("solve")[0], "clpfd.total.nodes") {
		t.Error("recording did not go on")
	}
}

// flushOutput is a goal that prints more than the buffer holds.
const flushOutput = "forall(between(1, 5000, _), write(x))"

// A hookedWriter calls hook at its first write.
type hookedWriter struct {
	hook func()
	io.Writer
}

func (w hookedWriter) Write(text []byte) (int, error) {
	w.hook()
	return w.Writer.Write(text)
}

func TestJaegerRestartsInMidRun(t *testing.T) {
	jaeger := startJaeger(t)
	for _, budget := range []string{"5000", "all"} {
		var stdout, stderr bytes.Buffer
		restart := sync.OnceFunc(func() {
			jaeger.Stop()
			jaeger = jaeger.StartAgain(t)
		})
		model := queens("count(5), "+flushOutput+", count(5)", "--spans", budget, "--otlp", jaeger.OTLP)
		if status := execute(model, strings.NewReader(""), hookedWriter{restart, &stdout}, &stderr); status != statusAnswered {
			t.Fatalf("status %d\n%s", status, &stderr)
		}
		// What the first Jaeger had taken went with it, but that cannot be the second search's 26 nodes.
		spans := spansInJaeger(t, jaeger, stderr.String())
		if nodes := len(spans.named("node")); len(spans.named("solve")) != 1 || nodes < 26 {
			t.Errorf("--spans %s: %d nodes are there\n%s", budget, nodes, &stderr)
		}
	}
}

func TestJaegerTakesOTLPOverHTTP(t *testing.T) {
	jaeger := startJaeger(t)
	t.Setenv("OTEL_EXPORTER_OTLP_COMPRESSION", "gzip")
	_, stderr := solve(t, queens("count(5)", "--otlp", "http://"+jaeger.OTLPOverHTTP+"/v1/traces", "--otlp-ui", jaeger.Query)...)
	if want, _ := tracedOutline(t, queens("count(5)")...); !slices.Equal(spansInJaeger(t, jaeger, stderr).outline(t), want) || !strings.Contains(stderr, jaeger.Query+"/trace/") {
		t.Errorf("not all has arrived, or there is no link:\n%s", stderr)
	}
}
