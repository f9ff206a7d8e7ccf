package rules

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// scheduling reads t if it is of this family, and reports whether it is.
func (r *reader) scheduling(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	list := func(i int) []operand { return r.list(arg(i)) }
	field := func(i int) []operand { return r.list(r.column(arg(1), i)) }
	switch arity := len(t.Args()); {
	case name == "cumulative" && arity < 4:
		r.cumulativeTasks(t)
	case name == "cumulative", name == "fzn_cumulative":
		r.cumulative(list(1), list(2), list(3), r.operand(arg(4)))
	case name == "disjunctive", name == "fzn_disjunctive":
		r.disjunctive(axis{list(1), list(2)}, false)
	case name == "serialized", name == "fzn_disjunctive_strict":
		r.disjunctive(axis{list(1), list(2)}, true)
	case name == "disjoint1":
		r.disjunctive(axis{field(1), field(2)}, false)
	case name == "disjoint2":
		r.rectangles(axis{field(1), field(2)}, axis{field(3), field(4)}, true)
	case name == "diffn" && arity < 4:
		r.boxes(arg(1), r.hasOption(t, 2, "strict", "true"))
	case name == "diffn", name == "fzn_diffn", name == "diffn_nonstrict", name == "fzn_diffn_nonstrict":
		r.rectangles(axis{list(1), list(3)}, axis{list(2), list(4)}, !strings.HasSuffix(name, "nonstrict"))
	case name == "bin_packing":
		r.packing(field(1), r.values(r.column(arg(1), 2)), r.values(r.column(arg(2), 1)), r.list(r.column(arg(2), 2)))
	case name == "bin_packing_load":
		r.packing(list(2), r.values(arg(3)), numbers(1, len(list(1))), list(1))
	case name == "fzn_bin_packing_load":
		r.packing(list(2), r.values(arg(3)), numbers(r.value(arg(4)), len(list(1))), list(1))
	default:
		return false
	}
	return true
}

// An axis has the origins and sizes of boxes in one dimension.
type axis struct{ origins, sizes []operand }

func (r *reader) sameLength(lists ...[]operand) bool {
	return r.expect(!slices.ContainsFunc(lists, func(list []operand) bool { return len(list) != len(lists[0]) }))
}

func (r *reader) cumulative(starts, durations, demands []operand, capacity operand) {
	if !r.sameLength(starts, durations, demands) || len(starts) == 0 {
		return
	}
	r.limit(natural(), slices.Concat(durations, demands, []operand{capacity})...)
	r.require(func(b *box) bool {
		var tasks []task
		for i, start := range starts {
			t := task{b.min(start), b.max(start), b.min(durations[i]), b.min(demands[i])}
			if t.duration > 0 && t.demand > b.max(capacity) {
				return false
			} else if t.matters() {
				tasks = append(tasks, t)
			}
		}
		return canShare(b, tasks, b.max(capacity))
	})
}

// cumulativeTasks reads cumulative(Tasks, Options), where a task is task(Start, Duration, End, Demand, Id).
func (r *reader) cumulativeTasks(t blocks.Term) {
	tasks, capacity := r.arg(t, 1), r.constant(1)
	if limit, given := r.option(t, 2, "limit"); given {
		capacity = r.operand(r.arg(limit, 1))
	}
	r.cumulative(r.list(r.column(tasks, 1)), r.list(r.column(tasks, 2)), r.list(r.column(tasks, 4)), capacity)
	starts := map[string]blocks.Term{}
	for _, task := range r.items(tasks) {
		starts[r.arg(task, 5).String()] = r.arg(task, 1)
		r.holds(blocks.Compound("#=", blocks.Compound("+", r.arg(task, 1), r.arg(task, 2)), r.arg(task, 3)))
	}
	if precedences, given := r.option(t, 2, "precedences"); given {
		for _, equation := range r.items(r.arg(precedences, 1)) {
			start := func(i int) blocks.Term { return starts[r.arg(r.arg(equation, 1), i).String()] }
			r.holds(blocks.Compound("#=", blocks.Compound("-", start(1), start(2)), r.arg(equation, 2)))
		}
	}
}

func (r *reader) disjunctive(time axis, strict bool) {
	one := r.constant(1)
	r.cumulative(time.origins, time.sizes, slices.Repeat([]operand{one}, len(time.origins)), one)
	if strict {
		r.apart(true, time)
	}
}

// boxes reads SICStus Prolog's list of boxes, each a list of Origin-Length.
func (r *reader) boxes(list blocks.Term, strict bool) {
	if len(r.items(list)) == 0 {
		return
	}
	var axes []axis
	for k := range r.items(r.arg(list, 1)) {
		facets := r.column(list, k+1)
		axes = append(axes, axis{r.list(r.column(facets, 1)), r.list(r.column(facets, 2))})
		r.limit(natural(), axes[k].sizes...)
	}
	if len(axes) == 1 {
		r.disjunctive(axes[0], strict)
	} else if r.expect(len(axes) == 2) {
		r.rectangles(axes[0], axes[1], strict)
	}
}

// apart needs each pair of boxes to have an axis on which one can end before the
// other starts. Unless strict, a size of 0 will do too.
func (r *reader) apart(strict bool, axes ...axis) {
	r.require(func(b *box) bool {
		before := func(i, j int) bool {
			return slices.ContainsFunc(axes, func(a axis) bool {
				room := b.max(a.origins[j]) - b.min(a.origins[i])
				if a.origins[i] == a.origins[j] {
					room = 0
				}
				return b.min(a.sizes[i]) <= room || !strict && b.can(a.sizes[i], 0)
			})
		}
		for i := range axes[0].origins {
			for j := range i {
				b.work -= 4
				if !before(i, j) && !before(j, i) {
					return false
				}
			}
		}
		return true
	})
}

// rectangles also needs those that cross a line to fit into the band that they lie in.
func (r *reader) rectangles(x, y axis, strict bool) {
	if !r.sameLength(x.origins, x.sizes, y.origins, y.sizes) {
		return
	}
	r.apart(strict, x, y)
	for _, view := range [][2]axis{{x, y}, {y, x}} {
		along, across := view[0], view[1]
		r.require(func(b *box) bool {
			var tasks []task
			floor, ceiling := int64(blocks.Sup), int64(blocks.Inf)
			for i, start := range along.origins {
				t := task{b.min(start), b.max(start), b.min(along.sizes[i]), b.min(across.sizes[i])}
				if low, high := b.min(across.origins[i]), b.max(across.origins[i]); t.matters() && high-low < blocks.MaxValue {
					tasks, floor, ceiling = append(tasks, t), min(floor, low), max(ceiling, high+t.demand)
				}
			}
			return len(tasks) == 0 || canShare(b, tasks, ceiling-floor)
		})
	}
}
