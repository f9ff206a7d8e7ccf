package telemetry

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
	"github.com/demonscope/demonscope/telemetry/internal/outlet"
)

// ErrMetricsNotSent marks a [Publisher]'s failure at [Outlets].Endpoint, among those at its other outlets.
var ErrMetricsNotSent = errors.New("the metrics were not sent")

// Outlets say where a [Publisher] puts metrics. Any may be empty.
type Outlets struct {
	// Address is where to serve /metrics. Without a host it is on loopback.
	Address string
	// PushURL is a Pushgateway's.
	PushURL string
	// Keep is how long the runs in that Pushgateway are safe from this one, which deletes all but
	// the latest few. It should be longer than Prometheus's scrape interval. 0 means three seconds.
	Keep time.Duration
	// File gets the text format. If it is a folder, the run gets a file of its own there.
	File string
	// Endpoint takes OTLP. It is written like the one in [Destinations], and follows the standard OTEL_* variables.
	Endpoint string
}

// A Publisher serves, pushes, sends and writes the metrics of a program that makes one
// run, while that goes on and when it has ended.
type Publisher struct {
	metrics     *Metrics
	server      *outlet.Server
	serveErr    error
	updaters    []*outlet.Updater
	finishSweep func()
	hurry       func()
}

// NewPublisher returns an error only for an outlet that is ill-formed. One that does not work is reported by Close.
func NewPublisher(model string, to Outlets) (*Publisher, error) {
	registry, id := prometheus.NewRegistry(), outlet.NewIdentity(shorten(cmp.Or(model, "-"), maxLabelBytes))
	metrics, err := NewMetrics(registry)
	if err != nil {
		return nil, err
	}
	registry.MustRegister(newRunInfo(metrics))
	var address string
	if to.Address != "" {
		if address, err = outlet.LoopbackUnlessNamed(to.Address); err != nil {
			return nil, err
		}
	}
	var pushgateway *outlet.Gateway
	if to.PushURL != "" {
		if pushgateway, err = outlet.NewGateway(to.PushURL); err != nil {
			return nil, err
		}
	}
	var collector otlp.Endpoint
	if to.Endpoint != "" {
		if collector, err = otlp.Metrics.Resolve(to.Endpoint); err != nil {
			return nil, err
		}
	}

	// Nothing starts before all is known to be well-formed.
	hurried, hurry := context.WithCancel(context.Background())
	p := &Publisher{metrics: metrics, hurry: hurry, finishSweep: func() {}}
	if address != "" {
		p.server, p.serveErr = outlet.Serve(address, id.Label(registry))
	}
	if pushgateway != nil {
		p.updaters = append(p.updaters, pushgateway.Updater(id, registry))
		p.finishSweep = pushgateway.StartSweep(hurried, cmp.Or(to.Keep, outlet.DefaultKeep))
	}
	if to.File != "" {
		p.updaters = append(p.updaters, outlet.FileUpdater(to.File, id, registry))
	}
	if to.Endpoint != "" {
		p.updaters = append(p.updaters, outlet.OTLPUpdater(collector, id.Label(registry), ErrMetricsNotSent))
	}
	for _, u := range p.updaters {
		u.Start(hurried)
	}
	return p, nil
}

// Metrics returns what to give the run.
func (p *Publisher) Metrics() *Metrics { return p.metrics }

// URL returns where the metrics are served, or "" if they are not.
func (p *Publisher) URL() string {
	if p.server == nil {
		return ""
	}
	return "http://" + p.server.Address + "/metrics"
}

// Hurry is for a run that the user has interrupted. From then on, an outlet has little more
// than a second to answer, instead of ten. Any goroutine may call it, also during Close.
func (p *Publisher) Hurry() { p.hurry() }

// Flush ends the periodic updates, gives the outlets the totals, and returns what went wrong.
// It may be called again. After a failure it does not wait for the same outlet twice.
func (p *Publisher) Flush() error { return p.finishAll((*outlet.Updater).Flush) }

// finishAll works side by side, so that two slow outlets cost no more than one.
func (p *Publisher) finishAll(finish func(*outlet.Updater)) error {
	var finishing sync.WaitGroup
	for _, u := range p.updaters {
		finishing.Go(func() { finish(u) })
	}
	finishing.Wait()
	errs := []error{p.serveErr}
	for _, u := range p.updaters {
		errs = append(errs, u.Err())
	}
	return errors.Join(errs...)
}

// Close flushes. It then serves the totals until they are scraped or ctx is done, and reports which.
func (p *Publisher) Close(ctx context.Context) (scraped bool, err error) {
	var served <-chan struct{}
	if p.server != nil {
		served = p.server.NextScrape()
		defer p.server.Close()
	}
	err = p.finishAll((*outlet.Updater).Close)
	p.finishSweep()
	if served == nil {
		return false, err
	}
	select {
	case <-served:
	case <-ctx.Done():
	}
	select { // A slow outlet may have outlasted both.
	case <-served:
		return true, err
	default:
		return false, err
	}
}
