package viewer

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

// goal is a model that looks for every answer.
func goal(text string) Model {
	return func(ctx context.Context, options fd.Options, out io.Writer) (fd.Stats, error) {
		machine := prolog.New(ctx, prolog.Options{Output: out, Messages: io.Discard, Solver: options})
		defer machine.Close()
		if err := machine.Consult(&source.File{Name: "model.pl", Text: "main :- " + text + ".\n"}); err != nil {
			return fd.Stats{}, err
		}
		query, err := machine.Query("main")
		if err != nil {
			return fd.Stats{}, err
		}
		err = search.ErrNoSolution
		for query.Next() {
			err = nil
		}
		if query.Err() != nil {
			err = query.Err()
		}
		return machine.Stats(), err
	}
}

// pigeons has no solution, and restarts while it finds that out.
func pigeons(ctx context.Context, options fd.Options, _ io.Writer) (fd.Stats, error) {
	return housePigeons(ctx, options, search.Restarts(search.Luby(2)))
}

func learningPigeons(ctx context.Context, options fd.Options, _ io.Writer) (fd.Stats, error) {
	return housePigeons(ctx, options, search.Learn())
}

func housePigeons(ctx context.Context, options fd.Options, how search.Option) (fd.Stats, error) {
	store := fd.NewStore(options)
	defer store.StopWhen(ctx)()
	holes := store.Ints("hole", 5, 1, 4)
	store.Post(constraint.AllDifferent(holes))
	s := search.New(store, holes, how)
	s.Next(ctx)
	if s.Err() != nil {
		return store.Stats(), s.Err()
	}
	return store.Stats(), search.ErrNoSolution
}

// models have each way in which events can fall between nodes.
func models() map[string]Model {
	return map[string]Model{
		"one search":                goal(`length(L, 4), L ins 1..4, all_distinct(L), L = [A,B,C,D], A+B #= C+D, A #< D, label(L)`),
		"branch and bound":          goal(`[X,Y,Z] ins 0..5, all_different([X,Y,Z]), S #= 3*X+2*Y-Z, labeling([maximize(S)], [X,Y,Z])`),
		"a search within a search":  goal(`[X,Y] ins 1..3, label([X]), Z in 1..4, Z #> X, Y #\= Z, label([Y,Z])`),
		"one search after another":  goal(`W in 1..9, between(2, 4, N), length(L, 3), L ins 1..N, all_different(L), sum(L, #=<, W), label(L)`),
		"backtracking at the root":  goal(`X in 1..9, (X #> 4, Y in 1..2, Y #> X ; X #< 4, X #\= 2), label([X])`),
		"a program that reads them": goal(`[X,Y] ins 1..3, X #< Y, label([X,Y]), get_events(prune, _)`),
		"learning":                  learningPigeons,
		"restarts":                  pigeons,
	}
}

func ran(t *testing.T, s *Session) *Session {
	t.Helper()
	if err := s.Run(t.Context()); err != nil && !errors.Is(err, search.ErrNoSolution) {
		t.Fatal(err)
	}
	return s
}

func get(s *Session, address string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	s.Handler().ServeHTTP(response, httptest.NewRequest(http.MethodGet, address, nil))
	return response
}

// ask puts a question as the page does.
func ask[T any](s *Session, request string) (answer T, err error) {
	lines := strings.Split(strings.TrimSpace(get(s, "http://localhost/api/"+request).Body.String()), "\n")
	last := struct {
		Answer *T
		Error  string
	}{Answer: &answer}
	if err = json.Unmarshal([]byte(lines[len(lines)-1]), &last); err == nil && last.Error != "" {
		err = errors.New(last.Error)
	}
	return answer, err
}

func must[T any](t *testing.T, s *Session, request string) T {
	t.Helper()
	answer, err := ask[T](s, request)
	if err != nil {
		t.Fatalf("%s: %v", request, err)
	}
	return answer
}

// seenDetail is a detail as the page reads it. Sets stay in their JSON.
type seenDetail struct {
	Variables []struct {
		ID     int64
		Name   string
		Domain json.RawMessage
	}
	Constraints []struct{ Fragments []string }
	Events      []struct {
		Kind, Reason string
		Picked       []int
		Changes      []struct {
			Variable int
			Domain   json.RawMessage
		}
	}
	Branch []wireLevel
}

type seenChain struct {
	Because []string
	Steps   []struct {
		Key, Fact   string
		Node, Event int
		Variable    int64
		Premises    []string
	}
}
