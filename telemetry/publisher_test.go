package telemetry

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func publishOneRun(t *testing.T, model string, to Outlets) {
	t.Helper()
	publisher, err := NewPublisher(model, to)
	if err != nil {
		t.Fatal(err)
	}
	run := Start(t.Context(), Options{Model: model, Metrics: publisher.Metrics()})
	store := fd.NewStore(run.Instrument(fd.Options{}))
	store.Post(constraint.Lt(store.Int("x", 1, 3), store.Int("y", 1, 3)))
	run.End(store.Err())
	if _, err := publisher.Close(t.Context()); err != nil {
		t.Fatal(err)
	}
}

// inFrontOf returns the URL of a proxy that shows each request to see first.
func inFrontOf(t *testing.T, address string, see func(*http.Request)) string {
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: address})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		see(r)
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// The gateway's work for a push, and for the list that a run reads, is in proportion to the page for scrapes.
func TestTheLastRunOfASweepHasNoMoreToDoThanAnEarlyOne(t *testing.T) {
	const keptRuns, briefRunsPerSweep = 10, 8 // As the manual says.
	// The odds that no run sweeps in 20 times briefRunsPerSweep are under one in a billion.
	const models, sampleEvery, mostGroups = 1000, 10, keptRuns + 20*briefRunsPerSweep
	gateway := testenv.StartPushgateway(t)
	for _, group := range []string{"job/backup/model/m/run/r", "job/demonscope/team/t"} {
		response, err := http.Post("http://"+gateway+"/metrics/"+group, "text/plain", strings.NewReader("foreign 1\n"))
		if err != nil || response.Body.Close() != nil {
			t.Fatal(err)
		}
	}
	var requests atomic.Int64
	to := Outlets{PushURL: inFrontOf(t, gateway, func(*http.Request) { requests.Add(1) }), Keep: time.Nanosecond}
	var pageBytes [2]int // In each half of the sweep.
	for i := range models {
		model := fmt.Sprintf([]string{"folder/model %04d.mzn", "c++ %04d.mzn 100%%?.dzn", "größe-%04d.pl"}[i%3], i)
		publishOneRun(t, model, to)
		if i%sampleEvery != sampleEvery-1 {
			continue
		}
		page := testenv.Get(t, "http://"+gateway+"/metrics")
		pageBytes[2*i/models] += len(page)
		groups := bytes.Count(page, []byte("\nclpfd_runs_active{"))
		if groups < keptRuns || groups > mostGroups || !bytes.Contains(page, []byte(model)) || bytes.Count(page, []byte("\nforeign{")) != 2 {
			t.Fatalf("after %s there are %d runs in\n%.2000s", model, groups, page)
		}
	}
	if pageBytes[1] > 2*pageBytes[0] {
		t.Errorf("the pages of the two halves have %v bytes", pageBytes)
	}
	if got := requests.Load(); got > 3*models+keptRuns {
		t.Errorf("%d requests are more than a list, a deletion and a push for each run", got)
	}
}

func TestEveryRunThatIsNotBriefSweeps(t *testing.T) {
	gateway := testenv.StartPushgateway(t)
	var lists atomic.Int64
	counting := inFrontOf(t, gateway, func(r *http.Request) {
		if r.Method == http.MethodGet {
			lists.Add(1)
		}
	})
	for runs := range int64(4) {
		publisher, err := NewPublisher("m", Outlets{PushURL: counting})
		if err != nil {
			t.Fatal(err)
		}
		testenv.Eventually(t, func() error {
			if lists.Load() == runs {
				return errors.New("the run has not listed the groups")
			}
			return nil
		})
		if _, err := publisher.Close(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestASlowPushgatewayGetsTheTotals(t *testing.T) {
	gateway := testenv.StartPushgateway(t)
	publishOneRun(t, "m", Outlets{PushURL: inFrontOf(t, gateway, func(*http.Request) { time.Sleep(3 * time.Second) })})
	if page := testenv.Get(t, "http://"+gateway+"/metrics"); !bytes.Contains(page, []byte("\nclpfd_run_end_time_seconds{")) {
		t.Errorf("the gateway has\n%s", page)
	}
}

func TestAnInterruptedRunDoesNotWaitOutASilentGateway(t *testing.T) {
	silent := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { <-t.Context().Done() }))
	t.Cleanup(silent.Close)
	publisher, err := NewPublisher("m", Outlets{PushURL: silent.URL})
	if err != nil {
		t.Fatal(err)
	}
	publisher.Hurry()
	if _, err := publisher.Close(t.Context()); err == nil || !strings.Contains(err.Error(), "the run was interrupted") {
		t.Errorf("the error is %v", err)
	}
}
