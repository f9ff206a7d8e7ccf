package debugger

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// constraints lists those that are alive as the model has them, and not the parts that they are compiled into.
func (s *session) constraints(argument string) error {
	names, all := s.subjects(argument)
	alive := s.run.aliveConstraints()
	if len(names) > 0 {
		alive = alive.on(names)
	}
	var lines []string
	for _, c := range alive.wholes {
		lines = append(lines, s.run.listing(c))
	}
	lines = withoutRepeats(lines)
	if len(names) == 0 && !all && len(lines) > maxListed {
		s.list(slices.Values(s.run.byLine(alive.wholes)), true, "")
		s.say(`%d constraints are alive. Name a variable to see those on it, or add "all".`, len(lines))
		return nil
	}
	s.list(slices.Values(lines), all, "No such constraint is alive.")
	return nil
}

type aliveConstraints struct {
	wholes []*blocks.Constraint
	// parts only work out the value of an introduced variable, by whose id they are kept.
	parts map[int64]*blocks.Constraint
}

// aliveConstraints takes a part for a whole if it is all that is left, as x < y is of "b -> x < y" once b is true.
func (x *execution) aliveConstraints() aliveConstraints {
	alive := aliveConstraints{parts: map[int64]*blocks.Constraint{}}
	if x.store == nil {
		return alive
	}
	var all []*blocks.Constraint
	isOperand := map[int64]bool{}
	for demon := range x.store.LiveDemons() {
		c := demon.Constraint
		if len(all) > 0 && c == all[len(all)-1] {
			continue
		}
		all = append(all, c)
		for v := range c.Term.Variables() {
			isOperand[v.ID()] = isOperand[v.ID()] || v.ID() != c.Label.Computes
		}
	}
	for _, c := range all {
		result, isPart := computedBy(c)
		if isPart {
			alive.parts[result.ID()] = c
		}
		if !isPart || result.Meaning().Boolean && x.domains.Domain(result).Size() == 1 || !result.Meaning().Boolean && !isOperand[result.ID()] {
			alive.wholes = append(alive.wholes, c)
		}
	}
	return alive
}

func computedBy(c *blocks.Constraint) (result blocks.Term, isPart bool) {
	for v := range c.Term.Variables() {
		if v.ID() == c.Label.Computes && v.Meaning() != nil {
			return v, true
		}
	}
	return blocks.Term{}, false
}

// on keeps the constraints that have one of some variables, also by way of their parts.
func (a aliveConstraints) on(names []string) aliveConstraints {
	known := map[*blocks.Constraint]bool{}
	var has func(c *blocks.Constraint) bool
	has = func(c *blocks.Constraint) bool {
		if found, isKnown := known[c]; isKnown || c == nil {
			return found
		}
		known[c] = false // A part has its own variable.
		for v := range c.Term.Variables() {
			if isAmong(v, names) || has(a.parts[v.ID()]) {
				known[c] = true
				break
			}
		}
		return known[c]
	}
	a.wholes = slices.DeleteFunc(a.wholes, func(c *blocks.Constraint) bool { return !has(c) })
	return a
}

// listing leaves out the id of a compiled constraint, which is only that of one of its parts.
func (x *execution) listing(c *blocks.Constraint) string {
	if c.Label.Instance == "" {
		return c.ID + "  " + located(c)
	}
	whole := *c
	whole.Label.Computes = 0
	if result, isPart := computedBy(c); isPart && result.Meaning().Boolean {
		whole.Label.Instance = blocks.Statement(x.domains.Domain(result), result)
	}
	return located(&whole)
}

// byLine gives the first constraint of each source line, and how many more that has.
func (x *execution) byLine(constraints []*blocks.Constraint) (lines []string) {
	var places []blocks.Origin
	listings := map[blocks.Origin][]string{}
	for _, c := range constraints {
		at := blocks.Origin{File: c.Origin.File, Line: c.Origin.Line}
		if listings[at] == nil {
			places = append(places, at)
		}
		listings[at] = append(listings[at], x.listing(c))
	}
	slices.SortFunc(places, func(a, b blocks.Origin) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
	for _, at := range places[:min(len(places), maxListed)] {
		alike := withoutRepeats(listings[at])
		lines = append(lines, alike[0])
		if len(alike) > 1 {
			lines[len(lines)-1] += fmt.Sprintf(", and %d more of that line", len(alike)-1)
		}
	}
	if len(places) > maxListed {
		lines = append(lines, fmt.Sprintf("… and those of %d more lines", len(places)-maxListed))
	}
	return lines
}

func withoutRepeats(lines []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(lines, func(line string) bool {
		isRepeat := seen[line]
		seen[line] = true
		return isRepeat
	})
}
