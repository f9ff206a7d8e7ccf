package otlp

import (
	"fmt"
	"net/url"
	"strings"
	"time"
)

// MetricsEndpoint returns where the variables send metrics, or "". If not empty, forSpans outranks the endpoint for all signals.
func MetricsEndpoint(forSpans string) (string, error) {
	own := Metrics.ownVariable("ENDPOINT")
	if Disabled() || own == "" && Variable("OTEL_METRICS_EXPORTER") == "" {
		return "", nil
	}
	endpoint, err := Metrics.FromEnvironment()
	if endpoint != "" && own == "" && forSpans != "" {
		endpoint, err = besideSpans(forSpans)
	}
	if endpoint != "" {
		_, err = Metrics.Resolve(endpoint)
	}
	if err != nil {
		return "", err
	}
	return endpoint, nil
}

// besideSpans returns where the collector with this endpoint for spans takes metrics.
func besideSpans(endpoint string) (string, error) {
	if base, standard := strings.CutSuffix(endpoint, Traces.path()); standard {
		return base + Metrics.path(), nil
	}
	withoutScheme := strings.TrimPrefix(strings.TrimPrefix(endpoint, "http://"), "https://")
	if address, err := url.Parse("//" + withoutScheme); err == nil && hasPath(address) {
		return "", fmt.Errorf("%s is a path for spans only; set OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", address.Path)
	}
	return endpoint, nil
}

// MetricsInterval returns how often the variables ask for metrics to be sent.
func MetricsInterval(otherwise time.Duration) time.Duration {
	return milliseconds(Variable("OTEL_METRIC_EXPORT_INTERVAL"), otherwise)
}
