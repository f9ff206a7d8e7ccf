package observe

import (
	"context"
	"errors"
	"time"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/telemetry"
)

// startMetrics gives options the metrics, if they are asked for. It returns an error only for wrong usage.
func (o *Observation) startMetrics(model string, options *telemetry.Options) (err error) {
	r := o.request
	if r.Outlets.Endpoint, err = telemetry.MetricsEndpointFromEnvironment(r.Destinations.Endpoint); err != nil {
		terminal.Note(r.Stderr, "no metrics are sent by OTLP: %v", err) // A variable that is meant for other programs must not stop this one.
	}
	if r.Outlets == (telemetry.Outlets{}) {
		return nil
	}
	r.Outlets.Keep = time.Duration(r.MetricsKeep) * time.Millisecond
	if o.publisher, err = telemetry.NewPublisher(model, r.Outlets); err != nil {
		return err
	}
	context.AfterFunc(r.Interrupt, o.publisher.Hurry)
	options.Metrics = o.publisher.Metrics()
	if o.publisher.URL() != "" {
		terminal.Note(r.Stderr, "the metrics are at %s", o.publisher.URL())
	}
	return nil
}

// finishMetrics keeps serving until the totals are scraped, since a short run would otherwise never be.
func (o *Observation) finishMetrics() error {
	r := o.request
	waiting, cancel := context.WithTimeout(r.Interrupt, time.Duration(r.MetricsWait)*time.Millisecond)
	defer cancel()
	scraped, err := o.publisher.Close(waiting)
	if o.publisher.URL() != "" && !scraped && r.MetricsWait > 0 && r.Interrupt.Err() == nil {
		terminal.Note(r.Stderr, "nothing scraped the final metrics within %d ms; see --metrics-wait and --metrics-push", r.MetricsWait)
	}
	return o.lossesOfFlags(err)
}

// lossesOfFlags only mentions a loss by OTLP: the environment asked for that, so it leaves the exit status alone.
func (o *Observation) lossesOfFlags(err error) (lost error) {
	losses := []error{err}
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		losses = joined.Unwrap()
	}
	for _, loss := range losses {
		if errors.Is(loss, telemetry.ErrMetricsNotSent) {
			terminal.Note(o.request.Stderr, "%v", loss)
		} else {
			lost = errors.Join(lost, loss)
		}
	}
	return lost
}
