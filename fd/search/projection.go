package search

import (
	"encoding/binary"

	"github.com/demonscope/demonscope/fd"
)

// A projection keeps apart only the solutions that differ on some variables.
//
// Once those are fixed, one solution is enough. Two solutions can otherwise agree on
// them only if their paths part at a decision on another variable. So only the
// solutions below such a decision are remembered.
type projection struct {
	vars     []fd.Var
	includes map[int]bool
	seen     map[string]struct{}
	key      []byte
	// checksAll says that a solution has been found on a path that the search has since abandoned.
	checksAll bool
}

// A projectionState is where a node stands towards the projection.
type projectionState struct {
	fixed  int32 // This many of its variables are known to be fixed.
	hidden bool  // The path has branched on another variable while they were not all fixed.
}

func (p *projection) start() *projection {
	started := &projection{vars: p.vars, includes: make(map[int]bool, len(p.vars)), seen: map[string]struct{}{}}
	for _, x := range p.vars {
		started.includes[x.Index()] = true
	}
	return started
}

// branch notes a decision on x.
func (p *projection) branch(state *projectionState, x fd.Var) {
	for !p.settled(*state) && p.vars[state.fixed].Fixed() {
		state.fixed++
	}
	state.hidden = state.hidden || !p.settled(*state) && !p.includes[x.Index()]
}

func (p *projection) settled(state projectionState) bool { return int(state.fixed) == len(p.vars) }

// isNew reports whether the solution at hand is the first with its projection, and gives up its like.
func (s *Search) isNew() bool {
	p := s.projection
	if p == nil {
		return true
	}
	for len(s.stack) > 0 && p.settled(s.stack[len(s.stack)-1].projected) {
		s.stack = s.stack[:len(s.stack)-1]
	}
	if !s.projected.hidden && !p.checksAll {
		return true
	}
	_, seen := p.seen[string(p.readKey())]
	if !seen && s.projected.hidden {
		p.seen[string(p.key)] = struct{}{}
	}
	return !seen
}

func (p *projection) readKey() []byte {
	p.key = appendKey(p.key[:0], p.vars, fd.Var.Min)
	return p.key
}

func appendKey(key []byte, vars []fd.Var, valueOf func(fd.Var) int64) []byte {
	for _, x := range vars {
		key = binary.AppendVarint(key, valueOf(x))
	}
	return key
}

// excludeSolution keeps the solution at hand from being yielded again, on whatever path.
func (s *Search) excludeSolution() {
	if s.projection == nil {
		s.projection = (&projection{vars: s.vars}).start()
	}
	p := s.projection
	p.seen[string(p.readKey())], p.checksAll = struct{}{}, true
}
