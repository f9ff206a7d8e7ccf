package delivery

// These tests run on synctest's clock, so their times are exact on any machine.

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/internal/testsupport/spantest"
	"github.com/demonscope/demonscope/telemetry/internal/encode"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

const (
	defaultTrace = 5000
	// longTrace is more than a delivery holds.
	longTrace = 50_000
)

// A scriptedTransport answers each attempt as its script says.
type scriptedTransport struct {
	script script

	mutex           sync.Mutex
	attempts, spans int
}

func (s *scriptedTransport) Send(ctx context.Context, body []byte) otlp.Reply {
	s.mutex.Lock()
	s.attempts++
	attempt := s.attempts
	s.mutex.Unlock()
	r := s.script(ctx, attempt, len(body))
	if r.Verdict == otlp.RequestTaken {
		traces, err := new(ptrace.ProtoUnmarshaler).UnmarshalTraces(body)
		if err != nil {
			return otlp.Reply{Verdict: otlp.RequestRefused, Err: err}
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.spans += traces.SpanCount()
	}
	return r
}

func (*scriptedTransport) Close() error { return nil }

func (s *scriptedTransport) counts() (attempts, spans int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.attempts, s.spans
}

type script = func(ctx context.Context, attempt, bytes int) otlp.Reply

func scriptedExport(answer script) (*Pipeline, *scriptedTransport) {
	collector := &scriptedTransport{script: answer}
	return newPipeline(startDelivery("there", collector, encode.Protobuf{}, otlp.DefaultTimeout)), collector
}

func failed(verdict otlp.Verdict, wait time.Duration) otlp.Reply {
	return otlp.Reply{Verdict: verdict, Wait: wait, Err: errors.New("the cause")}
}

func always(r otlp.Reply) script { return atFirst(1<<30, r) }

func atFirst(attempts int, r otlp.Reply) script {
	return func(_ context.Context, attempt, _ int) otlp.Reply {
		if attempt <= attempts {
			return r
		}
		return otlp.Reply{}
	}
}

func answersAfter(delay time.Duration) script {
	return func(ctx context.Context, _, _ int) otlp.Reply {
		select {
		case <-time.After(delay):
			return otlp.Reply{}
		case <-ctx.Done():
			return otlp.BrokenReply(ctx, ctx.Err())
		}
	}
}

func TestHowLongTheEndOfARunWaits(t *testing.T) {
	const second, ms = time.Second, time.Millisecond
	silent := answersAfter(time.Hour)
	for name, c := range map[string]struct {
		answer      script
		solving     time.Duration // After the spans have ended.
		hurry       bool
		least, most time.Duration
		loss        string
	}{
		"healthy":                 {answer: always(otlp.Reply{})},
		"slow":                    {answer: answersAfter(9 * second), least: 9 * second, most: 63 * second},
		"asks to wait":            {answer: atFirst(1, failed(otlp.CollectorBusy, 2*second)), least: 2 * second, most: 2 * second},
		"asks thrice":             {answer: atFirst(3, failed(otlp.CollectorBusy, 3*second)), least: 9 * second, most: 9 * second},
		"asks past the time-out":  {answer: atFirst(1, failed(otlp.CollectorBusy, 25*second)), least: 25 * second, most: 25 * second},
		"asks for ever":           {answer: always(failed(otlp.CollectorBusy, second)), least: 10 * second, most: 12 * second, loss: "the cause"},
		"asks for an hour":        {answer: always(failed(otlp.CollectorBusy, time.Hour)), solving: second, loss: "a wait of 1h"},
		"asked for a minute":      {answer: atFirst(1, failed(otlp.CollectorBusy, time.Minute)), solving: 50 * second, least: 10 * second, most: 10 * second},
		"busy for a while":        {answer: atFirst(6, failed(otlp.CollectorBusy, 0)), least: second, most: 4 * second},
		"busy for ever":           {answer: always(failed(otlp.CollectorBusy, 0)), least: 10 * second, most: 12 * second, loss: "the cause"},
		"absent":                  {answer: always(failed(otlp.CollectorUnreachable, 0)), least: second, most: 1200 * ms, loss: "the cause"},
		"absent for long":         {answer: always(failed(otlp.CollectorUnreachable, 0)), solving: 3 * second, loss: "the cause"},
		"back in mid-run":         {answer: atFirst(100, failed(otlp.CollectorUnreachable, 0)), solving: time.Minute},
		"silent":                  {answer: silent, least: 10 * second, most: 10 * second, loss: "no answer within 10s"},
		"silent for long":         {answer: silent, solving: 15 * second, most: 200 * ms, loss: "no answer within 10s"},
		"interrupted, healthy":    {answer: answersAfter(100 * ms), hurry: true, most: second},
		"interrupted, silent":     {answer: silent, hurry: true, most: 2100 * ms, loss: "interrupted"},
		"interrupted, slow":       {answer: answersAfter(1800 * ms), hurry: true, most: 5100 * ms, loss: "interrupted"},
		"interrupted, told to go": {answer: always(failed(otlp.CollectorBusy, 25*second)), hurry: true, most: 2100 * ms, loss: "the cause"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				export, collector := scriptedExport(c.answer)
				started := time.Now()
				spantest.Typical(export.Provider(), defaultTrace)
				if stall := time.Since(started); stall > 0 {
					t.Errorf("the solver waited for %v", stall)
				}
				time.Sleep(c.solving)
				if c.hurry {
					export.Hurry()
				}
				closed := time.Now()
				err := export.Close()
				if took := time.Since(closed); took < c.least || took > c.most {
					t.Errorf("Close took %v, want %v to %v", took, c.least, c.most)
				}
				if (err != nil) != (c.loss != "") || err != nil && !strings.Contains(err.Error(), c.loss) {
					t.Errorf("the error is %v, want %q", err, c.loss)
				}
				requireExactCounts(t, export, collector, defaultTrace)
			})
		})
	}
}

