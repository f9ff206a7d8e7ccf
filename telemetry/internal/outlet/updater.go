// Package outlet takes one run's metrics out of the process. A [Server] waits to be scraped. An [Updater] sends them
// now and then, and at the end: to a Pushgateway, to a file, or by OTLP.
package outlet

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

const publishInterval = 2 * time.Second

// How long an outlet that has taken the connection may take to answer.
const (
	answerPatience        = 10 * time.Second
	hurriedAnswerPatience = 1300 * time.Millisecond
)

// An Updater keeps one outlet up to date. The counts are cumulative, so only a failure to send the totals is a loss.
type Updater struct {
	send     func(context.Context) error
	loss     error         // What a failure means to the user, such as "the metrics were not pushed".
	target   string        // Where to, without any password.
	interval time.Duration // 0 for an outlet that takes nothing before Close.
	patience time.Duration
	release  func() // If set, Close calls it.

	hurried  context.Context
	stop     func()
	updating sync.WaitGroup
	silent   bool // The latest update got no answer.
	err      error
}

// Start begins the periodic updates. Once hurried is done, an outlet has little time to answer.
func (u *Updater) Start(hurried context.Context) {
	stopped, stop := context.WithCancel(context.Background())
	u.hurried, u.stop = hurried, stop
	u.updating.Go(func() {
		for ticks := time.Tick(u.interval); stopped.Err() == nil; {
			select {
			case <-stopped.Done():
			case <-ticks:
				_ = u.sendBy(time.Now().Add(u.patience))
			}
		}
	})
}

func (u *Updater) sendBy(deadline time.Time) error {
	ctx, release := waitUntil(u.hurried, deadline)
	defer release()
	err := u.send(ctx)
	u.silent = err != nil && ctx.Err() != nil
	switch {
	case !u.silent:
		return err
	case errors.Is(ctx.Err(), context.Canceled):
		return errors.New("the run was interrupted, and no answer came in time")
	}
	return fmt.Errorf("no answer within %v", u.patience)
}

// waitUntil returns the context for a request. It ends early, but not at once, if hurried is done.
func waitUntil(hurried context.Context, deadline time.Time) (ctx context.Context, release func()) {
	ctx, cancel := context.WithDeadline(context.Background(), deadline)
	unwatch := context.AfterFunc(hurried, func() { time.AfterFunc(hurriedAnswerPatience, cancel) })
	return ctx, func() {
		unwatch()
		cancel()
	}
}

func (u *Updater) sendTotals() {
	deadline := time.Now().Add(u.patience)
	u.stop()
	u.updating.Wait() // Were an update under way abandoned, it could still arrive after the totals and replace them.
	if u.err != nil {
		return
	}
	if !u.silent { // Only an outlet that answers earns a second wait.
		deadline = time.Now().Add(u.patience)
	}
	if err := u.sendBy(deadline); err != nil {
		u.err = fmt.Errorf("%w to %s: %w", u.loss, u.target, err)
	}
}

// Err returns why the totals did not arrive, once Flush or Close has returned.
func (u *Updater) Err() error { return u.err }

// Flush ends the periodic updates and sends the totals, unless the outlet takes them only once.
func (u *Updater) Flush() {
	if u.interval > 0 {
		u.sendTotals()
	}
}

// Close sends the totals.
func (u *Updater) Close() {
	u.sendTotals()
	if u.release != nil {
		u.release()
	}
}
