// Package branch finds the search nodes that lie above one node, so that a replay can record just those.
package branch

import (
	"context"
	"errors"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

var errArrived = errors.New("the run has come to the node")

// Find runs a model, unrecorded, up to a node. It returns that node and those whose prunings are
// in force there. If the run ends first it returns nil, the last node and the model's own result.
func Find(ctx context.Context, model func(context.Context, fd.Options) error, node int64) (nodes map[int64]bool, last int64, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	s := &finder{target: node, cancel: cancel}
	err = model(ctx, fd.Options{Handler: s, Created: func(store *fd.Store) { s.store, s.depth = store, store.NewCell(0) }})
	if s.latest < node {
		return nil, s.latest, err
	}
	nodes = map[int64]bool{}
	for _, above := range s.path {
		nodes[above] = true
	}
	return nodes, node, nil
}

// A finder is asked about each node, and has none recorded.
type finder struct {
	target, latest int64
	cancel         context.CancelCauseFunc
	store          *fd.Store
	path           []int64
	depth          fd.Cell // How much of the path holds, since the store's undo restores it.
}

func (s *finder) Enabled(node int64) bool {
	if s.latest < node && node <= s.target {
		s.latest, s.path = node, append(s.path[:s.store.Get(s.depth)], node)
		s.store.Set(s.depth, int64(len(s.path)))
		if node == s.target {
			s.cancel(errArrived)
		}
	}
	return false
}

// Handle gets events only if the model records for a reason of its own.
func (s *finder) Handle(blocks.Event) error { return nil }
