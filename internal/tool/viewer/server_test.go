package viewer

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

const endless = `length(L, 14), L ins 1..13, all_different(L), label(L)`

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	s := ran(t, New(models()["one search"], Options{}))
	for _, c := range []struct {
		address, site string
		status        int
	}{
		{"http://localhost:8080/api/report", "same-origin", http.StatusOK},
		{"http://127.0.0.1:8080/api/report", "", http.StatusOK},
		{"http://[::1]:8080/", "none", http.StatusOK},
		{"http://localhost:8080/", "cross-site", http.StatusOK},
		{"http://localhost:8080/api/report", "cross-site", http.StatusForbidden},
		{"http://example.com:8080/", "none", http.StatusForbidden},
		{"http://localhost.example.com/api/report", "same-origin", http.StatusForbidden},
	} {
		request, response := httptest.NewRequest(http.MethodGet, c.address, nil), httptest.NewRecorder()
		request.Header.Set("Sec-Fetch-Site", c.site)
		s.Handler().ServeHTTP(response, request)
		if response.Code != c.status {
			t.Errorf("%s from a %s page: status %d, want %d", c.address, c.site, response.Code, c.status)
		}
	}
}

func TestBadRequestsGetErrors(t *testing.T) {
	s := ran(t, New(models()["one search"], Options{}))
	for _, request := range []string{"node", "node?node=-1", "node?node=1000000", "why?node=1&variable=x", "why?node=1&variable=99&value=1", "conflict"} {
		if _, err := ask[any](s, request); err == nil || strings.Contains(err.Error(), "internal") {
			t.Errorf("%s: the error is %v", request, err)
		}
	}
}

func TestOnlySourcesAreRead(t *testing.T) {
	folder, elsewhere := t.TempDir(), filepath.Join(t.TempDir(), "named.pl")
	t.Chdir(folder)
	named, notes, other := filepath.Join(folder, "named.pl"), filepath.Join(folder, "notes.txt"), filepath.Join(folder, "other.pl")
	var events []blocks.Event
	for _, file := range []string{named, notes, elsewhere, other} {
		if err := os.WriteFile(file, []byte("text"), 0o600); err != nil {
			t.Fatal(err)
		}
		events = append(events, blocks.Event{Kind: blocks.Fail, Constraint: &blocks.Constraint{ID: file, Origin: blocks.Origin{File: file}}})
	}
	s := reopened(t, [][]blocks.Event{events[:3]})
	for file, want := range map[string]string{named: "text", notes: "", elsewhere: "", other: ""} {
		if got := s.sources.read(t.Context(), file); got.Text != want || (got.Problem == "") != (want != "") {
			t.Errorf("%s gives %+v", file, got)
		}
	}
}

func TestTheTreeStopsAtItsLimit(t *testing.T) {
	s := ran(t, New(goal(`X in 1..10, label([X])`), Options{MaxNodes: 5}))
	if r := must[struct{ Nodes, Beyond int }](t, s, "report"); r.Nodes != 6 || r.Beyond != 13 {
		t.Errorf("the report is %+v", r)
	}
	if got := get(s, "http://localhost/api/nodes?first=2&end=100").Body.Len(); got != 4*recordSize {
		t.Errorf("the records have %d bytes", got)
	}
}

// CI runs this one with the race detector.
func TestRequestsSideBySideWithTheSearch(t *testing.T) {
	s := New(goal(endless), Options{})
	ended := make(chan error)
	go func() { ended <- s.Run(t.Context()) }()
	for s.tree.size() < 100 {
		must[any](t, s, "report")
	}
	var asking sync.WaitGroup
	for node := range 8 {
		for _, request := range []string{"node?node=%d", "why?node=%d", "report?names=%d", "cost?%d", "output?%d", "source?file=%d"} {
			asking.Go(func() {
				if _, err := ask[any](s, fmt.Sprintf(request, 10*node)); err != nil {
					t.Errorf("%s: %v", request, err)
				}
			})
		}
		asking.Go(func() { get(s, "http://localhost/api/nodes?end=100000") })
	}
	asking.Wait()

	s.Handler().ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "http://localhost/api/stop", nil))
	if err := <-ended; err != nil || s.currentPhase() != stopped {
		t.Errorf("the run is %s, with the error %v", s.currentPhase(), err)
	}
	left, leave := context.WithCancel(t.Context())
	leave()
	if err := s.details(left, []int{s.tree.size() - 1}, new(atomic.Int64), func(*detail) {}); err == nil {
		t.Error("a replay has outlasted its request")
	}
}
