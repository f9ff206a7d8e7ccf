package driver

import "slices"

// ZincSettings are those that only MiniZinc and FlatZinc models take.
type ZincSettings struct {
	InlineData, DataFiles, SearchFolders []string
	OutputMode, PathsFile                string
	// These are flags of MiniZinc's that are passed on as they are.
	Optimization, Compiling, Printing []string
	// OtherFlags are any further arguments for MiniZinc, which every run of it gets.
	OtherFlags []string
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
	for _, argument := range s.OtherFlags {
		words = append(words, "--minizinc-flag="+argument)
	}
	return append(words, s.Optimization...)
}

func (s *ZincSettings) streamsJSON() bool { return slices.Contains(s.Printing, "--json-stream") }
