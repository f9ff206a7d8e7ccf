package sequence

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// PrecedeTopic has the names and the manual entry of value precedence.
func PrecedeTopic() posting.Topic {
	return posting.Topic{
		Title:        "Value precedence",
		Constructors: "ValuePrecedeChain",
		Definitions: []posting.Definition{
			{Functor: "value_precede_chain", Arity: 2, Post: postValuePrecedeChain},
			{Functor: "value_precede_chain", Arity: 3, Post: postValuePrecedeChain},
			{Functor: "seq_precede_chain", Arity: 1, Post: postSeqPrecedeChain},
			{Functor: "seq_precede_chain", Arity: 2, Post: postSeqPrecedeChain},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_value_precede_int(int, int, [var int])", Post: postValuePrecede},
			{Signature: "fzn_value_precede_chain_int([int], [var int])", Post: postValuePrecedeChain},
			{Signature: "fzn_seq_precede_chain_int([var int])", Post: postSeqPrecedeChain},
		},
		Consistency: "domain",
		Algorithm: `Law and Lee, "Global constraints for integer and set value precedence" (CP 2004), ` +
			`and Gange and Stuckey, "Sequential precede chain for value symmetry elimination" (CP 2018).`,
		Demons: []*fd.DemonType{precedeType},
	}
}

// ValuePrecedeChain lets each of values, from the second on, occur in xs only after the one before it has.
func ValuePrecedeChain[T fd.Operand](values []int64, xs []T) fd.Constraint {
	return posting.Define(postValuePrecedeChain, "value_precede_chain", fd.ListOf(values), fd.ListOf(xs))
}

const (
	precedeTooEarly fd.Method = iota
	precedeLastChance
)

var precedeType = &fd.DemonType{Name: "value_precede_chain", Cost: fd.Linear, Methods: []fd.Rule{
	precedeTooEarly:   {Name: "prune_too_early", Sentence: "A variable cannot take a value unless earlier ones can take all the values that precede it."},
	precedeLastChance: {Name: "fix_last_chance", Sentence: "If a later variable needs a value to have occurred, and only one place is left for it, it goes there."},
}}

// postValuePrecedeChain filters the chain as a whole, whatever the option global/1 says.
func postValuePrecedeChain(p *fd.Posting) {
	posting.ReadOptions(p, 3, "global(true)", "global(false)")
	attachValuePrecede(p, posting.ReadValues(p, p.Arg(1)), p.Arg(2).Occurrences())
}

func postValuePrecede(p *fd.Posting) {
	attachValuePrecede(p, []int64{posting.ReadValue(p, p.Arg(1).Term()), posting.ReadValue(p, p.Arg(2).Term())}, p.Arg(3).Occurrences())
}

// postSeqPrecedeChain posts the endless chain 1, 2, 3…
func postSeqPrecedeChain(p *fd.Posting) {
	posting.ReadOptions(p, 2, "global(true)", "global(false)")
	attachPrecede(p, precedeChain{}, p.Arg(1).Occurrences())
}

func attachValuePrecede(p *fd.Posting, values []int64, xs []fd.Occurrence) {
	// A value that must precede itself never occurs, and then neither do those after it.
	counts := map[int64]int{}
	for _, value := range values {
		counts[value]++
	}
	if i := slices.IndexFunc(values, func(value int64) bool { return counts[value] > 1 }); i >= 0 {
		p.Restrict(blocks.Values(values[i:]...).Complement(), xs...)
		values = values[:i]
	}
	if len(values) > 1 {
		attachPrecede(p, precedeChain{values: values, others: blocks.Values(values...).Complement()}, xs)
	}
}

func attachPrecede(p *fd.Posting, chain precedeChain, xs []fd.Occurrence) {
	s := p.Store()
	d := &precede{precedeChain: chain, xs: xs, first: s.NewCell(0), level: s.NewCell(0), highest: make([]int, len(xs))}
	for range xs {
		d.ceilings = append(d.ceilings, s.NewCell(int64(len(chain.values))))
	}
	p.AttachWith(fd.EagerReasons, precedeType, d, fd.OnDom(xs...))
}

// A precedeChain ranks its values from 1, and all others as 0.
type precedeChain struct {
	values []int64 // Nil for the positive integers.
	others blocks.Set
}

func (c *precedeChain) has(rank int) bool { return c.values == nil || rank <= len(c.values) }

func (c *precedeChain) value(rank int) int64 {
	if c.values == nil {
		return int64(rank)
	}
	return c.values[rank-1]
}

func (c *precedeChain) canTake(s *fd.Store, x fd.Occurrence, rank int) bool {
	return c.has(rank) && s.Contains(x, c.value(rank))
}

func (c *precedeChain) leastRank(s *fd.Store, x fd.Occurrence) int {
	switch {
	case c.values == nil:
		return int(max(s.Min(x), 0))
	case s.Intersects(x, c.others):
		return 0
	}
	return 1 + slices.IndexFunc(c.values, func(value int64) bool { return s.Contains(x, value) })
}

// precede is the value precedence of Law and Lee, "Global constraints for integer and set value
// precedence" (CP 2004), for a whole chain as in Gange and Stuckey, "Sequential precede chain for
// value symmetry elimination" (CP 2018). The level at a position is the greatest rank before it.
// A pass forwards finds the highest level possible, and one backwards the lowest that will do.
type precede struct {
	precedeChain
	xs []fd.Occurrence
	// The variables before first are fixed, and make that level.
	first, level fd.Cell
	ceilings     []fd.Cell // Each variable has lost the ranks above its ceiling.

	// Scratch for one run.
	highest []int
	scratch blocks.Set
	rank    int // The least that is being removed, or the one being placed.
}

func (d *precede) Filter(s *fd.Store) fd.Result {
	first, level := int(s.Get(d.first)), int(s.Get(d.level))
	for i := first; i < len(d.xs); i++ {
		d.highest[i] = level
		if !d.pruneAbove(s, i, level+1) {
			return fd.Fail
		}
		if d.canTake(s, d.xs[i], level+1) {
			level++
		}
		if i == first && s.Fixed(d.xs[i]) {
			first++
			s.Set(d.first, int64(first))
			s.Set(d.level, int64(level))
		}
	}
	if first == len(d.xs) || !d.has(int(s.Get(d.level))+2) {
		return fd.Entail
	}
	needed := 0
	for i := len(d.xs) - 1; i >= first; i-- {
		x := d.xs[i]
		d.rank = needed
		if needed > d.highest[i] && !s.Fix(x, d.value(needed), precedeLastChance.With(i)) {
			return fd.Fail
		}
		if needed > 0 && d.canTake(s, x, needed) {
			needed--
		} else {
			needed = max(needed, d.leastRank(s, x)-1)
		}
	}
	return fd.Delay
}

func (d *precede) pruneAbove(s *fd.Store, i, ceiling int) bool {
	method := precedeTooEarly.With(i)
	if d.values == nil {
		d.rank = ceiling + 1
		return s.SetMax(d.xs[i], int64(ceiling), method)
	}
	before := int(s.Get(d.ceilings[i]))
	if before <= ceiling {
		return true
	}
	s.Set(d.ceilings[i], int64(ceiling))
	d.scratch = d.scratch[:0]
	for rank := before; rank > ceiling; rank-- {
		if value := d.value(rank); s.Contains(d.xs[i], value) {
			d.scratch, d.rank = append(d.scratch, blocks.Range{Min: value, Max: value}), rank
		}
	}
	return s.RemoveSet(d.xs[i:i+1], blocks.Normalize(d.scratch), method)
}
