package otlp

import (
	"cmp"
	"context"
	"fmt"
	"time"
)

const (
	firstRetryPause = 50 * time.Millisecond
	// A collector that comes back is found within longestRedialPause. One that is busy is pressed less.
	longestRedialPause = 200 * time.Millisecond
	longestBusyPause   = 2 * time.Second
	// unreachablePatience replaces the time-out where nothing listens.
	unreachablePatience = time.Second
	// LongestAskedWait is the most by which a collector can put off the end of a run.
	LongestAskedWait = 30 * time.Second
)

// An Outage is the failures of one batch.
type Outage struct {
	Deadline         time.Time
	extended         bool      // The deadline has been put off, which happens once.
	unreachableSince time.Time // Zero unless the latest attempts found nothing listening.
	backoff          time.Duration
}

// After returns the pause before the next attempt, and whether the destination is now down.
func (o *Outage) After(failure Reply, now time.Time) (pause time.Duration, down bool) {
	o.backoff = min(max(2*o.backoff, firstRetryPause), longestBusyPause)
	if failure.Verdict == CollectorUnreachable {
		o.unreachableSince = cmp.Or(o.unreachableSince, now)
		return min(o.backoff, longestRedialPause), now.Sub(o.unreachableSince) >= unreachablePatience || !now.Before(o.Deadline)
	}
	o.unreachableSince = time.Time{}
	if failure.Wait > 0 && failure.Wait <= LongestAskedWait && !o.extended {
		o.Deadline, o.extended = o.Deadline.Add(failure.Wait), true
	}
	return max(o.backoff, failure.Wait), !now.Add(failure.Wait).Before(o.Deadline)
}

// SendUnlessBusy waits for a busy collector as it asks, for as long as ctx allows.
func SendUnlessBusy(ctx context.Context, t Transport, body []byte) error {
	deadline, _ := ctx.Deadline()
	for o := (Outage{Deadline: deadline, extended: true}); ; {
		r := t.Send(ctx, body)
		if r.Rejected > 0 {
			return fmt.Errorf("of %d series, %w", r.Rejected, r.Err)
		} else if r.Verdict != CollectorBusy {
			return r.Err
		}
		pause, _ := o.After(r, time.Now())
		if pause >= time.Until(deadline) {
			return r.Err
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return r.Err
		}
	}
}
