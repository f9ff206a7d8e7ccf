package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// registerZincFlags adds the flags that only MiniZinc and FlatZinc models take.
func (f *runFlags) registerZincFlags(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&f.InlineData, "cmdline-data", "D", nil, "add `DATA` such as n=8 to a MiniZinc model")
	flags.StringArrayVarP(&f.DataFiles, "data", "d", nil, "add the data in `FILE` to a MiniZinc model")
	flags.StringArrayVarP(&f.SearchFolders, "search-dir", "I", nil, "also look in `DIR` for what a MiniZinc model includes")
	flags.StringVar(&f.OutputMode, "output-mode", "", "print a MiniZinc model's solutions as `FORM`: item (its own output), dzn or json")
	flags.StringVar(&f.PathsFile, "paths", "", "read the origins of a FlatZinc model from MiniZinc's paths `FILE`")
	flags.VarP(&valueFlag{"1", f.setOptimization}, "optimization", "O", "compile a MiniZinc model at optimisation `LEVEL` 0 to 5")
	flags.StringArrayVar(&f.OtherFlags, "minizinc-flag", nil, "give MiniZinc the further `ARGUMENT`, such as --no-half-reifications; repeat it for a flag and its value")
	passOn := func(to *[]string, name, usage string) {
		flags.BoolFunc(name, usage, func(text string) error {
			on, err := strconv.ParseBool(text)
			*to = slices.DeleteFunc(*to, func(flag string) bool { return flag == "--"+name })
			if on {
				*to = append(*to, "--"+name)
			}
			return err
		})
	}
	passOn(&f.Compiling, "output-objective", "print a MiniZinc model's objective with each solution in dzn or json")
	passOn(&f.Printing, "output-time", "print the time with each solution of a MiniZinc model")
	passOn(&f.Printing, "json-stream", "print a MiniZinc model's solutions and status as JSON, an object a line")
	if intermediate := flags.Lookup("intermediate"); intermediate != nil {
		flags.VarPF(intermediate.Value, "intermediate-solutions", "", "the same as -i, as MiniZinc calls it").NoOptDefVal = "true"
	}
}

func (f *runFlags) setOptimization(text string) error {
	if len(text) != 1 || text < "0" || text > "5" {
		return errors.New("expected a level from 0 to 5")
	}
	f.Optimization = []string{"-O" + text}
	return nil
}

// checkZincFlags refuses what would be lost on a model in this language.
func (f *runFlags) checkZincFlags(l modelfile.Language) error {
	passed := slices.Concat(f.Optimization, f.Compiling, f.Printing, f.OtherFlags)
	switch {
	case len(f.InlineData)+len(f.SearchFolders)+len(f.OutputMode) > 0 && l != modelfile.MiniZinc:
		return fmt.Errorf("-D, -I and --output-mode are for MiniZinc, and this model is %s", l)
	case len(passed) > 0 && l != modelfile.MiniZinc:
		return fmt.Errorf("%s is for MiniZinc, and this model is %s", passed[0], l)
	case f.PathsFile != "" && l != modelfile.FlatZinc:
		return fmt.Errorf("--paths is for FlatZinc, and this model is %s", l)
	}
	return nil
}
