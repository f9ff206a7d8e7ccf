// Package modelfile turns the paths of a command line into a model: it finds the model among its data,
// tells its language, and reads the files within the limits on input.
package modelfile

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

// A Language is what a model is written in.
type Language string

// The languages.
const (
	Prolog   Language = "Prolog"
	FlatZinc Language = "FlatZinc"
	MiniZinc Language = "MiniZinc"
)

// NoProgram is the name of the empty file that a goal without a model runs on.
const NoProgram = "<no file>"

// Files are the files of the command line. All but the first are for MiniZinc.
type Files struct {
	Language Language
	Sources  []*source.File
}

// Main returns the model itself.
func (f Files) Main() *source.File { return f.Sources[0] }

// Extension is in lower case.
func Extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// LanguageOf returns "" for a name that does not tell.
func LanguageOf(path string) (Language, error) {
	switch Extension(path) {
	case ".pl", ".pro", ".prolog":
		return Prolog, nil
	case ".fzn":
		return FlatZinc, nil
	case ".mzn":
		return MiniZinc, nil
	case "":
		return "", nil
	}
	return "", fmt.Errorf("%q: expected a model whose name ends in .pl, .mzn or .fzn", path)
}

// CompanionKind returns the extension of a MiniZinc model's data, parameter file or checker, and "" for any other file.
func CompanionKind(path string) string {
	for _, extension := range []string{".dzn", ".json", ".mpc", ".mzc", ".mzc.mzn"} {
		if strings.HasSuffix(strings.ToLower(path), extension) {
			return extension
		}
	}
	return ""
}

// IsSource goes by the name of an existing file, since a model may include files that no constraint leads to.
func IsSource(path string) bool {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return false
	}
	language, _ := LanguageOf(target)
	return language != "" || Extension(target) == ".dzn"
}

// FromMiniZinc recognises the temporary file that MiniZinc gives a solver, and removes afterwards.
func FromMiniZinc(path string) bool {
	return regexp.MustCompile(`^(mznfile\w{6}|tmp_\w+(\.tmp)?)\.fzn(\.json)?$`).MatchString(filepath.Base(path))
}
