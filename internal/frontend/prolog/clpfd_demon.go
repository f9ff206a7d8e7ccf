package prolog

import (
	"context"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A prologDemon is a filtering algorithm written in Prolog.
//
// Prolog may backtrack as it likes, and the store must not in the middle of a fixpoint. So
// the goal runs against a list of narrowings, and only those of its answer reach the store.
// While such a demon exists, labeling goes node by node, which keeps both trails in step.
type prologDemon struct {
	machine   *Machine
	site      *site
	demonType *fd.DemonType
	// filter is called with two more arguments: the state, and the state for next time.
	filter, state Term
	idempotent    bool

	term        blocks.Term
	variables   []*Var // The domain variables of the term.
	occurrences []fd.Occurrence
	indexes     map[*Var]int
	run         *demonRun
}

// A demonRun is what one wake-up has asked for so far.
type demonRun struct {
	*prologDemon
	narrowings []narrowing
	reason     reason // For the next narrowing.
	reasons    []ownReason
	failure    *reason // Backtracking leaves it alone.
	result     fd.Result
	later      []func() bool // What must wait for the end of the fixpoint.
}

// A narrowing leaves one of the demon's variables only some values.
type narrowing struct {
	variable int
	values   blocks.Set
	reason
}

// attach finds the demon's variables in the term of its constraint, and runs it.
func (d *prologDemon) attach(p *fd.Posting, conditions map[*Var][]string) {
	d.term, d.indexes = p.Term().Term(), map[*Var]int{}
	var watches []fd.Watch
	var visit func(t fd.Subterm)
	visit = func(t fd.Subterm) {
		for i := range t.Term().Args() {
			visit(t.Arg(i + 1))
		}
		x, isVariable := p.Store().VarOf(t.Term())
		if !isVariable {
			return
		}
		v := d.machine.varOf(x)
		if _, seen := d.indexes[v]; !seen {
			d.indexes[v] = len(d.variables)
			d.variables, d.occurrences = append(d.variables, v), append(d.occurrences, t.Occurrence())
			for _, condition := range conditions[v] {
				watches = append(watches, watchFor(condition)(d.occurrences[d.indexes[v]]))
			}
		}
	}
	visit(p.Term())
	overwrite(d.machine, &d.machine.prologDemons, d.machine.prologDemons+1)
	p.AttachWith(fd.DecisionReasons, d.demonType, d, watches...)
}

func watchFor(condition string) func(...fd.Occurrence) fd.Watch {
	return map[string]func(...fd.Occurrence) fd.Watch{"dom": fd.OnDom, "min": fd.OnMin, "max": fd.OnMax, "minmax": fd.OnMinMax, "val": fd.OnVal}[condition]
}

func (d *prologDemon) Filter(s *fd.Store) fd.Result {
	m, run := d.machine, &demonRun{prologDemon: d}
	d.run = run
	var held bool
	if thrown := m.guard(func() { held = run.call() }); thrown != nil {
		// The store must end its fixpoint first. It does so at once for a context that is done.
		ctx, cancel := context.WithCancel(context.Background())
		cancel()
		m.interrupted = &interruption{thrown, s.StopWhen(ctx)}
		return fd.Delay
	}
	for i, n := range run.narrowings {
		if !s.Restrict(d.occurrences[n.variable], n.values, n.method.With(i+1)) {
			return fd.Fail
		}
	}
	switch {
	case !held || run.result == fd.Fail:
		if run.failure == nil {
			run.failure = &reason{method: run.reason.method}
		}
		return s.Fail(run.failure.method)
	case run.result == fd.Delay && len(run.narrowings) > 0 && !d.idempotent:
		run.result = fd.Again
	}
	m.afterFixpoint = append(m.afterFixpoint, run.later...)
	return run.result
}

// An interruption is what a demon has thrown.
type interruption struct {
	thrown  any
	release func()
}

// call shows the goal its variables just as the store has them: unification may have bound some that the store has yet to hear of.
func (r *demonRun) call() bool {
	m := r.machine
	m.bindFixed(m.bound)
	m.bound = m.store.FixedCount()
	for _, v := range r.variables {
		if value := v.value; value != nil && (!is[Int](value) || !v.attributes.domain.Fixed()) {
			defer func() { v.value = value }()
			v.value = nil
			if v.attributes.domain.Fixed() {
				v.value = m.integers.distinct(v.attributes.domain.Min())
			}
		}
	}
	defer func(at callSite) { m.at, m.demonRun = at, nil }(m.at)
	m.at, m.demonRun = callSite{site: r.site}, r
	next := m.newVar()
	held := m.once(compound("call", r.filter, r.state, next))
	if held {
		overwrite(m, &r.state, Term(next))
	}
	return held
}

func (r *demonRun) domainOf(v *Var) blocks.Set {
	if i, isOwn := r.indexes[v]; isOwn {
		for _, n := range slices.Backward(r.narrowings) {
			if n.variable == i {
				return n.values
			}
		}
	}
	return v.attributes.domain.Domain()
}

// narrow asks that one of the demon's variables keep only values, and reports whether any are left.
func (r *demonRun) narrow(v *Var, values blocks.Set) bool {
	m, before := r.machine, r.domainOf(v)
	n := narrowing{r.indexes[v], before.Intersect(values), r.reason}
	if slices.Equal(n.values, before) {
		return true
	}
	for _, own := range r.reasons {
		if own.variable == n.variable {
			n.reason = own.reason
		}
	}
	overwrite(m, &r.narrowings, append(r.narrowings, n))
	if n.values.Size() == 1 && v.value == nil {
		m.assign(v, m.integers.distinct(n.values.Min()))
		r.postpone(func() bool { m.scheduleHooks(v); return true })
	}
	return len(n.values) > 0
}

func (r *demonRun) postpone(work func() bool) { overwrite(r.machine, &r.later, append(r.later, work)) }

// wake takes the place of the machine's wakeDomain.
func (r *demonRun) wake(v *Var) bool {
	if _, isOwn := r.indexes[v]; isOwn && isValue(v.value) {
		value := needInt(v.value)
		v.value = r.machine.integers.distinct(value)
		return r.narrow(v, blocks.Values(value))
	}
	r.postpone(func() bool { return r.machine.wakeDomain(v) })
	return true
}

// post turns a constraint into narrowings, if it is no more than that. It finds out in a store of its own.
func (r *demonRun) post(goal *Struct, post func(*fd.Posting)) bool {
	m, variables := r.machine, r.machine.variablesOf(goal)
	if !slices.ContainsFunc(variables, func(v *Var) bool { _, isOwn := r.indexes[v]; return !isOwn }) {
		if held, isUnary := r.tryApart(goal, post, variables); isUnary {
			return held
		}
	}
	kept := &Struct{goal.name, slices.Clone(goal.args)}
	r.postpone(func() bool { return m.postGoal(kept, post) })
	return true
}

func (r *demonRun) tryApart(goal *Struct, post func(*fd.Posting), variables []*Var) (held, isUnary bool) {
	m := r.machine
	scratch := m.scratchStore()
	defer scratch.Undo(scratch.Mark())
	standIns := map[*Var]fd.Var{}
	for _, v := range variables {
		standIns[v] = scratch.NewVar(v.attributes.domain.Name())
		scratch.Post(fd.Constraint{Term: blocks.List(standIns[v].Term()), Origin: m.origin(), Post: func(p *fd.Posting) {
			p.Restrict(r.domainOf(v), p.Arg(1).Occurrence())
		}})
	}
	term := (&converter{machine: m, standIns: standIns}).convert(goal, 0)
	if !scratch.Post(fd.Constraint{Term: term, Post: post, Origin: m.origin()}) {
		m.raise(scratch.Err())
		return false, true
	}
	for range undecidedIn(scratch) {
		return false, false
	}
	return !slices.ContainsFunc(variables, func(v *Var) bool { return !r.narrow(v, standIns[v].Domain()) }), true
}
