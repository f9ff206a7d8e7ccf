package prolog

// When a query fails, nearly all its goals fail, most of them only on the way back. The one to
// name is where it got furthest: the furthest goal in the query, the furthest in that one's
// clauses, and so on. For this a run compiles an instruction before and after each of the user's goals.

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// maxAttempts keeps the run that looks for the failed goal within seconds.
const maxAttempts = 2_000_000

var errTooManyAttempts = errors.New("the run is too long to follow goal by goal")

// An attempt is one call of a goal in the user's source. It is a Term only so that it can sit in a slot.
type attempt struct {
	site      *site
	goal      string // As it was called.
	advice    string
	outer     *attempt
	rank      int // How many goals had succeeded before it in the outer one.
	succeeded bool
	furthest  *attempt // Of the goals in it. The latest wins a tie.
}

func (*attempt) isTerm() {}

// attempts is nil unless the machine looks for the failed goal.
type attempts struct {
	query attempt
	count int
	now   progress // Backtracking restores it.
}

type progress struct {
	in   *attempt
	rank int
}

// isAttempted leaves out the constructs whose failure is always that of a goal in them.
func isAttempted(key indicator) bool {
	switch key.name.String() {
	case "true", "!", ";", "->", "*->", ":":
		return !isControl(key)
	}
	return true
}

// attempted compiles a goal between the instructions that follow it.
func (c *compiler) attempted(g goal, key indicator, compile func()) {
	at := c.siteOf(g, key)
	if c.machine.attempts == nil || at == nil || c.live || !isAttempted(key) {
		compile()
		return
	}
	slot := c.newSlot()
	c.emit(instruction{op: opAttempt, slot: slot, args: c.patterns([]Term{g.term}), site: at})
	compile()
	c.emit(instruction{op: opSucceed, slot: slot, site: at})
}

func (m *Machine) beginAttempt(goal Term, at *site) *attempt {
	const room = 40
	all := m.attempts
	all.count++
	if all.count > maxAttempts {
		panic(stop{errTooManyAttempts})
	}
	a := &attempt{site: at, outer: cmp.Or(all.now.in, &all.query), rank: all.now.rank, advice: m.adviceFor(goal)}
	a.goal = m.showWithNames(shorten(goal, room, func(v *Var) Term { return v }))
	if earlier := a.outer.furthest; earlier == nil || a.rank >= earlier.rank {
		a.outer.furthest = a
	}
	overwrite(m, &all.now, progress{in: a})
	return a
}

func (m *Machine) endAttempt(a *attempt) {
	a.succeeded, a.furthest = true, nil
	overwrite(m, &m.attempts.now, progress{a.outer, a.rank + 1})
}

// adviceFor says why a goal fails, in case it does.
func (m *Machine) adviceFor(called Term) string {
	g := goal{term: called}
	hasDomain := func(t Term) bool { return !m.everyVar(t, func(v *Var) bool { return !v.hasDomain() }, 0) }
	switch {
	case g.is(`\+`, 1) && hasDomain(called):
		return `Its goal can hold, and \+ fails whenever that is so. To forbid values, post a constraint with #\= or #\ instead.`
	case g.is(`\+`, 1):
		return "Its goal succeeds."
	case g.is(`\=`, 2) && hasDomain(called):
		return `Its sides can be unified, and \= fails whenever that is so. To make them differ, write #\= instead.`
	case g.is(`\=`, 2):
		return "Its sides can be unified."
	case g.is("=", 2):
		left, isList := lengthOf(g.arg(0).term)
		if right, alsoList := lengthOf(g.arg(1).term); isList && alsoList && left != right {
			return fmt.Sprintf("One list has %d items, and the other %d.", left, right)
		}
		return "Its sides cannot be unified."
	}
	return ""
}

func lengthOf(t Term) (length int, isList bool) {
	end := walkList(t, func(Term) { length++ })
	return length, end == Term(atomNil)
}

// FailedGoal says in a sentence or two where the latest query has failed. It needs [Options.FindsFailedGoal], and is "" if that is not known.
func (m *Machine) FailedGoal() string {
	if m.attempts == nil {
		return ""
	}
	failed := m.attempts.query.furthest
	if failed == nil || failed.succeeded {
		return ""
	}
	// A negation fails because its goal does not.
	for failed.advice == "" && failed.furthest != nil && !failed.furthest.succeeded {
		failed = failed.furthest
	}
	at := failed.site
	sentence := fmt.Sprintf("The program gets as far as %s, at %v, which fails.", failed.goal, at.origin())
	p := m.visible(at.module, at.goal)
	if failed.advice != "" {
		sentence += " " + failed.advice
	} else if p != nil && !p.module.isLibrary && !p.dynamic && p.table == nil && failed.furthest == nil {
		sentence += fmt.Sprintf(" No clause of %s matches it.", m.show(at.goal.term()))
	}
	return terminal.Safe(sentence)
}
