package outlet

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/demonscope/demonscope/telemetry/internal/encode"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// OTLPUpdater uses the transport of the spans, so that one endpoint and one set of variables serve both.
// Its error wraps loss.
func OTLPUpdater(endpoint otlp.Endpoint, gatherer prometheus.Gatherer, loss error) *Updater {
	transport, bridge := endpoint.Transport(), encode.NewMetrics(gatherer, endpoint.TakesJSON())
	return &Updater{
		send: func(ctx context.Context) error {
			body, err := bridge.Request()
			if err != nil {
				return err
			}
			return otlp.SendUnlessBusy(ctx, transport, body)
		},
		release: func() { _ = transport.Close() }, // All that it has sent has been answered.
		loss:    loss, target: endpoint.Server(), interval: otlp.MetricsInterval(publishInterval), patience: otlp.Metrics.Timeout(),
	}
}
