package main

import (
	"context"
	"crypto/tls"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"go.opentelemetry.io/collector/pdata/ptrace/ptraceotlp"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// A testCollector takes OTLP on loopback, and misbehaves in ways that Jaeger cannot be made to.
type testCollector struct {
	ptraceotlp.UnimplementedGRPCServer
	// answer, if set, decides on each request: how many spans to reject, or an error for them all.
	answer func(ctx context.Context, request int) (rejected int64, err error)

	mutex        sync.Mutex
	requests     int
	spans        spanSet
	service, key string
	path         string
}

func (c *testCollector) Export(ctx context.Context, request ptraceotlp.ExportRequest) (ptraceotlp.ExportResponse, error) {
	response := ptraceotlp.NewExportResponse()
	c.mutex.Lock()
	c.requests++
	number := c.requests
	c.mutex.Unlock()
	if c.answer != nil {
		rejected, err := c.answer(ctx, number)
		if err != nil {
			return response, err
		}
		response.PartialSuccess().SetRejectedSpans(rejected)
		response.PartialSuccess().SetErrorMessage("over quota")
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.spans.addTraces(request.Traces())
	c.service = attributeOf(request.Traces().ResourceSpans().At(0).Resource().Attributes(), "service.name")
	c.key = strings.Join(metadata.ValueFromIncomingContext(ctx, "api-key"), ",")
	return response, nil
}

func (c *testCollector) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request := ptraceotlp.NewExportRequest()
	decode, encode := request.UnmarshalProto, ptraceotlp.ExportResponse.MarshalProto
	if r.Header.Get("Content-Type") == "application/json" {
		decode, encode = request.UnmarshalJSON, ptraceotlp.ExportResponse.MarshalJSON
	}
	if body, err := io.ReadAll(r.Body); err != nil || decode(body) != nil {
		http.Error(w, "unreadable", http.StatusBadRequest)
		return
	}
	c.mutex.Lock()
	c.path = r.URL.Path
	c.mutex.Unlock()
	response, err := c.Export(metadata.NewIncomingContext(r.Context(), metadata.Pairs("api-key", r.Header.Get("Api-Key"))), request)
	switch {
	case status.Code(err) == codes.Unavailable:
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case err != nil:
		http.Error(w, err.Error(), http.StatusForbidden)
	default:
		w.Header().Set("Content-Type", r.Header.Get("Content-Type"))
		body, _ := encode(response)
		_, _ = w.Write(body)
	}
}

// start serves one protocol, and returns the URL. With TLS it has the environment trust the certificate.
func (c *testCollector) start(t *testing.T, protocol string, secure bool) string {
	t.Helper()
	c.spans = spanSet{}
	web, scheme := httptest.NewUnstartedServer(c), "http://"
	var options []grpc.ServerOption
	t.Cleanup(web.Close)
	if secure {
		web.StartTLS()
		scheme, options = "https://", []grpc.ServerOption{grpc.Creds(credentials.NewTLS(&tls.Config{Certificates: web.TLS.Certificates}))}
		certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: web.Certificate().Raw})
		t.Setenv("OTEL_EXPORTER_OTLP_CERTIFICATE", writeFile(t, "certificate.pem", string(certificate)))
	} else {
		web.Start()
	}
	if protocol != "grpc" {
		return web.URL
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := grpc.NewServer(options...)
	ptraceotlp.RegisterGRPCServer(server, c)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return scheme + listener.Addr().String()
}
