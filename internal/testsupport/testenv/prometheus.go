package testenv

import (
	"os/exec"
	"strconv"
	"testing"
)

// Promtool returns the path of promtool.
func Promtool(t *testing.T) string {
	t.Helper()
	return Program(t, "promtool", "install Prometheus (Debian: prometheus, and promtool where that is a package of its own)")
}

// StartPushgateway runs the real program on loopback, and returns its host and port.
func StartPushgateway(t *testing.T, flags ...string) string {
	t.Helper()
	name := "prometheus-pushgateway"
	if _, err := exec.LookPath("pushgateway"); err == nil {
		name = "pushgateway"
	}
	binary, address := Program(t, name, "install the Pushgateway (Debian: prometheus-pushgateway)"), "127.0.0.1:"+FreePorts(t, 1)[0]
	Serve(t, exec.Command(binary, append(flags, "--web.listen-address", address, "--persistence.file", "")...), "http://"+address+"/-/ready")
	return address
}

// StartPrometheus runs the real program on loopback, with the configuration that users get
// but these targets and faster scrapes. It returns its URL.
func StartPrometheus(t *testing.T, pushgateway, solver string, collector Collector) string {
	t.Helper()
	binary, address := Program(t, "prometheus", "install Prometheus (Debian: prometheus)"), "127.0.0.1:"+FreePorts(t, 1)[0]
	config := deployed(t, "prometheus/prometheus.yml", "pushgateway:9091", pushgateway, "host.docker.internal:9464", solver,
		"collector:8889", collector.Metrics, "collector:8888", collector.OwnMetrics,
		"scrape_interval: 2s", "scrape_interval: 500ms", "evaluation_interval: 15s", "evaluation_interval: 500ms",
		"rules.yml", strconv.Quote(deployed(t, "prometheus/rules.yml")))
	// Each release asks for protobuf with one of the last two features, and warns of the other.
	Serve(t, exec.Command(binary, "--config.file", config, "--storage.tsdb.path", t.TempDir(), "--web.listen-address", address,
		"--enable-feature", "exemplar-storage,created-timestamp-zero-ingestion,native-histograms"), "http://"+address+"/-/ready")
	return "http://" + address
}
