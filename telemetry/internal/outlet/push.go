package outlet

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/push"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// dialPatience bounds the wait for an address that neither takes a connection nor refuses it.
const dialPatience = 2 * time.Second

// A Gateway is a Pushgateway. Each run is a group there.
type Gateway struct {
	address *url.URL
	client  *http.Client
}

// NewGateway returns an error only for a URL that is ill-formed.
func NewGateway(location string) (*Gateway, error) {
	if !strings.Contains(location, "://") {
		location = "http://" + location
	}
	address, err := url.Parse(strings.TrimSuffix(strings.TrimSuffix(location, "/"), "/metrics"))
	if err != nil || address.Hostname() == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, errors.New("expected a Pushgateway's URL, such as http://localhost:9091")
	}
	transport := &http.Transport{
		Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: dialPatience}).DialContext,
		IdleConnTimeout:    2 * publishInterval,
		DisableCompression: true, // Packing its page would take the gateway longer than making it.
	}
	return &Gateway{address, &http.Client{Transport: transport}}, nil
}

// A groupClient makes the library's requests. It bounds them, since not all take a context, and mends their paths.
type groupClient struct {
	ctx    context.Context
	client *http.Client
}

func (c groupClient) Do(request *http.Request) (*http.Response, error) {
	// The library writes a space in a label as +, which the gateway takes for a plus sign.
	const start = "/metrics/job/"
	base, group, _ := strings.Cut(request.URL.EscapedPath(), start)
	mended, err := request.URL.Parse(base + start + strings.ReplaceAll(group, "+", "%20"))
	if err != nil {
		return nil, err
	}
	request = request.WithContext(c.ctx)
	request.URL = mended
	return c.client.Do(request)
}

func (g *Gateway) group(ctx context.Context, id Identity) *push.Pusher {
	address := *g.address
	address.User = nil // The library puts its URL in errors.
	group := push.New(address.String(), otlp.ServiceName).Client(groupClient{ctx, g.client}).Grouping("model", id.model).Grouping("run", id.run)
	if user := g.address.User; user != nil {
		password, _ := user.Password()
		group.BasicAuth(user.Username(), password)
	}
	return group
}

// Updater pushes to the run's own group.
func (g *Gateway) Updater(id Identity, gatherer prometheus.Gatherer) *Updater {
	return &Updater{
		send: func(ctx context.Context) error { return g.group(ctx, id).Gatherer(gatherer).Push() },
		loss: errors.New("the metrics were not pushed"), target: g.address.Redacted(), interval: publishInterval, patience: answerPatience,
	}
}
