package telemetry

import "github.com/prometheus/client_golang/prometheus"

// runInfo names the run. It also leads to the trace where exemplars cannot: from a file, or from a Pushgateway that drops them.
type runInfo struct {
	metrics *Metrics
	desc    *prometheus.Desc
}

func newRunInfo(metrics *Metrics) runInfo {
	return runInfo{metrics, prometheus.NewDesc("clpfd_run_info", "Always 1. Names the run, and its trace if it has one.", []string{"name", "trace_id"}, nil)}
}

func (r runInfo) Describe(out chan<- *prometheus.Desc) { out <- r.desc }

func (r runInfo) Collect(out chan<- prometheus.Metric) {
	r.metrics.mutex.Lock()
	name, traceID := r.metrics.name, r.metrics.traceID
	r.metrics.mutex.Unlock()
	if name == nil { // An early scrape would leave a second, nameless series.
		return
	}
	trace := ""
	if traceID.IsValid() {
		trace = traceID.String()
	}
	out <- prometheus.MustNewConstMetric(r.desc, prometheus.GaugeValue, 1, *name, trace)
}
