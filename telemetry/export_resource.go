package telemetry

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/resource"

	"github.com/demonscope/demonscope/internal/base/release"
)

const serviceName = "demonscope"

// newResource describes this process. OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES override any of it.
func newResource() *resource.Resource {
	// An ill-formed OTEL_RESOURCE_ATTRIBUTES, or a host without a name, still gives the rest of the resource.
	process, _ := resource.New(context.Background(),
		resource.WithAttributes(attribute.String("service.name", serviceName), attribute.String("service.version", release.Version)),
		resource.WithHost(), resource.WithTelemetrySDK(), resource.WithFromEnv())
	return process
}
