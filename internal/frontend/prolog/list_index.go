package prolog

// farIndex is where finding an item in a listIndex starts to beat walking to it.
const farIndex = 24

// A listIndex has the cells of the list that nth0/3 and nth1/3 were last given, since programs use lists as arrays.
// It stops at a tail that is a variable, which backtracking may unbind.
type listIndex struct {
	cells    []*Struct
	used     bool // Since the last poll.
	disabled bool
}

// disable is for a program that changes a list cell in place, which backtracking may change again.
func (x *listIndex) disable() { *x = listIndex{disabled: true} }

// age lets go of a list that is no longer looked into, for the collector.
func (x *listIndex) age() {
	if !x.used {
		x.cells = nil
	}
	x.used = false
}

// nearest returns a cell of the list at or before a position, and its own position. It indexes a list from the second time on.
func (x *listIndex) nearest(first *Struct, position int) (int, *Struct) {
	x.used = true
	if len(x.cells) == 0 || x.cells[0] != first || first == nil || x.disabled {
		clear(x.cells)
		x.cells = append(x.cells[:0], first)
		return 0, first
	}
	for len(x.cells) <= min(position, maxIndexedCells) {
		next, isStruct := x.cells[len(x.cells)-1].args[1].(*Struct)
		if !isStruct || !next.is(atomCons, 2) {
			break
		}
		x.cells = append(x.cells, next)
	}
	position = min(position, len(x.cells)-1)
	return position, x.cells[position]
}

// maxIndexedCells also ends the walk round a cyclic list.
const maxIndexedCells = 1 << 20
