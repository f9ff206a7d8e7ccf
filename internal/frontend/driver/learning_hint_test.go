package driver

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/testsupport/testmodels"
)

// A stopper ends a run at its first message.
type stopper struct {
	strings.Builder
	stop func()
}

func (s *stopper) Write(text []byte) (int, error) {
	s.stop()
	return s.Builder.Write(text)
}

func TestOnlyALongPlainRunHintsAtLearning(t *testing.T) {
	for _, c := range []struct {
		Settings
		marks, hints int
	}{
		{Settings{HintAfter: time.Millisecond}, 20, 1}, // Only the hint ends this one.
		{Settings{HintAfter: time.Hour}, 8, 0},
		{Settings{}, 8, 0},
		{Settings{HintAfter: 1, FreeSearch: true}, 8, 0},
		{Settings{HintAfter: 1, Learning: flatzinc.AlwaysLearning}, 8, 0},
		{Settings{HintAfter: 1, Learning: flatzinc.NoLearning}, 8, 0},
	} {
		text, err := os.ReadFile(testmodels.RulerFile(t, c.marks))
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		messages := &stopper{stop: cancel}
		c.Stderr, c.MaxNesting = messages, 100
		files := modelfile.Files{Language: modelfile.FlatZinc, Sources: []*source.File{{Name: "ruler.fzn", Text: string(text)}}}
		stats, _ := New(&c.Settings, files).Solve(ctx, fd.Options{}, io.Discard)
		cancel()
		if got := strings.Count(messages.String(), "--learn"); got != c.hints || stats.Variables == 0 {
			t.Errorf("%+v gives %q", c.Settings, messages)
		}
	}
}
