// Package otlp reaches a collector, for spans and for metrics. It reads the standard OTEL_* variables, resolves an
// [Endpoint], and gives a [Transport] by gRPC, by HTTP or to a file. A transport makes one attempt with a request that
// is already encoded, and its [Reply] says whether another is worthwhile. An [Outage] says when.
package otlp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	coltracepb "go.opentelemetry.io/proto/otlp/collector/trace/v1"

	"github.com/demonscope/demonscope/internal/base/release"
)

const userAgent = ServiceName + "/" + release.Version

// A Transport makes one attempt to hand over an encoded OTLP request. It does not keep the body.
type Transport interface {
	Send(ctx context.Context, body []byte) Reply
	Close() error
}

// A Reply is what became of one attempt.
type Reply struct {
	Verdict Verdict
	// Err is nil only if all was taken. It has the status.
	Err      error
	Rejected int64         // The items left out of a request that was taken.
	Wait     time.Duration // What a busy collector asked for, if anything.
	// foreign says that the server may speak the other protocol.
	foreign bool
}

// A Verdict is the kind of a reply.
type Verdict int

// The verdicts.
const (
	RequestTaken Verdict = iota
	RequestRefused
	RequestTooLarge
	// The rest are worth another attempt.
	CollectorBusy
	CollectorSilent
	CollectorUnreachable
)

// takenReply reads a response. Those of all signals have the same form in protobuf.
func takenReply(partial *coltracepb.ExportTracePartialSuccess) Reply {
	if partial.GetRejectedSpans() <= 0 { // A message alone is a warning.
		return Reply{}
	}
	return Reply{Rejected: partial.RejectedSpans, Err: fmt.Errorf("the collector rejected them: %s", cmp.Or(partial.ErrorMessage, "no reason given"))}
}

// BrokenReply is for an attempt that got no answer.
func BrokenReply(ctx context.Context, err error) Reply {
	if ctx.Err() != nil {
		return Reply{Verdict: CollectorSilent, Err: context.Cause(ctx)}
	}
	return Reply{Verdict: CollectorUnreachable, Err: err, foreign: true}
}

// An eitherTransport tries each protocol until the server has shown which one it speaks.
type eitherTransport struct {
	candidates []Transport
	chosen     Transport
}

func (e *eitherTransport) Send(ctx context.Context, body []byte) Reply {
	if e.chosen != nil {
		return e.chosen.Send(ctx, body)
	}
	var best Reply
	for i, candidate := range e.candidates {
		r := candidate.Send(ctx, body)
		if r.Verdict == RequestTaken {
			e.chosen = candidate
		}
		if !r.foreign {
			return r
		}
		if i == 0 || best.Verdict == CollectorUnreachable && r.Verdict != CollectorUnreachable {
			best = r
		}
	}
	return best
}

func (e *eitherTransport) Close() (err error) {
	for _, candidate := range e.candidates {
		err = errors.Join(err, candidate.Close())
	}
	return err
}
