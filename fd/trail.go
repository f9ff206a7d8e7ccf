package fd

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// The trail holds what Undo needs. An epoch is the time between two marks: a
// domain or cell whose stamp is the current epoch has been saved already.
type trail struct {
	epoch, epochs uint64
	savedDomains  []savedDomain
	savedCells    []savedCell
	entailed      []int32
	subscriptions []subscription
	packedDomains packedStack[savedDomain] // What lies below savedDomains.
	packedCells   packedStack[savedCell]
	spent         []epochRange // Of the marks that Undo has spent, in rising order.
	tentative     *Mark        // See [Brancher.Tentative].
}

type savedDomain struct {
	min, max    int64
	bits, stamp uint64
	holes, slot int32
}

type savedCell struct {
	cell
	index Cell
}

type subscription struct {
	slot             int32
	condition        condition
	advised, atValue bool
}

// A Mark is a state that [Store.Undo] can return to, once. A mark that is never
// used costs nothing.
type Mark struct {
	epoch, begins                                     uint64 // The epoch that it ends, and the next.
	event                                             int64
	savedDomains, savedCells                          int // They count what is packed.
	entailed, subscriptions                           int32
	vars, fixed, cells, holeSets, demons, constraints int32
	positions, learner, journal                       int32
	failed                                            bool
	err                                               error
}

func height[T any](stack []T) int32 { return int32(len(stack)) }

// Mark notes the current state.
func (s *Store) Mark() Mark {
	s.retract()
	if len(s.savedDomains) > cap(s.savedDomains)/4*3 { // So that save and Set, which must stay small, seldom have to grow theirs.
		s.savedDomains = s.packedDomains.makeRoom(s.savedDomains, domainRows)
	}
	if len(s.savedCells) > cap(s.savedCells)/4*3 {
		s.savedCells = s.packedCells.makeRoom(s.savedCells, cellRows)
	}
	epoch, learner := s.epoch, int32(0)
	if s.learner != nil {
		learner = s.learner.mark()
	}
	s.epochs++
	s.epoch = s.epochs
	return Mark{
		epoch: epoch, begins: s.epoch, event: s.recorder.lastID, failed: s.failed, err: s.err,
		savedDomains: s.packedDomains.height + len(s.savedDomains), savedCells: s.packedCells.height + len(s.savedCells),
		entailed: height(s.entailed), subscriptions: height(s.subscriptions),
		vars: height(s.vars), fixed: height(s.fixed), cells: height(s.cells), holeSets: height(s.holeSets),
		demons: height(s.demons), constraints: height(s.constraints), positions: height(s.positions), learner: learner,
		journal: height(s.journal),
	}
}

// Undo restores the state at mark. That spends the mark and all later ones: to
// come back again, take a new one. It panics if the mark is spent.
func (s *Store) Undo(mark Mark) {
	s.spend(mark.begins)
	s.restore(&mark)
	if s.recorder.lastID > mark.event && s.askHandler() {
		s.emit(blocks.Event{Kind: blocks.Undo, ToEvent: mark.event})
	}
}

// Release is Undo without an event. It frees constraints that touched only
// variables made since mark, once their results have been read: to a reader of
// the trace those variables keep their domains, and are never heard of again.
func (s *Store) Release(mark Mark) {
	s.spend(mark.begins)
	s.restore(&mark)
}

type epochRange struct{ first, last uint64 }

// spend notes that the marks from the one that has begun an epoch on are spent.
func (s *Store) spend(epoch uint64) {
	n := len(s.spent)
	for n > 0 && s.spent[n-1].first > epoch {
		n--
	}
	switch {
	case epoch == 0 || epoch > s.epochs:
		panic("fd: Undo was given a Mark that this store has not made")
	case n > 0 && s.spent[n-1].last >= epoch:
		panic("fd: Undo was given a Mark that is spent, by an Undo to it or to an earlier one; take a new Mark to come back again")
	case n > 0 && s.spent[n-1].last == epoch-1:
		s.spent = s.spent[:n]
		s.spent[n-1].last = s.epochs
	default:
		s.spent = append(s.spent[:n], epochRange{epoch, s.epochs})
	}
}

