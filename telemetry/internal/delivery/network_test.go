package delivery

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"go.opentelemetry.io/collector/pdata/ptrace/ptraceotlp"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/demonscope/demonscope/internal/testsupport/spantest"
	"github.com/demonscope/demonscope/telemetry/internal/encode"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

var everyProtocol = []string{otlp.OverGRPC, otlp.OverProtobuf, otlp.OverJSON}

// A refusal is one answer, as each protocol gives it.
type refusal struct {
	http int
	grpc codes.Code
	wait time.Duration
}

// A faultyCollector takes OTLP on loopback. It refuses one request, and those that are too large.
type faultyCollector struct {
	ptraceotlp.UnimplementedGRPCServer
	refusal  refusal
	refuseAt int // Counted from 1.
	maxBytes int

	mutex          sync.Mutex
	arrivals       []time.Time
	taken, refused int // Spans.
}

func (c *faultyCollector) takes(request ptraceotlp.ExportRequest) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.arrivals = append(c.arrivals, time.Now())
	if len(c.arrivals) == c.refuseAt {
		c.refused += request.Traces().SpanCount()
		return false
	}
	c.taken += request.Traces().SpanCount()
	return true
}

func (c *faultyCollector) Export(_ context.Context, request ptraceotlp.ExportRequest) (ptraceotlp.ExportResponse, error) {
	if c.takes(request) {
		return ptraceotlp.NewExportResponse(), nil
	}
	answer := status.New(c.refusal.grpc, "not now")
	if c.refusal.wait > 0 {
		answer, _ = answer.WithDetails(&errdetails.RetryInfo{RetryDelay: durationpb.New(c.refusal.wait)})
	}
	return ptraceotlp.NewExportResponse(), answer.Err()
}

func (c *faultyCollector) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, content := ptraceotlp.NewExportRequest(), io.Reader(r.Body)
	decode := request.UnmarshalProto
	if r.Header.Get("Content-Type") == "application/json" {
		decode = request.UnmarshalJSON
	}
	if r.Header.Get("Content-Encoding") == "gzip" {
		content, _ = gzip.NewReader(content)
	}
	switch body, err := io.ReadAll(content); {
	case r.URL.Path != "/v1/traces":
		http.NotFound(w, r)
	case c.maxBytes > 0 && len(body) > c.maxBytes:
		w.WriteHeader(http.StatusRequestEntityTooLarge)
	case err != nil || decode(body) != nil:
		w.WriteHeader(http.StatusBadRequest)
	case !c.takes(request):
		if c.refusal.wait > 0 {
			w.Header().Set("Retry-After", fmt.Sprint(c.refusal.wait.Seconds()))
		}
		http.Error(w, "not now", c.refusal.http)
	}
}

