package debugger

import (
	"context"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Recording is a hundred times slower than searching, so "continue" records only where it may have to stop.

func (s *session) resume(string) error {
	needsEvents := slices.ContainsFunc(s.breakpoints, func(b *breakpoint) bool { return b.text != "solution" })
	switch {
	case s.run.ended || needsEvents || s.guard != nil && len(s.breakpoints) > 0:
		return s.forward(noMoment)
	case s.guard != nil:
		return s.followGuard()
	case len(s.breakpoints) > 0:
		return s.goToSolution()
	}
	return s.runBlind()
}

func noMoment(*moment) bool { return false }

func (s *session) runBlind() error {
	x := s.run
	x.blind = true
	s.interruptibly(func() { x.abandoned.Store(true); x.cancel(errInterrupted) }, func() { x.advance(anyMoment) })
	if x.abandoned.Load() {
		return s.recoverFromInterrupt()
	}
	s.report()
	return nil
}

// recoverFromInterrupt is for a run that has not recorded the way to where it is.
func (s *session) recoverFromInterrupt() error {
	s.say("Interrupted. Going back to where the latest node began.")
	s.interrupted.Store(false)
	return s.jump(s.run.at.node, anyMoment)
}

// followGuard passes over the nodes that begin without the expected solution. No node below those has it either.
func (s *session) followGuard() error {
	x, hasSkipped := s.run, false
	x.skips = func() bool {
		skips := !s.interrupted.Load() && s.guard.isGone(x.store)
		hasSkipped = hasSkipped || skips
		return skips
	}
	x.advance(func(*moment) bool { return len(s.reasons) > 0 })
	x.skips = nil
	if hasSkipped && !x.ended && len(s.reasons) == 0 {
		return s.recoverFromInterrupt()
	}
	s.report()
	return nil
}

// goToSolution finds the next one's node in a run beside the session's, and jumps there.
func (s *session) goToSolution() error {
	x, isStop := s.run, func(*moment) bool { return len(s.reasons) > 0 }
	if len(x.open) > 0 && x.open[0].event.Kind == blocks.BeginNode { // This node may be the one.
		if !x.advance(closing(0)) || isStop(nil) || s.interrupted.Load() {
			s.report()
			return nil
		}
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	scout := &solutionScout{after: x.at.node, cancel: cancel}
	s.interruptibly(cancel, func() { _ = s.muted(ctx, fd.Options{Created: func(store *fd.Store) { store.Monitor(scout) }}) })
	switch {
	case s.interrupted.Load():
		return errInterrupted
	case scout.found > 0:
		return s.jump(scout.found, isStop)
	case scout.nodes == 0:
		s.say("This run has no search node to stop at.")
	default:
		s.say("The search finds no further solution.")
	}
	return s.runBlind()
}

// A solutionScout ends a run at its first solution after a node.
type solutionScout struct {
	after, found, nodes int64
	cancel              context.CancelFunc
}

func (s *solutionScout) Step(step *fd.Step) {
	s.nodes = max(s.nodes, step.Node)
	if step.Result == blocks.Solved && step.Node > s.after && s.found == 0 {
		s.found = step.Node
		s.cancel()
	}
}

func (*solutionScout) Solution()          {}
func (*solutionScout) Improvement(fd.Var) {}
