package fd

// A deep search can save every variable at every level: all_different over n variables saves n²/2 domains
// on the way to its first solution. So the bottom of a long trail, which is seldom needed, is packed. Entries
// that follow each other are much alike, and a run in which they all differ alike takes a few bytes.

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/internal/base/grow"
)

const (
	// A stack is packed from longTrail entries on. Half as many stay as they are, so that
	// a search that goes up and down does not pack and unpack the same ones.
	longTrail    = 1 << 18
	blockEntries = 1 << 10
)

// A row is an entry as numbers.
type row [6]int64

type rowForm[T any] struct {
	write func(*T, *row)
	read  func(*row, *T)
}

var domainRows = rowForm[savedDomain]{
	write: func(d *savedDomain, r *row) {
		r[0], r[1], r[2], r[3], r[4], r[5] = int64(d.slot), d.min, d.max, int64(d.bits), int64(d.stamp), int64(d.holes)
	},
	read: func(r *row, d *savedDomain) {
		d.slot, d.min, d.max, d.bits, d.stamp, d.holes = int32(r[0]), r[1], r[2], uint64(r[3]), uint64(r[4]), int32(r[5])
	},
}

var cellRows = rowForm[savedCell]{
	write: func(c *savedCell, r *row) { r[0], r[1], r[2] = int64(c.index), c.value, int64(c.stamp) },
	read:  func(r *row, c *savedCell) { c.index, c.value, c.stamp = Cell(r[0]), r[1], uint64(r[2]) },
}

// A packedStack is the bottom of a stack, in blocks of blockEntries.
//
// A block is a list of steps from one row to the next. A step is a byte with a bit for each column whose
// difference is not that of the step before, and then those differences. A zero byte and a count repeat the last step.
type packedStack[T any] struct {
	blocks [][]byte
	height int
}

// makeRoom takes the top of the stack, and returns it with room for more.
func (p *packedStack[T]) makeRoom(top []T, form rowForm[T]) []T {
	if len(top) < longTrail {
		return grow.Doubled(top)
	}
	var buffer []byte
	rest := top
	for ; len(rest) >= longTrail/2+blockEntries; rest = rest[blockEntries:] {
		buffer = form.pack(buffer[:0], rest[:blockEntries])
		p.blocks, p.height = append(p.blocks, slices.Clone(buffer)), p.height+blockEntries
	}
	return top[:copy(top, rest)]
}

// pop moves the last block to the top of the stack, which must be empty.
func (p *packedStack[T]) pop(top []T, form rowForm[T]) []T {
	last := len(p.blocks) - 1
	top = top[:blockEntries]
	form.unpack(p.blocks[last], top)
	p.blocks[last], p.blocks, p.height = nil, p.blocks[:last], p.height-blockEntries
	return top
}

func (f rowForm[T]) pack(block []byte, entries []T) []byte {
	var now, before, step row
	repeats := uint64(0)
	endRun := func() {
		if repeats > 0 {
			block, repeats = binary.AppendUvarint(append(block, 0), repeats), 0
		}
	}
	for i := range entries {
		f.write(&entries[i], &now)
		changed := byte(0)
		for column := range now {
			if difference := now[column] - before[column]; difference != step[column] {
				step[column], changed = difference, changed|1<<column
			}
			before[column] = now[column]
		}
		if changed == 0 {
			repeats++
			continue
		}
		endRun()
		for block = append(block, changed); changed != 0; changed &= changed - 1 {
			block = binary.AppendVarint(block, step[bits.TrailingZeros8(changed)])
		}
	}
	endRun()
	return block
}

func (f rowForm[T]) unpack(block []byte, entries []T) {
	var now, step row
	for len(block) > 0 {
		var size int
		changed, repeats := block[0], uint64(1)
		block = block[1:]
		if changed == 0 {
			repeats, size = binary.Uvarint(block)
			block = block[size:]
		}
		for ; changed != 0; changed &= changed - 1 {
			step[bits.TrailingZeros8(changed)], size = binary.Varint(block)
			block = block[size:]
		}
		for i := range repeats {
			for column := range now {
				now[column] += step[column]
			}
			f.read(&now, &entries[i])
		}
		entries = entries[repeats:]
	}
}

// unpackDownTo restores entries until those that mark still needs are all unpacked.
func (s *Store) unpackDownTo(mark *Mark) {
	for mark.savedDomains < s.packedDomains.height {
		s.restoreDomains(0)
		s.savedDomains = s.packedDomains.pop(s.savedDomains, domainRows)
	}
	for mark.savedCells < s.packedCells.height {
		s.restoreCells(0)
		s.savedCells = s.packedCells.pop(s.savedCells, cellRows)
	}
}

// packedSlotsSince returns the slots of the domains that were saved since mark and are packed, each once.
func (s *Store) packedSlotsSince(mark *Mark) (slots []int32) {
	if mark.savedDomains >= s.packedDomains.height {
		return nil
	}
	entries, seen, skip := make([]savedDomain, blockEntries), make([]bool, len(s.vars)), mark.savedDomains%blockEntries
	for _, block := range s.packedDomains.blocks[mark.savedDomains/blockEntries:] {
		domainRows.unpack(block, entries)
		for _, entry := range entries[skip:] {
			if !seen[entry.slot] {
				seen[entry.slot], slots = true, append(slots, entry.slot)
			}
		}
		skip = 0
	}
	return slots
}
