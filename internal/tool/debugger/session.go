// Package debugger steps through a model's propagation, search and Prolog goals.
//
// Nothing is ever undone to go backwards. A run is deterministic, so the session
// runs the model again, plainly, up to the place that it wants.
package debugger

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// Options connect a session to its model and its user.
type Options struct {
	Model Model
	// Why reads a claim in the model's language, and has judge answer it.
	Why func(claim string, judge func(explain.Claim) (*explain.Answer, error)) (*explain.Answer, error)
	// WhyNot answers a wish. The values are those of the solution to be near, or nil for the one that the run ends with.
	WhyNot func(ctx context.Context, wish string, from map[string]int64) (*explain.Verdict, error)
	// Read returns the text of a source file, or of a file with a solution.
	Read func(path string) (string, error)
	// Numbered puts numbers for the names of values in a solution.
	Numbered func(solution string) string
	// Synonyms gives, by the user's name, the trace's name for a variable that has several.
	Synonyms func() map[string]string
	// Describe says how a run has ended. It returns an error if that is a fault of the model.
	Describe func(outcome error) (string, error)
	// Raw asks for chains with a step for each pruning.
	Raw bool

	Input  io.Reader
	Output io.Writer
	// Interrupts stop a command that is running.
	Interrupts <-chan os.Signal
}

type session struct {
	Options
	ctx         context.Context
	run         *execution
	breakpoints []*breakpoint
	numbered    int
	guard       *guard
	// reasons are why the latest moment is a stop.
	reasons []string
	fault   error

	interrupted atomic.Bool
	// lock guards the output, which the model may write to from another goroutine, and what follows.
	lock    sync.Mutex
	printed int64              // How much of the model's output the user has seen.
	hurry   context.CancelFunc // Ends a run that records nothing, and so cannot pause.
}

// Run reads commands until the input ends. It returns the model's error, if a run has met one.
func Run(ctx context.Context, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &session{Options: options, ctx: ctx}
	go s.listen()
	defer func() { s.run.abandon() }()
	s.begin(0, nil)
	if !s.run.advance(anyMoment) {
		if _, fault := s.Describe(s.run.outcome); fault != nil {
			return fault
		}
	}
	console := newConsole(s.Input, s.Output, s.complete)
	if console.isTerminal() {
		s.say(`Type "help" for the commands. Tab completes, and Enter repeats a step.`)
	}
	s.report()
	for repeat := ""; ; {
		line, err := console.readLine()
		if errors.Is(err, io.EOF) {
			return s.fault
		} else if err != nil {
			return err
		}
		if line = strings.TrimSpace(line); line == "" && console.isTerminal() {
			line = repeat
		}
		s.interrupted.Store(false)
		if repeat, err = s.obey(line); errors.Is(err, errQuit) {
			return s.fault
		} else if err != nil {
			s.say("error: %v", err)
		}
	}
}

func (s *session) listen() {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-s.Interrupts:
			s.interrupted.Store(true)
			s.lock.Lock()
			if s.hurry != nil {
				s.hurry()
			}
			s.lock.Unlock()
		}
	}
}

// interruptibly has an interrupt call cancel while work runs.
func (s *session) interruptibly(cancel context.CancelFunc, work func()) {
	set := func(hurry context.CancelFunc) {
		s.lock.Lock()
		defer s.lock.Unlock()
		s.hurry = hurry
	}
	set(cancel)
	defer set(nil)
	work()
}

func (s *session) say(format string, args ...any) {
	s.print(terminal.Safe(fmt.Sprintf(format, args...)) + "\n")
}

func (s *session) print(text string) {
	s.lock.Lock()
	defer s.lock.Unlock()
	_, _ = io.WriteString(s.Output, text) // With no output left, the input soon ends too.
}

// begin starts the model again, to be recorded from a node on.
func (s *session) begin(from int64, above map[int64]bool) {
	if s.run != nil {
		s.run.abandon()
	}
	s.run = &execution{from: from, above: above, observe: s.observe, interrupted: &s.interrupted}
	for _, b := range s.breakpoints {
		b.matches = b.newMatcher()
	}
	if s.guard != nil {
		s.guard.lostAt, s.guard.newest, s.guard.expected, s.guard.watched = 0, 0, nil, nil
	}
	s.run.start(s.ctx, s.Model, &modelOutput{session: s, run: s.run})
}

// observe works out whether a moment is one to stop at.
func (s *session) observe(m *moment) {
	s.reasons = s.reasons[:0]
	for _, b := range s.breakpoints {
		if b.matches(m) {
			b.met = true
			s.reasons = append(s.reasons, fmt.Sprintf("Breakpoint %d: %s.", b.number, b.text))
		}
	}
	if s.guard != nil {
		if loss := s.guard.lostBy(m, s.run); loss != "" {
			s.reasons = append(s.reasons, loss)
		}
	}
}

// report says where the run stands.
func (s *session) report() {
	if !s.run.ended {
		for _, reason := range s.reasons {
			s.say("%s", reason)
		}
		s.say("%v", &s.run.at)
		return
	}
	text, fault := s.Describe(s.run.outcome)
	s.say("%s", text)
	if fault != nil {
		s.fault = fault
	}
	if s.run.blind {
		return
	}
	for _, b := range s.breakpoints {
		if !b.met {
			s.say("Nothing has matched breakpoint %d since it was set: %s.", b.number, b.text)
		}
		if !b.met && b.text == "conflict" {
			s.say(`Only a search that learns has conflicts. Run with --learn, or use "break fail".`)
		}
	}
	if s.guard != nil {
		s.say("%s", s.guard.summary())
	}
}

// modelOutput shows each byte that the model prints once, however often it is run.
type modelOutput struct {
	*session
	run     *execution
	written int64
}

func (o *modelOutput) Write(text []byte) (int, error) {
	o.lock.Lock()
	defer o.lock.Unlock()
	o.written += int64(len(text))
	if fresh := o.written - o.printed; fresh > 0 && !o.run.abandoned.Load() {
		o.printed = o.written
		_, err := o.Output.Write(text[max(int64(len(text))-fresh, 0):])
		return len(text), err
	}
	return len(text), nil
}
