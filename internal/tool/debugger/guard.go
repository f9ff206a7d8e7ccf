package debugger

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A guard watches over a solution that the user expects.
type guard struct {
	// values has a variable's value by its name, and those of an array's elements in the order of their indexes.
	values   map[string][]int64
	arrays   map[string]bool
	synonyms map[string]string
	// expected is by variable id. It is worked out again when the store has other variables.
	expected map[int64]int64
	// watched are those variables. The one that was last seen to lack its value comes first.
	watched []blocks.Term
	newest  int64
	matched map[string]bool
	lostAt  int64 // The event since which the domains lack the solution, or 0.
	stops   int
}

func (s *session) setGuard(argument string) error {
	if argument == "off" {
		s.guard = nil
		s.say("The guard is off.")
		return nil
	}
	text := argument
	if !strings.Contains(argument, "=") && argument != "" {
		var err error
		if text, err = s.Read(argument); err != nil {
			return err
		}
	}
	g, err := parseGuard(s.Numbered(text))
	if err != nil {
		return err
	}
	g.synonyms = s.Synonyms()
	s.guard = g
	if !s.run.ended && !s.run.blind && g.missing(s.run, nil) == "" {
		s.say(`The guard is set. "continue" stops at the pruning that loses this solution.`)
		if unmatched := g.unmatched(); len(unmatched) > 0 && s.run.store != nil && s.run.store.Stats().Variables > 0 {
			s.say("So far there is no variable, or no array of that length, called %s.", strings.Join(unmatched, ", "))
		}
		return nil
	}
	s.say("The guard is set. The run is past this solution, so it starts again.")
	return s.jump(0, func(*moment) bool { return g.stops > 0 })
}

// learn finds the variables that the solution names.
func (g *guard) learn(x *execution) {
	g.expected = map[int64]int64{}
	elements := map[string][]element{}
	ids := map[string]int64{}
	consider := func(name string, id int64) {
		if array, _, _ := strings.Cut(name, "["); g.values[name] != nil && !g.arrays[name] {
			g.expected[id], g.matched[name] = g.values[name][0], true
		} else if g.arrays[array] {
			elements[array] = append(elements[array], element{id, indexesOf(name)})
		}
	}
	for v := range x.store.Vars() {
		if name := squeezed(v.Name()); ids[name] == 0 {
			ids[name] = v.Term().ID()
			consider(name, ids[name])
		}
	}
	for name, of := range g.synonyms {
		if id := ids[squeezed(of)]; id > 0 {
			consider(name, id)
		}
	}
	for array, found := range elements {
		if places := placesIn(found, len(g.values[array])); places != nil {
			g.matched[array] = true
			for i, e := range found {
				g.expected[e.id] = g.values[array][places[i]]
			}
		}
	}
	maps.DeleteFunc(g.expected, func(_, value int64) bool { return value == anyValue })
	g.watched = g.watched[:0]
	for v := range x.store.Vars() {
		if _, isExpected := g.expected[v.Term().ID()]; isExpected {
			g.watched = append(g.watched, v.Term())
		}
	}
}

// isGone reports whether the store's own domains lack the solution.
func (g *guard) isGone(store *fd.Store) bool {
	for i, term := range g.watched {
		if v, exists := store.VarOf(term); exists && !v.Contains(g.expected[term.ID()]) {
			g.watched[0], g.watched[i] = term, g.watched[0]
			return true
		}
	}
	return false
}

type element struct {
	id      int64
	indexes []int64
}

func indexesOf(name string) (indexes []int64) {
	_, inside, _ := strings.Cut(name, "[")
	for _, word := range strings.FieldsFunc(inside, func(r rune) bool { return strings.ContainsRune("[],", r) }) {
		index, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil
		}
		indexes = append(indexes, index)
	}
	return indexes
}

// placesIn returns where each element stands in a list of all, or nil if it cannot tell. An element that
// is a constant has no variable, so the index sets are those that the rest show, or those that start at 1.
func placesIn(elements []element, length int) []int {
	places, dimensions := make([]int, len(elements)), len(elements[0].indexes)
	if dimensions == 0 && len(elements) == length { // An enum's indexes, which come in order.
		for i := range places {
			places[i] = i
		}
		return places
	}
	if dimensions == 0 || slices.ContainsFunc(elements, func(e element) bool { return len(e.indexes) != dimensions }) {
		return nil
	}
	low, high := slices.Clone(elements[0].indexes), slices.Clone(elements[0].indexes)
	for _, e := range elements {
		for d, index := range e.indexes {
			low[d], high[d] = min(low[d], index), max(high[d], index)
		}
	}
	if dimensions == 1 && high[0]-low[0]+1 < int64(length) && low[0] >= 1 && high[0] <= int64(length) {
		low[0], high[0] = 1, int64(length)
	}
	size := int64(1)
	for d := range low {
		size *= high[d] - low[d] + 1
	}
	if size != int64(length) {
		return nil
	}
	for i, e := range elements {
		for d, index := range e.indexes {
			places[i] = places[i]*int(high[d]-low[d]+1) + int(index-low[d])
		}
	}
	return places
}

