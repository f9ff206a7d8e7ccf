package outlet

// A Pushgateway never forgets, and checks each push against all that it holds. So runs delete
// the old groups of every model, while they solve. The gateway does not say what Prometheus has
// scraped, so age has to stand for that.

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"time"

	dto "github.com/prometheus/client_model/go"
	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

const (
	// keptRuns of the latest stay whatever their age.
	keptRuns = 10
	// DefaultKeep is a little more than the scrape interval in deploy/prometheus.
	DefaultKeep = 3 * time.Second
	// keepUnfinished gives an alert the time to notice a killed run.
	keepUnfinished = 5 * time.Minute

	// Listing the groups can take longer than a brief run, so only one in briefRunsPerSweep of those does it.
	briefRun          = 100 * time.Millisecond
	briefRunsPerSweep = 8

	pushTimeMetric, activeMetric = "push_time_seconds", "clpfd_runs_active"
)

// StartSweep returns a function that waits for the sweep, or calls it off if it has not begun.
// A crowded gateway makes a run's last push slow, and so gets swept.
func (g *Gateway) StartSweep(hurried context.Context, keep time.Duration) (finish func()) {
	done := make(chan struct{})
	sweep := func() {
		defer close(done)
		g.sweep(hurried, keep)
	}
	if rand.IntN(briefRunsPerSweep) == 0 {
		go sweep()
		return func() { <-done }
	}
	timer := time.AfterFunc(briefRun, sweep)
	return sync.OnceFunc(func() {
		calledOff := timer.Stop()
		if !calledOff {
			<-done
		}
	})
}

// sweep reports no errors: what stays now goes with a later run.
func (g *Gateway) sweep(hurried context.Context, keep time.Duration) {
	ctx, release := waitUntil(hurried, time.Now().Add(answerPatience))
	defer release()
	for _, id := range oldRuns(g.runs(ctx), keep) {
		if g.group(ctx, id).Delete() != nil {
			return
		}
	}
}

type pushedRun struct {
	Identity
	pushed     float64 // In seconds, by the gateway's clock.
	unfinished bool
}

// oldRuns returns the oldest first. It measures age from the newest push, so that the two machines' clocks need not agree.
func oldRuns(runs []pushedRun, keep time.Duration) (old []Identity) {
	slices.SortFunc(runs, func(a, b pushedRun) int { return cmp.Compare(a.pushed, b.pushed) })
	for _, r := range runs[:max(0, len(runs)-keptRuns)] {
		age := runs[len(runs)-1].pushed - r.pushed
		if age > keep.Seconds() && (!r.unfinished || age > keepUnfinished.Seconds()) {
			old = append(old, r.Identity)
		}
	}
	return old
}

// runs lists the groups that runs have pushed, or none if the gateway does not say.
func (g *Gateway) runs(ctx context.Context) (runs []pushedRun) {
	families := g.read(ctx, pushTimeMetric, activeMetric)
	unfinished := map[Identity]bool{}
	for _, metric := range families[activeMetric].GetMetric() {
		if id, ours := identityOf(metric); ours {
			unfinished[id] = metric.GetUntyped().GetValue() > 0
		}
	}
	for _, metric := range families[pushTimeMetric].GetMetric() {
		if id, ours := identityOf(metric); ours {
			runs = append(runs, pushedRun{id, metric.GetUntyped().GetValue(), unfinished[id]})
		}
	}
	return runs
}

// identityOf also reports whether the series is of a run, rather than of another user of the gateway.
func identityOf(metric *dto.Metric) (id Identity, ours bool) {
	labels := map[string]string{}
	for _, label := range metric.GetLabel() {
		labels[label.GetName()] = label.GetValue()
	}
	id = Identity{labels["model"], labels["run"]}
	return id, labels["job"] == otlp.ServiceName && id.model != "" && id.run != ""
}

// read takes some metrics from the page for scrapes, which the gateway makes three times as fast as the answer of its API.
func (g *Gateway) read(ctx context.Context, names ...string) map[string]*dto.MetricFamily {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, g.address.JoinPath("metrics").String(), nil)
	if err != nil {
		return nil
	}
	response, err := g.client.Do(request)
	if err != nil {
		return nil
	}
	defer func() { _ = response.Body.Close() }()
	var wanted bytes.Buffer
	lines := bufio.NewScanner(response.Body)
	lines.Buffer(nil, 1<<24) // Another job's line may be long.
	for lines.Scan() {
		if name, _, _ := bytes.Cut(lines.Bytes(), []byte("{")); slices.Contains(names, string(name)) {
			wanted.Write(lines.Bytes())
			wanted.WriteByte('\n')
		}
	}
	parser := expfmt.NewTextParser(model.UTF8Validation)
	families, err := parser.TextToMetricFamilies(&wanted)
	if err != nil || lines.Err() != nil {
		return nil
	}
	return families
}
