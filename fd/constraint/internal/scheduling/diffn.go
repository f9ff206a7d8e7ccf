package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// DiffnTopic has the names and the manual entry of rectangles.
func DiffnTopic() posting.Topic {
	return posting.Topic{
		Title:        "Rectangles",
		Constructors: "Diffn DiffnNonstrict",
		Definitions: []posting.Definition{
			{Functor: "disjoint2", Arity: 1, Post: PostDisjoint2},
			{Functor: "diffn", Arity: 4, Post: postDiffn},
			{Functor: "diffn_nonstrict", Arity: 4, Post: postDiffnNonstrict},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_diffn([var int], [var int], [var int], [var int])", Post: postDiffn},
			{Signature: "fzn_diffn_nonstrict([var int], [var int], [var int], [var int])", Post: postDiffnNonstrict},
		},
		Consistency: "the rules below for each pair, and [cumulative](#cumulative-and-disjunctive) along each axis",
		Algorithm: `The forbidden regions of Beldiceanu and Carlsson, "Sweep as a generic pruning technique applied to the non-overlapping rectangles constraint" (CP 2001), ` +
			`and the projections of Aggoun and Beldiceanu, "Extending CHIP in order to solve complex scheduling and placement problems" (1993).`,
		Demons: []*fd.DemonType{noOverlapType},
	}
}

// Diffn requires that no two rectangles overlap.
func Diffn[X, Y, W, H fd.Operand](xs []X, ys []Y, widths []W, heights []H) fd.Constraint {
	return posting.Define(postDiffn, "diffn", fd.ListOf(xs), fd.ListOf(ys), fd.ListOf(widths), fd.ListOf(heights))
}

// DiffnNonstrict is [Diffn], except that a rectangle with a size of 0 can go anywhere.
func DiffnNonstrict[X, Y, W, H fd.Operand](xs []X, ys []Y, widths []W, heights []H) fd.Constraint {
	return posting.Define(postDiffnNonstrict, "diffn_nonstrict", fd.ListOf(xs), fd.ListOf(ys), fd.ListOf(widths), fd.ListOf(heights))
}

func postDiffn(p *fd.Posting)          { postDiffnLists(p, true) }
func postDiffnNonstrict(p *fd.Posting) { postDiffnLists(p, false) }

func postDiffnLists(p *fd.Posting, strict bool) {
	literals := writtenIntegers{}
	lists := literals.readLists(p, 4)
	attachDiffn(p, diffnAxis{lists[0], lists[2]}, diffnAxis{lists[1], lists[3]}, literals, strict)
}

// PostDisjoint2 posts disjoint2/1,2 without a wrap or a margin.
func PostDisjoint2(p *fd.Posting) {
	literals := writtenIntegers{}
	lists := literals.readRecords(p.Arg(1), 4, "a rectangle such as r(X,Width,Y,Height)")
	posting.AcceptHints(posting.OptionsAt(p, 2), "global, decomposition or synchronization, with true or false", "global", "decomposition", "synchronization")
	attachDiffn(p, diffnAxis{lists[0], lists[1]}, diffnAxis{lists[2], lists[3]}, literals, true)
}

// PostDiffnBoxes reads SICStus Prolog's diffn(Boxes) and diffn(Boxes, Options).
func PostDiffnBoxes(p *fd.Posting) {
	literals, strict := writtenIntegers{}, false
	for _, option := range posting.OptionsAt(p, 2) {
		if !option.Term().Is("strict", 1) {
			option.Reject("strict(Boolean)")
		}
		strict = posting.ReadFlag(option)
	}
	var axes []diffnAxis
	for _, item := range p.Arg(1).Items() {
		facets := item.Items()
		if axes == nil {
			axes = make([]diffnAxis, len(facets))
		}
		if len(facets) < 1 || len(facets) > 2 {
			item.Reject("a box of one or two dimensions")
		} else if len(facets) != len(axes) {
			item.Reject("a box with as many dimensions as the first")
		}
		for k, facet := range facets {
			if !facet.Term().Is("-", 2) {
				facet.Reject("Origin-Length")
			}
			if !p.OK() {
				return
			}
			axes[k].origins = append(axes[k].origins, literals.read(facet.Arg(1)))
			axes[k].sizes = append(axes[k].sizes, literals.read(facet.Arg(2)))
		}
	}
	for _, axis := range axes {
		p.Restrict(blocks.Interval(0, blocks.Sup), axis.sizes...)
	}
	switch len(axes) {
	case 1:
		attachDisjunctive(p, [][]fd.Occurrence{axes[0].origins, axes[0].sizes}, literals, strict)
	case 2:
		attachDiffn(p, axes[0], axes[1], literals, strict)
	}
}

// attachDiffn adds to the pairs what they cannot see: that the rectangles which
// cross a line must fit on it. The idea is from Aggoun and Beldiceanu, "Extending
// CHIP in order to solve complex scheduling and placement problems" (1993).
func attachDiffn(p *fd.Posting, x, y diffnAxis, literals writtenIntegers, strict bool) {
	if len(x.origins) < 2 || !p.OK() {
		return
	}
	attachNoOverlap(p, []diffnAxis{x, y}, literals, strict)
	if len(x.origins) == 2 {
		return
	}
	for _, view := range [][2]diffnAxis{{x, y}, {y, x}} {
		along, across := view[0], view[1]
		r := taskResource{
			kind: projectedResource, starts: along.origins, durations: along.sizes,
			offsets: across.origins, demands: across.sizes, literals: literals,
		}
		attachTimeTable(p, r)
		attachEnergy(p, r)
	}
}
