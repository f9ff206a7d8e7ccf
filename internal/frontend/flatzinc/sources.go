package flatzinc

import (
	"cmp"
	"context"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// sources are the MiniZinc files that paths name.
type sources struct {
	shown  map[string]string
	files  map[string]*sourceFile
	latest *sourceFile // Most lookups repeat the one before.
	users  []*sourceFile

	enums        *Enums                // Nil until there is a need for names.
	parameters   map[[2]frame][]string // By the call and the body.
	declarations map[string][]blocks.Origin
}

type sourceFile struct {
	inPaths string
	name    string // As the user knows it.
	isUsers bool
	loaded  *source.File
	lines   []string
	// excerpts are by the rest of their frames.
	excerpts map[string]string
}

func newSources(shown map[string]string) *sources {
	return &sources{shown: shown, files: map[string]*sourceFile{}, latest: &sourceFile{}, parameters: map[[2]frame][]string{}, declarations: map[string][]blocks.Origin{}}
}

func (s *sources) file(inPaths string) *sourceFile {
	if s.latest.inPaths == inPaths {
		return s.latest
	}
	if s.latest = s.files[inPaths]; s.latest == nil {
		name := unescape(inPaths)
		s.latest = &sourceFile{inPaths: inPaths, name: cmp.Or(s.shown[name], nearby(name)), isUsers: s.shown[name] != "" || !isLibrary(name)}
		s.files[inPaths] = s.latest
		if s.latest.isUsers {
			s.users = append(s.users, s.latest)
		}
	}
	return s.latest
}

// nearby shortens the name of a file below the working directory.
func nearby(name string) string {
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, name); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return name
}

// isLibrary reports whether a file is MiniZinc's or ours. The FlatZinc may come from another machine, so it goes by the name.
func isLibrary(name string) bool {
	name = strings.ReplaceAll(name, `\`, "/")
	folder := path.Base(path.Dir(name))
	return name == "" || folder == LibraryFolder || folder == "std" || strings.Contains(name, "/std/stdlib/") || strings.Contains(name, "/share/minizinc/")
}

// text returns the file's contents, which are empty if it cannot be read.
func (f *sourceFile) text() *source.File {
	const maxSize = 64 << 20
	if f.loaded != nil {
		return f.loaded
	}
	f.loaded, f.excerpts = &source.File{Name: f.name}, map[string]string{}
	onDisk := unescape(f.inPaths)
	if info, err := os.Stat(onDisk); err == nil && info.Mode().IsRegular() && strings.EqualFold(filepath.Ext(onDisk), ".mzn") {
		if loaded, err := source.Load(context.Background(), onDisk, nil, maxSize); err == nil {
			f.loaded.Text = loaded.Text
		}
	}
	f.lines = strings.Split(f.loaded.Text, "\n")
	return f.loaded
}

// load returns a file of the user's by the name that origins have.
func (s *sources) load(name string) *source.File {
	for _, f := range s.users {
		if f.name == name {
			return f.text()
		}
	}
	return &source.File{Name: name}
}

// excerpt returns the user's innermost expression on a path, or "".
func (s *sources) excerpt(path string) string {
	f, found := s.userFrame(path)
	if !found {
		return ""
	}
	return f.excerpt()
}

// excerpt returns the source of a frame on one line.
func (f frame) excerpt() string {
	text, known := f.file.excerpts[f.rest]
	if !known {
		extent, _ := f.parts()
		text = f.file.excerpt(extent)
		f.file.excerpts[f.rest] = text
	}
	return text
}

func (f *sourceFile) excerpt(extent [4]int) string {
	f.text()
	if extent[0] < 1 || extent[0] > extent[2] || extent[2] > len(f.lines) {
		return ""
	}
	var words []string
	for number := extent[0]; number <= extent[2]; number++ {
		line, _, _ := strings.Cut(f.lines[number-1], "%")
		characters := []rune(line)
		if number == extent[2] {
			characters = characters[:max(min(extent[3], len(characters)), 0)]
		}
		if number == extent[0] {
			characters = characters[max(min(extent[1]-1, len(characters)), 0):]
		}
		words = append(words, strings.Fields(string(characters))...)
	}
	return strings.Join(words, " ")
}

func (f frame) restOfLine() string {
	f.file.text()
	if extent, _ := f.parts(); 1 <= extent[0] && extent[0] <= len(f.file.lines) {
		line := f.file.lines[extent[0]-1]
		return line[max(min(extent[1]-1, len(line)), 0):]
	}
	return ""
}

// declaration finds where a name is declared, if only one place in the user's files looks so.
func (s *sources) declaration(name string) (blocks.Origin, bool) {
	places, known := s.declarations[name]
	if !known && name != "" {
		for _, f := range s.users {
			for _, found := range regexp.MustCompile(`(?m)^[^%\n]*?[^:]:\s*(`+regexp.QuoteMeta(name)+`)\s*(;|=|::)`).FindAllStringSubmatchIndex(f.text().Text, -1) {
				at := errorAt(f.text(), uint32(found[2]), "")
				places = append(places, blocks.Origin{File: f.name, Line: at.Line, Column: at.Column})
			}
		}
		s.declarations[name] = places
	}
	if len(places) != 1 {
		return blocks.Origin{}, false
	}
	return places[0], true
}

// solveItem finds where the user's files start the search. MiniZinc gives no path for that.
func (s *sources) solveItem() (blocks.Origin, bool) {
	start := regexp.MustCompile(`(?m)(?:^|^[^%\n]*;)[ \t]*(solve)\b`)
	for _, f := range s.users {
		if found := start.FindStringSubmatchIndex(f.text().Text); found != nil {
			at := errorAt(f.text(), uint32(found[2]), "")
			return blocks.Origin{File: f.name, Line: at.Line, Column: at.Column}, true
		}
	}
	if len(s.users) > 0 {
		return blocks.Origin{File: s.users[0].name}, true
	}
	return blocks.Origin{}, false
}
