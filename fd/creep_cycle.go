package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/internal/relax"
)

// A relaxer is a [Demon] that can say which linear rows its constraint implies.
// The bounds that a row is given must hold, and be all that it needs beside the constraint.
type relaxer interface {
	Relax(s *Store) []relax.Row[Occurrence]
}

// A system has the rows of some demons, and then the bounds of their variables: first the narrow ones'.
type system struct {
	rows   []relax.Row[int32] // Over slots.
	demons []int32            // By row, for those that are not bounds.
	narrow int                // Where the bounds of the wide variables begin.
	// places has, by slot, where each demon has the variable.
	places map[place]int32
}

type place struct{ demon, slot int32 }

func (s *Store) relaxation(demons []int32) *system {
	sys := &system{places: map[place]int32{}}
	var slots []int32
	for _, demon := range demons {
		r, relaxes := s.demons[demon].Demon.(relaxer)
		if !relaxes {
			continue
		}
		slotOf := func(x Occurrence) int32 {
			sys.places[place{demon, x.slot}], slots = x.position, append(slots, x.slot)
			return x.slot
		}
		for _, row := range r.Relax(s) {
			sys.rows, sys.demons = append(sys.rows, relax.Rename(row, slotOf)), append(sys.demons, demon)
		}
	}
	s.creep.work -= len(slots)
	slices.Sort(slots)
	slots = slices.Compact(slots)
	for _, wide := range []bool{false, true} {
		sys.narrow = len(sys.rows)
		for _, slot := range slots {
			v := &s.vars[slot]
			for i, end := range [...]int64{v.min, v.max} {
				if isValue(end) && v.isWide() == wide {
					sys.rows = append(sys.rows, relax.Bound[int32]{X: slot, Upper: i == 1, Value: end}.Row())
				}
			}
		}
	}
	return sys
}

func (v *variable) isWide() bool { return v.max-v.min > wideSpan }

// refute returns the rows of a contradiction, or nil. It tries without the bounds that creep first,
// and drops what bounds it can afterwards, since the fewer a proof cites, the more it says.
func (sys *system) refute(work *int) (used []int) {
	ends := slices.Compact([]int{len(sys.demons), sys.narrow, len(sys.rows)})
	for i, end := range ends {
		share := *work / (len(ends) - i)
		*work -= share
		used = relax.Refute(sys.rows[:end], &share)
		*work += share
		if used != nil {
			return sys.trimmed(used, work)
		}
	}
	return nil
}

// trimmed drops the bounds that a proof can do without. Their rows come last.
func (sys *system) trimmed(used []int, work *int) []int {
	for i := len(used) - 1; i >= 0 && used[i] >= len(sys.demons) && *work > 0; i-- {
		fewer := slices.Delete(slices.Clone(used), i, i+1)
		rows := make([]relax.Row[int32], len(fewer))
		for j, row := range fewer {
			rows[j] = sys.rows[row]
		}
		if relax.Refute(rows, work) != nil {
			used = fewer
		}
	}
	return used
}

// without leaves out the wide bounds that have moved, but for one variable's. What
// follows from a bound that is creeping itself, the next lap would find too.
func (sys *system) without(moves []move, kept int32) *system {
	creeps := map[move]bool{}
	for _, m := range moves {
		creeps[move{slot: m.slot, upper: m.upper}] = m.slot != kept
	}
	fewer := *sys
	fewer.rows = slices.Clone(sys.rows[:sys.narrow])
	for _, row := range sys.rows[sys.narrow:] {
		if bound := row.Given[0]; !creeps[move{slot: bound.X, upper: bound.Upper}] {
			fewer.rows = append(fewer.rows, row)
		}
	}
	return &fewer
}

