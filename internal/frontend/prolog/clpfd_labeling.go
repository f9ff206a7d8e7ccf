package prolog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// The arguments of the term search(Phases, Restarts, Limits, Clock) that library/clpfd.pl makes.
const (
	searchPhases = iota
	searchRestarts
	searchLimits
	searchClock
	searchArity
)

var errLabelingTimedOut = errors.New("the time_out of labeling was reached")

func defineLabeling(m *Machine) {
	m.nondeterministic("$kernel_search", 2, kernelSearch)
	m.library("$kernel_optimum", 5, kernelOptimum)
	m.library("$start_clock", 2, func(m *Machine, args []Term) bool {
		const century = 100 * 365 * 24 * time.Hour
		allowed := time.Duration(min(int64(needCount(args[0])), century.Milliseconds())) * time.Millisecond
		return m.unify(args[1], compound("clock", Int(time.Now().Add(allowed).UnixNano()), atom("running")))
	})
	m.library("$clock_runs", 1, func(_ *Machine, args []Term) bool {
		clock := labelingClockOf(args[0])
		return clock == nil || time.Now().Before(clock.deadline()) || clock.expire()
	})
	m.library("fd_setrand", 1, func(m *Machine, args []Term) bool {
		m.labelingSeed = uint64(needInt(args[0]))
		return true
	})
	m.library("fd_getrand", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], Int(m.labelingSeed)) })
	defineLabelingOptions(m)
	defineSteps(m)
}

// A labelingClock is the arguments of clock(Deadline, State), or nil for none. Backtracking leaves the state alone.
type labelingClock []Term

func labelingClockOf(t Term) labelingClock {
	if is[Atom](deref(t)) {
		return nil
	}
	return needArguments(t, 2)
}

func needArguments(t Term, arity int) []Term {
	if args := need[*Struct](t, "compound").args; len(args) == arity {
		return args
	}
	panic(domainError(fmt.Sprintf("term_of_arity_%d", arity), t))
}

func (c labelingClock) deadline() time.Time { return time.Unix(0, needInt(c[0])) }

// expire returns false, so that the search fails.
func (c labelingClock) expire() bool {
	c[1] = atom("expired")
	return false
}

// limit returns the context for a search. The store obeys the machine's already.
func (c labelingClock) limit() (context.Context, context.CancelFunc) {
	if c == nil {
		return context.Background(), func() {}
	}
	return context.WithDeadlineCause(context.Background(), c.deadline(), errLabelingTimedOut)
}

// A searchPlan is a search term as package search takes it.
type searchPlan struct {
	lists      [][]Term // The items of each phase.
	first, all []fd.Var // The variables of the first phase, and of all.
	options    []search.Option
	clock      labelingClock
	obstacle   string // Why it must have one thread.
	threaded   bool
}

// planSearch takes none or Direction-Variable as the objective.
func (m *Machine) planSearch(term, objective Term) (plan searchPlan) {
	m.beforeStoreChange()
	parts := needArguments(term, searchArity)
	plan.options, plan.clock = []search.Option{search.At(m.origin())}, labelingClockOf(parts[searchClock])
	learns := m.alwaysLearns
	for i, phase := range needList(parts[searchPhases]) {
		pair := needArguments(phase, 2)
		chosen := m.readStrategy(pair[0])
		plan.lists = append(plan.lists, needList(pair[1]))
		xs := m.searchVariables(plan.lists[i])
		if chosen.choice == search.MostConstrained && m.dialect.prunesAsSWI {
			xs, chosen.choice = m.byConstraintCount(xs), search.FirstFail
		}
		plan.all, learns = append(plan.all, xs...), learns || chosen.learns
		plan.obstacle = cmp.Or(plan.obstacle, chosen.obstacleToThreads())
		if i == 0 {
			plan.first = xs
		} else {
			plan.options = append(plan.options, search.Then(xs))
		}
		plan.options = append(plan.options, chosen.choice, chosen.order, chosen.branching)
		if chosen.isRandom() {
			m.labelingSeed++
			plan.options = append(plan.options, search.Seed(m.labelingSeed))
		}
	}
	// One variable leaves nothing to jump over, and a search that learns would keep a later one within it from doing so.
	if learns && len(plan.all) > 1 {
		plan.options, plan.obstacle = append(plan.options, search.Learn()), "threads that learn would find the solutions in another order"
	}
	for _, restart := range needList(parts[searchRestarts]) {
		plan.options, plan.obstacle = append(plan.options, search.Restarts(restartLimits(restart))), "threads that restart would find another solution first"
	}
	if pair, optimises := match(objective, atomMinus, 2); optimises {
		toward := search.Minimize
		if needAtom(pair[0]).String() == "max" {
			toward = search.Maximize
		}
		plan.options, plan.obstacle = append(plan.options, toward(m.needDomainVar(pair[1]))), "threads might find another of the best solutions"
	}
	m.addThreads(&plan)
	return plan
}

