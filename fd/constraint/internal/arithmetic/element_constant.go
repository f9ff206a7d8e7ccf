package arithmetic

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// constantElement is the domain-consistent element of a list of integers. It
// marks the distinct values that the index can still pick.
type constantElement struct {
	x, y fd.Occurrence
	*lookupTable
	resultSize fd.Cell // After the latest run, to tell whether y has changed since.
	picked     []uint64
	scratch    blocks.Set
	missing    blocks.Set // The scratch of Explain.
}

type lookupTable struct {
	values []int64 // Distinct and ascending.
	places []int32 // For each entry, where its value stands among them.
}

func newLookupTable(entries []blocks.Term) *lookupTable {
	t := &lookupTable{values: make([]int64, len(entries)), places: make([]int32, len(entries))}
	for i, entry := range entries {
		t.values[i] = entry.Int()
	}
	slices.Sort(t.values)
	t.values = slices.Clone(slices.Compact(t.values))
	for i, entry := range entries {
		place, _ := slices.BinarySearch(t.values, entry.Int())
		t.places[i] = int32(place)
	}
	return t
}

func (t *lookupTable) entry(index int64) int64 { return t.values[t.places[index-1]] }

func attachConstantElement(p *fd.Posting, x fd.Occurrence, entries []blocks.Term, y fd.Occurrence) {
	d := &constantElement{x: x, y: y, lookupTable: newLookupTable(entries), resultSize: p.Store().NewCell(0)}
	d.picked = make([]uint64, len(d.values)/posting.WordSize+1)
	p.AttachWith(fd.LazyReasons, constantElementType, d, fd.OnDom(x, y))
}

func (d *constantElement) Filter(s *fd.Store) fd.Result {
	if s.Fixed(d.x) {
		return posting.EntailIf(s.Fix(d.y, d.entry(s.Min(d.x)), keepPickable))
	}
	resultChanged := s.Size(d.y) != s.Get(d.resultSize) || d.x.Same(d.y)
	clear(d.picked)
	for base := s.Min(d.x); base != blocks.Sup; base = s.Next(d.x, base+posting.WordSize) {
		var useless uint64
		for word := s.Bits(d.x, base); word != 0; word &= word - 1 {
			offset := bits.TrailingZeros64(word)
			if place := uint32(d.places[base-1+int64(offset)]); !resultChanged || s.Contains(d.y, d.values[place]) {
				d.picked[place/posting.WordSize] |= 1 << (place % posting.WordSize)
			} else {
				useless |= 1 << offset
			}
		}
		if !s.RemoveBits(d.x, base, useless, dropIndex) {
			return fd.Fail
		}
	}
	var count int64
	for _, word := range d.picked {
		count += int64(bits.OnesCount64(word))
	}
	if (count != s.Size(d.y) || d.x.Same(d.y)) && !s.Restrict(d.y, d.pickedValues(), keepPickable) {
		return fd.Fail
	}
	s.Set(d.resultSize, count)
	return posting.EntailOrDelay(count == 1 && !d.x.Same(d.y))
}

func (d *constantElement) pickedValues() blocks.Set {
	set := d.scratch[:0]
	for i, word := range d.picked {
		for ; word != 0; word &= word - 1 {
			value := d.values[i*posting.WordSize+bits.TrailingZeros64(word)]
			if last := len(set) - 1; last >= 0 && set[last].Max+1 == value {
				set[last].Max = value
			} else {
				set = append(set, blocks.Range{Min: value, Max: value})
			}
		}
	}
	d.scratch = set
	return set
}

func (d *constantElement) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	missing := d.missing[:0]
	switch {
	case action.Method == dropIndex:
		for index := range action.Values.All() {
			missing = append(missing, blocks.Range{Min: d.entry(index), Max: d.entry(index)})
		}
		because.NotIn(blocks.Normalize(missing), d.y)
	case s.Fixed(d.x) && !because.Learning():
		because.Equal(d.x, s.Min(d.x))
	default:
		missing = d.appendIndexesOf(missing, action.Values)
		because.NotIn(missing, d.x)
	}
	d.missing = missing
}

// appendIndexesOf adds to an empty buffer the indexes of the entries that are among values.
func (t *lookupTable) appendIndexesOf(indexes, values blocks.Set) blocks.Set {
	first, _ := slices.BinarySearch(t.values, values.Min())
	end, _ := slices.BinarySearch(t.values, values.Max()+1)
	for i, place := range t.places {
		if int(place) < first || int(place) >= end || len(values) > 1 && !values.Contains(t.values[place]) {
			continue
		}
		if last := len(indexes) - 1; last >= 0 && indexes[last].Max == int64(i) {
			indexes[last].Max++
		} else {
			indexes = append(indexes, blocks.Range{Min: int64(i + 1), Max: int64(i + 1)})
		}
	}
	return indexes
}

func (d *constantElement) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if action.Method == keepPickable {
		var values []int64
		for index := range s.Domain(d.x).All() {
			values = append(values, d.entry(index))
		}
		info.Add("pickable", blocks.Values(values...).Term(), d.y)
	}
}
