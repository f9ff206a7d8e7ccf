package minizinc

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

// An Input is a model or a data file.
type Input struct {
	*source.File
	// Extension is the one that MiniZinc knows such a file by, whatever the file is called.
	Extension string
}

// A Model is MiniZinc source, and how to compile it.
type Model struct {
	Inputs []Input
	Flags  []string
	// PrintingFlags are for the run of MiniZinc that prints solutions.
	PrintingFlags []string
	// Folders are searched for included files, which Load reads.
	Folders    []string
	Load       func(path string) (*source.File, error)
	MaxNesting int
}

// With returns the model with other inputs.
func (m *Model) With(inputs []Input) *Model {
	changed := *m
	changed.Inputs = inputs
	return &changed
}

// locate returns the user's file that an include item may mean, or "".
func (m *Model) locate(from, name string) string {
	for _, folder := range slices.Concat(m.Folders, []string{filepath.Dir(from)}) {
		path := filepath.Join(folder, name)
		if filepath.IsAbs(name) {
			path = name
		}
		// A file that includes its own name means the library's.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && absolute(path) != absolute(from) {
			return path
		}
	}
	return ""
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// files returns the inputs, and after them the files of the user's that they include.
func (m *Model) files() []Input {
	files, seen := slices.Clone(m.Inputs), map[string]bool{}
	for _, input := range files {
		seen[absolute(input.Name)] = true
	}
	for i := 0; i < len(files); i++ {
		for _, name := range files[i].includes() {
			path := m.locate(files[i].Name, name)
			if path == "" || seen[absolute(path)] {
				continue
			}
			seen[absolute(path)] = true
			if file, err := m.Load(path); err == nil { // Otherwise the compiler says what is wrong.
				files = append(files, Input{file, filepath.Ext(path)})
			}
		}
	}
	return files
}

// isData reports whether the input has no items of a model, as is also so of a parameter file.
func (input Input) isData() bool {
	return slices.Contains([]string{".dzn", ".json", ".mpc"}, input.Extension)
}

func (input Input) includes() (names []string) {
	if input.isData() || !strings.Contains(input.Text, "include") {
		return nil
	}
	for _, rest := range tokenize(input.Text).split("include")[1:] {
		names = append(names, strings.Trim(rest[:min(len(rest), 1)].String(), `"`))
	}
	return names
}

// isOnDisk reports whether MiniZinc would read the input's text under its name.
func (input Input) isOnDisk() bool {
	path := absolute(input.Name)
	// Paths use | and ; to part their fields.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !strings.HasSuffix(path, input.Extension) || strings.ContainsAny(path, "|;") {
		return false
	}
	saved, err := os.ReadFile(path)
	return err == nil && string(bytes.ReplaceAll(saved, []byte("\r\n"), []byte("\n"))) == input.Text
}

// mirrored returns the place of a file's copy. The copies lie to each other as the originals do, so
// that MiniZinc finds each included file by its usual rules, and no other file beside the model.
func mirrored(root, path string) string {
	return filepath.Join(root, strings.Map(func(r rune) rune {
		if strings.ContainsRune("|;:<>", r) {
			return '_'
		}
		return r
	}, absolute(path)))
}
