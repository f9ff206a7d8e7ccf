package main

// This file reads Go's CPU profile by the names of the functions on its stacks
// alone, so that it owes nothing to the solver's own sampler.

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"
)

// A stackReading is the CPU time of the solver's goroutine, for as long as it had a store.
type stackReading struct {
	total time.Duration
	// byCode has the time in and below each demon's Filter and Advise, by the demon's Go type.
	byCode map[string]time.Duration
	// kernel is the rest of propagation: queueing and calling demons that no stack names.
	kernel time.Duration
}

const (
	solveFunction = "/internal/frontend/flatzinc.(*Model).Solve"
	kernelPrefix  = "/fd.(*Store)."
)

func (r *stackReading) add(p *profile.Profile) {
	demonMethod := regexp.MustCompile(`/fd/(?:constraint/internal/\w+|search)\.\(?\*?(\w+)\)?\.(?:Filter|Advise)$`)
	for _, sample := range p.Sample {
		stack, took := outermostFirst(sample), time.Duration(sample.Value[len(sample.Value)-1])
		has := func(suffix string) bool {
			return slices.ContainsFunc(stack, func(function string) bool { return strings.HasSuffix(function, suffix) })
		}
		if !has(solveFunction) {
			continue
		}
		r.total += took
		// The outermost demon counts, since a reified one calls the Filter of its condition.
		switch i := slices.IndexFunc(stack, demonMethod.MatchString); {
		case i >= 0:
			r.byCode[demonMethod.FindStringSubmatch(stack[i])[1]] += took
		case has(kernelPrefix+"wakeValueWatchers") || has(kernelPrefix+"wakeBoundWatchers"): // No other demon has such watches.
			r.byCode["reifiedRange"] += took
		case has(kernelPrefix + "propagate"):
			r.kernel += took
		}
	}
}

func outermostFirst(sample *profile.Sample) (functions []string) {
	for _, location := range sample.Location {
		for _, line := range location.Line { // More than one if calls were inlined.
			functions = append(functions, line.Function.Name)
		}
	}
	slices.Reverse(functions)
	return functions
}

// demonTypesOf returns the demon types that a Go type may run as. Most have the one of their own name.
func demonTypesOf(goType string) []string {
	linear := []string{"linear_eq", "linear_le", "linear_ne", "ternary_eq"}
	if types, known := map[string][]string{
		"advisedRange": {"reified_in"}, "reifiedRange": {"reified_in"}, "reified": {"reified_in", "reified_binary", "reified_linear"},
		"reifiedEqual": {"reified_binary"}, "reifiedLessEqual": {"reified_binary"},
		"binaryEqual": {"binary_eq"}, "boundedEqual": {"binary_eq"}, "binaryNotEqual": {"binary_ne"}, "binaryLessEqual": {"binary_le"},
		"ternaryEqual": {"ternary_eq"}, "linearEqual": {"linear_eq"}, "linearNotEqual": {"linear_ne"}, "linearLessEqual": {"linear_le"},
		"longSum": linear[:2], "checkedLinear": linear,
		"member": {"reified_in"}, "watchedClause": {"clause"}, "disjunction": {"reified_clause"}, "gate": {"connective"},
		"element": {"element_3"}, "constantElement": {"element_constant"}, "variableElement": {"element_domain"},
		"allDifferent": {"all_different_1", "all_different_except"}, "allDistinct": {"all_distinct_1", "all_distinct_except"},
		"extremum": {"maximum", "minimum"}, "longExtremum": {"maximum", "minimum"}, "boundedAbs": {"abs"},
		"naturalProduct": {"times"}, "naturalQuotient": {"quotient", "div"},
		"function":   {"times", "square", "quotient", "div", "rem", "mod", "power", "truncated_power", "min", "max"},
		"sequencing": {"disjunctive"}, "taskEnergy": {"cumulative_energy"}, "precede": {"value_precede_chain"},
		"valueCount": {"count"}, "nvalueAtLeast": {"nvalue_at_least"}, "nvalueAtMost": {"nvalue_at_most"},
	}[goType]; known {
		return types
	}
	return []string{strings.ToLower(regexp.MustCompile(`\B[A-Z]`).ReplaceAllString(goType, "_$0"))}
}
