// Service solves a roster for each HTTP request, inside that request's trace, and says why a nurse
// does not have some shift. It brings its own TracerProvider and registry, as any service would.
//
//	OTEL_EXPORTER_OTLP_ENDPOINT=http://localhost:4317 go run ./examples/service
//	curl -d @examples/roster/ward.json localhost:9464/roster
//	curl -d @examples/roster/ward.json 'localhost:9464/roster?detail'
//	curl -d @examples/roster/ward.json localhost:9464/why-not/2/5/3
//
// The last asks why nurse 2 does not work the night (3) of day 5.
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"net/http"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
)

const slack = 10 * time.Second

func main() {
	address := flag.String("addr", "localhost:9464", "where to listen")
	timeLimit := flag.Duration("time", 10*time.Second, "how long one request may solve and explain, and how long it may wait before")
	solving := flag.Int("solving", runtime.GOMAXPROCS(0), "how many requests may solve at once")
	waiting := flag.Int("waiting", 64, "how many more may wait; the rest are refused")
	flag.Parse()
	if *timeLimit <= 0 || *solving < 1 || *waiting < 0 {
		log.Fatal("-time and -solving must be positive, and -waiting must not be negative")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx, *address, newGate(*solving, *waiting, *timeLimit), *timeLimit)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func serve(ctx context.Context, address string, gate *gate, timeLimit time.Duration) error {
	options := []sdktrace.TracerProviderOption{sdktrace.WithResource(resource.NewSchemaless(attribute.String("service.name", "rosters")))}
	if os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT") != "" {
		exporter, err := otlptracegrpc.New(ctx)
		if err != nil {
			return err
		}
		// A solve in detail ends with up to 5,000 spans at once, and the default queue holds 2,048.
		options = append(options, sdktrace.WithBatcher(exporter, sdktrace.WithMaxQueueSize(50_000)))
	}
	provider := sdktrace.NewTracerProvider(options...)
	handler, err := newService(provider, prometheus.NewRegistry(), gate, timeLimit)
	if err != nil {
		return err
	}
	longest := 2*timeLimit + slack // To wait, to solve, and to read and write.
	server, failed := &http.Server{Addr: address, Handler: handler, ReadTimeout: longest, WriteTimeout: longest}, make(chan error, 1)
	go func() { failed <- server.ListenAndServe() }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), longest)
	defer cancel()
	return errors.Join(err, server.Shutdown(closing), provider.Shutdown(closing))
}
