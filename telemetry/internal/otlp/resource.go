package otlp

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/resource"

	"github.com/demonscope/demonscope/internal/base/release"
)

// ServiceName is what back ends call the product.
const ServiceName = "demonscope"

// ScopeName is the instrumentation scope of the spans and metrics.
const ScopeName = "github.com/demonscope/demonscope/telemetry"

// NewResource describes this process. OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES override any of it.
func NewResource() *resource.Resource {
	// An ill-formed OTEL_RESOURCE_ATTRIBUTES, or a host without a name, still gives the rest of the resource.
	process, _ := resource.New(context.Background(),
		resource.WithAttributes(attribute.String("service.name", ServiceName), attribute.String("service.version", release.Version)),
		resource.WithHost(), resource.WithTelemetrySDK(), resource.WithFromEnv())
	return process
}
