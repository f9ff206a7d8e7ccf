package telemetry

import (
	"time"

	"go.opentelemetry.io/otel/trace"
)

// A moment is an exported time, counted from the start of the run.
type moment time.Duration

// instant is the least step that Jaeger can tell.
const instant = moment(time.Microsecond)

// A clock gives out moments at least an instant apart, because Jaeger orders spans by them.
// Events come faster than that, so it runs ahead while they are recorded, and real time catches up.
type clock struct {
	epoch  time.Time
	latest moment
}

func newClock() *clock { return &clock{epoch: time.Now()} }

func (c *clock) elapsed() time.Duration { return time.Since(c.epoch) }

func (c *clock) tick(elapsed time.Duration) moment {
	c.latest = max(c.latest+instant, moment(elapsed)/instant*instant)
	return c.latest
}

func (c *clock) now() moment { return c.tick(c.elapsed()) }

// glance is for what may come more than once an instant for a whole run. It gives up the order rather than run far ahead.
func (c *clock) glance() moment {
	const greatestLead = 100 * time.Millisecond
	if elapsed := c.elapsed(); time.Duration(c.latest) < elapsed+greatestLead {
		return c.tick(elapsed)
	}
	return c.latest
}

// at returns the moment of a time that was measured elsewhere, or 0 for the zero time.
func (c *clock) at(t time.Time) moment { return moment(max(t.Sub(c.epoch), 0)) / instant * instant }

// skip returns the next moment without a look at the time.
func (c *clock) skip() moment { return c.tick(0) }

// stamp is safe on any goroutine.
func (c *clock) stamp(at moment) trace.SpanEventOption {
	return trace.WithTimestamp(c.epoch.Truncate(time.Microsecond).Add(time.Duration(at)))
}
