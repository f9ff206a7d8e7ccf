package flatzinc

import (
	"embed"
	"io/fs"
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
