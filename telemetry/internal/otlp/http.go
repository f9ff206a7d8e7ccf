package otlp

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	coltracepb "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	statuspb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/proto"
)

const (
	protobufType, jsonType = "application/x-protobuf", "application/json"
	maxResponseBytes       = 64 << 10
	maxReasonBytes         = 200
	maxRedirects           = 10
)

type httpTransport struct {
	endpoint Endpoint
	client   *http.Client
}

func (h *httpTransport) Send(ctx context.Context, body []byte) Reply {
	if err := h.connect(); err != nil {
		return Reply{Verdict: RequestRefused, Err: err}
	}
	request, err := h.request(ctx, body)
	if err != nil {
		return Reply{Verdict: RequestRefused, Err: err}
	}
	response, err := h.client.Do(request)
	if err != nil {
		return BrokenReply(ctx, err)
	}
	// The status stands even if the rest is cut off. To send again would double the spans.
	content, _ := io.ReadAll(io.LimitReader(response.Body, maxResponseBytes))
	_ = response.Body.Close()
	switch isPage := strings.HasPrefix(http.DetectContentType(content), "text/html"); {
	case response.StatusCode/100 != 2 && isPage:
		return httpFailure(response, nil)
	case response.StatusCode/100 != 2:
		return httpFailure(response, content)
	case isPage: // Such as Jaeger's UI, which has a page for every path.
		return Reply{Verdict: RequestRefused, Err: errors.New("the server answered with a web page, so this is not its port for OTLP"), foreign: true}
	}
	return takenReply(partialSuccess(response, content))
}

func (h *httpTransport) request(ctx context.Context, body []byte) (*http.Request, error) {
	headers := h.endpoint.signal.headers()
	headers.Set("Content-Type", protobufType)
	if h.endpoint.TakesJSON() {
		headers.Set("Content-Type", jsonType)
	}
	if headers.Get("User-Agent") == "" {
		headers.Set("User-Agent", userAgent)
	}
	var own bytes.Buffer // net/http may still be reading it after an early answer.
	if h.endpoint.signal.wantsGzip() {
		headers.Set("Content-Encoding", "gzip")
		packer, _ := gzip.NewWriterLevel(&own, gzip.BestSpeed) // The level is valid, and a buffer has no errors.
		_, _ = packer.Write(body)
		_ = packer.Close()
	} else {
		own.Write(body)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, h.endpoint.url.String(), &own)
	if err == nil {
		request.Header = headers
	}
	return request, err
}

func hasType(response *http.Response, mediaType string) bool {
	return strings.HasPrefix(strings.ToLower(response.Header.Get("Content-Type")), mediaType)
}

// partialSuccess takes a response that it cannot read for a whole success.
func partialSuccess(response *http.Response, content []byte) *coltracepb.ExportTracePartialSuccess {
	var binary coltracepb.ExportTraceServiceResponse
	if hasType(response, protobufType) && proto.Unmarshal(content, &binary) == nil {
		return binary.PartialSuccess
	}
	var written struct {
		PartialSuccess struct {
			RejectedSpans, RejectedDataPoints json.Number
			ErrorMessage                      string
		}
	}
	_ = json.Unmarshal(content, &written)
	partial := written.PartialSuccess
	rejected, _ := (partial.RejectedSpans + partial.RejectedDataPoints).Int64() // Only one is there.
	return &coltracepb.ExportTracePartialSuccess{RejectedSpans: rejected, ErrorMessage: partial.ErrorMessage}
}

// httpFailure follows OTLP's table of the statuses that are worth another attempt.
func httpFailure(response *http.Response, content []byte) Reply {
	r := Reply{Verdict: RequestRefused, Err: fmt.Errorf("HTTP status %s", response.Status)}
	if reason := failureReason(response, content); reason != "" {
		r.Err = fmt.Errorf("%w: %s", r.Err, reason)
	}
	switch response.StatusCode {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		r.Verdict, r.Wait = CollectorBusy, retryAfter(response.Header.Get("Retry-After"))
	case http.StatusRequestEntityTooLarge:
		r.Verdict = RequestTooLarge
	}
	// A proxy before a gRPC server has many ways to turn plain HTTP away. These are not among them.
	r.foreign = r.Wait == 0 && r.Verdict != RequestTooLarge && response.StatusCode != http.StatusTooManyRequests
	return r
}

// failureReason returns one short line.
func failureReason(response *http.Response, content []byte) string {
	reason := string(content)
	var status statuspb.Status
	if hasType(response, protobufType) && proto.Unmarshal(content, &status) == nil {
		reason = status.Message
	}
	return strings.Join(strings.Fields(strings.ToValidUTF8(reason[:min(len(reason), maxReasonBytes)], "")), " ")
}

// retryAfter reads seconds or a date.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return max(time.Until(date), 0)
	}
	return 0
}

func (h *httpTransport) connect() (err error) {
	if h.client != nil {
		return nil
	}
	connections := &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, IdleConnTimeout: time.Minute}
	if h.endpoint.url.Scheme == "https" {
		if connections.TLSClientConfig, err = h.endpoint.signal.tlsConfig(); err != nil {
			return err
		}
	}
	h.client = &http.Client{Transport: connections, CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
		if next.Method != http.MethodPost || len(earlier) >= maxRedirects { // A GET would succeed without the body.
			return http.ErrUseLastResponse
		}
		return nil
	}}
	return nil
}

func (h *httpTransport) Close() error {
	if h.client != nil {
		h.client.CloseIdleConnections()
	}
	return nil
}
