package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// A Jaeger is the real program, running on loopback for one test.
type Jaeger struct {
	OTLP, OTLPOverHTTP string // host:port
	Query              string // A URL.
	// Stop ends it early. Its traces go with it.
	Stop  func()
	ports []string
}

func jaegerCommand(t *testing.T, config string) *exec.Cmd {
	t.Helper()
	binary := Program(t, filepath.Join(Root(t), "tools", "jaeger", "bin", "jaeger"), "run tools/jaeger/build")
	command := exec.Command(binary, "--config", config)
	command.Env = append(os.Environ(), "JAEGER_LISTEN_HOST=127.0.0.1", "COLLECTOR_LISTEN_HOST=127.0.0.1")
	return command
}

// StartJaeger runs what tools/jaeger/build has built, with the configuration that users get.
func StartJaeger(t *testing.T) Jaeger {
	t.Helper()
	return Jaeger{ports: FreePorts(t, 3)}.StartAgain(t)
}

// StartAgain starts one that was stopped, on the same ports.
func (j Jaeger) StartAgain(t *testing.T) Jaeger {
	t.Helper()
	command := jaegerCommand(t, deployed(t, "jaeger/config.yaml"))
	command.Env = append(command.Env, "JAEGER_OTLP_PORT="+j.ports[0], "JAEGER_OTLP_HTTP_PORT="+j.ports[1], "JAEGER_QUERY_PORT="+j.ports[2])
	j.OTLP, j.OTLPOverHTTP, j.Query = "127.0.0.1:"+j.ports[0], "127.0.0.1:"+j.ports[1], "http://127.0.0.1:"+j.ports[2]
	// If it traced its own queries, it would store them, as it does on the usual port.
	command.Env = append(command.Env, "OTEL_EXPORTER_OTLP_ENDPOINT=http://"+j.OTLP, "OTEL_BSP_SCHEDULE_DELAY=10")
	j.Stop = Serve(t, command, j.Query+"/api/v3/services")
	awaitListeners(t, j.OTLP, j.OTLPOverHTTP)
	return j
}

// Trace returns the answer of the query API: a stream of objects, each with OTLP JSON under "result".
func (j Jaeger) Trace(t *testing.T, id string) []byte {
	t.Helper()
	return Get(t, j.Query+"/api/v3/traces/"+id)
}

// A Collector is the Collector's configuration at work. Each field is a host and port.
type Collector struct {
	OTLP, OTLPOverHTTP string
	// Metrics serves those that it was sent, and OwnMetrics those about itself.
	Metrics, OwnMetrics string
}

// StartCollector runs Jaeger's program, which is a build of the Collector, with the configuration that users get.
func StartCollector(t *testing.T, jaeger, tempo string) Collector {
	t.Helper()
	ports := FreePorts(t, 4)
	config := deployed(t, "collector/config.yaml", "jaeger:4317", jaeger, "tempo:4317", tempo,
		"}:4317", "}:"+ports[0], "}:4318", "}:"+ports[1], "}:8889", "}:"+ports[2], "port: 8888", "port: "+ports[3])
	c := Collector{"127.0.0.1:" + ports[0], "127.0.0.1:" + ports[1], "127.0.0.1:" + ports[2], "127.0.0.1:" + ports[3]}
	Serve(t, jaegerCommand(t, config), "http://"+c.Metrics+"/metrics", "http://"+c.OwnMetrics+"/metrics")
	awaitListeners(t, c.OTLP, c.OTLPOverHTTP)
	return c
}
