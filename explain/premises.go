package explain

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/demonscope/demonscope/blocks"
)

// now is later than every event.
const now = math.MaxInt64

// A cause is what an action has done to one variable.
type cause struct {
	*action
	variable *variable
}

// cover appends prunings before an event that together keep v within values, none
// of which could be left out. It reports false if v was not within them by then,
// or if some of those prunings are not in the history.
//
// An explanation is sufficient for all that its pruning intended, not just for what
// was still there. So the last of a row of rising bounds stands for the whole row.
func (v *variable) cover(found []cause, values blocks.Set, before int64) ([]cause, bool) {
	end := sort.Search(len(v.narrowings), func(i int) bool { return v.narrowings[i].event >= before })
	within := func(narrowings int) bool { return liesWithin(v.domainAfter(narrowings), values) }
	for ; within(end); end-- {
		end = sort.Search(end, within)
		if end == 0 {
			return found, true
		}
		needed := v.narrowings[end-1]
		if liesWithin(needed.found, values) {
			break
		}
		found, values = append(found, cause{needed.action, v}), values.Union(needed.intended)
	}
	return found, false
}

func liesWithin(part, whole blocks.Set) bool {
	var buffer [4]blocks.Range
	return len(part.AppendMinus(buffer[:0], whole)) == 0
}

// Cited returns the ids of the prune events that the latest pruning or failure rests on,
// oldest first. If it has emptied a domain, they include those that took the other values.
//
// A history that begins in the middle of a run still names only true causes, and
// reports whether those are all. It must have every undo since its first event.
func (h *History) Cited() (prunings []int64, whole bool) {
	if h.latest == nil {
		return nil, true
	}
	causes, whole := h.premises(h.latest)
	if f := h.failure; f != nil && f.action == h.latest && f.emptied != nil {
		var covered bool
		causes, covered = f.emptied.cover(causes, f.intended, f.event)
		whole = whole && covered
	}
	for _, c := range causes {
		prunings = append(prunings, c.event)
	}
	slices.Sort(prunings)
	return slices.Compact(prunings), whole
}

// premises returns the prunings that an action rests on, oldest first. It reports
// false if an explanation says something that no pruning has made true.
func (h *History) premises(a *action) ([]cause, bool) {
	found, holds := h.support(nil, a.because, a.posting.Term, a.event)
	for p := range a.posting.inners {
		var outerHolds bool
		found, outerHolds = h.support(found, p.because, p.outer.Term, p.event)
		holds = holds && outerHolds
	}
	return inOrder(found), holds
}

func inOrder(causes []cause) []cause {
	slices.SortFunc(causes, func(a, b cause) int {
		if a.event != b.event || a.variable == b.variable { // A failure has an event of its own, and no variable.
			return cmp.Compare(a.event, b.event)
		}
		return cmp.Compare(a.variable.term.ID(), b.variable.term.ID())
	})
	return slices.Compact(causes)
}

// support covers as many of an explanation's conditions as it needs.
func (h *History) support(found []cause, because blocks.Explanation, term blocks.Term, before int64) ([]cause, bool) {
	missing := because.AtLeast
	for i := 0; missing > 0 && i < len(because.Conds); i++ {
		more, holds := h.supportCond(found, because.Conds[i], term, before)
		if holds {
			missing--
		}
		if holds || because.AtLeast == len(because.Conds) { // One that is needed counts even if only part of its causes is known.
			found = more
		}
	}
	return found, missing <= 0
}

func (h *History) supportCond(found []cause, cond blocks.Cond, term blocks.Term, before int64) ([]cause, bool) {
	entities, err := cond.Path.Resolve(term)
	if err != nil || len(cond.Properties) != 1 && len(cond.Properties) != len(entities) {
		return found, false
	}
	missing := cond.AtLeast
	if missing == blocks.All {
		missing = len(entities)
	}
	for i := 0; missing > 0 && i < len(entities); i++ {
		values, holds := cond.Property(i).Values(), false
		switch entity := entities[i]; {
		case entity.Kind() == blocks.IntTerm:
			holds = values.Contains(entity.Int())
		case entity.Kind() != blocks.VarTerm:
			holds = cond.Path.Function == blocks.Length && values.Contains(int64(len(entity.Args())))
		case h.variables[entity.ID()] != nil && len(values) > 0:
			found, holds = h.variables[entity.ID()].cover(found, demanded(cond.Path.Function, values), before)
		}
		if holds {
			missing--
		}
	}
	return found, missing <= 0
}

// demanded returns where a variable must lie for a function of it to be among values.
// Only the side of a bound that a pruning can make true counts.
func demanded(function blocks.Function, values blocks.Set) blocks.Set {
	switch function {
	case blocks.Minimum:
		return blocks.Interval(values.Min(), blocks.Sup)
	case blocks.Maximum:
		return blocks.Interval(blocks.Inf, values.Max())
	}
	return values
}
