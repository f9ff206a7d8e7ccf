package debugger

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/branch"
)

var (
	errEnded       = errors.New(`the run has ended; "back", "node N" or "restart" goes into it again`)
	errInterrupted = errors.New("interrupted")
)

func anyMoment(*moment) bool { return true }

func countOf(text string, otherwise int64) (int64, error) {
	if text == "" {
		return otherwise, nil
	}
	count, err := strconv.ParseInt(text, 10, 64)
	if err != nil || count < 1 {
		return 0, fmt.Errorf("expected a number from 1 up, found %q", text)
	}
	return count, nil
}

// forward goes on to a moment that is wanted, or to a stop before it.
func (s *session) forward(wanted func(*moment) bool) error {
	if s.run.ended {
		return errEnded
	}
	s.run.advance(func(m *moment) bool { return wanted(m) || len(s.reasons) > 0 })
	s.report()
	return nil
}

func (s *session) step(argument string) error {
	count, err := countOf(argument, 1)
	if err != nil {
		return err
	}
	return s.forward(func(*moment) bool { count--; return count == 0 })
}

func closing(depth int) func(*moment) bool {
	return func(m *moment) bool { return m.event.Kind.Closes() != "" && m.event.Depth <= depth }
}

func leaving(depth int) func(*moment) bool {
	return func(m *moment) bool { return m.isPort() && !m.port.enters() && m.port.Depth <= depth }
}

func (s *session) next(string) error {
	switch at := &s.run.at; {
	case at.event.Kind.Opens() != "":
		return s.forward(closing(at.event.Depth))
	case at.port.enters():
		return s.forward(leaving(at.port.Depth))
	}
	return s.forward(anyMoment)
}

func (s *session) out(string) error {
	switch x := s.run; {
	case x.ended:
		return errEnded
	case x.at.isPort():
		return s.forward(leaving(x.at.port.Depth - 1))
	case x.at.event.Depth > 0:
		return s.forward(closing(x.at.event.Depth - 1))
	case len(x.goals) > 0:
		return s.forward(leaving(x.goals[len(x.goals)-1].Depth))
	}
	return errors.New("no block is open around this event")
}

func (s *session) restart(string) error { return s.jump(0, anyMoment) }

func (s *session) node(argument string) error {
	if argument == "last" {
		return s.lastNode()
	}
	node, err := strconv.ParseInt(argument, 10, 64)
	if err != nil || node < 0 {
		return fmt.Errorf(`expected the number of a node or "last", found %q`, argument)
	}
	return s.jump(node, anyMoment)
}

func (s *session) lastNode() error {
	_, last, err := s.findBranch(math.MaxInt64)
	if err != nil {
		return err
	} else if last == 0 {
		return errors.New("the run has no search node")
	}
	return s.jump(last, anyMoment)
}

// goTo takes an address as stops show it. A plain number counts from the start of the run, as in a whole trace.
func (s *session) goTo(argument string) error {
	first, second, inNode := strings.Cut(argument, ":")
	if !inNode {
		first, second = "0", first
	}
	node, nodeErr := strconv.ParseInt(first, 10, 64)
	number, err := strconv.ParseInt(second, 10, 64)
	if nodeErr != nil || err != nil || node < 0 || number < 1 {
		return fmt.Errorf("expected an event such as 53, or a node and an event such as 12:7, found %q", argument)
	}
	return s.jump(node, func(m *moment) bool {
		return !m.isPort() && (inNode && (m.number >= number || m.node > node) || !inNode && m.event.ID >= number)
	})
}

// jump runs the model again, up to the first wanted moment from a node on.
func (s *session) jump(node int64, wanted func(*moment) bool) error {
	if err := s.replay(node); err != nil {
		return err
	}
	s.run.advance(wanted)
	s.report()
	return nil
}

// replay begins a run that is recorded from a node on. It leaves the session as it is if there is no such node.
func (s *session) replay(node int64) error {
	if node == 0 {
		s.begin(0, nil)
		return nil
	}
	above, last, err := s.findBranch(node)
	if err != nil {
		return err
	} else if above == nil {
		return fmt.Errorf("there is no node %d: the search ends after %d", node, last)
	}
	s.begin(node, above)
	return nil
}

// findBranch is [branch.Find] for the session's model. Its only error is an interrupt.
func (s *session) findBranch(node int64) (above map[int64]bool, last int64, err error) {
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	s.interruptibly(cancel, func() { above, last, _ = branch.Find(ctx, s.muted, node) })
	if s.interrupted.Load() {
		return nil, 0, errInterrupted
	}
	return above, last, nil
}

func (s *session) muted(ctx context.Context, solver fd.Options) error {
	return s.Model(ctx, solver, nil, io.Discard)
}

func (s *session) here() position {
	if s.run.ended {
		return position{s.run.at.node, math.MaxInt64}
	}
	return s.run.at.position
}

// lookBack runs the model again from a node up to end, and returns the last few positions before end that count.
func (s *session) lookBack(node int64, end position, few int64, counts func(*moment) bool) (found []position, err error) {
	if err := s.replay(node); err != nil {
		return nil, err
	}
	s.run.advance(func(m *moment) bool {
		if m.compare(end) < 0 && counts(m) {
			found = append(found[max(int64(len(found))-few+1, 0):], m.position)
		}
		return m.compare(end) >= 0
	})
	if s.interrupted.Load() {
		s.report()
		return nil, errInterrupted
	}
	return found, nil
}

func (s *session) jumpTo(p position) error {
	return s.jump(p.node, func(m *moment) bool { return m.compare(p) >= 0 })
}

// retreat goes back by a number of the moments that count, through ever more nodes, or to the start.
func (s *session) retreat(count int64, counts func(*moment) bool) error {
	end := s.here()
	for reach := int64(1); ; reach *= 16 {
		from := max(end.node-reach, 0)
		found, err := s.lookBack(from, end, count, counts)
		switch {
		case err != nil:
			return err
		case int64(len(found)) == count:
			return s.jumpTo(found[0])
		case from == 0:
			s.say("This is the start of the run.")
			return s.restart("")
		}
	}
}

func (s *session) back(argument string) error {
	count, err := countOf(argument, 1)
	if err != nil {
		return err
	}
	if here := s.here(); !s.run.ended && count < here.offset {
		return s.jumpTo(position{here.node, here.offset - count})
	}
	return s.retreat(count, anyMoment)
}

func (s *session) reverse(string) error {
	return s.retreat(1, func(*moment) bool { return len(s.reasons) > 0 })
}

// stopped makes sure that there is a moment to look at. After the end, that is the last block's.
func (s *session) stopped() error {
	if !s.run.ended {
		return nil
	}
	s.say("The run has ended, so this is about the end of its last block:")
	if err := s.retreat(1, closing(0)); err != nil || s.run.ended {
		return errors.Join(err, errors.New("the run has no events"))
	}
	return nil
}
