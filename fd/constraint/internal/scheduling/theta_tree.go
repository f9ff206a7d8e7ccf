package scheduling

import "math/bits"

// A thetaTree knows how early a set of tasks, Θ, can all be done on a unary
// resource. Its leaves are the tasks by earliest start. With grey tasks, Λ, it
// also knows how late that gets if any one of those joins. See Vilím, "Global
// Constraints in Scheduling" (thesis, Charles University, 2007), chapter 2.
type thetaTree struct {
	order  taskOrder
	leaves []int32 // The node of each task.
	first  int     // The node of the first leaf. The root is 1.
	white  []thetaNode
	grey   []thetaNode // Kept up by fill, shade and drop only.
}

type thetaNode struct {
	duration, end int64
}

// thetaNever is the end of no tasks. It lies well below an open start.
const thetaNever = -3 << 61

func (a thetaNode) then(b thetaNode) thetaNode {
	return thetaNode{a.duration + b.duration, max(a.end+b.duration, b.end)}
}

func thetaLeaf(task *taskBounds) thetaNode { return thetaNode{task.duration, task.earliestEnd()} }

// arrange gives a leaf to each task of order, out of count tasks in all.
func (t *thetaTree) arrange(order taskOrder, count int) {
	if t.leaves == nil {
		t.leaves, t.white, t.grey = make([]int32, count), make([]thetaNode, 4*count), make([]thetaNode, 4*count)
	}
	t.order, t.first = order, 1<<bits.Len(uint(len(order)-1))
	t.white, t.grey = t.white[:2*t.first], t.grey[:2*t.first]
	for rank, entry := range order {
		t.leaves[entry.task] = int32(t.first + rank)
	}
}

func (t *thetaTree) clear() {
	for node := range t.white {
		t.white[node] = thetaNode{end: thetaNever}
	}
}

func (t *thetaTree) end() int64     { return t.white[1].end }
func (t *thetaTree) greyEnd() int64 { return t.grey[1].end }

func (t *thetaTree) has(i int32) bool { return t.white[t.leaves[i]].duration > 0 }

func (t *thetaTree) insert(i int32, task *taskBounds) {
	white, node := t.white, t.leaves[i]
	for white[node] = thetaLeaf(task); node > 1; node >>= 1 {
		white[node>>1] = white[node&^1].then(white[node|1])
	}
}

// endWithout returns what end would if task i were not in Θ.
func (t *thetaTree) endWithout(i int32) int64 {
	rest := thetaNode{end: thetaNever}
	for node := t.leaves[i]; node > 1; node >>= 1 {
		if node&1 == 0 {
			rest = rest.then(t.white[node+1])
		} else {
			rest = t.white[node-1].then(rest)
		}
	}
	return rest.end
}

// fill puts every task in Θ.
func (t *thetaTree) fill(tasks []taskBounds) {
	t.clear()
	for rank, entry := range t.order {
		t.white[t.first+rank] = thetaLeaf(&tasks[entry.task])
	}
	for node := t.first - 1; node > 0; node-- {
		t.white[node] = t.white[2*node].then(t.white[2*node+1])
	}
	copy(t.grey, t.white)
}

// shade moves task i from Θ to Λ.
func (t *thetaTree) shade(i int32) {
	t.white[t.leaves[i]] = thetaNode{end: thetaNever}
	t.update(t.leaves[i])
}

// drop takes task i out of Λ.
func (t *thetaTree) drop(i int32) {
	t.grey[t.leaves[i]] = thetaNode{end: thetaNever}
	t.update(t.leaves[i])
}

func (t *thetaTree) update(node int32) {
	for white, grey := t.white, t.grey; node > 1; node >>= 1 {
		left, right := white[node&^1], white[node|1]
		greyLeft, greyRight := grey[node&^1].then(right), left.then(grey[node|1])
		white[node>>1] = left.then(right)
		grey[node>>1] = thetaNode{max(greyLeft.duration, greyRight.duration), max(greyLeft.end, greyRight.end)}
	}
}

// culprit returns the task of Λ that makes greyEnd later than end.
func (t *thetaTree) culprit() int32 {
	node, byDuration := 1, false
	for node < t.first {
		goal, left, right := t.grey[node], 2*node, 2*node+1
		switch {
		case byDuration && goal.duration == t.grey[left].duration+t.white[right].duration:
			node = left
		case byDuration, goal.end == t.grey[right].end:
			node = right
		case goal.end == t.white[left].end+t.grey[right].duration:
			node, byDuration = right, true
		default:
			node = left
		}
	}
	return t.order[node-t.first].task
}
