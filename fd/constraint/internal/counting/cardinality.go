package counting

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// CardinalityTopic has the names and the manual entry of global cardinality.
func CardinalityTopic() posting.Topic {
	return posting.Topic{
		Title:        "Global cardinality",
		Constructors: "GlobalCardinality",
		Definitions: []posting.Definition{
			{Functor: "global_cardinality", Arity: 2, Post: func(p *fd.Posting) { AttachCardinalityPairs(p) }},
		},
		Predicates: []posting.Predicate{
			cardinalityPredicate("demonscope_global_cardinality([var int], [int], [var int])", false),
			cardinalityPredicate("demonscope_global_cardinality_closed([var int], [int], [var int])", true),
			cardinalityPredicate("demonscope_global_cardinality_low_up([var int], [int], [int], [int])", false),
			cardinalityPredicate("demonscope_global_cardinality_low_up_closed([var int], [int], [int], [int])", true),
		},
		Consistency: "domain on the variables, against the bounds of the counts",
		Algorithm:   `Régin, "Generalized arc consistency for global cardinality constraint" (AAAI 1996). With value consistency, only the counting demon runs.`,
		Demons:      []*fd.DemonType{cardinalityCountType, cardinalityFlowType},
	}
}

// GlobalCardinality requires each of xs to take one of values, which must all differ, and counts[i] of them to take values[i].
func GlobalCardinality[X fd.Operand, V int | int64, C fd.Operand](xs []X, values []V, counts []C) fd.Constraint {
	pairs := make([]blocks.Term, min(len(values), len(counts)))
	for i := range pairs {
		pairs[i] = posting.Binary("-", values[i], counts[i])
	}
	return posting.Define(func(p *fd.Posting) {
		if len(values) != len(counts) {
			p.Reject(&fd.ArgumentError{Expected: fmt.Sprintf("%d counts", len(values)), Found: fd.ListOf(counts)})
		}
		AttachCardinalityPairs(p)
	}, "global_cardinality", fd.ListOf(xs), blocks.List(pairs...))
}

// A cardinality says that from low to high of xs take each value of a cover.
type cardinality struct {
	xs     []fd.Occurrence
	cover  cardinalityCover
	closed bool // No other value may be taken.
}

// A cardinalityEntry has the same occurrence as low and high if the count is a variable.
type cardinalityEntry struct {
	value     int64
	low, high fd.Occurrence
	variable  bool // Constant bounds are part of the constraint, so no explanation cites them.
}

func readCardinalityEntry(p *fd.Posting, value, low, high fd.Subterm) cardinalityEntry {
	return cardinalityEntry{posting.ReadValue(p, value.Term()), low.Occurrence(), high.Occurrence(), low.Term().Kind() == blocks.VarTerm}
}

// AttachCardinalityPairs posts global_cardinality/2 or /3, except for the options cost/2, which it checks and returns.
func AttachCardinalityPairs(p *fd.Posting) (costs []fd.Subterm) {
	xs, strength := p.Arg(1).Occurrences(), posting.ByDomain
	var entries []cardinalityEntry
	for _, pair := range p.Arg(2).Items() {
		if !pair.Term().Is("-", 2) {
			pair.Reject("a pair Value-Count")
			return nil
		}
		value, count := pair.Arg(1), pair.Arg(2)
		entries = append(entries, readCardinalityEntry(p, value, count, count))
	}
	if len(p.Term().Term().Args()) > 2 {
		for _, option := range p.Arg(3).Items() {
			if option.Term().Is("cost", 2) {
				checkCardinalityCost(option, len(xs), len(entries))
				costs = append(costs, option)
			} else if !posting.ReadStrength(option, &strength) {
				option.Reject("the option consistency/1, on/1 or cost/2")
			}
		}
	}
	attachCardinality(p, xs, entries, true, strength)
	return costs
}

func checkCardinalityCost(option fd.Subterm, rows, columns int) {
	option.Arg(1).Occurrence()
	for _, row := range posting.ItemsOfLength(option.Arg(2), rows) {
		for _, cost := range posting.ItemsOfLength(row, columns) {
			cost.Int()
		}
	}
}

// cardinalityPredicate describes a predicate on (xs, cover, counts) or (xs, cover, lows, highs).
func cardinalityPredicate(signature string, closed bool) posting.Predicate {
	post := func(strength posting.Strength) func(*fd.Posting) {
		return func(p *fd.Posting) {
			xs, values := p.Arg(1).Occurrences(), p.Arg(2).Items()
			lows := posting.ItemsOfLength(p.Arg(3), len(values))
			highs := lows
			if len(p.Term().Term().Args()) > 3 {
				highs = posting.ItemsOfLength(p.Arg(4), len(values))
			}
			entries := make([]cardinalityEntry, min(len(lows), len(highs)))
			for i := range entries {
				entries[i] = readCardinalityEntry(p, values[i], lows[i], highs[i])
			}
			attachCardinality(p, xs, entries, closed, strength)
		}
	}
	return posting.Predicate{Signature: signature, Post: post(posting.ByDomain), PostValue: post(posting.ByValue)}
}

func attachCardinality(p *fd.Posting, xs []fd.Occurrence, entries []cardinalityEntry, closed bool, strength posting.Strength) {
	s := p.Store()
	c := &cardinality{xs: xs, cover: newCardinalityCover(entries), closed: closed}
	if c.cover.set.Size() != int64(len(entries)) {
		p.Arg(2).Reject("values that are all different")
	}
	if !p.OK() {
		return
	}
	var counts []fd.Occurrence
	for _, entry := range entries {
		if entry.variable {
			counts = append(counts, entry.low)
		} else if s.Min(entry.low) > s.Max(entry.high) {
			p.Fail()
		}
	}
	if closed {
		p.Restrict(c.cover.set, xs...)
	}
	p.Restrict(blocks.Interval(0, int64(len(xs))), counts...)
	p.AttachWith(fd.LazyReasons, cardinalityCountType, newCardinalityCount(s, c), fd.OnDom(xs...), fd.OnMinMax(counts...))
	if strength != posting.ByValue {
		p.AttachWith(fd.EagerReasons, cardinalityFlowType, newCardinalityFlow(c), fd.OnDom(xs...), fd.OnMinMax(counts...))
	}
}

// bounds returns how many variables may take the value at an index, cut down so that sums cannot overflow.
func (c *cardinality) bounds(s *fd.Store, index int) (low, high int64) {
	entry, beyond := &c.cover.entries[index], int64(len(c.xs))+1
	return min(max(s.Min(entry.low), 0), beyond), min(max(s.Max(entry.high), 0), beyond)
}

// split returns the variables that must take one of values, those that may, and those that cannot.
func (c *cardinality) split(s *fd.Store, values blocks.Set) (confined, undecided, unable []fd.Occurrence) {
	outside := values.Complement()
	for _, x := range c.xs {
		switch {
		case !s.Intersects(x, values):
			unable = append(unable, x)
		case !s.Intersects(x, outside):
			confined = append(confined, x)
		default:
			undecided = append(undecided, x)
		}
	}
	return confined, undecided, unable
}
