package viewer

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A node's record is what both the server and the page hold of it. Its numbers are little-endian.
//
//	0..3   how many nodes before it its parent stands
//	4..6   the variable of its decision, as an index into the names
//	7      the relation in bits 0 and 1, the result in bits 2 and 3, and the flags below
//	8..15  the value of its decision
const (
	recordSize  = 16
	flagsAt     = 7
	resultShift = 2
	// hasSequel says that something happens between the end of the node and the next one.
	hasSequel = 1 << 4
	// isAsserted says that the node is no choice, but follows from the nogood of the node before.
	isAsserted = 1 << 5
	// isBound says that the node is no choice, but demands a better solution than the node before has.
	isBound = 1 << 6
	// recordsInChunk lets the tree grow without ever being copied.
	recordsInChunk = 1 << 14
)

func resultBits(result blocks.Result) byte {
	switch result {
	case blocks.Failed:
		return 1 << resultShift
	case blocks.Solved:
		return 2 << resultShift
	}
	return 0
}

// A tree has the nodes in the order of the search, which is depth first. The root is node 0.
type tree struct {
	mutex        sync.Mutex
	chunks       [][]byte
	nodes, limit int
	beyond       int64 // Nodes that came after the limit.
	names        []string
	nameIndexes  map[string]uint32
	objective    string
	improvements []improvement
	// numbers has each node's number in the run, if a saved trace has left some out.
	numbers []int64
}

type improvement struct {
	Node    int       `json:"node"`
	Seconds float64   `json:"seconds"`
	Value   wireValue `json:"value"`
}

type decision struct {
	variable string
	relation fd.Relation
	value    int64
}

func newTree(limit int) *tree {
	t := &tree{limit: cmp.Or(limit, DefaultMaxNodes), nameIndexes: map[string]uint32{}}
	t.add(0, decision{}, blocks.Branched, false)
	return t
}

func (t *tree) record(node int) []byte {
	return t.chunks[node/recordsInChunk][node%recordsInChunk*recordSize:][:recordSize]
}

func (t *tree) add(parent int, d decision, result blocks.Result, asserted bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.nodes > t.limit {
		t.beyond++
		return
	}
	if t.nodes%recordsInChunk == 0 {
		t.chunks = append(t.chunks, make([]byte, recordsInChunk*recordSize))
	}
	name, known := t.nameIndexes[d.variable]
	if !known {
		name = uint32(len(t.names))
		t.names, t.nameIndexes[d.variable] = append(t.names, d.variable), name
	}
	record := t.record(t.nodes)
	binary.LittleEndian.PutUint32(record, uint32(t.nodes-parent))
	binary.LittleEndian.PutUint32(record[4:], name)
	record[flagsAt] = byte(d.relation) | resultBits(result)
	if asserted {
		record[flagsAt] |= isAsserted
	} else if t.demandsBetter(d) {
		record[flagsAt] |= isBound
	}
	binary.LittleEndian.PutUint64(record[8:], uint64(d.value))
	t.nodes++
}

// demandsBetter takes the decision of the node that is being added.
func (t *tree) demandsBetter(d decision) bool {
	if len(t.improvements) == 0 || d.variable != t.objective {
		return false
	}
	best := t.improvements[len(t.improvements)-1]
	gain := d.value - int64(best.Value)
	return best.Node == t.nodes-1 && (d.relation == fd.AtMost && gain == -1 || d.relation == fd.AtLeast && gain == 1)
}

// teaches reports whether the search has learnt a nogood from a node's failure, and gone straight on with that.
func (t *tree) teaches(node int) bool {
	return node+1 < t.size() && t.flags(node+1)&isAsserted != 0
}

// flagLatest sets bits in the record of the node that was added last.
func (t *tree) flagLatest(bits byte) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.beyond == 0 {
		t.record(t.nodes - 1)[flagsAt] |= bits
	}
}

// concludeRoot gives a run that needed no search its result.
func (t *tree) concludeRoot(result blocks.Result) {
	if t.size() == 1 {
		t.flagLatest(resultBits(result))
	}
}

func (t *tree) improve(objective string, value int64, seconds float64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.objective = objective
	t.improvements = append(t.improvements, improvement{t.nodes - 1 + int(t.beyond), seconds, wireValue(value)})
}

func (t *tree) renumber(numbers []int64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.numbers = numbers
}

func (t *tree) size() int {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.nodes
}

func (t *tree) flags(node int) byte {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.record(node)[flagsAt]
}

func (t *tree) result(node int) blocks.Result {
	return [...]blocks.Result{blocks.Branched, blocks.Failed, blocks.Solved}[t.flags(node)>>resultShift&3]
}

// parent returns 0 for the root.
func (t *tree) parent(node int) int {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return node - int(binary.LittleEndian.Uint32(t.record(node)))
}

func (t *tree) indexOf(number int64) (node int, exists bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	node = int(number)
	if t.numbers != nil {
		node = slices.Index(t.numbers, number)
	}
	return node, 0 <= node && node < t.nodes
}

func (t *tree) decision(node int) decision {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	record := t.record(node)
	name := binary.LittleEndian.Uint32(record[4:]) & HighestMaxNodes
	return decision{t.names[name], fd.Relation(record[flagsAt] & 3), int64(binary.LittleEndian.Uint64(record[8:]))}
}

// branch returns the nodes from the root down to node.
func (t *tree) branch(node int) []int {
	branch := []int{node}
	for node > 0 {
		node = t.parent(node)
		branch = append(branch, node)
	}
	slices.Reverse(branch)
	return branch
}

// appendRecords adds those of the nodes from first up to, but not including, end.
func (t *tree) appendRecords(records []byte, first, end int) []byte {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	end = min(end, t.nodes)
	for first < end {
		offset := first % recordsInChunk
		count := min(end-first, recordsInChunk-offset)
		records = append(records, t.chunks[first/recordsInChunk][offset*recordSize:][:count*recordSize]...)
		first += count
	}
	return records
}

type treeReport struct {
	Nodes        int           `json:"nodes"` // With the root.
	Beyond       int64         `json:"beyond"`
	Names        []string      `json:"names"`
	Objective    string        `json:"objective,omitempty"`
	Improvements []improvement `json:"improvements"`
	Numbers      []int64       `json:"numbers,omitempty"`
}

func (t *tree) report(knownNames, knownImprovements int) treeReport {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return treeReport{
		Nodes: t.nodes, Beyond: t.beyond, Objective: t.objective, Numbers: t.numbers,
		Names:        append([]string{}, t.names[min(knownNames, len(t.names)):]...),
		Improvements: append([]improvement{}, t.improvements[min(knownImprovements, len(t.improvements)):]...),
	}
}
