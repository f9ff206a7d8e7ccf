package fd

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A variableName is what a slot stands for: a variable, or a constant that
// demons can treat as a fixed variable.
type variableName struct {
	term blocks.Term
	// id is the variable's, or for a constant the latest variable's, so that slots are sorted by it.
	id int64
	// watchedAt is where the demon being attached watches it, to detect a second position.
	watchedAt watcher
}

// A Var is an integer variable. It is valid until an Undo goes back to before it was made.
// Reading the domain of one that is not valid, or of the zero Var, panics with an error that wraps [ErrUnknownVariable].
type Var struct {
	store *Store
	slot  int32
	id    int64
}

// NewVar returns a variable with the domain inf..sup. Its name is for people.
func (s *Store) NewVar(name string) Var {
	s.requireMade()
	s.retract()
	s.variables++
	slot := s.newSlot(variable{min: blocks.Inf, max: blocks.Sup}, blocks.Variable(s.variables, name))
	return Var{s, slot, s.variables}
}

// Grow makes room for so many more variables and constraints. A large model then takes less memory.
func (s *Store) Grow(variables, constraints int) {
	const constants = 256
	variables += constants
	s.vars, s.names, s.watchers = grow.By(s.vars, variables), grow.By(s.names, variables), grow.By(s.watchers, variables)
	s.constraints, s.demons = grow.By(s.constraints, constraints), grow.By(s.demons, constraints)
	s.ids, s.advisors = grow.By(s.ids, variables), grow.By(s.advisors, constraints)
}

// Int returns a variable with the domain low..high.
func (s *Store) Int(name string, low, high int64) Var {
	x := s.NewVar(name)
	s.declare(blocks.Compound("in", x.Term(), blocks.Compound("..", blocks.Bound(low), blocks.Bound(high))), low, high, s.caller())
	return x
}

// Ints returns n variables with the domain low..high, named name[0], name[1]…
func (s *Store) Ints(name string, n int, low, high int64) []Var {
	s.requireCount("Ints", name, n)
	xs := make([]Var, n)
	for i := range xs {
		xs[i] = s.NewVar(fmt.Sprintf("%s[%d]", name, i))
	}
	s.declare(blocks.Compound("domain", ListOf(xs), blocks.Bound(low), blocks.Bound(high)), low, high, s.caller())
	return xs
}

// A Matrix is rows of variables that are equally long.
type Matrix [][]Var

// Matrix returns rows of variables with the domain low..high, named name[0,0], name[0,1]…
func (s *Store) Matrix(name string, rows, columns int, low, high int64) Matrix {
	s.requireCount("Matrix", name, min(rows, columns))
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]Var, columns)
		for j := range m[i] {
			m[i][j] = s.NewVar(fmt.Sprintf("%s[%d,%d]", name, i, j))
		}
	}
	s.declare(blocks.Compound("domain", ListOf(slices.Concat(m...)), blocks.Bound(low), blocks.Bound(high)), low, high, s.caller())
	return m
}

// Column returns variable j of each row.
func (m Matrix) Column(j int) []Var {
	column := make([]Var, len(m))
	for i, row := range m {
		column[i] = row[j]
	}
	return column
}

// declare posts a term whose first argument is a variable or a list of them.
func (s *Store) declare(term blocks.Term, low, high int64, origin blocks.Origin) {
	s.Post(Constraint{Term: term, Origin: origin, Post: func(p *Posting) {
		if declared := p.Arg(1); declared.Term().Kind() == blocks.ListTerm {
			p.Restrict(blocks.Interval(low, high), declared.Occurrences()...)
		} else {
			p.Restrict(blocks.Interval(low, high), declared.Occurrence())
		}
	}})
}

func (s *Store) newSlot(v variable, term blocks.Term) int32 {
	slot := len(s.vars)
	v.stamp = s.epoch
	s.vars = grow.Append(s.vars, v)
	s.names = grow.Append(s.names, variableName{term: term, id: s.variables, watchedAt: watcher{demon: none}})
	s.ids = grow.Append(s.ids, none)
	if term.Kind() == blocks.VarTerm {
		s.ids[slot] = term.ID()
	}
	s.watchers = grow.ByOne(s.watchers) // Keeps the emptied lists of a dropped variable.
	return int32(slot)
}

func (s *Store) constant(value int64) int32 {
	slot, known := s.constants[value]
	if !known || int(slot) >= len(s.names) || s.names[slot].term != blocks.Int(value) {
		if len(s.constants) > 2*len(s.names)+wordSize {
			clear(s.constants) // Most entries are stale. Losing the others only costs slots.
		}
		slot = s.newSlot(variable{min: value, max: value, bits: 1}, blocks.Int(value))
		s.constants[value] = slot
	}
	return slot
}

func (s *Store) isConstant(slot int32) bool { return s.names[slot].term.Kind() == blocks.IntTerm }

// slotOf finds a variable by its term, or returns none.
func (s *Store) slotOf(term blocks.Term) int32 {
	// Where a model makes its variables first, only the constant 0 stands before them.
	if guess := term.ID(); 0 <= guess && guess < int64(len(s.names)) && s.names[guess].term == term {
		return int32(guess)
	}
	slot, found := slices.BinarySearchFunc(s.names, term.ID(), func(name variableName, id int64) int {
		return cmp.Compare(name.id, id)
	})
	if !found || s.names[slot].term != term {
		return none
	}
	return int32(slot)
}

// Has reports whether x is a valid variable of this store.
func (s *Store) Has(x Var) bool {
	return x.store == s && int(x.slot) < len(s.ids) && s.ids[x.slot] == x.id
}

