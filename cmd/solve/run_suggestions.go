package main

// The commands that a trace suggests. Each takes the same course as the run that has made the trace.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// searchFlags are those that change the course of a run on one model.
func (r *run) searchFlags() (words []string) {
	add := func(wanted bool, more ...string) {
		if wanted {
			words = append(words, more...)
		}
	}
	add(r.dialect != "", "--dialect", r.dialect)
	add(r.allSolutions, "-a")
	add(r.solutions > 0, "-n", strconv.FormatInt(r.solutions, 10))
	add(r.freeSearch, "-f")
	add(r.seed != 0, "-r", strconv.FormatUint(r.seed, 10))
	add(r.singleQueue, "--queue", "fifo")
	return words
}

// sameRun returns the files and flags that repeat this run.
func (r *run) sameRun(m modelFiles) (words []string) {
	for _, file := range m.files {
		switch {
		case file.Name == noProgram:
		case file.Name == "<stdin>":
			words = append(words, "-")
		case strings.HasPrefix(file.Name, "-"): // It would be taken for a flag.
			words = append(words, "./"+file.Name)
		default:
			words = append(words, file.Name)
		}
	}
	if r.goal != "" {
		words = append(words, "-g", r.goal)
	}
	return slices.Concat(words, r.shaping(), r.searchFlags())
}

// dashedArguments must come after all flags.
func (r *run) dashedArguments() []string {
	if len(r.programArguments) == 0 {
		return nil
	}
	return append([]string{"--"}, r.programArguments...)
}

// filesWillGo reports whether MiniZinc has probably started this run, on temporary files.
func (r *run) filesWillGo(m modelFiles) bool {
	return r.pathsFile != "" || startedByMiniZinc(m.files[0].Name)
}

// replayCommand returns a command that exports one node in full.
func (r *run) replayCommand(m modelFiles, node int64) string {
	number := strconv.FormatInt(node, 10)
	if r.filesWillGo(m) {
		return "the same command, with --node " + number
	}
	words := append([]string{"solve"}, r.sameRun(m)...)
	if r.timeLimit > 0 {
		words = append(words, "-t", strconv.FormatInt(r.timeLimit, 10))
	}
	if r.spanNames == wordNames {
		words = append(words, "--span-names", wordNames)
	}
	if r.destinations.Endpoint != "" {
		words = append(words, "--otlp", r.destinations.Endpoint)
	}
	if r.destinations.File != "" {
		words = append(words, "--otlp-file", "node-"+number+".json")
	}
	return terminal.CommandLine(slices.Concat(words, []string{"--node", number}, r.dashedArguments()))
}

// whyCommands returns a function that writes the command for a claim at a node.
func (r *run) whyCommands(m modelFiles) func(blocks.Term, blocks.Set, int64) string {
	if r.filesWillGo(m) {
		return func(_ blocks.Term, _ blocks.Set, node int64) string { return r.replayCommand(m, node) }
	}
	start, plainName := terminal.CommandLine(append([]string{"solve", "why"}, r.sameRun(m)...)), regexp.MustCompile(`^[a-zA-Z]\w*(\[[\w, ]*\])?$`)
	return func(variable blocks.Term, values blocks.Set, node int64) string {
		claim := "fail"
		// Prolog variables may share a name, and so may those that a compiler introduces. An id is always that of one.
		if variable.Kind() == blocks.VarTerm && m.language != prologLanguage && plainName.MatchString(variable.Name()) {
			claim = claimText(variable.Name(), values)
		} else if variable.Kind() == blocks.VarTerm {
			claim = claimText(variable.String(), values)
		}
		at := []string{"--node", strconv.FormatInt(node, 10)}
		if len(r.programArguments) > 0 { // The claim must be the last of the words that are no flags.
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
