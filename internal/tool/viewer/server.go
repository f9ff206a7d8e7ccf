package viewer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"sync/atomic"
	"time"
)

// Handler serves the page and what it asks for, to a browser that knows the server by a loopback name.
func (s *Session) Handler() http.Handler {
	routes := s.routes()
	routes.HandleFunc("/worker/{number}/", s.serveWorker)
	return onlyLocal(routes)
}

func (s *Session) routes() *http.ServeMux {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = s.pageData().write(w) // Only a browser that has left can fail it.
	})
	routes.HandleFunc("GET /api/nodes", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/octet-stream")
		var records []byte
		end := min(count(r.URL.Query(), "end"), s.tree.size())
		for first := count(r.URL.Query(), "first"); first < end; first += recordsInChunk {
			records = s.tree.appendRecords(records[:0], first, min(first+recordsInChunk, end))
			_, _ = w.Write(records)
		}
	})
	routes.HandleFunc("POST /api/stop", func(http.ResponseWriter, *http.Request) { s.stop() })
	for name, answer := range map[string]question{
		"report": func(_ context.Context, q url.Values, _ *atomic.Int64) (any, error) {
			return s.report(known{count(q, "names"), count(q, "wordings"), count(q, "improvements")}), nil
		},
		"output": func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.output.read(), nil },
		"source": func(ctx context.Context, q url.Values, _ *atomic.Int64) (any, error) {
			return s.sources.read(ctx, q.Get("file")), nil
		},
		"cost":       func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.cost(), nil },
		"dashboard":  func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.dashboard(), nil },
		"conflict":   func(ctx context.Context, _ url.Values, _ *atomic.Int64) (any, error) { return s.conflict(ctx) },
		"strategies": func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.strategies(), nil },
		"synonyms":   func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.synonyms(), nil },
		"solution":   func(context.Context, url.Values, *atomic.Int64) (any, error) { return s.solution.detail() },
		"node":       s.answerNode,
		"why":        s.answerWhy,
		"why-not":    s.answerWish,
		"nogood":     s.answerNogood,
	} {
		routes.Handle("GET /api/"+name, answer)
	}
	return routes
}

// onlyLocal refuses a page of another site, also one whose name has been pointed at this machine.
func onlyLocal(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := (&url.URL{Host: r.Host}).Hostname()
		fromElsewhere := slices.Contains([]string{"cross-site", "same-site"}, r.Header.Get("Sec-Fetch-Site"))
		if host != "localhost" && !net.ParseIP(host).IsLoopback() || fromElsewhere && r.URL.Path != "/" {
			http.Error(w, "the viewer answers only its own page, at localhost", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// count reads a parameter that is 0 unless it is a natural number.
func count(query url.Values, name string) int {
	number, _ := strconv.ParseUint(query.Get(name), 10, 31)
	return int(number)
}

// A question may take a replay, which stores in progress the node that it has reached.
type question func(ctx context.Context, query url.Values, progress *atomic.Int64) (any, error)

// A reply is one line of a response. The last has the answer or the error.
type reply struct {
	Progress *int64 `json:"progress,omitempty"`
	Answer   any    `json:"answer,omitempty"`
	Error    string `json:"error,omitempty"`
}

func (q question) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var progress atomic.Int64
	done := make(chan reply, 1)
	go func() { done <- q.ask(r.Context(), r.URL.Query(), &progress) }()
	w.Header().Set("Content-Type", "application/x-ndjson")
	lines, ticks := json.NewEncoder(w), time.Tick(100*time.Millisecond)
	for {
		select {
		case <-ticks:
			if lines.Encode(reply{Progress: new(progress.Load())}) == nil {
				_ = http.NewResponseController(w).Flush()
			}
		case last := <-done:
			_ = lines.Encode(last)
			return
		}
	}
}

// ask keeps a fault in one answer from ending the server, as net/http does for its own goroutines.
func (q question) ask(ctx context.Context, query url.Values, progress *atomic.Int64) (r reply) {
	defer func() {
		if fault := recover(); fault != nil {
			r = reply{Error: fmt.Sprint("internal error: ", fault)}
		}
	}()
	answer, err := q(ctx, query, progress)
	if err != nil {
		return reply{Error: err.Error()}
	}
	return reply{Answer: answer}
}

func (s *Session) nodeIn(query url.Values) (int, error) {
	node, err := strconv.Atoi(query.Get("node"))
	if err != nil || node < 0 || node >= s.tree.size() {
		return 0, errors.New("there is no such node")
	}
	return node, nil
}

func (s *Session) answerNode(ctx context.Context, query url.Values, progress *atomic.Int64) (answer any, err error) {
	node, err := s.nodeIn(query)
	if err == nil {
		err = s.details(ctx, []int{node}, progress, func(d *detail) { answer = d })
	}
	return answer, err
}
