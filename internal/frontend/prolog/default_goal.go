package prolog

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// DefaultQueries returns what to run when no goal is given: the program's own ?-
// and initialization goals, else main, go, or the only predicate without
// arguments. It returns none if a directive has run that predicate already.
func (m *Machine) DefaultQueries() ([]*Query, error) {
	if len(m.goals) > 0 {
		return m.goals, nil
	}
	candidates := slices.DeleteFunc(slices.Clone(m.defined), func(key indicator) bool {
		return key.arity > 0 || !m.userDefines(key) || m.user.predicates[key].dynamic
	})
	for _, name := range []string{"go", "main"} {
		if key := (indicator{atom(name), 0}); m.visible(m.home, key) != nil && !m.visible(m.home, key).dynamic {
			candidates = []indicator{key}
		}
	}
	// The library's main/0 calls the program's main/1 with the arguments.
	if main := (indicator{atom("main"), 0}); m.userDefines(indicator{main.name, 1}) && !m.userDefines(main) && len(m.directives) == 0 &&
		(len(candidates) == 0 && !m.userOutput.used || m.flags["argv"] != Term(atomNil)) {
		candidates = []indicator{main}
	}
	isRun := func(key indicator) bool { return slices.Contains(m.directives, key) }
	switch {
	case len(candidates) == 1 && !isRun(candidates[0]):
		query, err := m.Query(m.show(candidates[0].name))
		return []*Query{query}, err
	case len(candidates) == 0 && (len(m.directives) > 0 || m.userOutput.used), slices.ContainsFunc(candidates, isRun):
		return nil, nil
	}
	return nil, m.noGoalError(candidates)
}

// ErrNoGoal is wrapped by the error for a program that does not say what to run.
var ErrNoGoal = errors.New("no goal to run")

func (m *Machine) noGoalError(candidates []indicator) error {
	const maxListed = 10
	if len(candidates) == 0 {
		candidates = m.defined
	}
	var names []string
	for _, key := range candidates[:min(len(candidates), maxListed)] {
		names = append(names, m.show(key.term()))
	}
	if len(names) == 0 {
		return fmt.Errorf("%w: the program defines no predicates", ErrNoGoal)
	}
	return fmt.Errorf("%w: define main/0, or pick one with -g; the program has %s", ErrNoGoal, strings.Join(names, ", "))
}

// onlySetsUp reports whether an initialization goal is not the program's goal but
// prepares for it: it changes the database or a global variable, and shows no sign
// of printing, halting, posting constraints or calling a closure.
func (m *Machine) onlySetsUp(q *Query) bool {
	changes, seen := false, map[*definition]bool{}
	var isQuiet func(in *module, body Term, depth int) bool
	isQuiet = func(in *module, body Term, depth int) bool {
		m.descend(depth)
		key, args, isCallable := split(body)
		if !isCallable || key.name == atomColon || key.name.String() == "call" {
			return false
		}
		if d := m.visible(in, key); d != nil {
			known := seen[d]
			seen[d] = true
			return known || !slices.ContainsFunc(d.stored().clauses.live(), func(c *clause) bool {
				return c.body != nil && !isQuiet(d.module, m.bodyOf(c), depth+1)
			})
		}
		name := key.name.String()
		if slices.Contains([]string{"assert", "asserta", "assertz", "retractall", "nb_setval", "flag", "set_prolog_flag", "set_random"}, name) {
			changes = true
		}
		for _, prefix := range []string{"write", "print", "portray", "format", "nl", "put_", "tab", "listing", "halt", "#", "label", "map", "fold"} {
			if strings.HasPrefix(name, prefix) {
				return false
			}
		}
		return !slices.ContainsFunc(goalArguments(key), func(i int) bool { return !isQuiet(in, args[i], depth+1) })
	}
	return !q.goal.is("main", 0) && !q.goal.is("go", 0) && isQuiet(q.module, q.goal.term, 0) && changes
}

// bodyOf builds the body of a rule, with new variables.
func (m *Machine) bodyOf(c *clause) Term {
	slots := make([]Term, c.slots)
	for i := range c.head {
		m.build(&c.head[i], slots)
	}
	return m.build(c.body, slots)
}
