package otlp

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	coltracepb "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/emptypb"
)

// grpcWriteBytes is larger than gRPC's default, which takes a system call for every 32 KiB.
const grpcWriteBytes = 256 << 10

type grpcTransport struct {
	endpoint   Endpoint
	connection *grpc.ClientConn
}

func (g *grpcTransport) Send(ctx context.Context, body []byte) Reply {
	if err := g.connect(); err != nil {
		return Reply{Verdict: RequestRefused, Err: err}
	}
	headers := metadata.MD{}
	for name, values := range g.endpoint.signal.headers() {
		headers.Set(name, values...)
	}
	var request emptypb.Empty
	request.ProtoReflect().SetUnknown(body) // Unknown fields are sent as they are.
	var response coltracepb.ExportTraceServiceResponse
	var server peer.Peer
	err := g.connection.Invoke(metadata.NewOutgoingContext(ctx, headers), g.method(), &request, &response, grpc.Peer(&server))
	if err == nil {
		return takenReply(response.PartialSuccess)
	}
	answer := status.Convert(err)
	deadline, bounded := ctx.Deadline()
	if bounded && !time.Now().Before(deadline) {
		<-ctx.Done() // gRPC can notice the deadline before the context does.
	}
	if ctx.Err() != nil || server.Addr == nil && answer.Code() == codes.Unavailable {
		_ = g.Close() // A new connection dials at once, while this one would back off or stay silent.
		return BrokenReply(ctx, errors.New(answer.Message()))
	}
	return grpcFailure(answer)
}

func (g *grpcTransport) method() string {
	if g.endpoint.signal == Metrics {
		return "/opentelemetry.proto.collector.metrics.v1.MetricsService/Export"
	}
	return "/opentelemetry.proto.collector.trace.v1.TraceService/Export"
}

// grpcFailure follows OTLP's table of the codes that are worth another attempt.
func grpcFailure(answer *status.Status) Reply {
	r := Reply{Verdict: RequestRefused, Err: fmt.Errorf("gRPC status %v: %s", answer.Code(), answer.Message())}
	// gRPC makes up a status for an answer in plain HTTP, and only the text tells.
	r.foreign = answer.Code() == codes.Unimplemented || strings.Contains(answer.Message(), "HTTP status") || strings.Contains(answer.Message(), "content-type")
	mayRetry := false
	for _, detail := range answer.Details() {
		if info, isRetry := detail.(*errdetails.RetryInfo); isRetry {
			mayRetry, r.Wait = true, max(info.GetRetryDelay().AsDuration(), 0)
		}
	}
	switch answer.Code() {
	case codes.Canceled, codes.DeadlineExceeded, codes.Aborted, codes.OutOfRange, codes.Unavailable, codes.DataLoss:
		r.Verdict = CollectorBusy
	case codes.ResourceExhausted:
		r.Verdict = RequestTooLarge
		if mayRetry {
			r.Verdict = CollectorBusy
		}
	}
	return r
}

func (g *grpcTransport) connect() (err error) {
	if g.connection != nil {
		return nil
	}
	security := insecure.NewCredentials()
	if g.endpoint.url.Scheme == "https" {
		config, err := g.endpoint.signal.tlsConfig()
		if err != nil {
			return err
		}
		security = credentials.NewTLS(config)
	}
	options := []grpc.DialOption{grpc.WithTransportCredentials(security), grpc.WithUserAgent(userAgent), grpc.WithWriteBufferSize(grpcWriteBytes)}
	if g.endpoint.signal.wantsGzip() {
		options = append(options, grpc.WithDefaultCallOptions(grpc.UseCompressor(gzip.Name)))
	}
	// The default resolver would first ask DNS for a service's configuration, which can take seconds.
	g.connection, err = grpc.NewClient("dns:///"+g.endpoint.url.Host, append(options, grpc.WithDisableServiceConfig())...)
	return err
}

func (g *grpcTransport) Close() error {
	if g.connection != nil {
		_ = g.connection.Close() // Every request has had its reply.
		g.connection = nil
	}
	return nil
}
