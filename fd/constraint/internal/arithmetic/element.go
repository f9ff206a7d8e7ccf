package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ElementTopic has the names and the manual entry of element.
func ElementTopic() posting.Topic {
	return posting.Topic{
		Title:        "Element",
		Constructors: "Element ElementDomain",
		Definitions: []posting.Definition{
			{Functor: "element", Arity: 3, Post: postElement},
			{Functor: "element", Arity: 4, Post: postElementWithOptions},
		},
		Predicates:  elementPredicates(),
		Consistency: "domain in FlatZinc and with `consistency(domain)`; `element/3` and `:: bounds` ignore the holes of the entries and the result",
		Algorithm:   `Van Hentenryck and Carillon, "Generality versus specificity" (AAAI 1988).`,
		Demons:      []*fd.DemonType{elementType, constantElementType, variableElementType},
	}
}

func elementPredicates() (all []posting.Predicate) {
	for _, signature := range []string{
		"array_int_element(var int, [int], var int)",
		"array_bool_element(var int, [bool], var bool)",
		"array_var_int_element(var int, [var int], var int)",
		"array_var_bool_element(var int, [var bool], var bool)",
		"array_var_int_element_nonshifted(var int, [var int], var int)",
		"array_var_bool_element_nonshifted(var int, [var bool], var bool)",
	} {
		all = append(all, posting.Predicate{Signature: signature, Post: postElementDomain, PostBounds: postElement})
	}
	return all
}

// Element requires y to equal the entry of list at index x, counted from 1.
func Element[X, E, Y fd.Operand](x X, list []E, y Y) fd.Constraint {
	return posting.Define(postElement, "element", fd.TermOf(x), fd.ListOf(list), fd.TermOf(y))
}

const (
	pruneY fd.Method = iota
	pruneX
	pruneEntry
)

var elementType = &fd.DemonType{Name: "element_3", Cost: fd.Linear, Methods: []fd.Rule{
	pruneY:     {Name: "prune_y", Sentence: "A value of the result must be within the bounds of an entry that the index can still pick."},
	pruneX:     {Name: "prune_x", Sentence: "The index cannot pick an entry whose bounds miss those of the result."},
	pruneEntry: {Name: "prune_entry", Sentence: "Once the index is fixed, its entry has the bounds of the result."},
}}

// allConstants, as the payload of pruneX, stands for indexes of constant entries.
const allConstants = 0

func postElement(p *fd.Posting) {
	if p.Style() == posting.SWIStyle {
		postElementDomain(p)
		return
	}
	x, list, y := p.Arg(1), p.Arg(2), p.Arg(3)
	d := &element{x: x.Occurrence(), entries: list.Occurrences(), y: y.Occurrence()}
	indexes := blocks.Compound("..", blocks.Int(1), blocks.Int(int64(len(d.entries))))
	p.Post(posting.Define(PostMembership, "in", x.Term(), indexes), func(because *fd.Because) { because.Length(list) })
	p.AttachWith(fd.LazyReasons, elementType, d, fd.OnDom(d.x), fd.OnMinMax(d.entries...), fd.OnMinMax(d.y))
}

// element wakes only on the bounds of y, so it must not look at y's holes:
// its fixpoint would then depend on the order of posting.
type element struct {
	x, y    fd.Occurrence
	entries []fd.Occurrence
	scratch blocks.Set
}

func (d *element) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		// The entries that pruneX drops lie outside y, so y loses no support by that.
		if !d.pruneY(s) || !d.pruneX(s) {
			return fd.Fail
		}
		if !s.Fixed(d.x) {
			return fd.Delay
		}
		index := s.Min(d.x)
		entry, method := d.entries[index-1], pruneEntry.With(int(index))
		if !s.SetMin(entry, s.Min(d.y), method) || !s.SetMax(entry, s.Max(d.y), method) {
			return fd.Fail
		}
		if s.Min(entry) == s.Min(d.y) && s.Max(entry) == s.Max(d.y) {
			return posting.EntailOrDelay(s.Fixed(d.y))
		}
	}
	return fd.Again
}

// pruneY removes the gaps between the entries, one at a time, as the paper's trace does.
func (d *element) pruneY(s *fd.Store) bool {
	d.scratch = d.scratch[:0]
	for index := s.Min(d.x); index != blocks.Sup; index = s.Next(d.x, index+1) {
		entry := d.entries[index-1]
		d.scratch = append(d.scratch, blocks.Range{Min: s.Min(entry), Max: s.Max(entry)})
	}
	gapStart := int64(blocks.Inf)
	for _, covered := range blocks.Normalize(d.scratch) {
		if !d.removeGap(s, gapStart, covered.Min-1) {
			return false
		}
		gapStart = covered.Max + 1
	}
	return d.removeGap(s, gapStart, blocks.Sup)
}

func (d *element) removeGap(s *fd.Store, low, high int64) bool {
	return max(low, s.Min(d.y)) > min(high, s.Max(d.y)) ||
		s.RemoveSet([]fd.Occurrence{d.y}, blocks.Set{{Min: low, Max: high}}, pruneY)
}

// pruneX removes the indexes of constants together, and those of variables one by one.
func (d *element) pruneX(s *fd.Store) bool {
	d.scratch = d.scratch[:0]
	for index := s.Min(d.x); index != blocks.Sup; index = s.Next(d.x, index+1) {
		switch entry := d.entries[index-1]; {
		case s.Min(entry) <= s.Max(d.y) && s.Max(entry) >= s.Min(d.y):
		case s.Constant(entry):
			d.scratch = append(d.scratch, blocks.Range{Min: index, Max: index})
		case !s.Remove(d.x, index, pruneX.With(int(index))):
			return false
		}
	}
	return s.RemoveSet([]fd.Occurrence{d.x}, blocks.Normalize(d.scratch), pruneX.With(allConstants))
}

func (d *element) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	index := int64(action.Payload)
	switch {
	case action.Method == pruneY:
		explainUnpickable(s, d.x, d.entries, action.Values, because)
	case action.Method == pruneEntry:
		because.Equal(d.x, index)
		because.NotIn(action.Values, d.y)
	case index == allConstants:
		var values []int64
		for index := range action.Values.All() {
			values = append(values, s.Min(d.entries[index-1]))
		}
		because.NotIn(blocks.Values(values...), d.y)
	case s.Min(d.entries[index-1]) > s.Max(d.y):
		because.AtLeast(d.entries[index-1], s.Max(d.y)+1)
		because.AtMost(d.y, s.Max(d.y))
	default:
		because.AtMost(d.entries[index-1], s.Min(d.y)-1)
		because.AtLeast(d.y, s.Min(d.y))
	}
}

// explainUnpickable says of each entry why it gives no value in the gap. A constant outside needs no reason.
func explainUnpickable(s *fd.Store, x fd.Occurrence, entries []fd.Occurrence, gap blocks.Set, because *fd.Because) {
	var unpicked []int64
	var outside []fd.Occurrence
	for i, entry := range entries {
		switch index := int64(i + 1); {
		case s.Constant(entry) && !s.Intersects(entry, gap):
		case s.Contains(x, index):
			outside = append(outside, entry)
		default:
			unpicked = append(unpicked, index)
		}
	}
	because.NotIn(blocks.Values(unpicked...), x)
	because.NotIn(gap, outside...)
}
