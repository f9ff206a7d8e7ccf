package prolog

import (
	"cmp"
	"context"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/syntax"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// wishing is the state of a run that a wish is put to.
type wishing struct {
	run *wish.Run
	// goal is the wish of get_why_not/3, and nil for one that the run posts by itself.
	goal    Term
	called  fd.Cell // It is 1 once the goal has been called on this branch.
	calling bool
}

// Follow has the machine tell a run of its searches and answers.
func (m *Machine) Follow(run *wish.Run) { m.wishing = wishing{run: run} }

func defineWishes(m *Machine) {
	m.library("$before_search", 1, func(m *Machine, args []Term) bool { return m.wishing.run == nil || m.beforeSearch(deref(args[0])) })
	m.library("$wish", 1, func(m *Machine, args []Term) bool {
		m.wishing.goal = args[0]
		return true
	})
	m.library("$wish_answered", 0, func(m *Machine, _ []Term) bool { return m.acceptsAnswer() })
	m.library("get_why_not", 3, func(m *Machine, args []Term) bool { return m.unify(args[2], verdictTerm(m.whyNot(args[0], args[1]))) })
	m.library("print_why_not", 2, func(m *Machine, args []Term) bool {
		m.output.print([]byte(m.whyNot(args[0], args[1]).String()))
		return true
	})
}

// beforeSearch takes none, or the objective as Direction-X.
func (m *Machine) beforeSearch(objective Term) bool {
	m.beforeStoreChange()
	if pair, optimises := match(objective, atomMinus, 2); optimises {
		if x, known := m.storeTermOf(deref(pair[1])); known {
			m.wishing.run.Optimizes(x, needAtom(pair[0]).String() == "max")
		}
	}
	if !m.callWish() {
		return false
	}
	m.beforeStoreChange()
	fixed := m.store.FixedCount()
	m.bound = fixed
	goesOn := m.outsideProgram(m.wishing.run.Searches)
	return m.finishFixpoint(fixed) && goesOn
}

func (m *Machine) storeTermOf(t Term) (_ blocks.Term, known bool) {
	v, isVar := t.(*Var)
	if !isVar {
		v = m.ownerOf(t)
	}
	if v != nil && v.hasDomain() && m.store.Has(v.attributes.domain) {
		return v.attributes.domain.Term(), true
	}
	value, isInt := t.(Int)
	return blocks.Int(int64(value)), isInt
}

// acceptsAnswer reports whether the answer at hand grants the wish, if there is one.
func (m *Machine) acceptsAnswer() bool {
	if m.wishing.run == nil {
		return true
	}
	// Called as a goal, the wish wakes those that wait on its variables.
	if !m.once(compound(",", compound("$before_search", atom("none")), atom("true"))) {
		return false
	}
	m.beforeStoreChange()
	return m.outsideProgram(m.wishing.run.Answers)
}

// halt ends the run. Under a wish it is the program's answer or its giving up, and it fails unless the wish is granted.
func (m *Machine) halt(status int) bool {
	if run := m.wishing.run; run != nil && (status != 0 && run.Wishes || !m.acceptsAnswer()) {
		return false
	}
	panic(stop{Halt{status}})
}

// outsideProgram keeps what work posts from passing for a part of the search that is at work.
func (m *Machine) outsideProgram(work func() bool) bool {
	defer func(at callSite) { m.at = at }(m.at)
	m.at = callSite{}
	return work()
}

func (m *Machine) callWish() bool {
	w := &m.wishing
	if w.goal == nil || !w.run.Wishes || m.store.Get(w.called) == 1 {
		return true
	}
	m.store.Set(w.called, 1)
	w.calling = true
	defer func() { w.calling = false }()
	// A conflict is told to keep the wish, and must meet it even if it is a mere test.
	return m.outsideProgram(func() bool { return m.store.Post(wish.Within(blocks.Int(0), blocks.Values(0), "")) && m.once(w.goal) })
}

// whyNot runs a copy of a goal many times, as conflict does.
func (m *Machine) whyNot(goal, wished Term) *explain.Verdict {
	if _, chooses := match(wished, atom(";"), 2); chooses {
		panic(domainError("wish", wished).saying(`a wish is called only once, so write a choice with #\/`))
	}
	m.beforeStoreChange()
	var copied bag
	whole := copied.copy(m, compound(",", compound("$wish", m.qualified(wished)), compound(",", m.qualified(goal), atom("$wish_answered"))))
	thrown := map[error]*exception{}
	program := wish.Program{Run: func(ctx context.Context, options fd.Options, run *wish.Run) error {
		var solved bool
		defer func(outer wishing) { m.wishing = outer }(m.wishing)
		switch outcome := m.guard(func() { solved = m.runApart(ctx, m.following(run, options), copied, whole) }).(type) {
		case stop:
			return outcome.err
		case *exception:
			err := m.report(outcome)
			thrown[err] = outcome
			return err
		}
		if !solved {
			return search.ErrNoSolution
		}
		return nil
	}}
	question, err := program.Ask(m.ctx, m.showWish(wished))
	var verdict *explain.Verdict
	if err == nil {
		verdict, err = explain.Consider(m.ctx, question, func(ctx context.Context) (*explain.Diagnosis, error) {
			return explain.Conflict(ctx, question.Model, explain.ConflictOptions{Repair: true, Keep: []string{wish.Place}})
		})
	}
	m.poll()
	if thrown[err] != nil {
		panic(thrown[err])
	}
	m.raise(err)
	return verdict
}

// showWish gives the variables their names in the source, though the goal has yet to make them domain variables.
func (m *Machine) showWish(wished Term) string {
	variables, options := m.variablesOf(wished), writeOptions{quoted: true}
	names := m.sourceNames(variables)
	writer := syntax.Writer[Term]{Quoted: true, Operators: m.operators, Inspect: func(t Term, _ int) syntax.Shape[Term] {
		if v, isVar := deref(t).(*Var); isVar {
			return syntax.Shape[Term]{Kind: syntax.Variable, Name: cmp.Or(names[slices.Index(variables, v)], "_")}
		}
		return options.shapeOf(t)
	}}
	return string(writer.Append(nil, wished, syntax.MaxPriority))
}

// following returns options whose store follows a run, and gives what the wish posts the origin of a wish.
func (m *Machine) following(run *wish.Run, options fd.Options) fd.Options {
	created, admit := options.Created, options.Admit
	options.Created = func(store *fd.Store) {
		m.wishing = wishing{run: run, called: store.NewCell(0)}
		created(store)
	}
	if admit != nil {
		options.Admit = func(c fd.Constraint) bool {
			if m.wishing.calling {
				c = wish.Marked(c, "")
			}
			return admit(c)
		}
	}
	return options
}

// verdictTerm makes possible(Changes, Cost) or forbidden(Constraints, Repair).
func verdictTerm(v *explain.Verdict) Term {
	if v.Forbidden {
		var forbidding []explain.Suspect
		var dropped []blocks.Constraint
		if v.Diagnosis != nil {
			forbidding = v.Diagnosis.Conflicts[0].Constraints
		}
		if v.Diagnosis != nil && v.Diagnosis.Repair != nil {
			dropped = v.Diagnosis.Repair.Drop
		}
		return compound("forbidden",
			listOf(forbidding, func(s explain.Suspect) Term { return placedTerm(&s.Constraint) }),
			listOf(dropped, func(c blocks.Constraint) Term { return placedTerm(&c) }))
	}
	var changes []explain.Change
	cost := Term(atom("none"))
	if v.Nearest != nil {
		changes = v.Nearest.Changes
	}
	if v.Nearest != nil && v.Nearest.Cost != nil {
		cost = costTerm(*v.Nearest.Cost)
	}
	return compound("possible", listOf(changes, func(c explain.Change) Term { return compound("change", atom(c.Variable), Int(c.From), Int(c.To)) }), cost)
}

func costTerm(c explain.Cost) Term {
	return compound("cost", atom(c.Text), Int(c.From), Int(c.To), listOf(c.Terms, costTerm))
}
