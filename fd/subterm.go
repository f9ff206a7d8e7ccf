package fd

import (
	"fmt"
	"iter"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A Subterm is part of the term of a constraint being posted, with its position.
// Reading it as what it is not rejects the constraint and gives a zero value.
type Subterm struct {
	store    *Store
	term     blocks.Term
	position int32
}

// A position is one step from a parent position. Paths are only built from
// positions while recording.
type position struct {
	parent   int32
	index    int32 // Counted from 1.
	siblings int32
	inList   bool
}

func (s *Store) newPosition(p position) int32 {
	s.positions = grow.Append(s.positions, p)
	return height(s.positions) - 1
}

// Term returns the subterm itself.
func (t Subterm) Term() blocks.Term { return t.term }

// Reject stops the store because t is not what is expected, such as "an integer".
func (t Subterm) Reject(expected string) { t.reject(&ArgumentError{Expected: expected, Found: t.term}) }

func (t Subterm) reject(err error) {
	if !t.store.failed {
		t.store.blame(err)
	}
}

// Arg returns argument i of a compound or item i of a list, counted from 1.
func (t Subterm) Arg(i int) Subterm {
	args := t.term.Args()
	if i < 1 || i > len(args) {
		t.Reject(fmt.Sprintf("a term with an argument %d", i))
		return Subterm{store: t.store, position: t.position}
	}
	step := position{t.position, int32(i), height(args), t.term.Kind() == blocks.ListTerm}
	return Subterm{t.store, args[i-1], t.store.newPosition(step)}
}

// Items returns the items of a list.
func (t Subterm) Items() []Subterm {
	if t.term.Kind() != blocks.ListTerm {
		t.Reject("a list")
		return nil
	}
	items := make([]Subterm, len(t.term.Args()))
	for i := range items {
		items[i] = t.Arg(i + 1)
	}
	return items
}

// Int returns the value of an integer.
func (t Subterm) Int() int64 {
	if t.term.Kind() != blocks.IntTerm {
		t.Reject("an integer")
		return 0
	}
	return t.term.Int()
}

// Occurrence returns a variable or an integer as demons take it.
func (t Subterm) Occurrence() Occurrence {
	switch t.term.Kind() {
	case blocks.VarTerm:
		if slot := t.store.slotOf(t.term); slot != none {
			return Occurrence{slot, t.position}
		}
		t.reject(ErrUnknownVariable)
	case blocks.IntTerm:
		if isValue(t.term.Int()) {
			return Occurrence{t.store.constant(t.term.Int()), t.position}
		}
		t.reject(fmt.Errorf("%w: %d lies beyond ±%d", ErrOverflow, t.term.Int(), int64(blocks.MaxValue)))
	default:
		t.Reject("an integer or a variable")
	}
	return Occurrence{position: t.position}
}

// Occurrences returns a list of variables and integers as demons take them.
func (t Subterm) Occurrences() []Occurrence {
	items := t.Items()
	xs := make([]Occurrence, len(items))
	for i, item := range items {
		xs[i] = item.Occurrence()
	}
	return xs
}

// Rank returns the index of x in the list or compound that holds it, counted from 1.
func (s *Store) Rank(x Occurrence) int { return int(s.positions[x.position].index) }

// siblingRuns cuts xs into runs that one path can name.
func (s *Store) siblingRuns(xs []Occurrence) iter.Seq[[]Occurrence] {
	return func(yield func([]Occurrence) bool) {
		for len(xs) > 0 {
			parent, n := s.positions[xs[0].position].parent, 1
			for n < len(xs) && s.positions[xs[n].position].parent == parent {
				n++
			}
			if !yield(xs[:n]) {
				return
			}
			xs = xs[n:]
		}
	}
}

// inSourceOrder returns a copy of siblings as they stand in the term, each once.
func (s *Store) inSourceOrder(siblings []Occurrence) []Occurrence {
	sorted := s.recorder.occurrences.clone(siblings)
	if len(sorted) > 1 {
		slices.SortFunc(sorted, func(x, y Occurrence) int { return s.Rank(x) - s.Rank(y) })
	}
	return slices.Compact(sorted)
}

// pathTo names some siblings, in source order.
func (s *Store) pathTo(siblings ...Occurrence) blocks.Path {
	path := s.pathToPosition(siblings[0].position)
	if len(siblings) > 1 {
		last, sorted := &path.Steps[len(path.Steps)-1], s.inSourceOrder(siblings)
		last.Positions = s.recorder.ranks.take(len(sorted))
		for i, x := range sorted {
			last.Positions[i] = s.Rank(x)
		}
	}
	return path
}

func (s *Store) pathToPosition(at int32) blocks.Path {
	depth := 0
	for p := &s.positions[at]; p.parent != none; p = &s.positions[p.parent] {
		depth++
	}
	steps, ranks := s.recorder.steps.take(depth), s.recorder.ranks.take(depth)
	for p := &s.positions[at]; p.parent != none; p = &s.positions[p.parent] {
		depth--
		ranks[depth] = int(p.index)
		steps[depth] = blocks.Step{InList: p.inList, Positions: ranks[depth : depth+1 : depth+1]}
	}
	return blocks.Path{Steps: steps}
}

// describeWatches writes a watch on a whole list with [*].
func (s *Store) describeWatches(watches []Watch) (conds []blocks.WakeCond) {
	for _, w := range watches {
		for run := range s.siblingRuns(w.occurrences) {
			path := s.pathTo(run...)
			if p := s.positions[run[0].position]; p.inList {
				if last := &path.Steps[len(path.Steps)-1]; height(last.Positions) == p.siblings {
					*last = blocks.Step{InList: true, All: true}
				}
			}
			conds = append(conds, blocks.WakeCond{Path: path, Condition: w.condition.name()})
		}
	}
	return conds
}
