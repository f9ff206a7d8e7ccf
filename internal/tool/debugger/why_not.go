package debugger

import (
	"context"
	"errors"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// whyNot runs the model again beside the session's run, which stays where it is. An interrupt has it print what is known.
func (s *session) whyNot(text string) (err error) {
	if text == "" {
		return errors.New("give a wish, such as: why-not X = 4")
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	var verdict *explain.Verdict
	s.interruptibly(cancel, func() { verdict, err = s.WhyNot(ctx, text, s.solutionAtHand()) })
	if err == nil {
		s.print(verdict.String())
	}
	return err
}

// solutionAtHand returns nil unless the run stands at a moment when every variable has its value.
func (s *session) solutionAtHand() map[string]int64 {
	if s.run.ended || s.run.store == nil || s.run.store.Failed() || s.run.at.node == 0 {
		return nil
	}
	values := map[string]int64{}
	for x := range s.run.store.Vars() {
		if x.Fixed() {
			values[x.Name()] = x.Min()
		} else if wish.IsNamed(x.Term()) {
			return nil
		}
	}
	return values
}
