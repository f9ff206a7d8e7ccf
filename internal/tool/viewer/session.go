// Package viewer shows a run in the browser: its search tree, and for any node the
// events, the domains and the algorithms at work.
//
// Only the tree stays in memory. Whatever else the page asks for is found by running the
// model again, which takes the same course each time. The page's source is in the folder
// page, and its build, which this package embeds, in the folder built.
package viewer

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// DefaultMaxNodes keeps a tree within what a browser holds with ease.
const DefaultMaxNodes = 5_000_000

// HighestMaxNodes is what a node's record can number.
const HighestMaxNodes = 1<<24 - 1

// A Model is solved once for its tree, and again, also side by side, for the detail of its nodes.
// It prints its answers to out, and returns [search.ErrNoSolution] if there is none.
type Model func(ctx context.Context, options fd.Options, out io.Writer) (fd.Stats, error)

// Options say what a [Session] shows beside the run.
type Options struct {
	Title string
	// Sources are the files of the model. Those that they include are read when needed.
	Sources []*source.File
	// Plugins are JavaScript modules, each with a view.
	Plugins  []*source.File
	MaxNodes int
	// Workers is how many search side by side, if more than one does, and Worker the one whose nodes are shown.
	Workers, Worker int
	// Enums and Synonyms, if set, say what a compiler has taken out of the model's names. They are called once the model is posting.
	Enums    func() *flatzinc.Enums
	Synonyms func() []flatzinc.Synonym
	// Diagnose, if set, says why a model has no solution.
	Diagnose func(context.Context) (*explain.Diagnosis, error)
	// WhyNot, if set, answers a wish. Near has the solution to compare with, or is nil for the model's own.
	WhyNot func(ctx context.Context, wish string, near map[string]int64) (*explain.Verdict, error)
}

var errStopped = errors.New("stopped from the page")

// A replayable is a run that can be gone through more than once.
type replayable interface {
	// grow goes through it for the first time, and fills the session's tree.
	grow(ctx context.Context, s *Session) error
	// replay goes through it again, until ctx ends.
	replay(ctx context.Context, worker int, l listener) error
}

// A phase is how far the first run has come.
type phase string

const (
	running    phase = "running"
	solved     phase = "solved"
	unsolvable phase = "unsatisfiable"
	stopped    phase = "stopped"
	broken     phase = "error"
	saved      phase = "saved"
)

// A Session is one run and the views of it. Its methods may be called from many goroutines.
type Session struct {
	options  Options
	subject  replayable
	tree     *tree
	sources  *sources
	output   *tail
	solution keptSolution
	// posting is closed once the first run has compiled its model, so that others may follow.
	posting     chan struct{}
	notePosting func()
	ended       chan struct{}
	stopping    chan struct{}
	stop        func()        // Ends the first run early.
	replays     chan struct{} // Has a place for each that may run at one time.

	mutex        sync.Mutex
	started      time.Time
	elapsed      time.Duration // Zero while running.
	untilPosting time.Duration
	phase        phase
	message      string
	stats        fd.Stats
	history      history
	dialect      *wireDialect

	colleagues colleagues

	diagnosing sync.Mutex
	diagnosed  *wireConflict
}

// New returns a session for a model.
func New(model Model, options Options) *Session { return newSession(model, options) }

func newSession(c replayable, options Options) *Session {
	const replaysAtOnce = 3
	s := &Session{
		options: options, subject: c, tree: newTree(options.MaxNodes), sources: newSources(options.Sources), output: &tail{},
		posting: make(chan struct{}), ended: make(chan struct{}), stopping: make(chan struct{}), replays: make(chan struct{}, replaysAtOnce),
		started: time.Now(), phase: running, colleagues: colleagues{sessions: map[int]*Session{}},
	}
	s.notePosting = sync.OnceFunc(func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.untilPosting = time.Since(s.started)
		close(s.posting)
	})
	s.stop = sync.OnceFunc(func() { close(s.stopping) })
	return s
}

// Run solves the model, and returns what the model does, or nil if the page has stopped it. It must be called once.
func (s *Session) Run(ctx context.Context) error {
	defer close(s.ended)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		select {
		case <-s.stopping:
			cancel(errStopped)
		case <-s.ended:
		}
	}()
	err := s.subject.grow(ctx, s)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.elapsed = max(time.Since(s.started), 1)
	_, isSaved := s.subject.(*savedTrace)
	switch {
	case err == nil && isSaved:
		s.phase = saved
	case err == nil:
		s.phase = solved
	case errors.Is(err, search.ErrNoSolution):
		s.phase = unsolvable
	case errors.Is(err, errStopped):
		s.phase = stopped
		return nil
	case ctx.Err() != nil:
		s.phase, s.message = stopped, err.Error()
	default:
		s.phase, s.message = broken, err.Error()
	}
	return err
}

// Posting is closed once the model has been read and posts its first constraint.
func (s *Session) Posting() <-chan struct{} { return s.posting }

// HasPosted reports whether [Session.Posting] is closed.
func (s *Session) HasPosted() bool {
	select {
	case <-s.posting:
		return true
	default:
		return false
	}
}

func (s *Session) currentPhase() phase {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.phase
}

type wireDialect struct {
	Name     string `json:"name"`
	Sentence string `json:"sentence"`
}

func (s *Session) setDialect(d blocks.Dialect) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.dialect = &wireDialect{d.Name, d.String()}
}

// A report is what has happened since the page last asked.
type report struct {
	Phase        phase        `json:"phase"`
	Message      string       `json:"message,omitempty"`
	Seconds      float64      `json:"seconds"`
	StartSeconds float64      `json:"startSeconds"`
	OutputSize   int64        `json:"outputSize"`
	Dialect      *wireDialect `json:"dialect,omitempty"`
	Focus        focus        `json:"focus"`
	treeReport
}

func (s *Session) report(k known) report {
	s.mutex.Lock()
	r := report{Phase: s.phase, Message: s.message, Seconds: s.elapsed.Seconds(), StartSeconds: s.untilPosting.Seconds(), Dialect: s.dialect}
	if s.phase == running {
		r.Seconds = time.Since(s.started).Seconds()
	}
	s.mutex.Unlock()
	// In this order, so that a run that is reported as over has all its nodes, and the focus is among them.
	r.Focus = s.tree.focus(r.Phase)
	r.Focus.IsApart = s.solution.isApart()
	r.treeReport, r.OutputSize = s.tree.report(k), s.output.size()
	return r
}