// missing names a variable that lacks its value, other than those that are being pruned.
func (g *guard) missing(x *execution, pruned []blocks.Term) string {
	if x.store == nil {
		return ""
	}
	g.learn(x)
	for v := range x.store.Vars() {
		value, isExpected := g.expected[v.Term().ID()]
		if isExpected && !x.domains.Domain(v.Term()).Contains(value) && !slices.Contains(pruned, v.Term()) {
			return v.Name()
		}
	}
	return ""
}

// lostBy says how a moment loses the solution, if the domains still had it. A decision may lose it: the search comes back for it.
func (g *guard) lostBy(m *moment, x *execution) string {
	switch {
	case m.event.Kind == blocks.Undo && m.event.ToEvent < g.lostAt:
		g.lostAt = 0
	case m.event.Kind == blocks.BeginNewCtr && m.event.Depth == 0:
		g.noticeVariables(m.event.Constraint.Term, x)
	}
	if g.lostAt > 0 || len(g.expected) == 0 || m.event.Kind != blocks.Prune && m.event.Kind != blocks.Fail {
		return ""
	}
	pruned, loss := m.pruned(), ""
	if m.fails() {
		loss = "propagation fails"
	}
	for i, v := range pruned {
		if value, isExpected := g.expected[v.ID()]; isExpected && m.event.Pruning.Contains(value) && m.event.Domains[i].Contains(value) {
			loss = v.Name() + " loses " + v.ValuesText(blocks.Values(value))
		}
	}
	if loss == "" {
		return ""
	}
	g.lostAt = m.event.ID
	if x.isChoosing() || g.missing(x, pruned) != "" {
		return ""
	}
	g.stops++
	if node, isLearnt := m.learntAt(); isLearnt {
		return fmt.Sprintf(`The expected solution is lost here: %s, by the nogood of node %d. "nogood" shows the lines that it follows from.`, loss, node)
	}
	culprit := x.culprit()
	return fmt.Sprintf(`The expected solution is lost here: %s, by %s at %v. "why" shows the chain.`, loss, culprit.Text(), culprit.Origin)
}

// culprit returns the constraint that is behind the latest pruning or failure. That at work may only be a part of it.
func (x *execution) culprit() *blocks.Constraint {
	at := &x.at.event
	if at.Constraint.Label.Computes == 0 || x.historyErr != nil {
		return at.Constraint
	}
	if steps := x.history.StepsAfter(at.ID - 1); len(steps) > 0 {
		return steps[0].Constraint
	}
	return at.Constraint
}

// isChoosing reports whether the pruning at hand is that of a decision which the search could have made otherwise.
func (x *execution) isChoosing() bool {
	return len(x.open) == 3 && x.open[0].event.Kind == blocks.BeginNode && x.open[1].event.ID == x.open[0].event.ID+1 && !x.bounds.InBound()
}

// noticeVariables learns again if a constraint has a guarded variable that is newer than all so far.
func (g *guard) noticeVariables(term blocks.Term, x *execution) {
	for v := range term.Variables() {
		if array, _, _ := strings.Cut(v.Name(), "["); v.ID() > g.newest && (len(g.synonyms) > 0 || g.values[array] != nil || g.values[squeezed(v.Name())] != nil) {
			for known := range x.store.Vars() {
				g.newest = known.Term().ID()
			}
			g.learn(x)
			return
		}
	}
}

func (g *guard) unmatched() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(g.values)), func(name string) bool { return g.matched[name] })
}

func (g *guard) summary() string {
	switch unmatched := g.unmatched(); {
	case len(unmatched) > 0:
		return "The guard found no variable, or no array of that length, called " + strings.Join(unmatched, ", ") + `. "domains" shows the names.`
	case g.stops == 0:
		return "No constraint has lost the expected solution."
	}
	return "The guard is still set."
}
