package telemetry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	coltracepb "go.opentelemetry.io/proto/otlp/collector/trace/v1"

	"github.com/demonscope/demonscope/internal/base/release"
)

const userAgent = serviceName + "/" + release.Version

// A transport makes one attempt to hand over an encoded OTLP request. It does not keep the body.
type transport interface {
	send(ctx context.Context, body []byte) reply
	close() error
}

// A reply is what became of one attempt.
type reply struct {
	verdict verdict
	// err is nil only if all was taken. It has the status.
	err      error
	rejected int64         // The items left out of a request that was taken.
	wait     time.Duration // What a busy collector asked for, if anything.
	// foreign says that the server may speak the other protocol.
	foreign bool
}

type verdict int

const (
	requestTaken verdict = iota
	requestRefused
	requestTooLarge
	// The rest are worth another attempt.
	collectorBusy
	collectorSilent
	collectorUnreachable
)

// takenReply reads a response. Those of all signals have the same form in protobuf.
func takenReply(partial *coltracepb.ExportTracePartialSuccess) reply {
	if partial.GetRejectedSpans() <= 0 { // A message alone is a warning.
		return reply{}
	}
	return reply{rejected: partial.RejectedSpans, err: fmt.Errorf("the collector rejected them: %s", cmp.Or(partial.ErrorMessage, "no reason given"))}
}

// brokenReply is for an attempt that got no answer.
func brokenReply(ctx context.Context, err error) reply {
	if ctx.Err() != nil {
		return reply{verdict: collectorSilent, err: context.Cause(ctx)}
	}
	return reply{verdict: collectorUnreachable, err: err, foreign: true}
}

// An eitherTransport tries each protocol until the server has shown which one it speaks.
type eitherTransport struct {
	candidates []transport
	chosen     transport
}

func (e *eitherTransport) send(ctx context.Context, body []byte) reply {
	if e.chosen != nil {
		return e.chosen.send(ctx, body)
	}
	var best reply
	for i, candidate := range e.candidates {
		r := candidate.send(ctx, body)
		if r.verdict == requestTaken {
			e.chosen = candidate
		}
		if !r.foreign {
			return r
		}
		if i == 0 || best.verdict == collectorUnreachable && r.verdict != collectorUnreachable {
			best = r
		}
	}
	return best
}

func (e *eitherTransport) close() (err error) {
	for _, candidate := range e.candidates {
		err = errors.Join(err, candidate.close())
	}
	return err
}
