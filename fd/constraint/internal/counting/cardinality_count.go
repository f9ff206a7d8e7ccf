package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	cardinalityRaiseCount fd.Method = iota
	cardinalityLowerCount
	cardinalityExclude
	cardinalityInclude
	cardinalityLowerBySum
	cardinalityRaiseBySum
)

var cardinalityCountType = &fd.DemonType{Name: "cardinality_count", Cost: fd.Linear, Methods: []fd.Rule{
	cardinalityRaiseCount: amongType.Methods[amongRaiseLimit],
	cardinalityLowerCount: amongType.Methods[amongLowerLimit],
	cardinalityExclude:    amongType.Methods[amongExclude],
	cardinalityInclude:    amongType.Methods[amongInclude],
	cardinalityLowerBySum: {Name: "lower_count_by_sum", Sentence: "The counts add up to at most the number of variables that can take a counted value."},
	cardinalityRaiseBySum: {Name: "raise_count_by_sum", Sentence: "The counts add up to at least the number of variables that must take a counted value."},
}}

// cardinalityCount keeps, for each value, how many variables must and can take it.
// It remembers each variable's values, and counts off only those that have gone.
type cardinalityCount struct {
	*cardinality
	members        []cardinalityMember
	live           fd.Cell   // How many are not settled.
	sure, possible []fd.Cell // By index.
	// How many variables must take some value of the cover, and how many can.
	confined, able fd.Cell

	targets []fd.Occurrence // Scratch.
	pruned  bool
}

type cardinalityMember struct {
	x       fd.Occurrence
	windows []cardinalityWindow
	seen    []fd.Cell // By window, the values that are counted as possible.
	stage   fd.Cell
}

// The stages of a member.
const (
	cardinalityMayEscape = iota
	cardinalityConfined
	cardinalitySettled // It is fixed, or has no counted value left.
)

func newCardinalityCount(s *fd.Store, c *cardinality) *cardinalityCount {
	n := int64(len(c.xs))
	d := &cardinalityCount{cardinality: c, live: s.NewCell(n), confined: s.NewCell(0), able: s.NewCell(n)}
	for range c.cover.entries {
		d.sure, d.possible = append(d.sure, s.NewCell(0)), append(d.possible, s.NewCell(0))
	}
	for _, x := range c.xs {
		member := cardinalityMember{x: x, windows: c.cover.windowsOf(s, x), stage: s.NewCell(cardinalityMayEscape)}
		for _, w := range member.windows {
			word := w.read(s, x)
			member.seen = append(member.seen, s.NewCell(int64(word)))
			cardinalityAdd(s, d.possible, &w, word, 1)
		}
		d.update(s, &member)
		d.members = append(d.members, member)
	}
	return d
}

// cardinalityAdd changes the tally of each value in word.
func cardinalityAdd(s *fd.Store, tallies []fd.Cell, w *cardinalityWindow, word uint64, change int64) {
	for ; word != 0; word &= word - 1 {
		tally := tallies[w.index(word)]
		s.Set(tally, s.Get(tally)+change)
	}
}

// update brings the tallies up to date with a variable, and reports whether they changed.
func (d *cardinalityCount) update(s *fd.Store, member *cardinalityMember) (changed bool) {
	stage := s.Get(member.stage)
	if stage == cardinalitySettled {
		return false
	}
	fixed, able := s.Fixed(member.x), false
	for i := range member.windows {
		w := &member.windows[i]
		word := w.read(s, member.x)
		if gone := uint64(s.Get(member.seen[i])) &^ word; gone != 0 {
			cardinalityAdd(s, d.possible, w, gone, -1)
			s.Set(member.seen[i], int64(word))
			changed = true
		}
		able = able || word != 0
		if fixed {
			cardinalityAdd(s, d.sure, w, word, 1)
		}
	}
	if !able {
		s.Set(d.able, s.Get(d.able)-1)
	} else if stage == cardinalityMayEscape && !s.Intersects(member.x, d.cover.outside) {
		s.Set(member.stage, cardinalityConfined)
		s.Set(d.confined, s.Get(d.confined)+1)
		changed = true
	}
	if able && !fixed {
		return changed
	}
	s.Set(member.stage, cardinalitySettled)
	s.Set(d.live, s.Get(d.live)-1)
	return true
}

func (d *cardinalityCount) Advise(s *fd.Store, index int) bool {
	return index >= len(d.members) || d.update(s, &d.members[index])
}

func (d *cardinalityCount) Filter(s *fd.Store) fd.Result {
	d.pruned = false
	var lows, highs int64
	for index := range d.cover.entries {
		if !d.filterValue(s, index) {
			return fd.Fail
		}
		low, high := d.bounds(s, index)
		lows, highs = lows+low, highs+high
	}
	switch {
	case !d.pruned && !d.filterSum(s, s.Get(d.able)-lows, highs-s.Get(d.confined)):
		return fd.Fail
	case d.pruned:
		return fd.Again
	}
	return posting.EntailOrDelay(s.Get(d.live) == 0)
}

// filterValue may see tallies that its earlier calls have made stale, which only makes it prune less.
func (d *cardinalityCount) filterValue(s *fd.Store, index int) bool {
	entry, sure, possible := &d.cover.entries[index], s.Get(d.sure[index]), s.Get(d.possible[index])
	if !s.SetMin(entry.high, sure, cardinalityRaiseCount.With(index)) || !s.SetMax(entry.low, possible, cardinalityLowerCount.With(index)) {
		return false
	}
	full := sure == s.Max(entry.high)
	if sure == possible || !full && possible > s.Min(entry.low) {
		return true
	}
	d.pruned, d.targets = true, d.targets[:0]
	for _, x := range d.xs {
		if !s.Fixed(x) && s.Contains(x, entry.value) {
			d.targets = append(d.targets, x)
		}
	}
	if full {
		return s.RemoveFromAll(d.targets, entry.value, cardinalityExclude.With(index))
	}
	others := blocks.Set{{Min: blocks.Inf, Max: entry.value - 1}, {Min: entry.value + 1, Max: blocks.Sup}}
	return s.RemoveSet(d.targets, others, cardinalityInclude.With(index))
}

// filterSum takes how far the counts may together rise above their minima, and fall below their maxima.
func (d *cardinalityCount) filterSum(s *fd.Store, rise, fall int64) bool {
	for index, entry := range d.cover.entries {
		low, high := d.bounds(s, index)
		if high-low <= min(rise, fall) {
			continue
		}
		d.pruned = d.pruned || entry.variable
		if !s.SetMax(entry.low, low+rise, cardinalityLowerBySum.With(index)) || !s.SetMin(entry.high, high-fall, cardinalityRaiseBySum.With(index)) {
			return false
		}
	}
	return true
}