// Declared returns the variables that no constraint has made for itself, oldest first.
// With [Options.Forget] the store cannot tell, and it returns all.
func (b *Brancher) Declared() []Var { return b.store.givenVars() }

// A Penalty is what it costs to break a soft constraint.
type Penalty struct {
	Name   string
	Weight int64
	Broken Var // It is 1 if the weight is due, and 0 if not.
}

// Penalize adds a penalty, which search.Solve counts in the objective. It returns its
// Broken, a new variable for the caller to define. An Undo that drops the variable drops the penalty.
func (p *Posting) Penalize(name string, weight int64) Var {
	s := p.store
	broken := s.NewVar("{" + name + " is broken}")
	s.penalties = append(s.validPenalties(), Penalty{name, weight, broken})
	return broken
}

// Penalties yields those of the soft constraints, oldest first.
func (s *Store) Penalties() iter.Seq[Penalty] { return slices.Values(s.validPenalties()) }

func (s *Store) validPenalties() []Penalty {
	valid := s.penalties
	for len(valid) > 0 && !s.Has(valid[len(valid)-1].Broken) {
		valid = valid[:len(valid)-1]
	}
	return valid
}

// FixedCount returns how many variables are fixed.
func (s *Store) FixedCount() int { return len(s.fixed) }

// FixedSince yields the variables that were fixed after FixedCount returned count.
func (s *Store) FixedSince(count int) iter.Seq[Var] {
	return func(yield func(Var) bool) {
		for _, slot := range s.fixed[count:] {
			if !yield(Var{s, slot, s.names[slot].id}) {
				return
			}
		}
	}
}

// Term returns x as it stands in constraints.
func (x Var) Term() blocks.Term {
	if x.store == nil || !x.store.Has(x) {
		return blocks.Variable(x.id, "") // Posting reports it.
	}
	return x.store.names[x.slot].term
}

// Index returns a small number that no other valid variable of the store has.
func (x Var) Index() int { return int(x.slot) }

// Name returns the name that x was given, or failing that fdvar_N.
func (x Var) Name() string { return x.Term().Name() }

// domain must stay small enough to be inlined, as a search reads domains all the time.
func (x Var) domain() *variable {
	if x.store == nil || int(x.slot) >= len(x.store.ids) || x.store.ids[x.slot] != x.id {
		panic(invalidVar(x.id))
	}
	return &x.store.vars[x.slot]
}

func (x Var) occurrence() Occurrence {
	x.domain() // Only to check it.
	return Occurrence{slot: x.slot}
}

// Min returns the least value of x, or [blocks.Inf].
func (x Var) Min() int64 { return x.domain().min }

// Max returns the greatest value of x, or [blocks.Sup].
func (x Var) Max() int64 { return x.domain().max }

// Fixed reports whether x has one value left.
func (x Var) Fixed() bool { return x.domain().bits == 1 }

// Value returns the value of x, and whether it is fixed to that.
func (x Var) Value() (value int64, fixed bool) { return x.Min(), x.Fixed() }

// Size counts the values of x. It returns [blocks.Sup] for an open domain.
func (x Var) Size() int64 { return x.store.size(x.domain()) }

// Contains reports whether x can take value.
func (x Var) Contains(value int64) bool { return x.store.Contains(x.occurrence(), value) }

// Next returns the least value of x that is at least from, or [blocks.Sup] if there is none.
func (x Var) Next(from int64) int64 { return x.store.Next(x.occurrence(), from) }

// Previous returns the greatest value of x that is at most from, or [blocks.Inf] if there is none.
func (x Var) Previous(from int64) int64 { return x.store.Previous(x.occurrence(), from) }

// Domain returns the values of x.
func (x Var) Domain() blocks.Set { return x.store.Domain(x.occurrence()) }

// Degree counts the wake conditions that demons have on x, leaving out entailed demons.
func (x Var) Degree() (degree int) {
	x.domain() // Only to check it.
	x.eachWaiting(func(int32) { degree++ })
	return degree
}

// Failures counts how often the demons that wait on x have failed. Undoing forgets only those of the demons that it removes.
func (x Var) Failures() (failures int64) {
	x.domain() // Only to check it.
	var demons []int32
	x.eachWaiting(func(demon int32) { demons = append(demons, demon) })
	slices.Sort(demons)
	for _, demon := range slices.Compact(demons) {
		failures += x.store.demonFailures[demon]
	}
	return failures
}

// eachWaiting visits the demon of each wake condition on x, unless it is entailed.
func (x Var) eachWaiting(visit func(demon int32)) {
	consider := func(w watcher) {
		if x.store.states[w.demon]&entailed == 0 {
			visit(w.demon)
		}
	}
	lists := &x.store.watchers[x.slot]
	for _, a := range lists.advisees {
		consider(a.watcher)
	}
	if former := x.store.learner.formerWatchersOf(x.slot); former != nil {
		lists = former
		for _, a := range lists.advisees {
			consider(a.watcher)
		}
	}
	for _, list := range &lists.on {
		for _, w := range list {
			consider(w)
		}
	}
	for _, list := range [...][]valueWatcher{lists.values, lists.bounds} {
		for _, w := range list {
			consider(w.watcher)
		}
	}
}

// String gives the name and the domain: "X in 1..2,4".
func (x Var) String() string {
	if x.store == nil || !x.store.Has(x) {
		return x.Name()
	}
	return fmt.Sprintf("%s in %v", x.Name(), x.Domain())
}
