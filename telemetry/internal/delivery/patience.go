package delivery

// How long a delivery waits. A batch is tried until it is taken or refused. A destination that
// has failed for too long is down: it is still tried while the run goes on, but not after it.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

const (
	// lastChance is how long closing waits for a collector that has already let the time-out pass.
	lastChance = 150 * time.Millisecond

	hurriedPatience = 2 * time.Second
	hurriedClose    = 5 * time.Second
)

// sendPatiently returns a reply that is worth another attempt only if the delivery has given up.
func (d *delivery) sendPatiently(body []byte) otlp.Reply {
	o := otlp.Outage{Deadline: time.Now().Add(d.timeout)}
	for {
		r := d.sendOnce(body)
		if r.Verdict < otlp.CollectorBusy || d.active.Err() != nil {
			return r
		}
		if r.Wait > 0 {
			r.Err = fmt.Errorf("%w (it asked for a wait of %v)", r.Err, r.Wait.Round(time.Millisecond))
		}
		pause, down := o.After(r, time.Now())
		d.update(func() {
			d.failure, d.down = r, down
			if down && d.isClosing() {
				d.giveUp(r.Err)
			}
		})
		d.pause(pause, r, down)
		if d.active.Err() != nil {
			return r
		}
	}
}

func (d *delivery) sendOnce(body []byte) otlp.Reply {
	ctx, cancel := context.WithTimeoutCause(d.active, d.timeout, fmt.Errorf("no answer within %v", d.timeout))
	defer cancel()
	return d.transport.Send(ctx, body)
}

// pause ends early for the last attempt at a destination that is down, but not earlier than that has asked.
func (d *delivery) pause(length time.Duration, failure otlp.Reply, down bool) {
	asked, closing := time.Now().Add(failure.Wait), d.closing
	if !down {
		closing = nil
	}
	select {
	case <-time.After(length):
		return
	case <-d.active.Done():
	case <-closing:
	}
	if time.Until(asked) > otlp.LongestAskedWait {
		d.update(func() { d.giveUp(failure.Err) })
	}
	select {
	case <-time.After(time.Until(asked)):
	case <-d.active.Done():
	}
}

func (d *delivery) giveUpIfSilent() {
	d.update(func() {
		if d.down && d.failure.Verdict == otlp.CollectorSilent {
			d.giveUp(d.failure.Err)
		}
	})
}

func (d *delivery) hurry() { d.hurrying.Do(func() { go d.watchProgress() }) }

// watchProgress gives up from outside the sending goroutine, which may be stuck in writing to a pipe.
func (d *delivery) watchProgress() {
	const step = 100 * time.Millisecond
	var stalled, closing time.Duration
	var settled int64
	for d.active.Err() == nil {
		time.Sleep(step)
		d.update(func() {
			stalled += step
			if now := d.sent.Load() + d.lost.Load(); now != settled || len(d.queue) == 0 {
				stalled, settled = 0, now
			}
			if d.isClosing() {
				closing += step
			}
			if stalled >= hurriedPatience || closing >= hurriedClose {
				d.giveUp(cmp.Or(d.failure.Err, errors.New("the run was interrupted, and no answer came in time")))
			}
		})
	}
}
