package prolog

import "slices"

type choiceKind uint8

const (
	barrierChoice  choiceKind = iota // The bottom of a query.
	clausesChoice                    // Other clauses may match.
	branchChoice                     // A disjunction has another branch.
	retryChoice                      // A built-in may have other solutions.
	catchChoice                      // A catch/3. It saves the catcher, and a variable that is bound past the goal.
	disabledChoice                   // What a soft cut leaves.
	cleanupChoice                    // A call_cleanup/2. It saves the goal to run once it is gone.
	failPortChoice                   // The start of a box, which it saves.
	redoPortChoice                   // The end of a box, which it saves.
)

// A choicePoint is a state to come back to, with what to try then.
type choicePoint struct {
	kind  choiceKind
	trail int
	saved int // Where its arguments start in Machine.saved.
	age   int64
	after continuation
	at    callSite

	clauses    []*clause
	generation int64
	retry      retry
}

func (m *Machine) pushChoice(kind choiceKind, after continuation) *choicePoint {
	top := len(m.choices)
	if top == cap(m.choices) {
		m.choices = slices.Grow(m.choices, top+1)
	}
	m.choices = m.choices[:top+1]
	choice := &m.choices[top]
	choice.kind, choice.trail, choice.saved, choice.age, choice.after, choice.at = kind, len(m.trail), len(m.saved), m.age, after, m.at
	m.boundary, m.storeSaved = m.age, false
	return choice
}

// cutTo leaves the first count choice points. What the others refer to is forgotten at the next poll.
func (m *Machine) cutTo(count int) {
	if count >= len(m.choices) {
		return
	}
	for last := len(m.cleanups) - 1; last >= 0 && m.cleanups[last] >= count; last-- {
		m.pending = append(m.pending, m.saved[m.choices[m.cleanups[last]].saved])
		m.cleanups = m.cleanups[:last]
	}
	m.saved, m.choices, m.boundary = m.saved[:m.choices[count].saved], m.choices[:count], 0
	if count > 0 {
		m.boundary = m.choices[count-1].age
	}
}

func (m *Machine) popChoice() { m.cutTo(len(m.choices) - 1) }

// forgetDropped clears what lies past the tops of the stacks, so that the collector can free it.
func (m *Machine) forgetDropped() {
	choices, saved := m.choices[len(m.choices):cap(m.choices)], m.saved[len(m.saved):cap(m.saved)]
	for i := 0; i < len(choices) && choices[i].age != 0; i++ {
		choices[i] = choicePoint{}
	}
	for i := 0; i < len(saved) && saved[i] != nil; i++ {
		saved[i] = nil
	}
}

// backtrack tries the next alternative of the newest choice point.
func (m *Machine) backtrack() (*frame, *instruction) {
	m.step()
	choice := &m.choices[len(m.choices)-1]
	m.undoTo(choice.trail)
	m.at = choice.at
	after := choice.after
	switch choice.kind {
	case clausesChoice:
		args, clauses, generation := m.registersFor(len(m.saved)-choice.saved), choice.clauses, choice.generation
		copy(args, m.saved[choice.saved:])
		m.popChoice()
		key := firstKey(args)
		return m.tryClauses(clauses[0], skipMismatches(clauses[1:], key, generation), key, generation, args, after)
	case retryChoice:
		return m.retry()
	case branchChoice:
		m.popChoice()
		return after.frame, after.from.alternative
	case cleanupChoice:
		m.popChoice()
		return &frame{floor: pinned}, m.stubs.fail
	case failPortChoice, redoPortChoice:
		m.backtrackBox(m.saved[choice.saved].(*box), choice.kind)
	}
	m.popChoice()
	return nil, nil
}

func (m *Machine) retry() (*frame, *instruction) {
	choice := &m.choices[len(m.choices)-1]
	after := choice.after
	succeeded, more := choice.retry()
	if !more {
		m.popChoice()
	}
	return after.proceedIf(succeeded)
}

// unwind finds the catch/3 for an exception above the barrier at base, and returns its recovery goal, or nil.
func (m *Machine) unwind(e *exception, base int) (*frame, *instruction) {
	for i := len(m.choices) - 1; i > base; i-- {
		choice := m.choices[i]
		if choice.kind != catchChoice || !isVar(m.saved[choice.saved+1]) {
			continue
		}
		m.discardPast(i)
		m.undoTo(m.choices[i].trail)
		// A copy, because a failed match may leave parts of the ball bound.
		if ball := m.copyTerm(e.ball); m.unify(m.saved[choice.saved], ball) && m.wake() {
			m.popChoice()
			m.caught = &exception{ball: ball, origin: e.origin, callers: e.callers}
			return choice.after.frame, choice.after.from.alternative
		}
	}
	m.discardPast(base)
	return nil, nil
}

// discardPast drops the choice points that an exception passes, and runs their clean-up goals.
func (m *Machine) discardPast(choice int) {
	m.unwindBoxes(choice)
	m.abandonTables(choice)
	m.woken, m.pending = nil, nil
	m.cutTo(choice + 1)
	due := m.pending
	m.pending = nil
	for _, cleanup := range due {
		if ended, isStop := m.guard(func() { m.once(cleanup) }).(stop); isStop { // The first exception wins.
			panic(ended)
		}
	}
}
