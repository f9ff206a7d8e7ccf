package delivery

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/demonscope/demonscope/telemetry/internal/encode"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

const (
	// maxBatchBytes is under the 1 MiB that nginx and many other proxies accept.
	maxBatchBytes = 1_000_000
	// eagerBytes are sent as soon as they are there, so that little is left to wait for at the end.
	eagerBytes = 256 << 10

	// The solver waits while more than waitingBytes are queued for a destination that is up. A trace within
	// the default budget is smaller. For one that is down, up to heldBytes are kept in case it comes back.
	waitingBytes = 16 << 20
	heldBytes    = 32 << 20

	// After refusalsInARow, recording rests for refusalRest after each further one.
	refusalsInARow = 8
	refusalRest    = time.Second

	maxCauses = 3
)

// A delivery sends the spans for one destination, in order and one request at a time, and counts what is lost.
type delivery struct {
	destination string
	transport   otlp.Transport
	format      encode.Format
	timeout     time.Duration

	sent, lost atomic.Int64
	// blocked says that further spans would only be lost.
	blocked atomic.Bool
	// active ends when the delivery has sent all, or has given up.
	active   context.Context
	finish   context.CancelFunc
	closing  chan struct{}
	hurrying sync.Once

	mutex   sync.Mutex
	changed *sync.Cond
	queue   []encode.Span // It includes those being sent.
	bytes   int
	flushed int        // How many at the front are to be sent, however few they are.
	failure otlp.Reply // The latest, if the first batch has had one.
	// down says that the first batch has failed for so long that the solver no longer waits.
	down     bool
	refusals int // In a row.
	resting  bool
	causes   []error // Of losses.
}

func startDelivery(destination string, through otlp.Transport, format encode.Format, timeout time.Duration) *delivery {
	d := &delivery{destination: destination, transport: through, format: format, timeout: timeout, closing: make(chan struct{})}
	d.changed = sync.NewCond(&d.mutex)
	d.active, d.finish = context.WithCancel(context.Background())
	go d.run()
	return d
}

func (d *delivery) update(change func()) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	change()
	d.blocked.Store(d.resting || d.down && d.bytes > waitingBytes || d.active.Err() != nil)
	d.changed.Broadcast()
}

func (d *delivery) enqueue(spans []encode.Span, flush bool) {
	d.update(func() {
		if d.active.Err() != nil || d.down && d.bytes > heldBytes {
			d.lose(len(spans), d.failure.Err)
		} else {
			d.queue, d.bytes = append(d.queue, spans...), d.bytes+contentBytes(spans)
		}
		if flush {
			d.flushed = len(d.queue)
		}
	})
}

func contentBytes(spans []encode.Span) (bytes int) {
	for _, span := range spans {
		bytes += len(span.Content)
	}
	return bytes
}

func (d *delivery) waitForRoom() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for d.bytes > waitingBytes && !d.down {
		d.changed.Wait()
	}
}

func (d *delivery) run() {
	var body []byte
	limit, largestTaken := maxBatchBytes, 0
	for batch := d.next(limit); batch != nil; batch = d.next(limit) {
		body = d.format.AppendRequest(body[:0], batch)
		r := d.sendPatiently(body)
		if r.Verdict == otlp.RequestTaken {
			largestTaken = max(largestTaken, len(body))
		}
		if r.Verdict == otlp.RequestTooLarge && d.refusesAll() { // Size is not the reason, so small requests would only be many.
			limit = maxBatchBytes
			if largestTaken > 0 {
				limit = min(largestTaken, maxBatchBytes)
			}
		} else if r.Verdict == otlp.RequestTooLarge && len(batch) > 1 {
			limit = len(body) / 2
			continue
		}
		d.settle(len(batch), r)
	}
	err := d.transport.Close()
	d.update(func() {
		d.blame(err)
		d.finish()
	})
}

// next waits for a batch. It returns nil when there will be none.
func (d *delivery) next(limit int) []encode.Span {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for d.flushed == 0 && d.bytes < eagerBytes && !d.isClosing() {
		d.changed.Wait()
	}
	if len(d.queue) == 0 {
		return nil
	}
	return encode.Fitting(d.queue, limit)
}

// settle takes a batch off the queue, unless the delivery has given up meanwhile.
func (d *delivery) settle(count int, r otlp.Reply) {
	d.update(func() {
		if d.active.Err() != nil {
			return
		}
		d.bytes -= contentBytes(d.queue[:count])
		clear(d.queue[:count])
		d.queue, d.flushed, d.down, d.failure = d.queue[count:], max(d.flushed-count, 0), false, otlp.Reply{}
		if r.Verdict == otlp.RequestTaken {
			rejected := min(int(r.Rejected), count)
			d.sent.Add(int64(count - rejected))
			d.lose(rejected, r.Err)
			d.refusals, d.resting = 0, false
			return
		}
		d.lose(count, r.Err)
		d.refusals++
		if d.refusals >= refusalsInARow && !d.resting {
			d.resting = true
			time.AfterFunc(refusalRest, func() { d.update(func() { d.resting = false }) })
		}
	})
}

func (d *delivery) refusesAll() bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.refusals >= refusalsInARow
}

func (d *delivery) lose(count int, cause error) {
	if count > 0 {
		d.lost.Add(int64(count))
		d.blame(cause)
	}
}

func (d *delivery) blame(cause error) {
	isKnown := func(known error) bool { return known.Error() == cause.Error() }
	if cause != nil && len(d.causes) < maxCauses && !slices.ContainsFunc(d.causes, isKnown) {
		d.causes = append(d.causes, cause)
	}
}

// giveUp loses all that is queued, and all that is still to come. The mutex is held.
func (d *delivery) giveUp(cause error) {
	if d.active.Err() == nil {
		d.lose(len(d.queue), cause)
		d.queue, d.bytes, d.flushed, d.failure.Err = nil, 0, 0, cause
		d.finish()
	}
}

func (d *delivery) isClosing() bool {
	select {
	case <-d.closing:
		return true
	default:
		return false
	}
}

func (d *delivery) close() {
	d.update(func() { close(d.closing) })
	lastChance := time.AfterFunc(lastChance, d.giveUpIfSilent)
	defer lastChance.Stop()
	<-d.active.Done()
}

func (d *delivery) report() error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if len(d.causes) == 0 {
		return nil
	}
	causes := d.causes[0]
	for _, later := range d.causes[1:] {
		causes = fmt.Errorf("%w; %w", causes, later)
	}
	return fmt.Errorf("%d of %d spans were not delivered to %s: %w", d.lost.Load(), d.sent.Load()+d.lost.Load(), d.destination, causes)
}
