package viewer

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

func pigeonsInThreads(holes int64) Model {
	return func(ctx context.Context, options fd.Options, _ io.Writer) (fd.Stats, error) {
		store := fd.NewStore(options)
		defer store.StopWhen(ctx)()
		pigeons := store.Ints("hole", int(holes)+1, 1, holes)
		store.Post(constraint.AllDifferent(pigeons))
		s := search.New(store, pigeons, search.Threads(2))
		s.Next(ctx)
		if s.Err() != nil {
			return store.Stats(), s.Err()
		}
		return store.Stats(), search.ErrNoSolution
	}
}

func TestEachWorkerHasItsOwnTreeSideBySide(t *testing.T) {
	s := ran(t, New(pigeonsInThreads(8), Options{Workers: 2}))
	defer s.Close()
	other := s.ofWorker(1)
	<-other.ended
	own, its := s.tree.size()-1, other.tree.size()-1
	if its == 0 || int64(own+its) != s.stats.Nodes {
		t.Fatalf("the trees have %d and %d nodes, and the run %d", own, its, s.stats.Nodes)
	}
	lines := strings.Split(strings.TrimSpace(get(s, fmt.Sprint("http://localhost/worker/1/api/node?node=", its)).Body.String()), "\n")
	var last struct {
		Answer struct{ Events []struct{ Kind blocks.Kind } }
	}
	if err := json.Unmarshal([]byte(lines[len(lines)-1]), &last); err != nil || len(last.Answer.Events) == 0 || last.Answer.Events[0].Kind != blocks.BeginNode {
		t.Errorf("its last node: %.200s, %v", lines[len(lines)-1], err)
	}
	if status := get(s, "http://localhost/worker/2/").Code; status != http.StatusNotFound {
		t.Errorf("a third worker: status %d", status)
	}
}

func TestAnotherWorkersRunStopsIfTheFirstWasStopped(t *testing.T) {
	s := New(pigeonsInThreads(14), Options{Workers: 2})
	defer s.Close()
	go func() {
		<-s.Posting()
		s.stop()
	}()
	other := ran(t, s).ofWorker(1)
	<-other.ended
	if now := other.currentPhase(); now != stopped {
		t.Errorf("it has ended as %q", now)
	}
}
