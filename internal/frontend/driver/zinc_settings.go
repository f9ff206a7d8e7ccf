package driver

import "slices"

// ZincSettings are those that only MiniZinc and FlatZinc models take.
type ZincSettings struct {
	InlineData, DataFiles, SearchFolders []string
	OutputMode, PathsFile                string
	// These are flags of MiniZinc's that are passed on as they are.
	Optimization, Compiling, Printing []string
}

// ModelFlags returns the flags that change what the model means, as they are typed.
func (s *ZincSettings) ModelFlags() (words []string) {
	for _, data := range s.InlineData {
		words = append(words, "-D", data)
	}
	for _, file := range s.DataFiles {
		words = append(words, "-d", file)
	}
	for _, folder := range s.SearchFolders {
		words = append(words, "-I", folder)
	}
	return append(words, s.Optimization...)
}

func (s *ZincSettings) streamsJSON() bool { return slices.Contains(s.Printing, "--json-stream") }
