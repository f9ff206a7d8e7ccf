package prolog

import (
	"errors"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// defineDomains defines what looks at domains, and the part of the FD sets that is not in library/clpfd_sets.pl.
func defineDomains(m *Machine) {
	least := func(set blocks.Set) Term { return boundTerm(set.Min()) }
	greatest := func(set blocks.Set) Term { return boundTerm(set.Max()) }
	for name, describe := range map[string]func(blocks.Set) Term{
		"fd_set": setTerm, "fd_min": least, "fd_inf": least, "fd_max": greatest, "fd_sup": greatest, "fd_size": sizeOf,
	} {
		m.library(name, 2, func(m *Machine, args []Term) bool { return m.unify(args[1], describe(m.domainOf(args[0]))) })
	}
	for name, combine := range map[string]func(a, b blocks.Set) blocks.Set{
		"fdset_union": blocks.Set.Union, "fdset_intersection": blocks.Set.Intersect, "fdset_subtract": blocks.Set.Minus,
	} {
		m.library(name, 3, func(m *Machine, args []Term) bool {
			return m.unify(args[2], setTerm(combine(needSet(args[0]), needSet(args[1]))))
		})
	}
	m.library("fd_dom", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], m.rangeTerm(m.domainOf(args[0]))) })
	m.library("fdset_to_range", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], m.rangeTerm(needSet(args[0]))) })
	m.library("range_to_fdset", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], setTerm(m.readDomain(args[0]))) })
	m.library("fdset_size", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], sizeOf(needSet(args[0]))) })
	m.library("is_fdset", 1, func(_ *Machine, args []Term) bool {
		set, isSet := readSet(args[0])
		return isSet && slices.Equal(set, blocks.Normalize(slices.Clone(set)))
	})
	m.library("list_to_fdset", 2, func(m *Machine, args []Term) bool {
		var values []int64
		for _, item := range needList(args[0]) {
			values = append(values, needValue(item))
		}
		return m.unify(args[1], setTerm(blocks.Values(values...)))
	})
	m.library("fd_var", 1, func(_ *Machine, args []Term) bool {
		v, isVar := deref(args[0]).(*Var)
		return isVar && v.hasDomain()
	})
	m.library("fd_degree", 2, demonCount(func(v *Var) Int { return Int(v.undecided()) }))
	m.library("fd_failures", 2, demonCount(func(v *Var) Int { return Int(v.attributes.domain.Failures()) }))
	m.nondeterministic("fd_statistics", 2, solverStatistics)
}

// demonCount makes a predicate of a count over a variable's demons. An integer or a plain variable has none.
func demonCount(count func(*Var) Int) builtin {
	return func(m *Machine, args []Term) bool {
		if v, isVar := deref(args[0]).(*Var); isVar && v.hasDomain() {
			return m.unify(args[1], count(v))
		}
		m.domainOf(args[0])
		return m.unify(args[1], Int(0))
	}
}

func (m *Machine) domainOf(t Term) blocks.Set {
	switch v, isVar := deref(t).(*Var); {
	case !isVar:
		return blocks.Values(needValue(t))
	case !v.hasDomain():
		return blocks.Interval(blocks.Inf, blocks.Sup)
	case m.demonRun != nil:
		return m.demonRun.domainOf(v)
	default:
		return v.attributes.domain.Domain()
	}
}

func needValue(t Term) int64 {
	if isInteger(needBound(t)) && !isValue(deref(t)) {
		panic(beyondValues(deref(t)))
	}
	return needInt(t)
}

func boundTerm(bound int64) Term {
	switch bound {
	case blocks.Inf:
		return atom("inf")
	case blocks.Sup:
		return atom("sup")
	}
	return Int(bound)
}

func sizeOf(set blocks.Set) Term {
	if len(set) > 0 && (set.Min() == blocks.Inf || set.Max() == blocks.Sup) {
		return boundTerm(blocks.Sup)
	}
	return Int(set.Size())
}

