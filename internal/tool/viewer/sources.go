package viewer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// maxSourceSize is how much of a file the page shows.
const maxSourceSize = 8 << 20

// sources are the files that the page may read: the model's own, and those that the origins of its constraints name.
type sources struct {
	given []*source.File
	lines source.Lines // Of those.
	// folders, unless nil, are the only places where a file that is not given may be.
	folders   []string
	mutex     sync.Mutex
	mentioned map[string]bool
	// lineNames has the name of the constraint on a line, or "" if several names share the line.
	lineNames map[blocks.Origin]string
}

func newSources(given []*source.File) *sources {
	return &sources{given: given, lines: source.LinesOf(given...), mentioned: map[string]bool{}, lineNames: map[blocks.Origin]string{}}
}

func (s *sources) mention(name string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if name != "" && !isCompiled(name) {
		s.mentioned[name] = true
	}
}

func (s *sources) nameLine(at blocks.Origin, name string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	line := blocks.Origin{File: at.File, Line: at.Line}
	if known, isNamed := s.lineNames[line]; isNamed && known != name {
		name = ""
	}
	s.lineNames[line] = name
}

// placeOfLine has the name that the model gives to the constraint there.
func (s *sources) placeOfLine(line blocks.Origin) wirePlace {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return placeOf(line, blocks.Label{Name: s.lineNames[line]})
}

func (s *sources) givenNames() []string {
	names := []string{}
	for _, file := range s.given {
		names = append(names, file.Name)
	}
	return names
}

// names starts with the model's own files.
func (s *sources) names() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	names := s.givenNames()
	for _, name := range slices.Sorted(maps.Keys(s.mentioned)) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// excerpt returns the start of a line of one of the model's own files, or "".
func (s *sources) excerpt(name string, line int) string {
	const longest = 160
	return clipped(s.lines.At(name, line), longest)
}

type wireSource struct {
	Text string `json:"text"`
	// Problem says why the text is missing or short.
	Problem string `json:"problem,omitempty"`
}

func (s *sources) read(ctx context.Context, name string) wireSource {
	file, err := s.load(ctx, name)
	if err != nil {
		return wireSource{Problem: err.Error()}
	} else if len(file.Text) > maxSourceSize {
		return wireSource{file.Text[:maxSourceSize], fmt.Sprintf("Only the first %d MiB are shown.", maxSourceSize>>20)}
	}
	return wireSource{Text: file.Text}
}

// load goes by the extension too, since a saved trace can name any file as an origin.
func (s *sources) load(ctx context.Context, name string) (*source.File, error) {
	if i := slices.Index(s.givenNames(), name); i >= 0 {
		return s.given[i], nil
	}
	s.mutex.Lock()
	mentioned := s.mentioned[name]
	s.mutex.Unlock()
	if !mentioned || !slices.Contains([]string{".pl", ".pro", ".prolog", ".mzn", ".fzn", ".go"}, strings.ToLower(filepath.Ext(name))) {
		return nil, fmt.Errorf("%s is not a source of this model", name)
	}
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not in the folder where the viewer was started", name)
	}
	if s.folders != nil && !slices.ContainsFunc(s.folders, func(folder string) bool { return isUnder(folder, name) }) {
		return nil, fmt.Errorf("%s is not shown, since it is outside the working folder and the trace's", name)
	}
	return source.Load(ctx, name, nil, 8*maxSourceSize)
}

// isUnder follows symbolic links.
func isUnder(folder, file string) bool {
	resolved := func(path string) (string, error) {
		here, err := os.Getwd()
		if err == nil && !filepath.IsAbs(path) {
			path = here + string(filepath.Separator) + path // Join would drop a ".." that follows a link.
		}
		return filepath.EvalSymlinks(path)
	}
	folder, folderErr := resolved(folder)
	file, fileErr := resolved(file)
	relative, err := filepath.Rel(folder, file)
	return errors.Join(folderErr, fileErr, err) == nil && filepath.IsLocal(relative)
}

// Included returns the files that the page shows because a constraint names them. The run must have ended.
func (s *Session) Included(ctx context.Context) (names []string) {
	s.cost() // It finds them.
	for _, name := range s.sources.names()[len(s.sources.given):] {
		if _, err := s.sources.load(ctx, name); err == nil {
			names = append(names, name)
		}
	}
	return names
}
