package otlp

import (
	"os"
	"testing"

	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/internal/base/release"
)

func TestTheResourceNamesTheVersionAndHostUnlessTheEnvironmentDoes(t *testing.T) {
	host, _ := os.Hostname()
	for _, c := range []struct{ service, attributes, name, version, host string }{
		{"", "", "demonscope", release.Version, host},
		{"roster", "service.version=7,host.name=ward,ill-formed", "roster", "7", "ward"},
	} {
		t.Setenv("OTEL_SERVICE_NAME", c.service)
		t.Setenv("OTEL_RESOURCE_ATTRIBUTES", c.attributes)
		for key, want := range map[attribute.Key]string{"service.name": c.name, "service.version": c.version, "host.name": c.host} {
			if got, _ := NewResource().Set().Value(key); got.AsString() != want {
				t.Errorf("%s is %q, want %q", key, got.AsString(), want)
			}
		}
	}
}
