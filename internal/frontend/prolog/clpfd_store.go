package prolog

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// solver is the machine's side of library(clpfd).
type solver struct {
	store      *fd.Store
	storeSaved bool   // The trail has a mark from after the newest choice point.
	domainVars []*Var // By the index of their store variable. Backtracking leaves stale entries.
	fixed      fixedValues
	siteless   siteHistory // Of the goals that are not in the source.
	events     eventLog
	naming
	asked askedVariable
	demons
	posters      map[indicator]func(*fd.Posting)
	mayLeaveOut  bool // A tool decides which constraints to admit, so it must see them all.
	isCounted    bool // A tool may read the counts of each line.
	isTraced     bool // A tool's handler may record it.
	refused      bool // It has left out the latest.
	postsImplied bool // It is not to hear of the next.
	labelingSeed uint64
	alwaysLearns bool
	threading
	countersRead map[string]int64 // What fd_statistics/2 has reported.
}

// demons is the state of the demons that are written in Prolog.
type demons struct {
	prologDemons  int // How many there are.
	demonTypes    map[indicator]*fd.DemonType
	demonRun      *demonRun // The one at work, or nil.
	bound         int       // How many of the store's fixed variables are bound, during a fixpoint.
	afterFixpoint []func() bool
	interrupted   *interruption
	unstarted     []Term // Goals to run before the store next changes.
	scratch       *fd.Store
	fdPredicates  map[indicator]bool
}

// attach makes a plain variable a domain variable. It binds it to a new one, so that backtracking undoes this too.
func (m *Machine) attach(v *Var, name string) fd.Var {
	x := m.newDomainVar(name)
	attributed := m.attribute(v, &attributes{domain: x, isDomain: true, properties: v.properties()})
	if missing := x.Index() + 1 - len(m.domainVars); missing > 0 {
		m.domainVars = append(m.domainVars, make([]*Var, missing)...)
	}
	m.domainVars[x.Index()] = attributed
	return x
}

// scratchStore is for trying a constraint outside the trace. Whoever uses it undoes what they did.
func (m *Machine) scratchStore() *fd.Store {
	if m.scratch == nil {
		m.scratch = fd.NewStore(fd.Options{Forget: true})
	}
	return m.scratch
}

func (m *Machine) origin() blocks.Origin {
	if m.at.site == nil {
		return blocks.Origin{File: goalFile}
	}
	return m.at.site.origin()
}

// beforeStoreChange is saveStore for what a demon may not do.
func (m *Machine) beforeStoreChange() {
	if m.demonRun != nil {
		panic(permissionError("change", "constraint_store", atom("demon")).saying("a demon cannot label or copy domain variables"))
	}
	m.saveStore()
}

// post binds the variables that get fixed.
func (m *Machine) post(c fd.Constraint) bool {
	m.beforeStoreChange()
	m.findAsked()
	m.reportDialect()
	c.Origin, c.Style = m.origin(), m.dialect.style(c.Term)
	before := m.store.Mark()
	m.bound, c.Label = m.store.FixedCount(), m.callLabel()
	fixed := m.bound
	held := m.store.Post(c)
	if held || m.prologDemons > 0 || !errors.Is(m.store.Err(), fd.ErrOverflow) {
		return m.finishFixpoint(fixed)
	}
	overflow := m.store.Err()
	m.store.Undo(before)
	holds, decided := m.computeBeyond(c.Term)
	if !decided {
		m.raise(overflow)
	}
	return holds
}

// finishFixpoint does what had to wait for the store, and reports whether all is well.
func (m *Machine) finishFixpoint(fixedBefore int) bool {
	later, interrupted := m.afterFixpoint, m.interrupted
	m.afterFixpoint, m.interrupted = nil, nil
	if interrupted != nil {
		interrupted.release()
		panic(interrupted.thrown)
	}
	m.raise(m.store.Err())
	if m.store.Failed() {
		return false
	}
	m.bindFixed(fixedBefore)
	return !slices.ContainsFunc(later, func(work func() bool) bool { return !work() })
}

