package counting

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	nvalueRaise fd.Method = iota
	nvalueConfine
)

var nvalueAtMostType = &fd.DemonType{Name: "nvalue_at_most", Cost: fd.Expensive, Methods: []fd.Rule{
	nvalueRaise:   {Name: "raise_by_disjoint_domains", Sentence: "Variables that have no value in common take as many values as there are of them."},
	nvalueConfine: {Name: "confine_to_disjoint_domains", Sentence: "When variables with no value in common use up the number of values, all others take one of theirs."},
}}

// nvalueAtMost looks for many variables whose domains are pairwise disjoint. It
// starts from the fixed ones, and adds the rest greedily in three orders. On
// intervals, ascending maxima and descending minima each find as many as there
// can be, and between them pin the values down from both sides. Smallest first
// does better on domains with holes.
type nvalueAtMost struct {
	n  fd.Occurrence
	xs []fd.Occurrence

	// Scratch for one run.
	members   []fd.Occurrence
	union     blocks.Set // Of the members' domains. Its ranges may touch.
	strangers []nvalueKey
	ranges    blocks.Set
	taken     blocks.Set // The fixed values.
	prunings  int        // As a payload, it gives each its own info.
}

// An nvalueKey is a variable that can take none of the fixed values, with its place in an order.
type nvalueKey struct {
	x   fd.Occurrence
	key int64
}

func (d *nvalueAtMost) Filter(s *fd.Store) fd.Result {
	unfixed := d.gather(s)
	fixed := len(d.members)
	if !d.conclude(s, d.xs) {
		return fd.Fail
	}
	// With one value to spare, the strangers must share it. It is enough to confine one of them.
	if int64(fixed)+1 == s.Max(d.n) && len(d.strangers) > 1 {
		for _, stranger := range d.strangers[1:] {
			d.restart(fixed)
			d.add(s, stranger.x)
			if !d.conclude(s, []fd.Occurrence{d.strangers[0].x}) {
				return fd.Fail
			}
		}
	}
	for order := 0; order < 3 && len(d.strangers) > 0; order++ {
		d.restart(fixed)
		d.extend(s, order)
		if !d.conclude(s, d.xs) {
			return fd.Fail
		}
	}
	if d.prunings > 0 {
		return fd.Again
	}
	return posting.EntailOrDelay(int64(fixed+unfixed) <= s.Min(d.n))
}

// gather makes members of one variable for each fixed value, and finds the strangers.
func (d *nvalueAtMost) gather(s *fd.Store) (unfixed int) {
	d.members, d.union, d.strangers, d.prunings = d.members[:0], d.union[:0], d.strangers[:0], 0
	for _, x := range d.xs {
		if s.Fixed(x) && !d.union.Contains(s.Min(x)) {
			d.add(s, x)
		}
	}
	d.taken = blocks.Normalize(append(d.taken[:0], d.union...))
	for _, x := range d.xs {
		if s.Fixed(x) {
			continue
		}
		unfixed++
		if !s.Intersects(x, d.taken) {
			d.strangers = append(d.strangers, nvalueKey{x: x})
		}
	}
	return unfixed
}

func (d *nvalueAtMost) restart(fixed int) {
	d.members, d.union = d.members[:fixed], append(d.union[:0], d.taken...)
}

func (d *nvalueAtMost) add(s *fd.Store, x fd.Occurrence) {
	d.members, d.ranges = append(d.members, x), s.AppendDomain(d.ranges[:0], x)
	for _, r := range d.ranges {
		at, _ := slices.BinarySearchFunc(d.union, r, func(a, b blocks.Range) int { return cmp.Compare(a.Min, b.Min) })
		d.union = slices.Insert(d.union, at, r)
	}
}

// extend adds each stranger that is disjoint from the members so far.
func (d *nvalueAtMost) extend(s *fd.Store, order int) {
	for i, stranger := range d.strangers {
		d.strangers[i].key = [...]int64{s.Max(stranger.x), -s.Min(stranger.x), s.Size(stranger.x)}[order]
	}
	slices.SortFunc(d.strangers, func(a, b nvalueKey) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return s.Rank(a.x) - s.Rank(b.x)
	})
	for _, stranger := range d.strangers {
		if !s.Intersects(stranger.x, d.union) {
			d.add(s, stranger.x)
		}
	}
}

// conclude counts the members, and confines xs to their values if there can be no others.
func (d *nvalueAtMost) conclude(s *fd.Store, xs []fd.Occurrence) bool {
	size := int64(len(d.members))
	if !s.SetMin(d.n, size, nvalueRaise.With(int(size))) {
		return false
	}
	if size < s.Max(d.n) {
		return true
	}
	d.ranges = d.ranges[:0]
	next := int64(blocks.Inf)
	for _, r := range d.union {
		if next < r.Min {
			d.ranges = append(d.ranges, blocks.Range{Min: next, Max: r.Min - 1})
		}
		next = r.Max + 1
	}
	if next <= blocks.Sup {
		d.ranges = append(d.ranges, blocks.Range{Min: next, Max: blocks.Sup})
	}
	if !slices.ContainsFunc(xs, func(x fd.Occurrence) bool { return s.Intersects(x, d.ranges) }) {
		return true
	}
	d.prunings++
	return s.RemoveSet(xs, d.ranges, nvalueConfine.With(d.prunings))
}

func (d *nvalueAtMost) Info(s *fd.Store, _ fd.Action, info *fd.Info) {
	for _, x := range d.members {
		info.Add("disjoint_domain", s.Domain(x).Term(), x)
	}
}

func (d *nvalueAtMost) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	for _, x := range d.members {
		because.In(s.Domain(x), x)
	}
	if action.Method == nvalueConfine {
		because.AtMost(d.n, int64(len(d.members)))
	}
}
