// Package retype words the commands that one command suggests to run next on the same model.
package retype

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// AskingWhy gives the command that explains a run without a solution.
func AskingWhy(flags *pflag.FlagSet, paths []string) string {
	if len(paths) > 0 && modelfile.FromMiniZinc(paths[0]) {
		return "no solution; to see why, give the model and its data to: solve conflict"
	}
	return "no solution; to see why, run: solve conflict " + Model(flags, paths)
}

// Model gives the files and the flags that shape the model, and then what is asked about it, as they are typed.
func Model(flags *pflag.FlagSet, paths []string, asked ...string) string {
	words, arguments := slices.Clone(paths), []string(nil)
	if dash := flags.ArgsLenAtDash(); dash >= 0 && dash <= len(paths) {
		words, arguments = words[:dash], append([]string{"--"}, paths[dash:]...)
	}
	flags.Visit(func(flag *pflag.Flag) {
		if list, isList := flag.Value.(pflag.SliceValue); isList && slices.Contains([]string{"D", "I", "d"}, flag.Shorthand) {
			for _, value := range list.GetSlice() {
				words = append(words, "-"+flag.Shorthand, value)
			}
		} else if flag.Shorthand == "g" {
			words = append(words, "-g", flag.Value.String())
		}
	})
	return terminal.CommandLine(slices.Concat(words, arguments, asked))
}