// farthest moves a bound inwards, by bisection, for as long as the values that it passes can be refuted.
// It returns the rows of the last proof, or nil if the bound cannot go the shortest distance.
func (sys *system) farthest(from relax.Bound[int32], end, shortest int64, work *int) (to relax.Bound[int32], used []int) {
	sign, last := int64(1), len(sys.rows)
	if from.Upper {
		sign = -1
	}
	sys.rows = append(sys.rows, relax.Row[int32]{})
	defer func() { sys.rows = sys.rows[:last] }()
	var denial relax.Row[int32]
	// Distances are from the bound. Up to reached all values are refuted, and at limit that has failed.
	reached, limit := int64(0), sign*(end-from.Value)+1
	for distance := shortest; reached < distance && distance < limit; distance = reached + (limit-reached)/2 {
		sys.rows[last] = relax.Bound[int32]{X: from.X, Upper: !from.Upper, Value: from.Value + sign*distance}.Row()
		if proof := relax.Refute(sys.rows, work); proof != nil {
			reached, used, denial = distance, proof, sys.rows[last]
		} else {
			limit = distance
		}
		if used == nil {
			return from, nil
		}
	}
	sys.rows[last], from.Value = denial, from.Value+sign*(reached+1)
	return from, slices.DeleteFunc(sys.trimmed(used, work), func(row int) bool { return row == last })
}

// settleTogether fails if the demons' constraints contradict each other. Otherwise it may
// make some bounds jump, each by more than it has moved. It reports whether it has done either.
func (s *Store) settleTogether(demons []int32, moves []move) (settled bool) {
	c := &s.creep
	if c.work <= 0 {
		return false
	}
	sys := s.relaxation(demons)
	if len(sys.rows) == 0 {
		return false
	}
	if s.failTogether(sys) {
		return true
	}
	for i := 0; i < len(moves) && c.work > 0 && !s.failed; i++ {
		c.work -= len(sys.rows) + len(moves)
		settled = s.jump(sys.without(moves, moves[i].slot), moves[i]) || settled
	}
	return settled
}

// failTogether fails if it can refute a system, and reports whether it has.
func (s *Store) failTogether(sys *system) bool {
	c := &s.creep
	used := sys.refute(&c.work)
	if used != nil {
		c.refutation, c.lingers = s.cycleOf(sys, used), true
		s.postCycle(c.refutation)
	}
	return used != nil
}

// jump moves a bound to where it would have crept, and reports whether it has.
func (s *Store) jump(sys *system, m move) bool {
	v := &s.vars[m.slot]
	from, end := relax.Bound[int32]{X: m.slot, Value: v.min}, min(v.max, blocks.MaxValue)
	if m.upper {
		from, end = relax.Bound[int32]{X: m.slot, Upper: true, Value: v.max}, max(v.min, blocks.MinValue)
	}
	if !isValue(from.Value) {
		return false
	}
	to, used := sys.farthest(from, end, m.distance, &s.creep.work)
	if len(used) == 0 || used[0] >= len(sys.demons) {
		return false
	}
	found := s.cycleOf(sys, used)
	target, mentioned := found.locate(sys, to)
	if mentioned {
		found.target = &target
		s.postCycle(found)
	}
	return mentioned
}

// cycleOf returns what some rows rest on. A bound on a variable that none of their demons has is not part of a proof.
func (s *Store) cycleOf(sys *system, used []int) *cycle {
	found := &cycle{}
	for _, row := range used {
		if row < len(sys.demons) {
			found.demons = append(found.demons, sys.demons[row])
		}
	}
	slices.Sort(found.demons)
	found.demons = slices.Compact(found.demons)
	for _, demon := range found.demons {
		found.constraints = append(found.constraints, s.describeConstraint(s.demons[demon].constraint))
	}
	cited := map[relax.Bound[int32]]bool{}
	for _, row := range used {
		for _, bound := range sys.rows[row].Given {
			if cited[bound] || s.isConstant(bound.X) {
				continue
			}
			cited[bound] = true
			if fact, mentioned := found.locate(sys, bound); mentioned {
				found.facts = append(found.facts, fact)
			}
		}
	}
	return found
}

// recallRefutation fails a search node if the latest refutation holds there too, and reports whether
// it has. A search would otherwise try every value of a variable that has nothing to do with it.
func (s *Store) recallRefutation() bool {
	known := s.creep.refutation
	if known == nil {
		return false
	}
	for i, demon := range known.demons {
		if int(demon) >= len(s.demons) || s.constraints[s.demons[demon].constraint].described != known.constraints[i] {
			s.creep.refutation = nil
			return false
		}
	}
	if !s.recorder.inNode || slices.ContainsFunc(known.facts, func(f cycleBound) bool { return !f.holds(s) }) {
		return false
	}
	s.postCycle(known)
	return true
}
