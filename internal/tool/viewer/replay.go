package viewer

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// A listener takes the events of a replay that it asks for.
type listener interface {
	blocks.Handler
	// watch is called before anything else.
	watch(state)
}

// A state is the variables at the point that a replay has reached.
type state interface {
	variables() []variableState
	sizes() []variableSize
}

type variableState struct {
	term   blocks.Term
	domain blocks.Set
	// declared spans its first finite domain, and is empty if that is unknown.
	declared blocks.Set
}

type variableSize struct{ id, size int64 }

var (
	errSeenEnough  = errors.New("the replay has gone far enough")
	errOtherCourse = errors.New("so the model does not take the same course each time; it may depend on the clock or on a file that has changed")
)

// A visitor is what a replay is for. A node's events last until the next node opens.
type visitor interface {
	// open is told that a node is about to be tried, and says whether to record it.
	open(node int, now state) bool
	// wants says whether to record more, in the node that is open or after it.
	wants() bool
	// take ends the replay with an error, which may be errSeenEnough.
	take(e *blocks.Event, now state) error
	// close is called at the end of the replay.
	close(now state)
}

// A walk takes a visitor through a replay, as far as one node.
type walk struct {
	visitor
	tree         *tree
	now          state
	latest, last int
	// endsWithNode is set if nothing happens between the end of the last node and the next.
	endsWithNode bool
	inNode       bool        // A node's own block is open.
	recording    bool        // That block is being recorded.
	hasEnough    atomic.Bool // The last node has more events than the visitor wants.
	over         bool
	err          error
	stop         context.CancelCauseFunc
	progress     *atomic.Int64
}

func (w *walk) watch(now state) {
	w.now = now
	w.open(0, now)
}

func (w *walk) Enabled(node int64) bool {
	const nodesInStride = 256
	switch {
	case w.over:
		return false
	case int(node) == w.latest:
		wants := w.wants()
		if !wants && w.latest == w.last {
			w.hasEnough.Store(true)
		}
		return wants
	case int(node) > w.last:
		w.finish()
		return false
	}
	if w.latest = int(node); node%nodesInStride == 0 || w.latest == w.last {
		w.progress.Store(node)
	}
	w.recording = w.open(w.latest, w.now)
	return w.recording
}

// Handle drops the events of a node that only the model itself has asked to have recorded.
func (w *walk) Handle(e blocks.Event) error {
	if e.Kind == blocks.BeginNode {
		w.inNode = true
		w.checkCourse(&e)
	}
	if !w.over && w.err == nil && (w.recording || !w.inNode) {
		w.err = w.take(&e, w.now)
	}
	if e.Kind == blocks.EndNode {
		w.inNode = false
	}
	if w.err != nil || e.Kind == blocks.EndNode && w.latest == w.last && w.endsWithNode {
		w.finish()
	}
	return nil
}

func (w *walk) checkCourse(opening *blocks.Event) {
	if w.over {
		return
	} else if tried, _ := decisionOf(opening.Constraint.Term); tried != w.tree.decision(w.latest) {
		w.err = fmt.Errorf("a second run tried %s at node %d, %w", opening.Constraint.Term.Text(), w.latest, errOtherCourse)
	}
}

func (w *walk) finish() {
	if !w.over {
		w.over = true
		w.close(w.now)
		w.stop(errSeenEnough)
	}
}

// replay runs the model again up to the last node, and stores in progress how far it has come.
func (s *Session) replay(ctx context.Context, v visitor, last int, progress *atomic.Int64) error {
	if err := s.awaitTurn(ctx); err != nil {
		return err
	}
	defer func() { <-s.replays }()
	run, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	w := &walk{visitor: v, tree: s.tree, last: last, endsWithNode: s.tree.flags(last)&hasSequel == 0, stop: stop, progress: progress}
	go s.guard(run, w)
	err := s.playable().replay(run, s.options.Worker, w)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case w.latest < last && w.err == nil:
		return errors.Join(fmt.Errorf("a second run ended after node %d, %w", w.latest, errOtherCourse), err)
	}
	w.finish()
	if errors.Is(w.err, errSeenEnough) {
		return nil
	}
	return w.err
}

// playable spares a second run to a model that has posted nothing, and may not even have been read.
func (s *Session) playable() replayable {
	if !s.HasPosted() {
		return &savedTrace{}
	}
	return s.subject
}

func (s *Session) awaitTurn(ctx context.Context) error {
	select {
	case <-s.posting:
	case <-s.ended:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	select {
	case s.replays <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// guard ends the replay of a node that may never end: one that the first run is still in, or was stopped in.
func (s *Session) guard(ctx context.Context, w *walk) {
	const patience = 2 * time.Second
	started := time.Now()
	for {
		hadEnough := w.hasEnough.Load()
		select {
		case <-ctx.Done():
			return
		case <-time.After(patience):
		}
		s.mutex.Lock()
		now, elapsed := s.phase, s.elapsed
		s.mutex.Unlock()
		isLate := hadEnough || now == stopped && time.Since(started) > 3*elapsed
		if isLate && (now == running || now == stopped) && w.last == s.tree.size()-1 && w.progress.Load() == int64(w.last) {
			w.stop(errSeenEnough)
		}
	}
}
