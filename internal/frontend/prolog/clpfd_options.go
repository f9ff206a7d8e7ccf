package prolog

import (
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
)

// An optionGroup is labeling options that exclude each other.
type optionGroup uint8

const (
	choiceGroup optionGroup = iota
	orderGroup
	branchingGroup
	directionGroup // Whether the branches are tried in or out of their order.
	learningGroup
	groupCount
)

// A strategy is how to label one list of variables.
type strategy struct {
	choice    search.VariableChoice
	order     search.Order
	branching search.Branching
	learns    bool // The whole search does, if one of its lists asks for that.
	// selector and enumerator are the program's own, or nil.
	selector, enumerator Term
}

func (s strategy) isRandom() bool {
	return s.choice == search.RandomVariable || s.order == search.RandomValue
}

// simpleOptions is read-only. The options that bear on the whole search are in library/clpfd.pl.
var simpleOptions = []struct {
	name    string
	meaning search.Option
}{
	{"leftmost", search.Leftmost}, {"ff", search.FirstFail}, {"ffc", search.MostConstrained},
	{"min", search.SmallestMin}, {"max", search.LargestMax},
	{"up", search.Up}, {"down", search.Down}, {"median", search.Median}, {"middle", search.Middle}, {"random", search.RandomValue},
	{"step", search.Step}, {"enum", search.Enum}, {"bisect", search.Bisect}, {"interval", search.FirstInterval},
	{"input_order", search.Leftmost}, {"first_fail", search.FirstFail}, {"most_constrained", search.MostConstrained},
	{"smallest", search.SmallestMin}, {"largest", search.LargestMax}, {"anti_first_fail", search.MostValues},
	{"occurrence", search.MostDemons}, {"max_regret", search.MaxRegret}, {"impact", search.Impact}, {"dom_w_deg", search.WeightedDegree},
}

func simpleOption(name string) search.Option {
	for _, option := range simpleOptions {
		if option.name == name {
			return option.meaning
		}
	}
	return nil
}

func defineLabelingOptions(m *Machine) {
	m.library("$option_group", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], Int(m.readOption(args[0], &strategy{})))
	})
}

// readOption sets the part of s that an option is about.
func (m *Machine) readOption(option Term, s *strategy) optionGroup {
	g := goal{term: needBound(option)}
	if name, isAtom := g.term.(Atom); isAtom {
		switch meaning := simpleOption(name.String()).(type) {
		case search.VariableChoice:
			s.choice = meaning
			return choiceGroup
		case search.Order:
			s.order = meaning
			return orderGroup
		case search.Branching:
			s.branching = meaning
			return branchingGroup
		}
	}
	switch {
	case g.is("in", 0), g.is("out", 0):
		return directionGroup
	case g.is("learn", 0):
		s.learns = true
		return learningGroup
	case g.is("variable", 1):
		s.selector = g.arg(0).term
		return choiceGroup
	case g.is("value", 1):
		s.enumerator = g.arg(0).term
		return branchingGroup
	case g.is("random_variable", 1):
		s.choice, m.labelingSeed = search.RandomVariable, uint64(needInt(g.arg(0).term))
		return choiceGroup
	case g.is("random_value", 1):
		s.order, m.labelingSeed = search.RandomValue, uint64(needInt(g.arg(0).term))
		return orderGroup
	}
	panic(m.unknownOption(option))
}

func (m *Machine) readStrategy(options Term) (s strategy) {
	var given [groupCount]Term
	for _, option := range needList(options) {
		earlier := s
		group := m.readOption(option, &s)
		if given[group] != nil && (s != earlier || group == directionGroup && given[group] != option) {
			panic(domainError("consistent_labeling_options", options).saying("the labeling option " + m.show(option) + " contradicts an earlier one"))
		}
		given[group] = option
	}
	switch {
	case given[directionGroup] == nil || needAtom(given[directionGroup]).String() == "in":
	case s.branching == search.Step:
		s.branching = search.Exclude
	case s.order == search.Down:
		s.order = search.Up
	case s.order == search.Up:
		s.order = search.Down
	}
	return s
}

func (m *Machine) unknownOption(option Term) *exception {
	name := m.show(option)
	message := "unknown labeling option " + name
	known := []string{"learn"}
	for _, option := range simpleOptions {
		known = append(known, option.name)
	}
	if near := source.Nearest(name, known); near != "" {
		message += "; did you mean " + near + "?"
	}
	return domainError("labeling_option", option).saying(message)
}

// restartLimits reads constant(Scale), linear(Scale), luby(Scale) or geometric(Base, Scale).
func restartLimits(how Term) func(run int64) int64 {
	const greatestScale = 1 << 31
	limits := need[*Struct](how, "compound")
	args := limits.args
	scale := int64(min(max(needCount(args[len(args)-1]), 1), greatestScale))
	switch limits.name.String() {
	case "constant":
		return func(int64) int64 { return scale }
	case "linear":
		return func(run int64) int64 { return run * scale }
	case "luby":
		return search.Luby(scale)
	}
	if !isNumber(needBound(args[0])) {
		panic(typeError("number", args[0]))
	}
	return search.Geometric(max(asFloat(deref(args[0])), 1), scale)
}
