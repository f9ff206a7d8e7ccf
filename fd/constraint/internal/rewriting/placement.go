package rewriting

import (
	"maps"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// A placedBox is a box that must not overlap others, unless it is absent.
type placedBox struct {
	absent         blocks.Term // The formula that its object has another shape.
	origins, sizes []blocks.Term
}

// A shiftedBox is a part of a shape of geost.
type shiftedBox struct{ offsets, sizes []blocks.Term }

type geostObject struct {
	id, shape blocks.Term
	origin    []blocks.Term
	shapeIDs  []int64 // Of the shapes that it may take.
}

// A placement is what geost places.
type placement struct {
	rewriter
	dimensions int
	objects    []geostObject
	shapes     map[int64][]shiftedBox
}

func postGeost(r rewriter) {
	g := readPlacement(r)
	if !r.OK() || g.postOptions() {
		return
	}
	var placed []placedBox
	for _, object := range g.objects {
		own := g.boxesOf(object)
		for i := 0; i < len(own) && r.OK(); i++ {
			for _, other := range placed {
				r.require(r.some(append(apartFormulas(own[i], other), own[i].absent, other.absent)...))
			}
		}
		placed = append(placed, own...)
	}
}

func readPlacement(r rewriter) *placement {
	g := &placement{rewriter: r, shapes: map[int64][]shiftedBox{}}
	objects, boxes := records(r.Arg(1), "object", 3, "object(Id,Shape,Origin)"), records(r.Arg(2), "sbox", 3, "sbox(Shape,Offset,Size)")
	if len(objects) == 0 {
		return g
	}
	g.dimensions = len(objects[0].Arg(3).Term().Args())
	for _, box := range boxes {
		id := posting.ReadValue(r.Posting, box.Arg(1).Term())
		g.shapes[id] = append(g.shapes[id], shiftedBox{operandsOfLength(box.Arg(2), g.dimensions), operandsOfLength(box.Arg(3), g.dimensions)})
	}
	ids := slices.Sorted(maps.Keys(g.shapes))
	for _, item := range objects {
		object := geostObject{item.Arg(1).Term(), operand(item.Arg(2)), operandsOfLength(item.Arg(3), g.dimensions), ids}
		r.post(arithmetic.In(object.shape, blocks.Values(ids...)))
		if object.shape.Kind() == blocks.IntTerm {
			object.shapeIDs = []int64{object.shape.Int()}
		}
		g.objects = append(g.objects, object)
	}
	return g
}

func (g *placement) boxesOf(object geostObject) (boxes []placedBox) {
	for _, id := range object.shapeIDs {
		absent := g.truthOf(Ne(object.shape, id).Term)
		for _, box := range g.shapes[id] {
			origins := make([]blocks.Term, g.dimensions)
			for k := range origins {
				origins[k] = arithmetic.Add(object.origin[k], box.offsets[k])
			}
			boxes = append(boxes, placedBox{absent, origins, box.sizes})
		}
	}
	return boxes
}

func apartFormulas(a, b placedBox) (formulas []blocks.Term) {
	for k := range a.origins {
		formulas = append(formulas, Le(arithmetic.Add(a.origins[k], a.sizes[k]), b.origins[k]).Term, Le(arithmetic.Add(b.origins[k], b.sizes[k]), a.origins[k]).Term)
	}
	return formulas
}

func (g *placement) postOptions() (mayOverlap bool) {
	hints := []string{
		"cumulative", "disjunctive", "longest_hole", "parconflict", "visavis_init", "visavis_floating", "visavis",
		"corners", "task_intervals", "dynamic_programming", "polymorphism", "pallet_loading",
	}
	for _, option := range posting.OptionsAt(g.Posting, 3) {
		switch t := option.Term(); {
		case t.Is("overlap", 1):
			mayOverlap = posting.ReadFlag(option)
		case t.Is("lex", 1):
			g.post(posting.Define(sequence.PostLexChain, "lex_chain", blocks.List(mapTerms(option.Arg(1).Items(), g.originOf)...)))
		case t.Is("volume", 1):
			g.postVolume(operand(option.Arg(1)))
		case t.Is("bounding_box", 2):
			g.postBoundingBox(option)
		case t.Kind() != blocks.CompoundTerm || !slices.Contains(hints, t.Name()):
			option.Reject("lex(Ids), overlap(Boolean), volume(Total), bounding_box(Lower,Upper), or an option that only picks an algorithm")
		}
	}
	return mayOverlap
}

func (g *placement) originOf(id fd.Subterm) blocks.Term {
	for _, object := range g.objects {
		if object.id.String() == id.Term().String() {
			return blocks.List(object.origin...)
		}
	}
	id.Reject("the identifier of an object")
	return blocks.List()
}

// measure returns a value that combines those of the boxes of an object's shape.
func (g *placement) measure(name string, object geostObject, combine func(a, b blocks.Term) blocks.Term, of func(shiftedBox) blocks.Term) blocks.Term {
	byShape := mapTerms(object.shapeIDs, func(id int64) blocks.Term {
		whole := of(g.shapes[id][0])
		for _, box := range g.shapes[id][1:] {
			whole = combine(whole, of(box))
		}
		return g.valueOf(whole)
	})
	if len(byShape) == 1 {
		return byShape[0]
	}
	index := g.variable("shape")
	g.post(arithmetic.ElementDomain(index, object.shapeIDs, object.shape))
	return g.lookUp(name, index, byShape)
}

func (g *placement) postVolume(total blocks.Term) {
	g.post(Sum(mapTerms(g.objects, func(object geostObject) blocks.Term {
		return g.measure("volume", object, arithmetic.Add, func(box shiftedBox) blocks.Term {
			volume := blocks.Int(1)
			for _, size := range box.sizes {
				volume = arithmetic.Mul(volume, size)
			}
			return volume
		})
	}), posting.Equal, total))
}

// postBoundingBox makes the box touch the objects on every side. So there is none around no objects.
func (g *placement) postBoundingBox(option fd.Subterm) {
	if len(g.objects) == 0 {
		g.require(blocks.Int(0))
		return
	}
	lower, upper := operandsOfLength(option.Arg(1), g.dimensions), operandsOfLength(option.Arg(2), g.dimensions)
	for k := 0; k < g.dimensions && g.OK(); k++ {
		var starts, ends []blocks.Term
		for _, object := range g.objects {
			start := g.measure("start", object, arithmetic.Min, func(box shiftedBox) blocks.Term { return box.offsets[k] })
			end := g.measure("end", object, arithmetic.Max, func(box shiftedBox) blocks.Term { return arithmetic.Add(box.offsets[k], box.sizes[k]) })
			starts, ends = append(starts, g.valueOf(arithmetic.Add(object.origin[k], start))), append(ends, g.valueOf(arithmetic.Add(object.origin[k], end)))
		}
		g.post(arithmetic.Minimum(lower[k], starts), arithmetic.Maximum(upper[k], ends))
	}
}

// withManyDimensions posts diffn/1,2, pair by pair if the boxes have more than two dimensions.
func withManyDimensions(post func(*fd.Posting)) func(*fd.Posting) {
	return func(p *fd.Posting) {
		r, items := rewriter{p}, p.Arg(1).Items()
		if len(items) == 0 || len(items[0].Term().Args()) <= 2 {
			post(p)
			return
		}
		strict := posting.ReadOptions(p, 2, "strict(true)", "strict(false)")["strict(true)"]
		boxes := make([]placedBox, len(items))
		for i, item := range items {
			posting.ItemsOfLength(item, len(items[0].Term().Args()))
			for _, facet := range records(item, "-", 2, "Origin-Length") {
				boxes[i].origins, boxes[i].sizes = append(boxes[i].origins, operand(facet.Arg(1))), append(boxes[i].sizes, operand(facet.Arg(2)))
			}
			r.post(arithmetic.AllIn(boxes[i].sizes, blocks.Interval(0, blocks.Sup)))
			if !strict {
				boxes[i].absent = r.some(mapTerms(boxes[i].sizes, func(size blocks.Term) blocks.Term { return Eq(size, 0).Term })...)
			}
			for j := 0; j < i && r.OK(); j++ {
				r.require(r.some(append(apartFormulas(boxes[i], boxes[j]), boxes[i].absent, boxes[j].absent)...))
			}
		}
	}
}
