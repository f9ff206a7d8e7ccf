package otlp

// The SDK reads the variables of the resource and the sampler. These are the others.

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"
)

// DefaultTimeout is the one in OpenTelemetry's specification.
const DefaultTimeout = 10 * time.Second

// A Signal is a kind of telemetry, as the names of the variables spell it.
type Signal string

// The signals.
const (
	Traces  Signal = "TRACES"
	Metrics Signal = "METRICS"
)

// Variable returns an environment variable without the space around it.
func Variable(name string) string { return strings.TrimSpace(os.Getenv(name)) }

// ownVariable is the form for this signal alone.
func (s Signal) ownVariable(suffix string) string {
	return Variable("OTEL_EXPORTER_OTLP_" + string(s) + "_" + suffix)
}

// variable prefers the form for this signal to the one for all.
func (s Signal) variable(suffix string) string {
	return cmp.Or(s.ownVariable(suffix), Variable("OTEL_EXPORTER_OTLP_"+suffix))
}

func (s Signal) path() string { return "/v1/" + strings.ToLower(string(s)) }

// wantsTLS is asked about an endpoint without a scheme.
func (s Signal) wantsTLS() bool {
	if insecure := s.variable("INSECURE"); insecure != "" {
		return strings.EqualFold(insecure, "false")
	}
	return s.variable("CERTIFICATE") != ""
}

func (s Signal) wantsGzip() bool { return strings.EqualFold(s.variable("COMPRESSION"), "gzip") }

// Timeout is how long a collector may take to answer.
func (s Signal) Timeout() time.Duration { return milliseconds(s.variable("TIMEOUT"), DefaultTimeout) }

func milliseconds(text string, otherwise time.Duration) time.Duration {
	count, err := strconv.ParseInt(text, 10, 32)
	if err != nil || count <= 0 {
		return otherwise
	}
	return time.Duration(count) * time.Millisecond
}

// headers skips an entry that is ill-formed, as the SDK's exporters do.
func (s Signal) headers() http.Header {
	headers := http.Header{}
	for entry := range strings.SplitSeq(s.variable("HEADERS"), ",") {
		name, escaped, found := strings.Cut(entry, "=")
		name = strings.TrimSpace(name)
		value, err := url.PathUnescape(strings.TrimSpace(escaped))
		if found && err == nil && httpguts.ValidHeaderFieldName(name) {
			headers.Set(name, value)
		}
	}
	return headers
}

func (s Signal) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{}
	if path := s.variable("CERTIFICATE"); path != "" {
		trusted, err := os.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_CERTIFICATE: %w", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(trusted) {
			return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_CERTIFICATE: %s holds no certificate in PEM form", path)
		}
	}
	if path, key := s.variable("CLIENT_CERTIFICATE"), s.variable("CLIENT_KEY"); path != "" && key != "" {
		own, err := tls.LoadX509KeyPair(path, key)
		if err != nil {
			return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: %w", err)
		}
		config.Certificates = []tls.Certificate{own}
	}
	return config, nil
}

// FromEnvironment returns where the variables send the signal, or "" if they ask for nothing.
func (s Signal) FromEnvironment() (string, error) {
	name := "OTEL_" + string(s) + "_EXPORTER"
	exporters, endpoint := strings.ToLower(Variable(name)), s.variable("ENDPOINT")
	switch {
	case exporters == "none":
		return "", nil
	case strings.Contains(exporters, "otlp"):
		endpoint = cmp.Or(endpoint, "localhost")
	case exporters != "":
		return "", fmt.Errorf("%s: expected otlp or none, found %q", name, exporters)
	}
	// The variable for all signals gives only the start of the path.
	if address, err := url.Parse(endpoint); err == nil && address.Host != "" && hasPath(address) && s.ownVariable("ENDPOINT") == "" {
		endpoint = address.JoinPath(s.path()).String()
	}
	return endpoint, nil
}

// Disabled reports whether OTEL_SDK_DISABLED is set.
func Disabled() bool { return strings.EqualFold(Variable("OTEL_SDK_DISABLED"), "true") }
