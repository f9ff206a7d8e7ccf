package outlet

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	headerTimeout  = 10 * time.Second
	lastAnswerTime = 150 * time.Millisecond
)

// A Server answers scrapes.
type Server struct {
	Address string
	web     http.Server
	// onScrape is called after a scrape that began when it was set.
	onScrape atomic.Pointer[func()]
}

// LoopbackUnlessNamed takes "9464" and ":9464" as 127.0.0.1:9464.
func LoopbackUnlessNamed(address string) (string, error) {
	withColon := address
	if !strings.Contains(address, ":") {
		withColon = ":" + address
	}
	host, port, err := net.SplitHostPort(withColon)
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return "", fmt.Errorf("expected an address to serve on, such as localhost:9464, found %q", address)
	}
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port), nil
}

// Serve starts a server for /metrics.
func Serve(address string, gatherer prometheus.Gatherer) (*Server, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("the metrics were not served: %w", err)
	}
	s, routes := &Server{Address: listener.Addr().String()}, http.NewServeMux()
	metrics := promhttp.HandlerFor(gatherer, promhttp.HandlerOpts{EnableOpenMetrics: true}) // Exemplars need it.
	routes.HandleFunc("GET /metrics", func(w http.ResponseWriter, r *http.Request) {
		scraped := s.onScrape.Load()
		metrics.ServeHTTP(w, r)
		if scraped != nil {
			(*scraped)()
		}
	})
	s.web.Handler, s.web.ReadHeaderTimeout = routes, headerTimeout
	go func() { _ = s.web.Serve(listener) }() // It ends with Close.
	return s, nil
}

// NextScrape returns a channel that is closed once a scrape that begins from now on is answered.
func (s *Server) NextScrape() <-chan struct{} {
	scraped := make(chan struct{})
	s.onScrape.Store(new(sync.OnceFunc(func() { close(scraped) })))
	return scraped
}

// Close lets the last answer go out.
func (s *Server) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), lastAnswerTime)
	defer cancel()
	if s.web.Shutdown(ctx) != nil {
		_ = s.web.Close()
	}
}