func (s *Store) restore(mark *Mark) {
	if s.learner != nil {
		s.learner.restore(mark)
	}
	if mark.savedDomains < s.packedDomains.height || mark.savedCells < s.packedCells.height {
		s.unpackDownTo(mark)
	}
	s.restoreDomains(mark.savedDomains - s.packedDomains.height)
	s.restoreCells(mark.savedCells - s.packedCells.height)
	states := s.states
	for _, demon := range s.entailed[mark.entailed:] {
		states[demon] &^= entailed
	}
	s.entailed, s.fixed = s.entailed[:mark.entailed], s.fixed[:mark.fixed]
	s.cells, s.holeSets, s.journal = s.cells[:mark.cells], s.holeSets[:mark.holeSets], s.journal[:mark.journal]
	if height(s.constraints) > mark.constraints || height(s.vars) > mark.vars {
		s.dropCreatedSince(mark)
	}
	s.epoch, s.failed, s.err = mark.epoch, mark.failed, mark.err
}

func (s *Store) restoreDomains(keep int) {
	vars, saved := s.vars, s.savedDomains[keep:]
	for i := len(saved) - 1; i >= 0; i-- {
		old := &saved[i]
		v := &vars[old.slot]
		v.min, v.max, v.bits, v.stamp, v.holes = old.min, old.max, old.bits, old.stamp, old.holes
	}
	s.savedDomains = s.savedDomains[:keep]
}

func (s *Store) restoreCells(keep int) {
	cells, saved := s.cells, s.savedCells[keep:]
	for i := len(saved) - 1; i >= 0; i-- {
		cells[saved[i].index] = saved[i].cell
	}
	s.savedCells = s.savedCells[:keep]
}

// restoreCellsTo takes a height that counts what is packed.
func (s *Store) restoreCellsTo(savedCells int) {
	s.unpackDownTo(&Mark{savedDomains: s.packedDomains.height, savedCells: savedCells})
	s.restoreCells(savedCells - s.packedCells.height)
}

func (s *Store) dropCreatedSince(mark *Mark) {
	for i := height(s.subscriptions) - 1; i >= mark.subscriptions; i-- {
		s.unsubscribe(s.subscriptions[i], mark.demons)
	}
	s.subscriptions = s.subscriptions[:mark.subscriptions]
	s.vars, s.names, s.ids, s.watchers = s.vars[:mark.vars], s.names[:mark.vars], s.ids[:mark.vars], s.watchers[:mark.vars]
	s.demons, s.states, s.advisors = s.demons[:mark.demons], s.states[:mark.demons], s.advisors[:mark.demons]
	s.constraints, s.positions = s.constraints[:mark.constraints], s.positions[:mark.positions]
}

// save must come before any change to a domain.
func (s *Store) save(slot int32, v *variable) {
	if v.stamp != s.epoch {
		s.savedDomains = append(s.savedDomains, savedDomain{})
		old := &s.savedDomains[len(s.savedDomains)-1] // Filled in place: a literal would be built on the stack, and copied.
		old.min, old.max, old.bits, old.stamp, old.holes, old.slot, v.stamp = v.min, v.max, v.bits, v.stamp, v.holes, slot, s.epoch
	}
}

// A Cell is an integer that [Store.Undo] restores. Demons keep in cells whatever
// they carry from one wake-up to the next, unless it stays valid after backtracking.
type Cell int32

type cell struct {
	value int64
	stamp uint64
}

// NewCell returns a cell that holds value.
func (s *Store) NewCell(value int64) Cell {
	s.cells = grow.Append(s.cells, cell{value, s.epoch})
	return Cell(len(s.cells) - 1)
}

// Get reads a cell.
func (s *Store) Get(c Cell) int64 { return s.cells[c].value }

// Set writes a cell.
func (s *Store) Set(c Cell, value int64) {
	current := &s.cells[c]
	if current.stamp != s.epoch {
		s.savedCells = append(s.savedCells, savedCell{*current, c})
	}
	*current = cell{value, s.epoch}
}