// serve returns the URL, which has no path.
func (c *faultyCollector) serve(tb testing.TB, protocol string) string {
	if protocol != otlp.OverGRPC {
		web := httptest.NewServer(c)
		tb.Cleanup(web.Close)
		return web.URL
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	var options []grpc.ServerOption
	if c.maxBytes > 0 {
		options = append(options, grpc.MaxRecvMsgSize(c.maxBytes))
	}
	server := grpc.NewServer(options...)
	ptraceotlp.RegisterGRPCServer(server, c)
	go func() { _ = server.Serve(listener) }()
	tb.Cleanup(server.Stop)
	return "http://" + listener.Addr().String()
}

const someSpans = 3000 // They take several requests.

func exportSpans(tb testing.TB, endpoint, file string, count int) error {
	export, err := Start(endpoint, file)
	if err != nil {
		tb.Fatal(err)
	}
	spantest.Typical(export.Provider(), count)
	return export.Close()
}

func (c *faultyCollector) receive(t *testing.T, protocol string) error {
	t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", protocol)
	return exportSpans(t, c.serve(t, protocol), "", someSpans)
}

func TestABusyCollectorGetsTheWaitThatItAsksFor(t *testing.T) {
	for _, protocol := range []string{otlp.OverGRPC, otlp.OverProtobuf} {
		for _, busy := range []refusal{{429, codes.ResourceExhausted, time.Second}, {503, codes.Unavailable, time.Second}, {502, codes.Aborted, 0}} {
			c := &faultyCollector{refusal: busy, refuseAt: 2}
			if err := c.receive(t, protocol); err != nil || c.taken != someSpans {
				t.Fatalf("%s, %v: %d spans arrived: %v", protocol, busy, c.taken, err)
			}
			if waited := c.arrivals[2].Sub(c.arrivals[1]); waited < busy.wait {
				t.Errorf("%s, %v: the next request came after %v", protocol, busy, waited)
			}
		}
	}
}

func TestARefusalLosesOnlyItsBatchAndGivesTheStatus(t *testing.T) {
	for _, protocol := range everyProtocol {
		for _, no := range []refusal{{500, codes.Internal, 0}, {401, codes.Unauthenticated, 0}} {
			c, code := &faultyCollector{refusal: no, refuseAt: 2}, fmt.Sprint(no.http)
			if protocol == otlp.OverGRPC {
				code = no.grpc.String()
			}
			message := fmt.Sprint(c.receive(t, protocol))
			if c.taken+c.refused != someSpans || !strings.HasPrefix(message, fmt.Sprint(c.refused, " of ")) || !strings.Contains(message, "status "+code) || !strings.HasSuffix(message, "not now") {
				t.Errorf("%s: %d spans were taken and %d refused: %s", protocol, c.taken, c.refused, message)
			}
		}
	}
}

func TestRequestsStayUnderOneMiBAndShrinkOnDemand(t *testing.T) {
	for _, protocol := range everyProtocol {
		c := &faultyCollector{maxBytes: 40_000}
		if err := c.receive(t, protocol); err != nil || c.taken != someSpans {
			t.Errorf("%s: %d spans arrived: %v", protocol, c.taken, err)
		}
	}
	// The pause lets spans pile up, and the refusal is one that is not answered by splitting.
	c := &faultyCollector{refusal: refusal{http: 429, wait: time.Second}, refuseAt: 1}
	web := httptest.NewServer(http.MaxBytesHandler(c, 1<<20-1))
	defer web.Close()
	t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", otlp.OverJSON)
	if err := exportSpans(t, web.URL, "", someSpans); err != nil || c.taken != someSpans {
		t.Errorf("%d spans arrived: %v", c.taken, err)
	}
}

func TestTheProtocolIsFoundOut(t *testing.T) {
	for _, protocol := range []string{otlp.OverGRPC, otlp.OverProtobuf} {
		for _, scheme := range []string{"http://", ""} {
			for _, compression := range []string{"none", "gzip"} {
				t.Setenv("OTEL_EXPORTER_OTLP_COMPRESSION", compression)
				c := &faultyCollector{refusal: refusal{503, codes.Unavailable, 0}, refuseAt: 1}
				endpoint := scheme + strings.TrimPrefix(c.serve(t, protocol), "http://")
				if err := exportSpans(t, endpoint, "", 500); err != nil || c.taken != 500 {
					t.Errorf("%s at %s, %s: %d spans arrived: %v", protocol, endpoint, compression, c.taken, err)
				}
			}
		}
	}
}

func TestAServerThatIsNoCollectorIsALoss(t *testing.T) {
	page := func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "<!doctype html><title>Jaeger UI</title>")
	}
	login := func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/login" {
			http.Redirect(w, r, "/login", http.StatusFound)
		}
	}
	for cause, handler := range map[string]http.HandlerFunc{"web page": page, "302 Found": login, "404 Not Found": http.NotFound} {
		web := httptest.NewServer(handler)
		if err := exportSpans(t, web.URL, "", 1); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: the error is %v", cause, err)
		}
		web.Close()
	}
}

// A discardingTransport leaves a collector's work out of a benchmark.
type discardingTransport struct{}

func (discardingTransport) Send(context.Context, []byte) otlp.Reply { return otlp.Reply{} }
func (discardingTransport) Close() error                            { return nil }

func BenchmarkExportOfADefaultTrace(b *testing.B) {
	for name, run := range map[string]func() error{
		"file": func() error {
			return exportSpans(b, "", filepath.Join(b.TempDir(), "spans.json"), defaultTrace)
		},
		"protobuf": func() error {
			export := newPipeline(startDelivery("nowhere", discardingTransport{}, encode.Protobuf{}, time.Minute))
			spantest.Typical(export.Provider(), defaultTrace)
			return export.Close()
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
