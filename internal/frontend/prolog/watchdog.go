package prolog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// Limits turn a runaway program into an error. Zero means the default.
type Limits struct {
	// MaxMemory bounds, in bytes, the heap that holds frames, choice points and terms.
	MaxMemory int64
	// MaxNesting bounds the depth of a term. The tail of a list does not count.
	MaxNesting int
	// MaxFileSize bounds, in bytes, each file that the program loads or reads.
	MaxFileSize int64
}

// The default limits.
const (
	DefaultMaxMemory   = 1 << 30
	DefaultMaxNesting  = syntax.DefaultMaxDepth
	defaultMaxFileSize = 256 << 20
)

const (
	stepsPerPoll = 4096
	// termSize is about what one list item with a variable takes, in bytes.
	termSize = 96
	// graceTime is how long a program may run on to print the best solution so far.
	graceTime = 80 * time.Millisecond
)

func (l Limits) withDefaults() Limits {
	return Limits{cmp.Or(l.MaxMemory, DefaultMaxMemory), cmp.Or(l.MaxNesting, DefaultMaxNesting), cmp.Or(l.MaxFileSize, defaultMaxFileSize)}
}

// The watchdog enforces the limits and the context.
type watchdog struct {
	Limits
	memoryIsOpen   bool  // MaxMemory is the default.
	inferences     int64 // The steps before the latest poll.
	steps          int   // Left until the next poll.
	ctx            context.Context
	releaseContext func()
	// cutShort is why an optimisation ended early, if one did.
	cutShort error
}

// A stop ends the run. No catch/3 sees it.
type stop struct{ err error }

// watchContext makes the machine and its store stop when ctx ends, until releaseContext is called.
func (m *Machine) watchContext(ctx context.Context) {
	m.ctx, m.releaseContext = ctx, m.store.StopWhen(ctx)
}

// allowGrace lets a cancelled program run on for a moment.
func (m *Machine) allowGrace(cause error) {
	if _, isOwn := errors.AsType[*timeLimit](cause); isOwn {
		panic(stop{cause}) // The program set that limit itself, and expects to hear of it.
	}
	m.releaseContext()
	ctx, cancel := context.WithTimeoutCause(context.WithoutCancel(m.ctx), graceTime, cause)
	m.watchContext(ctx)
	release := m.releaseContext
	m.cutShort, m.releaseContext = cause, func() { release(); cancel() }
}

// step must be part of every loop whose length the program decides.
func (m *Machine) step() {
	m.steps--
	if m.steps < 0 {
		m.poll()
	}
}

// pollBetweenGoals is poll at a moment when nothing holds a position on the trail.
func (m *Machine) pollBetweenGoals(arity int) {
	clear(m.registers[arity:])
	clear(m.slotBanks[:])
	m.lookedUp.age()
	m.forgetDropped()
	if len(m.trail) > m.tidyAt {
		m.tidyTrail()
	}
	m.poll()
}

func (m *Machine) poll() {
	m.inferences, m.steps = m.inferences+int64(stepsPerPoll-m.steps), stepsPerPoll
	if m.ctx.Err() != nil {
		panic(stop{context.Cause(m.ctx)})
	}
	if m.outOfMemory() {
		panic(m.memoryError())
	}
}

// descend is step for a walk over a term.
func (m *Machine) descend(depth int) {
	m.step()
	if depth > m.MaxNesting {
		panic(resourceError("nesting", fmt.Sprintf(
			"a term is cyclic, or nested more than %d deep; --max-nesting raises the limit", m.MaxNesting)))
	}
}

// follow is descend for a walk that loops on the last argument.
func (m *Machine) follow(links *chain, s *Struct, depth int) {
	m.descend(depth)
	if links.revisits(s) {
		panic(isoError(compound("representation_error", atom("acyclic_term"))).saying("this term is cyclic: it contains itself"))
	}
}

// reserve refuses at once to build more terms than could fit.
func (m *Machine) reserve(terms int) {
	if int64(terms) > m.MaxMemory/termSize {
		panic(m.memoryError())
	}
}

func (w *watchdog) memoryMessage() string {
	return fmt.Sprintf("the program needs more than %d MiB for its stack and terms; --stack-limit raises the limit", w.MaxMemory>>20)
}

func (w *watchdog) memoryError() *exception { return resourceError("memory", w.memoryMessage()) }

// outOfMemory collects garbage only a quarter past the limit, so that a program
// just under it is not collected at every poll.
func (w *watchdog) outOfMemory() bool {
	if heapInUse() <= w.MaxMemory+w.MaxMemory/4 {
		return false
	}
	runtime.GC()
	return heapInUse() > w.MaxMemory
}

func heapInUse() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// reserveText is reserve for text, which may be held several times over while it is made.
func (m *Machine) reserveText(bytes int) {
	const copies, bytesPerStep = 8, 8
	m.reserve(bytes / (termSize / copies))
	m.steps -= bytes / bytesPerStep
	if m.steps < 0 {
		m.poll()
	}
}

// raiseMemoryLimit lets a program ask for more, unless the limit was set from outside.
func (m *Machine) raiseMemoryLimit(bytes int64) {
	if m.memoryIsOpen {
		m.MaxMemory = max(m.MaxMemory, min(bytes, math.MaxInt64/2))
	}
}
