package prolog

// A listCell is a compound with room for an item and a tail.
type listCell struct {
	Struct
	room [2]Term
}

// cellBatch is the most cells that Go allocates together in its quickest way.
const cellBatch = 8

// A listBuilder makes a list from the front, and allocates its cells a few at a time.
type listBuilder struct {
	expected int // How many more items are sure to come. Past that it guesses from how many there were.
	count    int
	first    Term
	last     *listCell
	spare    []listCell
}

func (b *listBuilder) add(item Term) {
	if len(b.spare) == 0 {
		size := b.expected
		if size <= 0 {
			size = b.count/2 + 1
		}
		b.spare = make([]listCell, min(size, cellBatch))
	}
	cell := &b.spare[0]
	cell.name, cell.args, cell.room[0] = atomCons, cell.room[:], item
	if b.last == nil {
		b.first = &cell.Struct
	} else {
		b.last.room[1] = &cell.Struct
	}
	b.last, b.spare, b.expected, b.count = cell, b.spare[1:], b.expected-1, b.count+1
}

// end returns the list, with a tail.
func (b *listBuilder) end(tail Term) Term {
	if b.last == nil {
		return tail
	}
	b.last.room[1] = tail
	return b.first
}

func listOf[T any](items []T, term func(T) Term) Term {
	b := listBuilder{expected: len(items)}
	for _, item := range items {
		b.add(term(item))
	}
	return b.end(atomNil)
}

func list(items []Term) Term { return listBefore(items, atomNil) }

func listBefore(items []Term, tail Term) Term {
	b := listBuilder{expected: len(items)}
	for _, item := range items {
		b.add(item)
	}
	return b.end(tail)
}

// cellsAhead counts the cells at the start of a list, up to a batch.
func cellsAhead(t Term) (count int) {
	for cell := asCell(t); cell != nil && count < cellBatch; cell = asCell(cell.args[1]) {
		count++
	}
	return count
}

// itemsAndEnd is walkList into a slice.
func itemsAndEnd(t Term) (items []Term, end Term) {
	count := 0
	end = walkList(t, func(Term) { count++ })
	if count > 0 {
		items = make([]Term, count)
	}
	for i := range items {
		cell := asCell(t)
		items[i], t = deref(cell.args[0]), cell.args[1]
	}
	return items, end
}

// walkList visits the items of a list and returns what ends it: [] for a proper
// list, a variable for a partial one, anything else, even a cell, if it is none.
func walkList(t Term, visit func(item Term)) (end Term) {
	for cells := (chain{}); ; {
		t = deref(t)
		cell, isCell := t.(*Struct)
		if !isCell || !cell.is(atomCons, 2) || cells.revisits(cell) {
			return t
		}
		visit(cell.args[0])
		t = cell.args[1]
	}
}
