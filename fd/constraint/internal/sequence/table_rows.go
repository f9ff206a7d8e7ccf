package sequence

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// A tableSupport is the rows that allow one segment of a column. Few rows
// among many are kept sparsely, or a column of distinct values would take quadratic space.
type tableSupport struct {
	words   []uint64
	indexes []int32 // Where each word belongs; nil if all are there.
}

// add takes rows in ascending order.
func (t *tableSupport) add(row int) {
	if index := int32(row / 64); len(t.indexes) == 0 || t.indexes[len(t.indexes)-1] != index {
		t.indexes, t.words = append(t.indexes, index), append(t.words, 0)
	}
	t.words[len(t.words)-1] |= 1 << (row % 64)
}

func (t *tableSupport) spreadIfDense(wordCount int) {
	const sparseness = 8
	if len(t.words)*sparseness >= wordCount {
		words := make([]uint64, wordCount)
		t.addTo(words)
		t.words, t.indexes = words, nil
	}
}

func (t *tableSupport) index(i int) int32 {
	if t.indexes == nil {
		return int32(i)
	}
	return t.indexes[i]
}

func (t *tableSupport) addTo(rows []uint64) {
	for i, word := range t.words {
		rows[t.index(i)] |= word
	}
}

// tableRows is a bitset that only shrinks until backtracking, and skips its empty words.
type tableRows struct {
	first fd.Cell // The words are in consecutive cells.
	order []int32 // The words that are not empty come first.
	live  fd.Cell
	mask  []uint64 // Scratch, meaningful only at the live words.
}

func newTableRows(s *fd.Store, count int) tableRows {
	wordCount := (count + 63) / 64
	r := tableRows{live: s.NewCell(int64(wordCount)), order: posting.FirstIndexes(wordCount), mask: make([]uint64, wordCount)}
	r.first = r.live + 1
	for i := range r.order {
		s.NewCell(int64(^uint64(0) >> max(0, 64*(i+1)-count)))
	}
	return r
}

func (r *tableRows) word(s *fd.Store, index int32) uint64 {
	return uint64(s.Get(r.first + fd.Cell(index)))
}

func (r *tableRows) isEmpty(s *fd.Store) bool { return s.Get(r.live) == 0 }

// keep drops the rows that are in none of the chosen supports, and reports whether there were any.
func (r *tableRows) keep(s *fd.Store, supports []tableSupport, chosen []int32) bool {
	return r.intersect(s, supports, chosen, 0)
}

// drop is like keep, for the rows that are in one of them.
func (r *tableRows) drop(s *fd.Store, supports []tableSupport, chosen []int32) bool {
	return r.intersect(s, supports, chosen, ^uint64(0))
}

func (r *tableRows) intersect(s *fd.Store, supports []tableSupport, chosen []int32, flip uint64) (changed bool) {
	live, mask := r.order[:s.Get(r.live)], r.mask
	for _, index := range live {
		mask[index] = 0
	}
	for _, segment := range chosen {
		support := &supports[segment]
		if support.indexes != nil {
			support.addTo(mask)
			continue
		}
		for _, index := range live {
			mask[index] |= support.words[index]
		}
	}
	count := len(live)
	for i := count - 1; i >= 0; i-- {
		index := live[i]
		before := r.word(s, index)
		after := before & (mask[index] ^ flip)
		if after == before {
			continue
		}
		changed = true
		s.Set(r.first+fd.Cell(index), int64(after))
		if after == 0 {
			count--
			live[i], live[count] = live[count], index
		}
	}
	if count < len(live) {
		s.Set(r.live, int64(count))
	}
	return changed
}

// meets reports whether a row of support is left. It looks first where it last found one.
func (r *tableRows) meets(s *fd.Store, support *tableSupport, residue *int32) bool {
	return support.words[*residue]&r.word(s, support.index(int(*residue))) != 0 || r.search(s, support, residue)
}

func (r *tableRows) search(s *fd.Store, support *tableSupport, residue *int32) bool {
	if support.indexes != nil {
		for i, index := range support.indexes {
			if support.words[i]&r.word(s, index) != 0 {
				*residue = int32(i)
				return true
			}
		}
		return false
	}
	for _, index := range r.order[:s.Get(r.live)] {
		if support.words[index]&r.word(s, index) != 0 {
			*residue = index
			return true
		}
	}
	return false
}
