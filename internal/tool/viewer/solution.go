package viewer

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
)

// noNode stands for that of a solution which is not in the tree.
const noNode = -1

// A keptSolution is the one that the page opens on. It can be shown at once, while the replay of its node takes as long as the search did.
type keptSolution struct {
	mutex  sync.Mutex
	node   int
	values []fixedVariable
}

type fixedVariable struct {
	term     blocks.Term
	value    int64
	declared declaredRange
}

// keep reuses its room, since an optimisation may improve very often.
func (k *keptSolution) keep(node int, now *storeState) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	now.noteRanges()
	k.node, k.values = node, k.values[:0]
	for x := range now.store.Vars() {
		if x.Size() == 1 {
			k.values = append(k.values, fixedVariable{x.Term(), x.Min(), now.rangeOf(x)})
		}
	}
}

func (k *keptSolution) isApart() bool {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return k.node == noNode
}

// detail has the solution's variables, and no events.
func (k *keptSolution) detail() (*detail, error) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if len(k.values) == 0 {
		return nil, errors.New("there is no solution yet")
	}
	variables := make([]variableState, len(k.values))
	for i, v := range k.values {
		variables[i] = variableState{v.term, blocks.Interval(v.value, v.value), v.declared.set()}
	}
	d := newDetail(k.node, variables)
	d.Branch = []wireLevel{}
	return d, nil
}

// valuesAt returns those of a solution by their names.
func (s *Session) valuesAt(ctx context.Context, node int, progress *atomic.Int64) (map[string]int64, error) {
	if values := s.solution.valuesOf(node); values != nil {
		return values, nil
	}
	v := &valuesVisitor{target: node}
	err := s.replay(ctx, v, node, progress)
	return v.values, err
}

// valuesOf returns nil unless that is the node whose solution is kept.
func (k *keptSolution) valuesOf(node int) map[string]int64 {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if node != k.node || len(k.values) == 0 {
		return nil
	}
	values := make(map[string]int64, len(k.values))
	for _, v := range k.values {
		values[v.term.Name()] = v.value
	}
	return values
}

// A valuesVisitor is the visitor that reads the fixed variables at the end of a node.
type valuesVisitor struct {
	target int
	values map[string]int64
}

func (v *valuesVisitor) open(node int, _ state) bool { return node == v.target }
func (*valuesVisitor) wants() bool                   { return true }
func (*valuesVisitor) close(state)                   {}

func (v *valuesVisitor) take(e *blocks.Event, now state) error {
	if e.Kind != blocks.EndNode {
		return nil
	}
	v.values = map[string]int64{}
	for _, x := range now.variables() {
		if x.domain.Size() == 1 {
			v.values[x.term.Name()] = x.domain.Min()
		}
	}
	return errSeenEnough
}