func (m *Machine) needDomainVar(t Term) fd.Var {
	if xs := m.searchVariables([]Term{deref(t)}); len(xs) == 1 {
		return xs[0]
	}
	panic(typeError("domain_variable", t))
}

// searchVariables returns the store's variables for the unbound items.
func (m *Machine) searchVariables(items []Term) (xs []fd.Var) {
	for i, item := range items {
		v, isVar := item.(*Var)
		switch {
		case !isVar && !isInteger(item):
			panic(typeError("integer", item))
		case !isVar:
		case v.hasDomain():
			xs = append(xs, v.attributes.domain)
		default:
			name := m.sourceNames([]*Var{v})[0]
			if name == "" {
				name = fmt.Sprintf("item %d of the list", i+1)
			}
			m.raise(&search.UnboundedError{Name: name, Domain: blocks.Interval(blocks.Inf, blocks.Sup)})
		}
	}
	return xs
}

// kernelSearch keeps the search in a choice point. Backtracking into it undoes only
// what came after the latest solution; the search undoes the rest itself.
func kernelSearch(m *Machine, args []Term) retry {
	plan := m.planSearch(args[0], args[1])
	s, fixed := m.newSearch(&plan), m.store.FixedCount()
	return func() (succeeded, more bool) {
		ctx, release := plan.clock.limit()
		defer release()
		found := s.Next(ctx)
		if plan.threaded && s.Alone() {
			m.sayOneThread("it comes after another labeling")
		}
		if found {
			m.bindFixed(fixed)
			return true, !s.Exhausted()
		} else if errors.Is(s.Err(), errLabelingTimedOut) {
			return plan.clock.expire(), false
		}
		m.raise(s.Err())
		return false, false
	}
}

// kernelOptimum is '$kernel_optimum'(Search, Objective, Proof, Best, Values). Proof is
// proved, or unproved if the search was stopped after it had found a solution.
func kernelOptimum(m *Machine, args []Term) bool {
	plan := m.planSearch(args[0], args[1])
	ctx, release := plan.clock.limit()
	defer release()
	best, err := search.Best(ctx, m.store, plan.first, append(plan.options, search.LeaveOpen())...)
	proof := "unproved"
	switch {
	case errors.Is(err, search.ErrNoSolution):
		return false
	case errors.Is(err, errLabelingTimedOut):
		plan.clock.expire()
		if best.Values == nil {
			return false
		}
	case err != nil && best.Values != nil && m.cutShort == nil && errors.Is(err, context.Cause(m.ctx)):
		m.allowGrace(err)
	default:
		m.raise(err)
		proof = "proved"
	}
	if len(best.Values) > len(plan.all) { // A tool has asked for any solution, so the objective was labelled last as a plain variable.
		best.Objective = best.Values[len(plan.all)]
	}
	found := make(map[fd.Var]int64, len(plan.all))
	for i, x := range plan.all {
		found[x] = best.Values[i]
	}
	values := listOf(plan.lists, func(items []Term) Term {
		return listOf(items, func(item Term) Term {
			if v, isVar := item.(*Var); isVar {
				return Int(found[v.attributes.domain])
			}
			return item
		})
	})
	return m.unify(args[2], atom(proof)) && m.unify(args[3], Int(best.Objective)) && m.unify(args[4], values)
}
