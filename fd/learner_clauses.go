package fd

// Clauses are propagated with two watched literals, a blocker in each watch, and a search for
// the next watch that goes round in a circle: see Marques-Silva, Lynce and Malik,
// "Conflict-driven clause learning SAT solvers" (Handbook of Satisfiability, 2021).

// A clause is a stretch of the arena: these words, and then its literals. The first two literals are watched.
const (
	clauseSize   = iota
	clauseCursor // Where the search for a watch last stopped.
	clauseTally  // An index into tallies.
	clauseSource // An index into nogoods, or for a clause that was handed over, the complement of one into handed.
	clauseWakeups
	clauseHeader
)

type clauseWatch struct {
	blocker literal // While it is true, the clause needs no look.
	clause  int32   // Its place in the arena. For a clause of two literals, the complement of that.
}

type clauseStore struct {
	arena   []literal
	watches [][]clauseWatch // By the literal whose turning false they wait for.
	tallies []*tally
	nogoodStore
}

func (l *learner) literalsOf(clause int32) []literal {
	return l.arena[clause+clauseHeader : clause+clauseHeader+int32(l.arena[clause+clauseSize])]
}

// addClause takes at least two literals, and returns the clause's place.
func (l *learner) addClause(literals []literal, tally, source int32) int32 {
	clause := height(l.arena)
	l.arena = append(append(l.arena, literal(len(literals)), 2, literal(tally), literal(source), 0), literals...)
	watched := clause
	if len(literals) == 2 {
		watched = ^clause
	}
	l.watches[literals[0]] = append(l.watches[literals[0]], clauseWatch{literals[1], watched})
	l.watches[literals[1]] = append(l.watches[literals[1]], clauseWatch{literals[0], watched})
	return clause
}

// propagateClauses runs the clauses to their fixpoint, and reports whether the store is still sound.
func (l *learner) propagateClauses() bool {
	for l.head < len(l.assigned) {
		falsified := l.assigned[l.head].not()
		l.head++
		if len(l.watches[falsified]) > 0 && !l.visitWatches(falsified) {
			return false
		}
	}
	return true
}

func (l *learner) visitWatches(falsified literal) bool {
	watches, truth, arena, kept := l.watches[falsified], l.truth, l.arena, 0
	l.visits += int64(len(watches))
	for i := 0; i < len(watches); i++ {
		w := watches[i]
		if truth[w.blocker] != isTrue && w.clause >= 0 {
			clause := arena[w.clause:]
			literals := clause[clauseHeader : clauseHeader+clause[clauseSize]]
			w.blocker = literals[0] ^ literals[1] ^ falsified
			if truth[w.blocker] != isTrue {
				if spare := findSpare(literals, truth, int(clause[clauseCursor])); spare != none {
					next := literals[spare]
					clause[clauseCursor] = literal(spare)
					if truth[next] == isTrue {
						watches[kept], kept = clauseWatch{next, w.clause}, kept+1
						continue
					}
					literals[0], literals[1], literals[spare] = w.blocker, next, falsified
					l.watches[next] = append(l.watches[next], w)
					continue
				}
			}
		}
		watches[kept], kept = w, kept+1
		if truth[w.blocker] != isTrue && !l.imply(w.blocker, max(w.clause, ^w.clause)) {
			l.watches[falsified] = append(watches[:kept], watches[i+1:]...)
			return false
		}
	}
	l.watches[falsified] = watches[:kept]
	if l.s.attention.Load() && kept > 0 {
		l.sampleWatches(watches[:kept])
	}
	return true
}

// findSpare returns the index of a literal that is neither watched nor false, or none.
func findSpare(literals []literal, truth []int8, cursor int) int {
	for i := cursor; i < len(literals); i++ {
		if truth[literals[i]] != isFalse {
			return i
		}
	}
	for i := 2; i < cursor; i++ {
		if truth[literals[i]] != isFalse {
			return i
		}
	}
	return none
}

// imply makes the last literal of a clause true. That counts as a wake-up, and may fail.
func (l *learner) imply(p literal, clause int32) bool {
	s := l.s
	s.counts = l.tallies[l.arena[clause+clauseTally]]
	s.wakeups++
	s.counts.wakeups++
	l.arena[clause+clauseWakeups]++
	if s.recording && s.askHandler() {
		l.recordImplying(p, clause)
	} else {
		l.apply(Occurrence{slot: l.atoms[p.atom()].slot}, p, clause)
	}
	if s.failed {
		s.countFailure()
		s.culprit = l.demonOf(clause)
	}
	return !s.failed
}

func (l *learner) apply(x Occurrence, p literal, clause int32) {
	s, why := l.s, cause{detail: int64(clause), demon: none, kind: byClause}
	if l.truth[p] == isOpen {
		l.narrow(x, l.gapOf(p), nil, lastLiteral, why)
		return
	}
	if s.recording {
		s.recordFailure(newAction(lastLiteral, nil, nil))
	}
	s.failBy(lastLiteral)
	l.conflict.known, l.conflict.cause = true, why
}

// demonOf returns the demon that has handed a clause over, or none for a nogood.
func (l *learner) demonOf(clause int32) int32 {
	if source := l.arena[clause+clauseSource]; source < 0 {
		return l.handed[^source].demon
	}
	return none
}
