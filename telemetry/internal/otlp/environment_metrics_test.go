package otlp

import (
	"strings"
	"testing"
)

func TestMetricsGoByOTLPOnlyIfAskedFor(t *testing.T) {
	const asked, forAll, own = "OTEL_METRICS_EXPORTER=otlp ", "OTEL_EXPORTER_OTLP_ENDPOINT=http://all:4318/base ", "OTEL_EXPORTER_OTLP_METRICS_ENDPOINT=http://own/m "
	for _, c := range []struct{ variables, forSpans, want string }{
		{"", "flag:4317", ""},
		{forAll, "", ""},
		{asked, "", "localhost"},
		{asked + forAll, "", "http://all:4318/base/v1/metrics"},
		{asked + forAll, "flag:4317", "flag:4317"},
		{asked, "https://flag/otlp/v1/traces", "https://flag/otlp/v1/metrics"},
		{asked, "https://flag/spans", "error"},
		{own + forAll, "flag:4317", "http://own/m"},
		{own + "OTEL_METRICS_EXPORTER=none", "", ""},
		{own + asked + "OTEL_SDK_DISABLED=true", "", ""},
		{"OTEL_METRICS_EXPORTER=console", "flag:4317", "error"},
		{own + "OTEL_EXPORTER_OTLP_METRICS_PROTOCOL=udp", "", "error"},
	} {
		t.Run(c.variables+c.forSpans, func(t *testing.T) {
			const cleared = "OTEL_METRICS_EXPORTER= OTEL_SDK_DISABLED= OTEL_EXPORTER_OTLP_ENDPOINT= OTEL_EXPORTER_OTLP_METRICS_ENDPOINT= OTEL_EXPORTER_OTLP_PROTOCOL= "
			for setting := range strings.FieldsSeq(cleared + c.variables) {
				name, value, _ := strings.Cut(setting, "=")
				t.Setenv(name, value)
			}
			got, err := MetricsEndpoint(c.forSpans)
			if err != nil {
				got += "error"
			}
			if got != c.want {
				t.Errorf("the endpoint is %q: %v", got, err)
			}
		})
	}
}
