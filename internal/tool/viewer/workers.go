package viewer

import (
	"context"
	"io"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/demonscope/demonscope/fd"
)

// A run shows the nodes of one worker. The tree of another takes the whole run again, so it is grown only once a page asks for it.

// colleagues are the sessions of the other workers.
type colleagues struct {
	mutex    sync.Mutex
	sessions map[int]*Session
	running  sync.WaitGroup
	isClosed bool
}

// serveWorker answers below /worker/N/ as that worker's own session would.
func (s *Session) serveWorker(w http.ResponseWriter, r *http.Request) {
	number, err := strconv.Atoi(r.PathValue("number"))
	if err != nil || number < 0 || number >= s.options.Workers {
		http.Error(w, "there is no such worker", http.StatusNotFound)
		return
	}
	http.StripPrefix("/worker/"+r.PathValue("number"), s.ofWorker(number).routes()).ServeHTTP(w, r)
}

func (s *Session) ofWorker(number int) *Session {
	c := &s.colleagues
	c.mutex.Lock()
	defer c.mutex.Unlock()
	model, isModel := s.subject.(Model)
	if !isModel || number == s.options.Worker || c.isClosed {
		return s
	}
	if c.sessions[number] == nil {
		options := s.options
		options.Worker = number
		other := New(func(ctx context.Context, solver fd.Options, _ io.Writer) (fd.Stats, error) {
			return model(ctx, solver, io.Discard)
		}, options)
		other.sources, other.output = s.sources, s.output
		c.sessions[number] = other
		c.running.Go(func() { _ = other.Run(context.Background()) }) // Its page shows any error.
		c.running.Go(func() { s.keepAbreast(other) })
	}
	return c.sessions[number]
}

// keepAbreast stops another worker's run, if this one was stopped, once that has searched as long and has the nodes of its findings.
func (s *Session) keepAbreast(other *Session) {
	for {
		select {
		case <-other.ended:
			return
		case <-time.After(100 * time.Millisecond):
		}
		s.mutex.Lock()
		isStopped, searched, findings := s.phase == stopped, s.elapsed-s.untilPosting, s.stats.Findings
		s.mutex.Unlock()
		needed := int64(0)
		for _, f := range findings {
			if f.Worker == other.options.Worker {
				needed = max(needed, f.Node)
			}
		}
		if isStopped && time.Since(other.started) >= searched && other.tree.visited() > needed {
			other.stop()
		}
	}
}

// Close ends the runs that pages have started for other workers.
func (s *Session) Close() {
	c := &s.colleagues
	c.mutex.Lock()
	c.isClosed = true
	for _, other := range c.sessions {
		other.stop()
	}
	c.mutex.Unlock()
	c.running.Wait()
}
