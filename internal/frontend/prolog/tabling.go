package prolog

import "slices"

// Tabling works by iteration. A call that meets a variant of itself further up
// takes the answers found so far. The topmost call of such a cycle, its leader,
// then runs its clauses again until a round finds nothing new. Within a round,
// each variant in the cycle is evaluated once. The loop is in library/tabling.pl.

// A tabling is what ":- table" makes of a predicate. It is a Term only so that the library can pass it on.
type tabling struct {
	implementation *predicate // Has the clauses.
	modes          []Term     // Nil for an argument that tells answers apart; else how to merge its values.
	variants       map[string]*table
}

type tableState uint8

const (
	stale   tableState = iota // Its answers are right, but there may be more.
	active                    // Its clauses are running.
	waiting                   // It has had its turn in this round of its leader.
	complete
)

// A table has the answers to one call, up to renaming. It is a Term only so that the library can pass it on.
type table struct {
	of      *tabling
	state   tableState
	answers []tabledAnswer
	known   map[string]int // The index of each answer. It is made at the second one.
	*evaluation
}

type tabledAnswer struct {
	term   Term
	ground bool
}

type evaluation struct {
	depth     int    // In tables.active.
	choice    int    // The number of choice points when it began.
	dependsOn *table // The topmost active table that it has taken answers from.
	added     int64  // tables.added when its round began.
	waiting   int    // The length of tables.waiting when it began.
}

func (*tabling) isTerm() {}
func (*table) isTerm()   {}

type tables struct {
	tabled          []*tabling
	active, waiting []*table
	keyBuffer       []byte
	added           int64 // Counts new and improved answers.
}

// goal returns what runs in place of a call. Arguments that are merged are found first, and only then compared.
func (t *tabling) goal(m *Machine, args []Term) Term {
	asked, general := slices.Clone(args), slices.Clone(args)
	for i, mode := range t.modes {
		if mode != nil {
			general[i] = m.newVar()
		}
	}
	name := t.implementation.key.name
	return &Struct{atomTabled, []Term{t, t.implementation.home.name, join(name, general), join(name, asked)}}
}

var atomTabled = atom("$tabled")

func defineTabling(m *Machine) {
	m.library("table", 1, func(m *Machine, args []Term) bool {
		m.eachDeclared(args[0], m.declareTabled)
		return true
	})
	m.library("abolish_all_tables", 0, func(m *Machine, _ []Term) bool {
		for _, t := range m.tabled {
			for key, variant := range t.variants {
				if variant.state != active {
					delete(t.variants, key)
				}
			}
		}
		return true
	})
	m.library("$table", 4, func(m *Machine, args []Term) bool {
		t := m.tableFor(need[*tabling](args[0], "tabling"), args[1])
		if t.state != stale {
			m.takeAnswersFrom(t)
			return m.unify(args[2], t) && m.unify(args[3], atomTrue)
		}
		t.state, t.evaluation = active, &evaluation{depth: len(m.active), choice: len(m.choices), added: m.added, waiting: len(m.waiting)}
		m.active = append(m.active, t)
		return m.unify(args[2], t) && m.unify(args[3], atomFalse)
	})
	m.library("$table_add", 2, func(m *Machine, args []Term) bool {
		m.addAnswer(need[*table](args[0], "table"), args[1])
		return true
	})
	m.library("$table_round_ends", 0, func(m *Machine, _ []Term) bool { return len(m.active) == 0 || m.endRound() })
	m.nondeterministic("$table_answer", 2, func(m *Machine, args []Term) retry {
		t, call, next := need[*table](args[0], "table"), args[1], 0
		return func() (succeeded, more bool) {
			if next == len(t.answers) {
				return false, false
			}
			next++
			return m.unify(call, t.answers[next-1].instance(m)), next < len(t.answers) || t.state != complete
		}
	})
}

func (m *Machine) declareTabled(in *module, spec Term) {
	t := &tabling{variants: map[string]*table{}}
	key, modes := needCallable(spec)
	if g := (goal{term: spec}); g.is("/", 2) || g.is("//", 2) {
		key, modes = needIndicator(spec), nil
	}
	for _, mode := range modes {
		switch g := (goal{term: deref(mode)}); {
		case isVar(mode), g.is("index", 0), g.is("+", 0):
			t.modes = append(t.modes, nil)
		case g.is("first", 0), g.is("-", 0), g.is("last", 0), g.is("min", 0), g.is("max", 0), g.is("lattice", 1), g.is("po", 1):
			t.modes = append(t.modes, m.copyTerm(mode))
		default:
			panic(domainError("tabled_mode", mode))
		}
	}
	d := m.own(in, key)
	if d.table != nil {
		return
	}
	t.implementation = m.resolve(in, indicator{atom("$" + key.name.String() + " tabled"), key.arity})
	t.implementation.definition = &definition{module: in, clauses: d.clauses, dynamic: d.dynamic, hidden: true}
	d.table, d.clauses, d.indexes, m.tabled = t, clauseList{}, nil, append(m.tabled, t)
}

func (m *Machine) tableFor(of *tabling, call Term) *table {
	_, args, _ := split(call)
	key := string(m.tableKey(args))
	if of.variants[key] == nil {
		of.variants[key] = &table{of: of}
	}
	return of.variants[key]
}

// tableKey refuses constraints, which a table would lose. The key lasts until the next call.
func (m *Machine) tableKey(args []Term) []byte {
	k := keyWriter{machine: m, key: m.keyBuffer[:0]}
	for _, arg := range args {
		k.term(arg, 1)
	}
	for _, v := range k.variables.variables {
		if v.hasDomain() || len(v.properties()) > 0 {
			panic(typeError("free_of_attvar", v).saying("a tabled predicate cannot take or give a variable with constraints"))
		}
	}
	m.keyBuffer = k.key
	return k.key
}

// takeAnswersFrom notes that the running table cannot be complete before t is.
func (s *tables) takeAnswersFrom(t *table) {
	for t.state == waiting {
		t = t.dependsOn
	}
	if t.state == active {
		if top := s.active[len(s.active)-1]; top.dependsOn == nil || t.depth < top.dependsOn.depth {
			top.dependsOn = t
		}
	}
}

// endRound reports false if the running table must go through its clauses again.
func (s *tables) endRound() bool {
	t := s.active[len(s.active)-1]
	if t.dependsOn == t && t.added != s.added {
		s.settleWaiting(t.waiting, stale)
		t.added = s.added
		return false
	}
	s.active[len(s.active)-1] = nil
	s.active = s.active[:len(s.active)-1]
	t.state, s.waiting = waiting, append(s.waiting, t)
	if t.dependsOn == nil || t.dependsOn == t {
		s.settleWaiting(t.waiting, complete)
	} else {
		s.takeAnswersFrom(t)
	}
	return true
}

func (s *tables) settleWaiting(from int, state tableState) {
	for _, t := range s.waiting[from:] {
		t.state, t.evaluation = state, nil
		if state == complete {
			t.known = nil
		}
	}
	s.waiting = s.waiting[:from]
}

// abandonTables gives up the evaluations that began after a choice point.
func (s *tables) abandonTables(choice int) {
	for len(s.active) > 0 && s.active[len(s.active)-1].choice > choice {
		t := s.active[len(s.active)-1]
		s.active, s.waiting = s.active[:len(s.active)-1], append(s.waiting, t)
		s.settleWaiting(t.waiting, stale)
	}
}
