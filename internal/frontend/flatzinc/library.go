package flatzinc

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

// LibraryFolder is what the library's folder must be called, so that paths tell its files from the user's.
const LibraryFolder = "demonscope-mznlib"

//go:embed mznlib/*.mzn
var library embed.FS

// Library returns the files that tell MiniZinc which constraints Demonscope has.
func Library() fs.FS {
	files, _ := fs.Sub(library, "mznlib") // The name is valid.
	return files
}

// IsGlobal reports whether a name of MiniZinc's library stands for a constraint that ours makes native, or for a variant of one.
func IsGlobal(name string) bool {
	plain := strings.NewReplacer("fzn_", "", "_int", "", "_bool", "", ".mzn", "", "_", "").Replace
	files, _ := fs.Glob(Library(), "fzn_*.mzn")
	return slices.ContainsFunc(files, func(file string) bool {
		return plain(file) == plain(name) || len(name) > len("count") && strings.HasPrefix(plain(name), plain(file))
	}) || name == "count" || name == "lex_greater" || name == "lex_greatereq"
}
