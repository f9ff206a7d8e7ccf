package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"
)

// twoWantOneDay has three nurses, of whom two work each day. Two wish for day 0 off, so the lighter wish is denied.
const twoWantOneDay = `{"nurses": 3, "days": 2, "cover": [1, 1, 0], "wishes": [{"nurse": 0, "weight": 5}, {"nurse": 1, "weight": 2}]}`

// patient is a time limit that no test reaches.
const patient = 10 * time.Minute

type client struct {
	*httptest.Server
	t *testing.T
}

func start(t *testing.T, gate *gate, timeLimit time.Duration, options ...sdktrace.TracerProviderOption) client {
	t.Helper()
	handler, err := newService(sdktrace.NewTracerProvider(options...), prometheus.NewPedanticRegistry(), gate, timeLimit)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return client{server, t}
}

type reply struct {
	code             int
	text, retryAfter string
	Status, Why      string
	Cost             int64
	Shifts           [][]int64
	Denied           map[string]int64
	Verdict          struct{ Possible *bool }
	TraceID          string `json:"trace_id"`
}

func (c client) send(method, target, body, traceID string) (r reply) {
	request, _ := http.NewRequestWithContext(c.t.Context(), method, c.URL+target, strings.NewReader(body))
	request.Header.Set("Traceparent", "00-"+traceID+"-00000000000000aa-01")
	response, err := c.Client().Do(request)
	if err != nil {
		c.t.Error(err)
		return r
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	if err == nil && response.Header.Get("Content-Type") == "application/json" {
		err = json.Unmarshal(text, &r)
	}
	if err != nil {
		c.t.Error(err)
	}
	r.code, r.text, r.retryAfter = response.StatusCode, string(text), response.Header.Get("Retry-After")
	return r
}

func (c client) post(target, body string) reply { return c.send(http.MethodPost, target, body, "") }

func TestRequestsAreSolvedSideBySideEachInItsOwnTrace(t *testing.T) {
	const count = 6
	recorder := tracetest.NewSpanRecorder()
	c := start(t, newGate(count, 0, patient), patient, sdktrace.WithSpanProcessor(recorder))
	var requests sync.WaitGroup
	for i := range count {
		requests.Go(func() {
			traceID := fmt.Sprintf("%032d", i+1)
			got := c.send(http.MethodPost, "/roster"+[]string{"", "?detail"}[i%2], twoWantOneDay, traceID)
			if got.Status != "optimal" || got.Cost != 2 || got.Denied["wishes of nurse 1"] != 2 || got.Shifts[0][0] != 0 || got.TraceID != traceID {
				t.Errorf("the answer is %s", got.text)
			}
			c.send(http.MethodGet, "/metrics", "", "") // While others are being solved.
		})
	}
	requests.Wait()
	metrics := c.send(http.MethodGet, "/metrics", "", "").text
	c.Close() // A request's own span ends after its answer is sent.

	spans, wakeups, solves := map[trace.SpanID]sdktrace.ReadOnlySpan{}, int64(0), map[trace.TraceID]bool{}
	for _, span := range recorder.Ended() {
		spans[span.SpanContext().SpanID()] = span
	}
	for _, span := range spans {
		parent := spans[span.Parent().SpanID()]
		if span.Name() != "POST /roster" && (parent == nil || parent.SpanContext().TraceID() != span.SpanContext().TraceID()) {
			t.Fatalf("%s is outside its request's trace", span.Name())
		}
		for _, attribute := range span.Attributes() {
			if attribute.Key == "clpfd.total.wakeups" {
				wakeups, solves[span.SpanContext().TraceID()] = wakeups+attribute.Value.AsInt64(), true
			}
		}
	}
	for _, want := range []string{`clpfd_runs_total{outcome="solved"} 6`, "clpfd_runs_active 0", fmt.Sprint("clpfd_fixpoint_wakeups_sum ", float64(wakeups))} {
		if !strings.Contains(metrics, want+"\n") || len(solves) != count {
			t.Errorf("%d traces have a solve, and the metrics should have %s", len(solves), want)
		}
	}
}

func TestWhyNot(t *testing.T) {
	c := start(t, newGate(1, 0, patient), patient)
	if got := c.post("/why-not/1/0/0", twoWantOneDay); got.Verdict.Possible == nil || !*got.Verdict.Possible || !strings.Contains(got.Why, "wishes of nurse 0") {
		t.Errorf("the denied day off gives %s", got.text)
	}
	if got := c.post("/why-not/1/0/3", twoWantOneDay); got.Verdict.Possible == nil || *got.Verdict.Possible || !strings.Contains(got.Why, "ward.go:") {
		t.Errorf("a night that nobody needs gives %s", got.text)
	}
	if got := c.post("/roster", `{"nurses": 2, "days": 7, "cover": [2, 0, 0]}`); got.Status != "infeasible" || !strings.Contains(got.Why, "two days off in any seven") {
		t.Errorf("too few nurses give %s", got.text)
	}
}

func TestEachLimitIsStated(t *testing.T) {
	gate := newGate(1, 1, time.Millisecond)
	c := start(t, gate, time.Nanosecond)
	for _, r := range []struct {
		target, body string
		code         int
		want         string
	}{
		{"/roster", strings.Repeat(" ", maxBytes) + twoWantOneDay, http.StatusRequestEntityTooLarge, "at most 65536 bytes"},
		{"/roster", `{"nurses": 41, "days": 7}`, http.StatusBadRequest, "at most 40 nurses"},
		{"/roster", `{"nurses": 4, "days": -7}`, http.StatusBadRequest, "-7 days"},
		{"/roster", `{"nurses": 4, "days": 7, "cover": [-1]}`, http.StatusBadRequest, "from 0 to 40 nurses"},
		{"/roster", `{"nurse": 4}`, http.StatusBadRequest, `unknown field "nurse"`},
		{"/why-not/3/0/0", twoWantOneDay, http.StatusBadRequest, "does not fit the ward"},
		{"/why-not/0/0/1st", twoWantOneDay, http.StatusBadRequest, "must be numbers"},
		{"/why-not/0/0/1", twoWantOneDay, http.StatusOK, `"status":"unknown"`},
	} {
		if got := c.post(r.target, r.body); got.code != r.code || !strings.Contains(got.text, r.want) {
			t.Errorf("%s gives %d %s, want %d %s", r.target, got.code, got.text, r.code, r.want)
		}
	}
	gate.solving <- struct{}{}
	if got := c.post("/roster", twoWantOneDay); got.code != http.StatusTooManyRequests || len(gate.admitted) != 0 {
		t.Errorf("a request that waits in vain gives %d, and leaves %d admitted", got.code, len(gate.admitted))
	}
}

// Each wave finds the service busy, so exactly those that fit into the queue are answered.
func TestTwoHundredRequestsSideBySideLeaveNothingBehind(t *testing.T) {
	const requests, waiting, waves, mostGrowth = 200, 9, 3, 1 << 19
	example, err := os.ReadFile("../roster/ward.json")
	if err != nil {
		t.Fatal(err)
	}
	gate := newGate(2, waiting-2, patient)
	c := start(t, gate, patient)
	wave := func() (heap int64) {
		gate.solving <- struct{}{}
		gate.solving <- struct{}{}
		open := sync.OnceFunc(func() { _, _ = <-gate.solving, <-gate.solving })
		var all sync.WaitGroup
		var answered, others atomic.Int32
		for i := range requests {
			all.Go(func() {
				got := c.post([]string{"/roster", "/roster?detail", "/why-not/2/5/3"}[i%3], string(example))
				if got.Status == "optimal" && len(got.Shifts) == 8 {
					answered.Add(1)
					return
				}
				if got.code != http.StatusTooManyRequests || got.retryAfter == "" {
					t.Errorf("neither an answer nor a refusal: %d %s", got.code, got.text)
				}
				if others.Add(1) == requests-waiting {
					open()
				}
			})
		}
		all.Wait()
		if answered.Load() != waiting {
			t.Errorf("%d were answered, want %d", answered.Load(), waiting)
		}
		c.CloseClientConnections()
		runtime.GC()
		runtime.GC() // The second empties the pools.
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		return int64(memory.HeapAlloc)
	}
	first, least := wave(), int64(1<<62)
	for range waves - 1 {
		least = min(least, wave()) // A connection may still be closing, but a leak is in every later figure.
	}
	if least-first > mostGrowth {
		t.Errorf("the heap has grown from %d bytes to %d", first, least)
	}
}