func requireExactCounts(t *testing.T, export *Pipeline, collector *scriptedTransport, made int) {
	t.Helper()
	time.Sleep(time.Minute) // Timers and goroutines end.
	_, arrived := collector.counts()
	if delivered, lost := export.Counts(); int(delivered) != arrived || int(delivered+lost) != made {
		t.Errorf("%d of %d spans arrived, but %d count as delivered and %d as lost", arrived, made, delivered, lost)
	}
}

func TestAnEndedSpanIsSentWhileTheRunGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		export, collector := scriptedExport(always(otlp.Reply{}))
		made := 0
		for _, count := range []int{1, chunkSpans, 1, defaultTrace, chunkSpans - 1} {
			spantest.Typical(export.Provider(), count)
			made += count
			time.Sleep(250 * time.Millisecond)
			if _, arrived := collector.counts(); arrived != made {
				t.Errorf("%d of %d spans have arrived", arrived, made)
			}
		}
		if err := export.Close(); err != nil {
			t.Error(err)
		}
	})
}

func TestALongTraceWaitsOnlyForACollectorThatAnswers(t *testing.T) {
	for name, c := range map[string]struct {
		answer script
		hurry  bool
		stall  time.Duration // The most, if spans are lost.
	}{
		"slow":        {answer: answersAfter(5 * time.Second)},
		"silent":      {answer: answersAfter(time.Hour), stall: otlp.DefaultTimeout},
		"absent":      {answer: always(failed(otlp.CollectorUnreachable, 0)), stall: 1200 * time.Millisecond},
		"interrupted": {answer: answersAfter(time.Hour), hurry: true, stall: 2100 * time.Millisecond},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				export, collector := scriptedExport(c.answer)
				if c.hurry {
					export.Hurry()
				}
				started := time.Now()
				spantest.Typical(export.Provider(), longTrace)
				stall, down, err := time.Since(started), export.IsDown(), export.Close()
				if lossy := c.stall > 0; stall == 0 || lossy && stall > c.stall || down != lossy || (err != nil) != lossy {
					t.Errorf("the solver waited for %v; down is %v; the error is %v", stall, down, err)
				}
				requireExactCounts(t, export, collector, longTrace)
			})
		})
	}
}

func TestRecordingRestsWhileEveryBatchIsRefused(t *testing.T) {
	for _, verdict := range []otlp.Verdict{otlp.RequestRefused, otlp.RequestTooLarge} {
		synctest.Test(t, func(t *testing.T) {
			export, collector := scriptedExport(always(failed(verdict, 0)))
			spantest.Typical(export.Provider(), 3*defaultTrace)
			synctest.Wait()
			if !export.IsDown() {
				t.Error("recording goes on")
			}
			time.Sleep(2 * refusalRest)
			if export.IsDown() {
				t.Error("recording never resumes")
			}
			err := export.Close()
			if attempts, _ := collector.counts(); err == nil || attempts > 100 {
				t.Errorf("after %d attempts the error is %v", attempts, err)
			}
			requireExactCounts(t, export, collector, 3*defaultTrace)
		})
	}
}

func TestOnlyASpanThatIsTooLargeByItselfIsLost(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		export, collector := scriptedExport(func(_ context.Context, _, bytes int) otlp.Reply {
			if bytes > 30_000 {
				return failed(otlp.RequestTooLarge, 0)
			}
			return otlp.Reply{}
		})
		spantest.Typical(export.Provider(), 500)
		_, large := export.Provider().Tracer("test").Start(t.Context(), strings.Repeat("x", 2<<20))
		large.End()
		spantest.Typical(export.Provider(), 500)
		if err := export.Close(); err == nil || !strings.HasPrefix(err.Error(), "1 of 1001 spans") {
			t.Errorf("the error is %v", err)
		}
		requireExactCounts(t, export, collector, 1001)
	})
}

func TestASpanFileReplacesAnOlderOneWithItsFirstSpan(t *testing.T) {
	path := filepath.Join(t.TempDir(), "spans.json")
	if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
		t.Fatal(err)
	}
	for spans, want := range []string{"old", `{"resourceSpans":`} {
		synctest.Test(t, func(t *testing.T) {
			requireStart := func(want string) {
				t.Helper()
				content, _ := os.ReadFile(path)
				if files, _ := os.ReadDir(filepath.Dir(path)); !strings.HasPrefix(string(content), want) || len(files) != 1 {
					t.Errorf("the file holds %q, and its folder %v", content, files)
				}
			}
			export, _ := Start("", path)
			time.Sleep(time.Second)
			requireStart("old")
			if spans > 0 {
				spantest.Typical(export.Provider(), spans)
			}
			time.Sleep(250 * time.Millisecond)
			requireStart(want)
			if err := export.Close(); err != nil {
				t.Error(err)
			}
			requireStart(want)
		})
	}
}
