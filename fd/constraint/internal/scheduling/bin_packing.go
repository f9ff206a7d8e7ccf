package scheduling

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// BinPackingTopic has the names and the manual entry of bin packing.
func BinPackingTopic() posting.Topic {
	return posting.Topic{
		Title:        "Bin packing",
		Constructors: "BinPacking",
		Definitions: []posting.Definition{
			{Functor: "bin_packing", Arity: 2, Post: postBinPackingItems},
			{Functor: "bin_packing_load", Arity: 3, Post: postBinPackingLoad},
		},
		Predicates: []posting.Predicate{
			{Signature: "demonscope_bin_packing_load([var int], [var int], [int], int)", Post: postBinPackingLoad},
		},
		Consistency: "the rules below",
		Algorithm: `Shaw, "A constraint for bin packing" (CP 2004), ` +
			`with the bound L2 of Martello and Toth, "Lower bounds and reduction procedures for the bin packing problem" (1990).`,
		Demons: []*fd.DemonType{binPackingType},
	}
}

// BinPacking puts item i, which weighs weights[i], into the bin numbered bins[i], and requires each of loads to be the weight in its bin.
func BinPacking[L, B fd.Operand, W int | int64](loads []L, bins []B, weights []W) fd.Constraint {
	return posting.Define(postBinPackingLoad, "bin_packing_load", fd.ListOf(loads), fd.ListOf(bins), fd.ListOf(weights))
}

// postBinPackingLoad takes the number of the first bin from a fourth argument, if there is one.
func postBinPackingLoad(p *fd.Posting) {
	first := int64(1)
	if len(p.Term().Term().Args()) > 3 {
		first = packingNumber(p, p.Arg(4))
	}
	d := &binPacking{}
	for k, load := range p.Arg(1).Occurrences() {
		d.bins = append(d.bins, packingBin{id: first + int64(k), load: load})
	}
	places, weights := p.Arg(2).Occurrences(), p.Arg(3).Items()
	if len(weights) != len(places) {
		p.Arg(3).Reject(fmt.Sprintf("a list of length %d", len(places)))
		return
	}
	for i, place := range places {
		d.addItem(p, place, weights[i])
	}
	d.attach(p)
}

// postBinPackingItems reads SICStus Prolog's bin_packing(Items, Bins).
func postBinPackingItems(p *fd.Posting) {
	d, taken := &binPacking{}, map[int64]bool{}
	for _, item := range p.Arg(1).Items() {
		if !item.Term().Is("item", 2) {
			item.Reject("item(Bin,Size)")
			return
		}
		d.addItem(p, item.Arg(1).Occurrence(), item.Arg(2))
	}
	for _, bin := range p.Arg(2).Items() {
		if !bin.Term().Is("bin", 2) {
			bin.Reject("bin(Id,Load)")
			return
		}
		id := packingNumber(p, bin.Arg(1))
		if taken[id] {
			bin.Reject("a bin with an identifier of its own")
		}
		taken[id] = true
		d.bins = append(d.bins, packingBin{id: id, load: bin.Arg(2).Occurrence()})
	}
	d.attach(p)
}

// packingNumber reads an integer that a variable could take.
func packingNumber(p *fd.Posting, t fd.Subterm) int64 {
	number := t.Int()
	t.Occurrence()
	if !p.OK() {
		return 0
	}
	return number
}

func (d *binPacking) addItem(p *fd.Posting, place fd.Occurrence, size fd.Subterm) {
	weight := packingNumber(p, size)
	if weight < 0 {
		size.Reject("a weight that is not negative")
	} else if d.total += weight; d.total > blocks.MaxValue {
		p.Reject(fmt.Errorf("%w: the weights add up to more than %d", fd.ErrOverflow, int64(blocks.MaxValue)))
	}
	d.items = append(d.items, packingItem{place, weight})
}

func (d *binPacking) attach(p *fd.Posting) {
	var (
		ids           []int64
		places, loads []fd.Occurrence
	)
	for k := range d.bins {
		d.bins[k].seen = p.Store().NewCell(-1)
		ids, loads = append(ids, d.bins[k].id), append(loads, d.bins[k].load)
	}
	for _, item := range d.items {
		places = append(places, item.place)
	}
	p.Restrict(blocks.Values(ids...), places...)
	p.Restrict(blocks.Interval(0, d.total), loads...)
	if d.total == 0 || !p.OK() {
		return
	}
	d.items = slices.DeleteFunc(d.items, func(item packingItem) bool { return item.weight == 0 })
	slices.SortStableFunc(d.items, func(a, b packingItem) int { return cmp.Compare(b.weight, a.weight) })
	slices.SortFunc(d.bins, func(a, b packingBin) int { return cmp.Compare(a.id, b.id) })
	p.AttachWith(fd.EagerReasons, binPackingType, d, fd.OnDom(places...), fd.OnMinMax(loads...))
}
