package fd

import (
	"slices"

	"github.com/demonscope/demonscope/fd/internal/relax"
	"github.com/demonscope/demonscope/internal/base/exact"
)

// Core returns the levels whose decisions have made d false. It leaves the domains
// rewound, so the search must go back to level 0. Nothing is learnt or traced.
func (l *learner) Core(d Decision) (levels []int) {
	s := l.s
	if len(l.levels) == 0 {
		return nil
	}
	if l.full() {
		for level := range l.levels {
			levels = append(levels, level+1)
		}
		return levels
	}
	recording := s.recording
	s.recording, l.analysing = false, true
	l.resetNeeds()
	l.enterLevel(1)
	refuted := Literal{Occurrence{slot: d.Var.slot}, d.Relation, d.Value}.negated()
	l.requireFacts([]fact{{refuted.X, gapFor(refuted.Relation, refuted.Value)}}, height(l.levels))
	for at := height(l.events) - 1; l.pending > 0; at-- {
		marked, level := l.needs.needs[at].marked, l.events[at].level
		if marked {
			l.gaps = l.appendNeed(l.gaps[:0], at)
		}
		l.rewind(at)
		if marked && at == l.levels[level-1] {
			levels, l.pending = append(levels, int(level)), l.pending-1
			first := len(l.facts) // Earlier decisions may have helped this one to a bound.
			l.split(&l.events[at], l.gaps)
			l.requireFacts(l.facts[first:], level-1)
			l.facts = l.facts[:first]
		} else if marked {
			l.resolve(at)
		}
	}
	s.recording, l.analysing = recording, false
	l.sampleAnalysis()
	slices.Reverse(levels)
	return levels
}

// Adopt lets the learner follow the variables and demons that the search has added at level 0.
func (l *learner) Adopt() {
	l.demons = height(l.s.demons)
	for slot := height(l.latest); slot < height(l.s.vars); slot++ {
		l.latest, l.roots, l.known = append(l.latest, none), append(l.roots, root{}), append(l.known, unbounded)
		l.narrowRoot(slot)
		l.addIndex(slot)
	}
}

// Addends returns x as a constant plus a weighted sum of other variables, as far as equations
// define it and its parts so. It is x itself if none does, or if the numbers would not fit.
func (l *learner) Addends(x Var) (addends []relax.Term[Var], constant int64) {
	s, used, fits := l.s, map[int32]bool{}, true
	checked := func(value int64, ok bool) int64 {
		fits = fits && ok
		return value
	}
	for todo := []relax.Term[int32]{{Coefficient: 1, X: x.slot}}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		row, sign := l.definitionOf(next.X, used)
		if sign == 0 {
			addends = append(addends, relax.Term[Var]{Coefficient: next.Coefficient, X: Var{s, next.X, s.names[next.X].id}})
			continue
		}
		constant = checked(exact.Add(constant, checked(exact.Mul(sign*next.Coefficient, row.Total))))
		for _, part := range row.Terms {
			todo = append(todo, relax.Term[int32]{Coefficient: checked(exact.Mul(-sign*next.Coefficient, part.Coefficient)), X: part.X.slot})
		}
	}
	if !fits {
		return []relax.Term[Var]{{Coefficient: 1, X: x}}, 0
	}
	return addends, constant
}

// definitionOf returns the longest unused equation in which a variable has the weight 1 or -1, without its term, and
// that weight. The weight is 0 if there is none. Below the objective itself, the variable must be the widest of them.
func (l *learner) definitionOf(slot int32, used map[int32]bool) (definition relax.Row[Occurrence], sign int64) {
	s, found := l.s, int32(none)
	span := func(slot int32) int64 { return s.vars[slot].max - s.vars[slot].min }
	isWider := func(t relax.Term[Occurrence]) bool { return span(t.X.slot) > span(slot) }
	if span(slot) < 2 {
		return definition, 0
	}
	Var{store: s, slot: slot}.eachWaiting(func(demon int32) {
		d, relaxes := s.demons[demon].Demon.(relaxer)
		if !relaxes || used[demon] {
			return
		}
		for _, row := range d.Relax(s) {
			own := slices.IndexFunc(row.Terms, func(t relax.Term[Occurrence]) bool { return t.X.slot == slot })
			if !row.Equal || row.Modulus != 0 || len(row.Given) > 0 || own < 0 || len(row.Terms) <= len(definition.Terms)+1 {
				continue
			}
			if weight := row.Terms[own].Coefficient; max(weight, -weight) == 1 && (len(used) == 0 || !slices.ContainsFunc(row.Terms, isWider)) {
				row.Terms = slices.Delete(row.Terms, own, own+1)
				definition, sign, found = row, weight, demon
			}
		}
	})
	if found != none {
		used[found] = true
	}
	return definition, sign
}