// wakeDomain tells the store of a domain variable that unification has bound.
// Two store variables never merge: they get an equality.
func (m *Machine) wakeDomain(v *Var) bool {
	if m.demonRun != nil {
		return m.demonRun.wake(v)
	} else if isInteger(v.value) && !isValue(v.value) {
		return m.wakeBeyond(v)
	}
	var equality fd.Constraint
	switch x := v.attributes.domain; value := v.value.(type) {
	case Int:
		equality = constraint.Unify(x, int64(value))
		if owner := m.ownerOf(v.value); owner != nil && owner != v {
			equality = throughFixed(constraint.Unify(x, owner.attributes.domain).Term, equality)
		}
		v.value = m.integers.distinct(int64(value))
		if x.Fixed() && m.fixed.owners != nil {
			m.fixed.owners[wordsOf(&v.value).value] = v
		}
	case *Var:
		equality = constraint.Unify(x, value.attributes.domain)
		value.noteUnified(v)
	default:
		if m.followsSICStus() {
			return false
		}
		panic(m.unifiedWithNoInteger(v, value))
	}
	holds := m.post(equality)
	if m.refused { // Otherwise the binding would stand in for the equality that is left out.
		v.value = nil
	} else if holds && isVar(v) {
		holds = m.survivesUnification(v)
	}
	return holds && m.startPropagators()
}

// wakeBeyond takes a domain variable that is bound to an integer too large for the store.
func (m *Machine) wakeBeyond(v *Var) bool {
	if admitted := v.admits(v.value); !admitted || v.undecided() == 0 {
		return admitted
	}
	holds, decided := m.computeBeyond(constraint.Unify(v.attributes.domain, v.attributes.domain).Term)
	if !decided {
		panic(beyondValues(v.value))
	}
	return holds
}

func (v *Var) noteUnified(bound *Var) {
	if v.attributes.unified == nil {
		v.attributes.unified = map[*Var]bool{}
	}
	// Sweeping at each power of two keeps a failure-driven loop from growing the set.
	if size := len(v.attributes.unified); size&(size-1) == 0 {
		maps.DeleteFunc(v.attributes.unified, func(other *Var, _ bool) bool { return other.value != Term(v) })
	}
	v.attributes.unified[bound] = true
}

// undecided counts the demons that wait on an unbound domain variable, or on one
// unified with it. It leaves out the equalities between them, which always hold.
func (v *Var) undecided() int {
	count := v.attributes.domain.Degree()
	for other := range v.attributes.unified {
		if other.value == Term(v) {
			count += other.undecided() - 2 // The equality waits on both.
		}
	}
	return count
}

// anyUndecided reports whether some constraint may yet turn out false.
func (m *Machine) anyUndecided() bool {
	return slices.ContainsFunc(m.domainVars, func(v *Var) bool {
		return v != nil && v.value == nil && m.store.Has(v.attributes.domain) && v.undecided() > 0
	})
}

// raise throws an error of the store or of a search. It does nothing for nil.
func (m *Machine) raise(err error) {
	if err == nil {
		return
	}
	if unbounded, is := errors.AsType[*search.UnboundedError](err); is {
		panic(instantiationError().saying(fmt.Sprintf(
			"cannot label %s: its domain %v is not finite; bound it with in/2 or ins/2", unbounded.Name, unbounded.Domain)))
	}
	fault, isFault := errors.AsType[*fd.Error](err)
	if !isFault {
		panic(stop{err})
	}
	e := evaluationError("int_overflow")
	if argument, is := errors.AsType[*fd.ArgumentError](err); is {
		e = argumentError(argument)
	}
	e.origin = fault.Origin
	panic(e.saying(fmt.Sprintf("%v, in %.200s", fault.Err, fault.Constraint.Text())))
}

func argumentError(err *fd.ArgumentError) *exception {
	end := err.Found
	for end.Is(atomCons.String(), 2) {
		end = end.Args()[1]
	}
	switch found := fromTraceTerm(err.Found); {
	case end.Kind() == blocks.VarTerm:
		return instantiationError()
	case err.Expected == "a list":
		return typeError("list", found)
	case slices.Contains([]string{"an integer", "an integer or a variable", "an integer or inf", "an integer or sup"}, err.Expected):
		return typeError("integer", found)
	default:
		return domainError("clpfd_expression", found)
	}
}
