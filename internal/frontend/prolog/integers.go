package prolog

import "unsafe"

// termWords is how Go lays out an interface value. An Int in a Term is a pointer to its value.
type termWords struct {
	kind  unsafe.Pointer
	value *Int
}

func wordsOf(t *Term) *termWords { return (*termWords)(unsafe.Pointer(t)) } //nolint:gosec // See above.

// An intBatch spares Go an allocation for each integer that becomes a Term. One live integer keeps the whole batch, so it is small.
type intBatch struct {
	values *[16]Int
	left   uint
}

// distinct returns an integer that is at a new address.
func (b *intBatch) distinct(value int64) Term {
	if b.left == 0 {
		b.values, b.left = new([16]Int), 16
	}
	b.left--
	t, place := Term(Int(0)), &b.values[b.left%16]
	*place, wordsOf(&t).value = Int(value), place
	return t
}

// integer is Int(value), for where that is hot.
func (m *Machine) integer(value int64) Term {
	if uint64(value) < 256 { // Go keeps these in a table.
		return Int(uint8(value))
	}
	return m.integers.distinct(value)
}
