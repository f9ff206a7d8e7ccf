// Service solves a problem for each HTTP request, inside that request's trace.
// It brings its own TracerProvider and registry, as any service would.
//
//	OTEL_EXPORTER_OTLP_ENDPOINT=http://localhost:4317 go run ./examples/service
//	curl localhost:9464/ruler?marks=8
//	curl 'localhost:9464/ruler?marks=8&detail'
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
)

func main() {
	address := flag.String("addr", "localhost:9464", "where to listen")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx, *address)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func serve(ctx context.Context, address string) error {
	options := []sdktrace.TracerProviderOption{sdktrace.WithResource(resource.NewSchemaless(attribute.String("service.name", "rulers")))}
	if os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT") != "" {
		exporter, err := otlptracegrpc.New(ctx)
		if err != nil {
			return err
		}
		// A solve in detail ends with up to 5,000 spans at once, and the default queue holds 2,048.
		options = append(options, sdktrace.WithBatcher(exporter, sdktrace.WithMaxQueueSize(50_000)))
	}
	provider := sdktrace.NewTracerProvider(options...)
	handler, err := newService(provider, prometheus.NewRegistry())
	if err != nil {
		return err
	}
	server, failed := &http.Server{Addr: address, Handler: handler, ReadHeaderTimeout: timeLimit}, make(chan error, 1)
	go func() { failed <- server.ListenAndServe() }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeLimit+time.Second)
	defer cancel()
	return errors.Join(err, server.Shutdown(closing), provider.Shutdown(closing))
}
