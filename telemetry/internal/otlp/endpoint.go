package otlp

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
)

const grpcPort, httpPort = "4317", "4318"

// The values of OTEL_EXPORTER_OTLP_PROTOCOL.
const (
	OverGRPC     = "grpc"
	OverProtobuf = "http/protobuf"
	OverJSON     = "http/json"
)

// An Endpoint is where a collector takes one signal.
type Endpoint struct {
	signal Signal
	// url has a scheme, and the path for HTTP.
	url *url.URL
	// protocols has those that the collector may speak, the likelier first.
	protocols []string
}

// Resolve reads an endpoint as a user gives it.
func (s Signal) Resolve(endpoint string) (Endpoint, error) {
	bare := !strings.Contains(endpoint, "://")
	withScheme := endpoint
	if bare && s.wantsTLS() {
		withScheme = "https://" + endpoint
	} else if bare {
		withScheme = "http://" + endpoint
	}
	address, err := url.Parse(withScheme)
	if err != nil || address.Hostname() == "" || address.Scheme != "http" && address.Scheme != "https" {
		return Endpoint{}, fmt.Errorf("expected an OTLP endpoint such as localhost:4317 or https://host:4318, found %q", endpoint)
	} else if address.User != nil {
		return Endpoint{}, errors.New("an OTLP endpoint takes no user or password; put them in OTEL_EXPORTER_OTLP_HEADERS")
	}
	protocols, err := s.protocolsAt(address, bare)
	if err != nil {
		return Endpoint{}, err
	}
	if port := httpPort; bare && address.Port() == "" {
		if protocols[0] == OverGRPC {
			port = grpcPort
		}
		address.Host = net.JoinHostPort(address.Hostname(), port)
	}
	// The variable for one signal gives the whole URL, even one without a path.
	if !hasPath(address) && s.ownVariable("ENDPOINT") != address.String() {
		address.Path = s.path()
	}
	return Endpoint{s, address, protocols}, nil
}

func (s Signal) protocolsAt(address *url.URL, bare bool) ([]string, error) {
	switch named := strings.ToLower(s.variable("PROTOCOL")); {
	case named == OverGRPC || named == OverProtobuf || named == OverJSON:
		return []string{named}, nil
	case named != "":
		return nil, fmt.Errorf("OTEL_EXPORTER_OTLP_PROTOCOL: expected grpc, http/protobuf or http/json, found %q", named)
	case address.Port() == httpPort || hasPath(address):
		return []string{OverProtobuf}, nil
	case bare || address.Port() == grpcPort:
		return []string{OverGRPC, OverProtobuf}, nil
	}
	return []string{OverProtobuf, OverGRPC}, nil
}

func hasPath(address *url.URL) bool { return strings.Trim(address.Path, "/") != "" }

// Server returns the scheme, host and port.
func (e Endpoint) Server() string { return e.url.Scheme + "://" + e.url.Host }

// TakesJSON reports whether requests must be in JSON rather than protobuf.
func (e Endpoint) TakesJSON() bool { return e.protocols[0] == OverJSON }

// Transport returns one that connects when it is first used.
func (e Endpoint) Transport() Transport {
	var transports []Transport
	for _, protocol := range e.protocols {
		if protocol == OverGRPC {
			transports = append(transports, &grpcTransport{endpoint: e})
		} else {
			transports = append(transports, &httpTransport{endpoint: e})
		}
	}
	if len(transports) == 1 {
		return transports[0]
	}
	return &eitherTransport{candidates: transports}
}