func setTerm(set blocks.Set) Term {
	return listOf(set, func(r blocks.Range) Term { return cons(boundTerm(r.Min), boundTerm(r.Max)) })
}

// rangeTerm writes a lone value as its dialect does: {3} in SICStus Prolog; 3, or 3..3 if it is the only one, in SWI-Prolog.
func (m *Machine) rangeTerm(set blocks.Set) (whole Term) {
	for _, r := range set {
		part := Term(compound("..", boundTerm(r.Min), boundTerm(r.Max)))
		if r.Min == r.Max && m.followsSICStus() {
			part = compound("{}", Int(r.Min))
		} else if r.Min == r.Max && len(set) > 1 {
			part = Int(r.Min)
		}
		if whole != nil {
			part = compound(`\/`, whole, part)
		}
		whole = part
	}
	if whole == nil {
		return compound("..", Int(1), Int(0))
	}
	return whole
}

var atomRange = atom("..")

// readDomain reads a domain such as 1..3\/5. It posts in/2 to a scratch store, so that the syntax has only that one reader.
func (m *Machine) readDomain(domain Term) blocks.Set {
	term, store := m.toTraceTerm(domain), m.scratchStore()
	defer store.Undo(store.Mark())
	x := store.NewVar("")
	if store.Post(fd.Constraint{Term: blocks.Compound("in", x.Term(), term), Post: m.posters[indicator{atom("in"), 2}], Origin: m.origin()}) {
		return x.Domain()
	}
	if fault, is := errors.AsType[*fd.ArgumentError](store.Err()); is && len(m.variablesOf(domain)) == 0 {
		panic(typeError("clpfd_domain", fromTraceTerm(fault.Found)))
	}
	m.raise(store.Err())
	return nil
}

func readSet(t Term) (set blocks.Set, isSet bool) {
	isSet = true
	bound := func(t Term, open int64) int64 {
		t = deref(t)
		if isValue(t) {
			return needInt(t)
		}
		isSet = isSet && t == boundTerm(open)
		return open
	}
	end := walkList(t, func(item Term) {
		if pair, isPair := match(item, atomCons, 2); isPair {
			set = append(set, blocks.Range{Min: bound(pair[0], blocks.Inf), Max: bound(pair[1], blocks.Sup)})
		} else {
			isSet = false
		}
	})
	return set, isSet && end == Term(atomNil)
}

func needSet(t Term) blocks.Set {
	set, isSet := readSet(needBound(t))
	if !isSet {
		panic(typeError("fdset", t))
	}
	return blocks.Normalize(set)
}

// solverStatistics is fd_statistics(Key, Count). Reading a counter starts it afresh.
func solverStatistics(m *Machine, args []Term) retry {
	key, count := args[0], args[1]
	keys := []string{
		"resumptions", "entailments", "prunings", "backtracks", "constraints",
		"propagations", "propagators", "variables", "solutions", "restarts",
	}
	if !isVar(key) {
		if !slices.Contains(keys, needAtom(key).String()) {
			panic(domainError("fd_statistics_key", key))
		}
		keys = []string{needAtom(key).String()}
	}
	totals := countersOf(m.store.Stats())
	return func() (succeeded, more bool) {
		name := keys[0]
		keys = keys[1:]
		if m.countersRead == nil {
			m.countersRead = map[string]int64{}
		}
		since := totals[name] - m.countersRead[name]
		m.countersRead[name] = totals[name]
		return m.unify(key, atom(name)) && m.unify(count, Int(since)), len(keys) > 0
	}
}

func countersOf(stats fd.Stats) map[string]int64 {
	total := stats.Total()
	counters := map[string]int64{
		"resumptions": total.Wakeups, "propagations": total.Wakeups, "entailments": total.Entailments, "backtracks": total.Failures,
		"constraints": stats.Demons, "propagators": stats.Demons, "variables": stats.Variables, "solutions": stats.Solutions, "restarts": stats.Restarts,
	}
	for _, prunings := range total.Prunings {
		counters["prunings"] += prunings
	}
	return counters
}
