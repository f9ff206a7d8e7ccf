package debugger

import (
	"context"
	"errors"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// nogood runs the model again beside the session's run, which stays where it is.
func (s *session) nogood(argument string) error {
	node, err := countOf(argument, s.run.nogoodAtHand())
	if err != nil {
		return err
	} else if node == 0 {
		return errors.New("the search has not begun; give the number of a failed node")
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	var answer *explain.Answer
	s.interruptibly(cancel, func() { answer, err = explain.Derive(ctx, s.muted, node) })
	if s.interrupted.Load() {
		return errInterrupted
	} else if err != nil {
		return err
	}
	if s.Raw {
		answer.Unmerge()
	}
	s.print(answer.String())
	return nil
}

// nogoodAtHand returns the node that the nogood of the moment comes from, or else the latest node.
func (x *execution) nogoodAtHand() int64 {
	e := &x.at.event
	if e.Kind == blocks.BeginNode && e.Method == blocks.Asserted {
		return x.at.node - 1
	}
	if node, isLearnt := x.at.learntAt(); isLearnt {
		return node
	}
	return x.at.node
}
