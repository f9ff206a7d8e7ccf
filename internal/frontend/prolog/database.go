package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/internal/base/source"
)

// A class says how far the compiler can rely on a built-in.
type class uint8

const (
	libraryClass class = iota // A program may define its own.
	coreClass                 // Fixed by ISO, so it can be compiled in place.
	testClass                 // Core, and it binds nothing.
)

// A definition is one of builtin, generator and clauses.
type definition struct {
	builtin   builtin
	generator generator
	shortcut  shortcut // Tried before the generator or the clauses.
	meta      []bool   // The arguments that get the caller's module.
	table     *tabling
	forList   *clause // The only clause for a list cell as first argument, once a call has found that there is just one.
	clauses   clauseList
	indexes   []argumentIndex // By position. Each is built when first needed.

	class              class
	dynamic, multifile bool
	hidden             bool    // The machine made it, and not the program.
	lastResort         *clause // After => rules.
	module             *module
	file               *source.File // Of its first clause.
}

// A builtin succeeds at most once.
type builtin func(m *Machine, args []Term) bool

// A generator returns the function that tries each solution of a call in turn.
type generator func(m *Machine, args []Term) retry

// A retry tries one solution, and says whether there may be others.
type retry func() (succeeded, more bool)

// A shortcut answers the calls that need no choice point. It binds nothing unless it decides.
type shortcut func(m *Machine, args []Term) (succeeded, decided bool)

type database struct {
	defined    []indicator // The predicates of the module user, in the order of their first clauses.
	generation int64       // Counts erasures, for the logical update view.
}

// A clauseList grows at both ends, and never overwrites a place: a running call
// keeps the clauses that it started with by keeping a slice.
type clauseList struct {
	buffer []*clause
	first  int // The clauses start here.
	unused int // The buffer has never been written below this.
	erased int // How many of the clauses are erased.
}

func (l *clauseList) all() []*clause { return l.buffer[l.first:] }

func (l *clauseList) live() []*clause {
	return slices.DeleteFunc(slices.Clone(l.all()), func(c *clause) bool { return c.erasedAt != 0 })
}

func (l *clauseList) add(c *clause, atFront bool) {
	if !atFront {
		l.buffer = append(l.buffer, c)
		return
	}
	// The places of clauses that were dropped from the front cannot be reused. Take
	// them back as erased ones, until stepping over them costs more than a copy.
	if dropped := l.first - l.unused; l.unused > 0 && dropped*dropped <= len(l.all()) {
		l.first, l.erased = l.unused, l.erased+dropped
	} else {
		clauses := l.live()
		room := len(clauses) + 1
		*l = clauseList{buffer: append(make([]*clause, room, 2*room), clauses...), first: room}
	}
	l.first--
	l.buffer[l.first], l.unused = c, l.first
}

// noteErased drops erased clauses at once from the front, and elsewhere once they are the greater part.
func (l *clauseList) noteErased() {
	for l.erased++; l.first < len(l.buffer) && l.buffer[l.first].erasedAt != 0; l.erased-- {
		l.first++
	}
	if 2*(l.erased+l.first-l.unused) > len(l.buffer)-l.unused {
		*l = clauseList{buffer: l.live()}
	}
}

func (d *definition) add(c *clause, atFront bool) {
	d.clauses.add(c, atFront)
	d.forList = nil
	for position := range d.indexes {
		d.indexes[position].add(c.keyAt(position), c, atFront)
	}
}

func (d *database) erase(from *definition, c *clause) {
	if c.erasedAt != 0 {
		return
	}
	d.generation++
	c.erasedAt = d.generation
	from.clauses.noteErased()
	from.forList = nil
	for position := range from.indexes {
		from.indexes[position].noteErased(c.keyAt(position))
	}
}

// skipMismatches drops the leading clauses that cannot match key, or were erased by generation.
func skipMismatches(clauses []*clause, key indexKey, generation int64) []*clause {
	for i, c := range clauses {
		if c.mayMatch(key, generation) {
			return clauses[i:]
		}
	}
	return nil
}

// firstMatch is skipMismatches twice over: it returns the first clause that may match, and the rest from the second.
func firstMatch(clauses []*clause, key indexKey, generation int64) (first *clause, rest []*clause) {
	for i, c := range clauses {
		if c.mayMatch(key, generation) {
			if first != nil {
				return first, clauses[i:]
			}
			first = c
		}
	}
	return first, nil
}

func (c *clause) mayMatch(key indexKey, generation int64) bool {
	return (c.key == key || c.key.name == Atom{} || key.name == Atom{}) && (c.erasedAt == 0 || c.erasedAt > generation)
}
