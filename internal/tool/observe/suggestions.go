package observe

// The commands that a trace suggests. Each takes the same course as the run that has made the trace.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// sameRun returns the files and flags that repeat this run.
func (r *Request) sameRun() (words []string) {
	for _, file := range r.Files.Sources {
		switch {
		case file.Name == modelfile.NoProgram:
		case file.Name == "<stdin>":
			words = append(words, "-")
		case strings.HasPrefix(file.Name, "-"): // It would be taken for a flag.
			words = append(words, "./"+file.Name)
		default:
			words = append(words, file.Name)
		}
	}
	if r.Goal != "" {
		words = append(words, "-g", r.Goal)
	}
	return slices.Concat(words, r.ModelFlags(), r.SearchFlags())
}

// dashedArguments must come after all flags.
func (r *Request) dashedArguments() []string {
	if len(r.ProgramArguments) == 0 {
		return nil
	}
	return append([]string{"--"}, r.ProgramArguments...)
}

// filesWillGo reports whether MiniZinc has probably started this run, on temporary files.
func (r *Request) filesWillGo() bool {
	return r.PathsFile != "" || modelfile.FromMiniZinc(r.Files.Main().Name)
}

// replayCommand returns a command that exports one node in full.
func (r *Request) replayCommand(node int64) string {
	number := strconv.FormatInt(node, 10)
	if r.filesWillGo() {
		return "the same command, with --node " + number
	}
	words := append([]string{"solve"}, r.sameRun()...)
	if r.TimeLimit > 0 {
		words = append(words, "-t", strconv.FormatInt(r.TimeLimit, 10))
	}
	if r.SpanNames == WordNames {
		words = append(words, "--span-names", WordNames)
	}
	if r.Destinations.Endpoint != "" {
		words = append(words, "--otlp", r.Destinations.Endpoint)
	}
	if r.Destinations.File != "" {
		words = append(words, "--otlp-file", "node-"+number+".json")
	}
	return terminal.CommandLine(slices.Concat(words, []string{"--node", number}, r.dashedArguments()))
}

// whyCommands returns a function that writes the command for a claim at a node.
func (r *Request) whyCommands() func(blocks.Term, blocks.Set, int64) string {
	if r.filesWillGo() {
		return func(_ blocks.Term, _ blocks.Set, node int64) string { return r.replayCommand(node) }
	}
	start, plainName := terminal.CommandLine(append([]string{"solve", "why"}, r.sameRun()...)), regexp.MustCompile(`^[a-zA-Z]\w*(\[[\w, ]*\])?$`)
	return func(variable blocks.Term, values blocks.Set, node int64) string {
		claim := "fail"
		// Prolog variables may share a name, and so may those that a compiler introduces. An id is always that of one.
		if variable.Kind() == blocks.VarTerm && r.Files.Language != modelfile.Prolog && plainName.MatchString(variable.Name()) {
			claim = claimText(variable.Name(), values)
		} else if variable.Kind() == blocks.VarTerm {
			claim = claimText(variable.String(), values)
		}
		at := []string{"--node", strconv.FormatInt(node, 10)}
		if len(r.ProgramArguments) > 0 { // The claim must be the last of the words that are no flags.
			return start + " " + terminal.CommandLine(slices.Concat(at, r.dashedArguments(), []string{claim}))
		}
		return start + " " + terminal.CommandLine(append([]string{claim}, at...))
	}
}

// claimText may ask for less than values: that one of the others has gone.
func claimText(name string, values blocks.Set) string {
	switch {
	case values.Size() == 1:
		return fmt.Sprintf("%s = %d", name, values.Min())
	case len(values) > 1:
		return fmt.Sprintf("%s != %d", name, values[0].Max+1)
	case values.Max() == blocks.Sup:
		return fmt.Sprintf("%s >= %d", name, values.Min())
	case values.Min() == blocks.Inf:
		return fmt.Sprintf("%s <= %d", name, values.Max())
	}
	return fmt.Sprintf("%s in %v", name, values)
}
