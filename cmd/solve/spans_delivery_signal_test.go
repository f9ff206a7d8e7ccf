//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestASignalEndsARunThatSendsSpans(t *testing.T) {
	solve := buildSolve(t)
	// The search and the time-out would each outlast the test.
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "3600000")
	start := func(t *testing.T, stderr *bytes.Buffer, flags ...string) *exec.Cmd {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		t.Cleanup(cancel)
		run := exec.CommandContext(ctx, solve, queens("count(20)", flags...)...)
		run.Stderr = stderr
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		return run
	}

	for _, budget := range []string{"5000", "all"} {
		t.Run("Ctrl-C with a silent collector and the budget "+budget, func(t *testing.T) {
			asked := make(chan struct{}, 1)
			silent := &testCollector{answer: func(ctx context.Context, _ int) (int64, error) {
				asked <- struct{}{}
				<-ctx.Done()
				return 0, ctx.Err()
			}}
			var stderr bytes.Buffer
			run := start(t, &stderr, "--spans", budget, "--otlp", silent.start(t, "grpc", false))
			select {
			case <-asked:
			case <-time.After(time.Minute):
				t.Fatal("no span was sent while the run went on")
			}
			_ = run.Process.Signal(os.Interrupt)
			_ = run.Wait()
			if !run.ProcessState.Exited() || !strings.Contains(stderr.String(), "no answer came in time") {
				t.Errorf("it ends with %v\n%s", run.ProcessState, &stderr)
			}
		})
	}

	t.Run("a killed run leaves its spans", func(t *testing.T) {
		file := writeFile(t, "spans.json", "older")
		run := start(t, &bytes.Buffer{}, "--otlp-file", file)
		testenv.Eventually(t, func() error {
			if content, _ := os.ReadFile(file); string(content) == "older" {
				return errors.New("no span is written yet")
			}
			return nil
		})
		_ = run.Process.Kill()
		_ = run.Wait()
		content, _ := os.ReadFile(file)
		first, _, _ := bytes.Cut(content, []byte("\n"))
		traces, err := new(ptrace.JSONUnmarshaler).UnmarshalTraces(first)
		if files, _ := os.ReadDir(filepath.Dir(file)); err != nil || traces.SpanCount() == 0 || len(files) != 1 {
			t.Errorf("the file starts with %.200q (%v), and its folder holds %v", first, err, files)
		}
	})
}
