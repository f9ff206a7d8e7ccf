package prolog

import (
	"hash/maphash"
	"math"
	"slices"
)

// A predicate is a name in the user's or the system's table. A user's starts out
// with the system's definition, until the program gives it one of its own.
type predicate struct {
	key indicator
	*definition
	inherited bool
}

// A class says how far the compiler can rely on a built-in.
type class uint8

const (
	libraryClass class = iota // A program may define its own.
	coreClass                 // Fixed by ISO, so it can be compiled in place.
	testClass                 // Core, and it binds nothing.
)

// A definition is one of builtin, generator and clauses.
type definition struct {
	class     class
	builtin   builtin
	generator generator

	dynamic bool
	clauses clauseList
	// index has the clauses for each first argument. It is built when first needed.
	index map[indexKey]*clauseList
	open  int // How many clauses have a variable as first argument.
}

// A builtin succeeds at most once.
type builtin func(m *Machine, args []Term) bool

// A generator returns the function that tries each solution of a call in turn.
type generator func(m *Machine, args []Term) retry

// A retry tries one solution, and says whether there may be others.
type retry func() (succeeded, more bool)

func (p *predicate) isCore() bool { return p.definition != nil && p.class != libraryClass }

type database struct {
	system, user map[indicator]*predicate
	defined      []indicator       // The user's predicates, in the order of their first clauses.
	unloaded     map[string]string // The source of the library's predicates that are not compiled yet, by name.
	generation   int64             // Counts erasures, for the logical update view.
}

// resolve returns the predicate that a call means, defined or not.
func (m *Machine) resolve(key indicator, inLibrary bool) *predicate {
	table := m.user
	if inLibrary {
		table = m.system
	}
	if p := table[key]; p != nil {
		return p
	}
	p := &predicate{key: key}
	table[key] = p
	m.loadLibrary(key.name.String())
	if system := m.system[key]; !inLibrary && system != nil && system.definition != nil {
		p.definition, p.inherited = system.definition, true
	}
	return p
}

func (d *database) userDefines(key indicator) bool {
	p := d.user[key]
	return p != nil && p.definition != nil && !p.inherited
}

// own returns a definition that clauses can be added to, hiding the library's if there is one.
func (m *Machine) own(key indicator, inLibrary bool) *definition {
	p := m.resolve(key, inLibrary)
	if p.isCore() || isControl(key) {
		panic(permissionError("modify", "static_procedure", key.term()))
	}
	if p.definition == nil || p.inherited {
		p.definition, p.inherited = &definition{}, false
		if !inLibrary {
			m.defined = append(m.defined, key)
		}
	}
	return p.definition
}

// An indexKey sums up a first argument. Terms with different keys, neither zero, do not unify.
type indexKey struct {
	name   Atom
	number int64
}

var (
	intKeyName    = atom("$integer")
	floatKeyName  = atom("$float")
	stringKeyName = atom("$string")
	stringKeySeed = maphash.MakeSeed()
)

func keyOf(t Term) indexKey {
	switch t := deref(t).(type) {
	case *Struct:
		return indexKey{t.name, int64(len(t.args))}
	case Atom:
		return indexKey{t, 0}
	case Int:
		return indexKey{intKeyName, int64(t)}
	case Float:
		return indexKey{floatKeyName, int64(math.Float64bits(math.Abs(float64(t))))} // -0.0 unifies with 0.0.
	case String:
		return indexKey{stringKeyName, int64(maphash.String(stringKeySeed, string(t)))}
	}
	return indexKey{}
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

// A predicate is indexed by a map if it has many clauses, unless many are open: each of those is in every bucket.
const (
	linearSearchLimit = 8
	maxOpenClauses    = 64
)

// candidates returns the clauses that may match key, and some that may not.
func (d *definition) candidates(key indexKey) []*clause {
	all := d.clauses.all()
	if len(all) <= linearSearchLimit || key == (indexKey{}) || d.open > maxOpenClauses {
		return all
	}
	if d.index == nil {
		d.index = map[indexKey]*clauseList{{}: {}}
		for _, c := range d.clauses.live() {
			d.addToIndex(c, false)
		}
	}
	if bucket := d.index[key]; bucket != nil {
		return bucket.all()
	}
	return d.index[indexKey{}].all()
}

// addToIndex puts an open clause in every bucket. The bucket of the zero key has only those,
// and is what a new bucket starts from.
func (d *definition) addToIndex(c *clause, atFront bool) {
	if c.key == (indexKey{}) {
		for _, bucket := range d.index {
			bucket.add(c, atFront)
		}
		return
	}
	if d.index[c.key] == nil {
		d.index[c.key] = &clauseList{buffer: slices.Clone(d.index[indexKey{}].all())}
	}
	d.index[c.key].add(c, atFront)
}

func (d *definition) add(c *clause, atFront bool) {
	if d.clauses.add(c, atFront); c.key == (indexKey{}) {
		d.open, d.index = d.open+1, nil
	} else if d.index != nil {
		d.addToIndex(c, atFront)
	}
}

func (d *database) erase(from *definition, c *clause) {
	if c.erasedAt != 0 {
		return
	}
	d.generation++
	c.erasedAt = d.generation
	if from.clauses.noteErased(); c.key == (indexKey{}) {
		from.open, from.index = from.open-1, nil
	} else if bucket := from.index[c.key]; bucket != nil {
		if bucket.noteErased(); len(bucket.all()) == 0 {
			delete(from.index, c.key)
		}
	}
}

// skipMismatches drops the leading clauses that cannot match key, or were erased by generation.
func skipMismatches(clauses []*clause, key indexKey, generation int64) []*clause {
	for i, c := range clauses {
		if (c.key == key || c.key.name == Atom{} || key.name == Atom{}) && (c.erasedAt == 0 || c.erasedAt > generation) {
			return clauses[i:]
		}
	}
	return nil
}
