package viewer

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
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
	landmarks
	wordings []wording
	isWorded map[decision]bool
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

// A wording is a decision as the model would write it, where that is not a variable and a number.
type wording struct {
	Key  string `json:"key"` // The index of the name, the relation and the value.
	Text string `json:"text"`
}

func newTree(limit int) *tree {
	t := &tree{limit: cmp.Or(limit, DefaultMaxNodes), nameIndexes: map[string]uint32{}, isWorded: map[decision]bool{}}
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
	name, isKnown := t.nameIndexes[d.variable]
	if !isKnown {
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
	t.noteNode(t.nodes, parent)
	t.noteResult(t.nodes, result)
	t.nodes++
}

// word takes the decision of the node that was added last. Only a Boolean or an enum needs it, so the wordings stay few.
func (t *tree) word(x blocks.Term, d decision) {
	if m := x.Meaning(); m == nil || !m.Boolean && m.Members == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.beyond == 0 && !t.isWorded[d] {
		t.isWorded[d] = true
		term := blocks.Compound(relationFunctors()[d.relation], x, blocks.Int(d.value))
		t.wordings = append(t.wordings, wording{fmt.Sprintf("%d %d %d", t.nameIndexes[d.variable], d.relation, d.value), phrase.Members(nil).Decision(term)})
	}
}

func relationFunctors() [4]string {
	return [...]string{fd.Equal: "#=", fd.NotEqual: `#\=`, fd.AtMost: "#=<", fd.AtLeast: "#>="}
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

// concludeLatest gives its result to the node that was added last.
func (t *tree) concludeLatest(result blocks.Result) {
	t.flagLatest(resultBits(result))
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.beyond == 0 {
		t.noteResult(t.nodes-1, result)
	}
}

// concludeRoot gives a run that needed no search its result.
func (t *tree) concludeRoot(result blocks.Result) {
	if t.size() == 1 {
		t.concludeLatest(result)
	}
}

func (t *tree) improve(objective string, value int64, seconds float64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.objective = objective
	if t.beyond == 0 {
		t.best = t.nodes - 1
	}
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

// visited counts the nodes past the limit too.
func (t *tree) visited() int64 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return int64(t.nodes) + t.beyond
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
	Wordings     []wording     `json:"wordings"`
	Objective    string        `json:"objective,omitempty"`
	Improvements []improvement `json:"improvements"`
	Numbers      []int64       `json:"numbers,omitempty"`
}

// known says how many items of each of a report's lists the page has already.
type known struct{ names, wordings, improvements int }

// after copies a list without its first items.
func after[T any](list []T, count int) []T { return append([]T{}, list[min(count, len(list)):]...) }

func (t *tree) report(k known) treeReport {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return treeReport{
		Nodes: t.nodes, Beyond: t.beyond, Objective: t.objective, Numbers: t.numbers,
		Names: after(t.names, k.names), Wordings: after(t.wordings, k.wordings), Improvements: after(t.improvements, k.improvements),
	}
}
