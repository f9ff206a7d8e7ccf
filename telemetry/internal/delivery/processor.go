package delivery

import (
	"context"
	"sync"
	"time"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"github.com/demonscope/demonscope/telemetry/internal/encode"
)

const (
	// sendWithin is how long a span may wait for others to share a request with.
	sendWithin = 100 * time.Millisecond
	// chunkSpans go to the encoder together, because waking it costs more than encoding one.
	chunkSpans    = 64
	waitingChunks = 64
)

// A processor takes ended spans from the SDK, and encodes them for each delivery on a goroutine of its own.
type processor struct {
	deliveries []*delivery
	chunks     chan spanChunk
	encoded    chan struct{} // Closed when the last chunk is with the deliveries.

	mutex   sync.Mutex
	ended   []sdktrace.ReadOnlySpan
	timer   *time.Timer // Runs while some span has not been flushed.
	stopped bool
}

type spanChunk struct {
	spans []sdktrace.ReadOnlySpan
	flush bool
}

func startProcessor(deliveries []*delivery) *processor {
	p := &processor{deliveries: deliveries, chunks: make(chan spanChunk, waitingChunks), encoded: make(chan struct{})}
	go p.encode()
	return p
}

func (p *processor) encode() {
	defer close(p.encoded)
	encoders := make([]encode.Encoder, len(p.deliveries))
	for chunk := range p.chunks {
		for i, d := range p.deliveries {
			d.enqueue(encoders[i].Encode(d.format, chunk.spans), chunk.flush)
		}
	}
}

func (*processor) OnStart(context.Context, sdktrace.ReadWriteSpan) {}

// OnEnd waits outside the lock, so that a slow destination holds back no span from another.
func (p *processor) OnEnd(span sdktrace.ReadOnlySpan) {
	if !span.SpanContext().IsSampled() {
		return
	}
	handedOver := p.add(span)
	for i := 0; handedOver && i < len(p.deliveries); i++ {
		p.deliveries[i].waitForRoom()
	}
}

func (p *processor) add(span sdktrace.ReadOnlySpan) (handedOver bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.timer == nil {
		p.timer = time.AfterFunc(sendWithin, p.flush)
	}
	p.ended = append(p.ended, span)
	if len(p.ended) < chunkSpans {
		return false
	}
	p.handOver(false)
	return true
}

func (p *processor) handOver(flush bool) {
	if flush && p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	if !p.stopped {
		p.chunks <- spanChunk{p.ended, flush}
	}
	p.ended = make([]sdktrace.ReadOnlySpan, 0, chunkSpans)
}

func (p *processor) flush() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.handOver(true)
}

// ForceFlush starts sending, and does not wait for an answer.
func (p *processor) ForceFlush(context.Context) error {
	p.flush()
	return nil
}

// Shutdown returns no loss, because Pipeline.Close asks the deliveries each time that it is called.
func (p *processor) Shutdown(context.Context) error {
	p.mutex.Lock()
	p.handOver(true)
	p.stopped = true
	close(p.chunks)
	p.mutex.Unlock()
	<-p.encoded
	var closing sync.WaitGroup
	for _, d := range p.deliveries {
		closing.Go(d.close)
	}
	closing.Wait()
	return nil
}
