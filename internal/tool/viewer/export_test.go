package viewer

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

func export(t *testing.T, s *Session, size int, node int64) pageData {
	t.Helper()
	var page bytes.Buffer
	leftOut, err := s.Export(t.Context(), &page, size, node)
	if err != nil {
		t.Fatal(err)
	}
	var data pageData
	if err := json.Unmarshal(regexp.MustCompile(`id="data">(.*?)</script>`).FindSubmatch(page.Bytes())[1], &data); err != nil {
		t.Fatal(err)
	}
	if page.Len() > size || !slices.Equal(leftOut, data.LeftOut) || data.Version != 1 {
		t.Errorf("the page has %d of %d bytes and version %d, and says %q for %q", page.Len(), size, data.Version, data.LeftOut, leftOut)
	}
	return data
}

func TestASmallRunIsExportedWhole(t *testing.T) {
	s := ran(t, New(models()["one search"], Options{}))
	data := export(t, s, DefaultPageSize, 0)
	for node := range s.tree.size() {
		if data.Answers[fmt.Sprint("node?node=", node)] == nil || data.Answers[fmt.Sprint("steps?node=", node)] == nil {
			t.Errorf("node %d is missing", node)
		}
	}
	if len(data.LeftOut) > 0 {
		t.Errorf("it says %q", data.LeftOut)
	}
}

func TestAnExportThatIsStoppedKeepsTheNodesSoFar(t *testing.T) {
	const reached = 20
	ctx, stop := context.WithCancelCause(t.Context())
	model := goal(`length(L, 5), L ins 1..5, all_different(L), label(L)`)
	s := ran(t, New(func(run context.Context, options fd.Options, out io.Writer) (fd.Stats, error) {
		if replay, isReplay := options.Handler.(*walk); isReplay {
			if _, isForDetails := replay.visitor.(*collector); isForDetails {
				options.Handler = blocks.Tee(replay, stopAt{reached, func() {
					stop(errors.New("enough"))
					<-run.Done()
				}})
			}
		}
		return model(run, options, out)
	}, Options{}))
	var page bytes.Buffer
	leftOut, err := s.Export(ctx, &page, DefaultPageSize, 0)
	if err != nil || !strings.Contains(strings.Join(leftOut, " "), "has ended early: enough.") {
		t.Fatalf("it says %q: %v", leftOut, err)
	}
	if text := page.String(); !strings.Contains(text, `"node?node=0":`) || strings.Contains(text, fmt.Sprintf(`"node?node=%d"`, s.tree.size()-1)) {
		t.Error("the page lacks the root, or has a node that no replay has reached")
	}
}

type stopAt struct {
	node int64
	stop func()
}

func (s stopAt) Enabled(node int64) bool {
	if node == s.node {
		s.stop()
	}
	return false
}

func (stopAt) Handle(blocks.Event) error { return nil }

func TestASavedTraceShowsOnlySourcesThatAreNearby(t *testing.T) {
	near, far := t.TempDir(), t.TempDir()
	if err := errors.Join(
		os.WriteFile(filepath.Join(near, "near.pl"), []byte("near."), 0o644), os.WriteFile(filepath.Join(far, "far.pl"), []byte("far."), 0o644),
		os.Symlink(filepath.Join(far, "far.pl"), filepath.Join(near, "link.pl")),
	); err != nil {
		t.Fatal(err)
	}
	s := newSources(nil)
	s.folders = []string{near}
	for name, want := range map[string]string{
		near + "/near.pl": "near.", far + "/far.pl": "", near + "/link.pl": "", near + "/../" + filepath.Base(far) + "/far.pl": "",
	} {
		s.mention(name)
		if got := s.read(t.Context(), name); got.Text != want || want == "" && !strings.Contains(got.Problem, "outside the working folder") {
			t.Errorf("%s gives %+v", name, got)
		}
	}
}

func TestAPageKeepsToItsSizeAndSaysWhatIsMissing(t *testing.T) {
	s := ran(t, New(goal(`length(L, 7), L ins 1..7, all_different(L), label(L)`), Options{}))
	empty := len(script) + len(styles)

	data := export(t, s, empty+200<<10, 777)
	for _, node := range slices.Concat(s.tree.branch(777), s.tree.branch(s.tree.size()-1)) {
		if data.Answers[fmt.Sprint("node?node=", node)] == nil {
			t.Errorf("node %d is missing", node)
		}
	}
	if said := strings.Join(data.LeftOut, " "); !strings.Contains(said, "nodes are left out") || strings.Contains(said, "The tree") {
		t.Errorf("it says %q", said)
	}

	if said := export(t, s, empty+6<<10, 0).LeftOut; !strings.Contains(strings.Join(said, " "), "of 10,078 nodes") {
		t.Errorf("a smaller one says %q", said)
	}
	if _, err := s.Export(t.Context(), &bytes.Buffer{}, empty, 0); err == nil || !strings.Contains(err.Error(), "at least") {
		t.Errorf("with no room the error is %v", err)
	}
}
