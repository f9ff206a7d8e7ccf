package search

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A layout is what neighbourhoods need to know of a model. It is read from the terms of the constraints.
type layout struct {
	// subjects are the variables that a solution is made of: those of the given order, or else of the first phase.
	subjects []fd.Var
	times    []fd.Var // When tasks start, or without tasks the subjects that have many values.
	hasTasks bool
	tours    [][]stop
	addends  []cost
	scopes   [][]int32 // The open variables of each constraint, by their indexes.
	// These are by [fd.Var.Index].
	scopesOf             [][]int32
	isSubject, isBoolean []bool
}

// A stop is the successor of one node of a tour: a variable if it is open, and otherwise a constant.
type stop struct {
	x        fd.Var
	open     bool
	constant int64
}

func (st stop) value(best []int64) int64 {
	if st.open {
		return best[st.x.Index()]
	}
	return st.constant
}

// fewestSubjects is how many variables it takes for a neighbourhood to be worth choosing.
const fewestSubjects = 6

// survey must run at level 0, once there is a solution.
func (s *Search) survey() {
	l, indexes := &s.free.layout, len(s.free.best)
	l.scopesOf, l.isSubject, l.isBoolean = make([][]int32, indexes), make([]bool, indexes), make([]bool, indexes)
	s.findSubjects()
	var permutations [][]stop
	for term := range s.store.Constraints() {
		s.addScope(term)
		named := func(words ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(term.Name(), word) })
		}
		switch {
		case named("circuit"):
			l.tours = append(l.tours, s.firstList(term))
		case named("all_different", "all_distinct"):
			permutations = append(permutations, s.firstList(term))
		case named("cumulative", "disjunctive", "serialized", "no_overlap"):
			for _, start := range s.firstList(term) {
				if start.open {
					l.times = append(l.times, start.x)
				}
			}
		}
	}
	if len(l.tours) == 0 { // A circuit that the model spells out has successors that all differ.
		l.tours = slices.DeleteFunc(permutations, func(t []stop) bool { return !l.couldBeTour(t, s.free.best) })
	}
	l.tours = slices.DeleteFunc(l.tours, func(t []stop) bool { return len(t) < fewestSubjects })
	slices.SortFunc(l.times, func(x, y fd.Var) int { return x.Index() - y.Index() })
	l.times = slices.Compact(l.times)
	if l.hasTasks = len(l.times) >= fewestSubjects; !l.hasTasks {
		l.times = slices.DeleteFunc(slices.Clone(l.subjects), func(x fd.Var) bool { return x.Size() <= fewestSubjects })
	}
	l.addends, _, _ = s.costs()
	l.addends = slices.DeleteFunc(l.addends, func(c cost) bool { return c.x.Index() >= indexes || isOpen(c.x) })
}

func (s *Search) findSubjects() {
	l := &s.free.layout
	for i, p := range s.phases {
		if i >= s.free.weighted && len(l.subjects) >= fewestSubjects {
			return
		}
		for _, x := range s.vars[p.start:p.end] {
			if !x.Fixed() && x != s.objective.x && !l.isSubject[x.Index()] {
				l.subjects, l.isSubject[x.Index()] = append(l.subjects, x), true
			}
		}
	}
}

func (s *Search) addScope(term blocks.Term) {
	l := &s.free.layout
	var scope []int32
	for variable := range term.Variables() {
		if x, valid := s.store.VarOf(variable); valid && !x.Fixed() && x != s.objective.x && x.Index() < len(l.scopesOf) {
			scope, l.isBoolean[x.Index()] = append(scope, int32(x.Index())), x.Min() == 0 && x.Max() == 1
		}
	}
	if len(scope) < 2 {
		return
	}
	for _, index := range scope {
		l.scopesOf[index] = append(l.scopesOf[index], int32(len(l.scopes)))
	}
	l.scopes = append(l.scopes, scope)
}

// firstList returns the items of a constraint's first list. A task stands for its start.
func (s *Search) firstList(term blocks.Term) (stops []stop) {
	at := slices.IndexFunc(term.Args(), func(arg blocks.Term) bool { return arg.Kind() == blocks.ListTerm })
	if at < 0 {
		return nil
	}
	for _, item := range term.Args()[at].Args() {
		for len(item.Args()) > 0 {
			item = item.Args()[0]
		}
		if x, valid := s.store.VarOf(item); valid {
			stops = append(stops, stop{x, !x.Fixed() && x.Index() < len(s.free.best), x.Min()})
		} else {
			stops = append(stops, stop{constant: item.Int()})
		}
	}
	return stops
}

// couldBeTour reports whether variables that all differ are subjects, and fill a range.
func (l *layout) couldBeTour(t []stop, best []int64) bool {
	low, high := int64(blocks.Sup), int64(blocks.Inf)
	for _, st := range t {
		if st.open && !l.isSubject[st.x.Index()] {
			return false
		}
		low, high = min(low, st.value(best)), max(high, st.value(best))
	}
	return 2*len(t) > len(l.subjects) && high-low == int64(len(t)-1)
}

// suitable returns the relaxations that mean something for the model, the most promising first.
func (l *layout) suitable() (kinds []relaxation) {
	booleans := 0
	for _, x := range l.subjects {
		if x.Size() == 2 {
			booleans++
		}
	}
	add := func(wanted bool, more ...relaxation) {
		if wanted && len(l.subjects) >= fewestSubjects {
			kinds = append(kinds, more...)
		}
	}
	add(len(l.tours) > 0, tourSegments)
	add(l.hasTasks, timeWindow)
	add(true, connected, anyVariables, stretch)
	add(2*booleans > len(l.subjects), anyChoices)
	add(2*booleans <= len(l.subjects) && len(l.tours) == 0 && !l.hasTasks, sameValues)
	add(!l.hasTasks && len(l.times) >= fewestSubjects, timeWindow)
	return kinds
}
