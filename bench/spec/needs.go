package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// A need is something that Demonscope does not have. A test that has the need must fail with an error that names it.
type need struct {
	name    string
	has     func(r *runner, t *test) bool
	message *regexp.Regexp
}

func needs() []need {
	return []need{
		{"floats", (*runner).compilesToFloats, regexp.MustCompile(`floats? .*not supported`)},
		{"on_restart", (*runner).usesOnRestart, regexp.MustCompile(`restart`)},
		{"another solver", (*runner).passesBackendFlags, regexp.MustCompile(`invalid argument|unknown .*flag|solver's flag`)},
		{"another solver", (*runner).needsMIP, regexp.MustCompile(`undefined identifier|integer overflow`)},
		{"another solver", (*runner).listsGecodesLimit, regexp.MustCompile(`objective is unbounded`)},
	}
}

func (r *runner) assessFailure(t *test, failure string) finding {
	for _, n := range needs() {
		if n.message.MatchString(failure) && n.has(r, t) {
			return finding{unsupported, n.name}
		}
	}
	return finding{failed, fmt.Sprintf("%.600s", failure)}
}

var floatVariable = regexp.MustCompile(`(?m)^var (float|-?\d+\.\d|-?\d+e|\{-?\d+\.\d)`)

// compilesToFloats asks MiniZinc with its own library, so that a float which ours brings in is no excuse.
func (r *runner) compilesToFloats(t *test) bool {
	flat, _, err := r.execute(t, append(r.miniZinc(t, "gecode.msc"), "--compile", "--output-fzn-to-stdout", "--no-output-ozn"))
	return err == nil && floatVariable.Match(flat)
}

func (*runner) usesOnRestart(t *test) bool {
	return strings.Contains(t.source, `include "experimental/on_restart.mzn"`)
}

func (*runner) passesBackendFlags(t *test) bool {
	return slices.ContainsFunc(t.files, func(file string) bool {
		text, err := os.ReadFile(file)
		return err == nil && strings.HasSuffix(file, ".mpc") && strings.Contains(string(text), `"backend-flags"`)
	})
}

// needsMIP reports whether a test is meant for no constraint solver, and is indeed beyond Gecode.
func (r *runner) needsMIP(t *test) bool {
	isForConstraints := t.solvers == nil || slices.Contains(t.solvers, "gecode") || slices.Contains(t.solvers, "chuffed")
	return !isForConstraints && r.throughGecode(t).failure != ""
}

// listsGecodesLimit reports whether the listed optimum is only the end of Gecode's integers.
func (*runner) listsGecodesLimit(t *test) bool {
	return slices.ContainsFunc(t.listedValues(objectiveField), func(optimum *yaml.Node) bool {
		return strings.TrimPrefix(optimum.Value, "-") == "2147483646"
	})
}
