package main

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestPromtoolFindsTheMetricsClean(t *testing.T) {
	file := writeFile(t, "run.prom", "")
	solve(t, queens("queens(6, [Q|Qs]), labeling([max(Q)], [Q|Qs])", "--metrics-file", file, "--otlp-file", file+".json")...)
	check := exec.Command(testenv.Promtool(t), "check", "metrics")
	check.Stdin = strings.NewReader(readFile(t, file))
	if printed, err := check.CombinedOutput(); err != nil || len(printed) > 0 {
		t.Errorf("%v\n%s", err, printed)
	}
}

func TestMetricsAreLiveAndTheTotalsWaitForAScrape(t *testing.T) {
	address := "127.0.0.1:" + testenv.FreePorts(t, 1)[0]
	var stdout string
	var running sync.WaitGroup
	running.Go(func() {
		_, stdout, _ = solveWithStatus(queens("count(17)", "-t", "2000", "-s", "--metrics-addr", address, "--metrics-wait", "60000")...)
	})
	live, nodes := map[string]bool{}, ""
	testenv.Eventually(t, func() error {
		page, err := testenv.TryGet("http://" + address + "/metrics")
		if err != nil {
			return err
		}
		nodes = string(regexp.MustCompile(`(?m)^clpfd_search_nodes_total\{model="queens.pl",run=".+"\} (.*)`).FindSubmatch(page)[1])
		if !strings.Contains(string(page), `outcome="stopped"} 1`) {
			live[nodes] = true
			return errors.New("the run goes on")
		}
		return nil
	})
	// That scrape may have begun just before the run ended, and then does not count.
	done := make(chan struct{})
	go func() {
		running.Wait()
		close(done)
	}()
	testenv.Eventually(t, func() error {
		select {
		case <-done:
			return nil
		default:
			_, err := testenv.TryGet("http://" + address + "/metrics")
			return errors.Join(errors.New("it still serves"), err)
		}
	})
	var total float64
	if _, err := fmt.Sscan(nodes, &total); err != nil || len(live) < 3 || !strings.Contains(stdout, fmt.Sprintf("nodes=%.0f\n", total)) {
		t.Errorf("the scrapes had %v and then %s nodes\n%s", live, nodes, stdout)
	}
}

func TestRunsAtOnceKeepTheirOwnTotals(t *testing.T) {
	pushgateway, folder := testenv.StartPushgateway(t), t.TempDir()
	var runs sync.WaitGroup
	for size := 4; size <= 11; size++ {
		runs.Go(func() {
			if status, _, stderr := solveWithStatus(queens(fmt.Sprintf("count(%d)", size), "--metrics-push", pushgateway, "--metrics-file", folder)...); status != statusAnswered {
				t.Errorf("status %d\n%s", status, stderr)
			}
		})
	}
	runs.Wait()
	files, _ := filepath.Glob(filepath.Join(folder, "*"))
	written := ""
	for _, file := range files {
		written += readFile(t, file)
	}
	for _, page := range []string{string(testenv.Get(t, "http://"+pushgateway+"/metrics")), written} {
		for _, solutions := range []string{"2", "10", "4", "40", "92", "352", "724", "2680"} {
			if !regexp.MustCompile(`(?m)^clpfd_search_solutions_total\{.*model="queens.pl",run=".+"\} ` + solutions + "$").MatchString(page) {
				t.Errorf("the run with %s solutions is missing", solutions)
			}
		}
	}
}

func TestMetricsThatCannotGoOutAreALoss(t *testing.T) {
	released := make(chan struct{})
	stalled := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { <-released }))
	defer stalled.Close()
	defer close(released)
	taken := strings.TrimPrefix(stalled.URL, "http://")
	for want, flags := range map[string][]string{
		"not pushed to http://user:xxxxx@" + taken + ": no answer": {"--metrics-push", "http://user:secret@" + taken},
		"connection refused": {"--metrics-push", "127.0.0.1:" + testenv.FreePorts(t, 1)[0]},
		"not served":         {"--metrics-addr", taken},
	} {
		if status, stdout, stderr := solveWithStatus(queens("count(6)", flags...)...); status != statusTelemetryLost || stdout != "4\n" || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d\n%s%s", flags, status, stdout, stderr)
		}
	}
}

func TestTheManualListsEverySpanAttributeAndMetric(t *testing.T) {
	manual, metrics := readFile(t, "../../docs/telemetry-reference.md")+readFile(t, "../../docs/dashboards.md"), writeFile(t, "run.prom", "")
	spans, _ := exported(t, queens("queens(30, [Q|Qs]), labeling([ff, min(Q)], [Q|Qs])", "--spans", "900", "--metrics-file", metrics)...)
	names := regexp.MustCompile(`(?m)^# TYPE (\w+)`).FindAllStringSubmatch(readFile(t, metrics), -1)
	for _, span := range spans {
		names = append(names, []string{"", strings.Fields(span.Name())[0]})
	}
	sources, _ := filepath.Glob("../../telemetry/*.go")
	for _, source := range sources {
		names = append(names, regexp.MustCompile(`"((?:clpfd|code)\.[\w.]+)"`).FindAllStringSubmatch(readFile(t, source), -1)...)
	}
	for _, name := range names {
		if !strings.Contains(manual, "`"+name[1]) {
			t.Fatalf("the manual lacks %s", name[1])
		}
	}
}
