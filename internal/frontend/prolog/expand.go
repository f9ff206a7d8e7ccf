package prolog

import (
	"slices"
	"strconv"

	"github.com/demonscope/demonscope/internal/base/source"
)

var (
	atomTermExpansion = atom("term_expansion")
	atomGoalExpansion = atom("goal_expansion")
)

// expanderPrefix starts the name of a library predicate that rewrites goals at load
// time: '$expand_do'(Goal, Clause, Rewritten) is for those named do.
const expanderPrefix = "$expand_"

// maxExpansions ends a goal_expansion/2 that never settles.
const maxExpansions = 1000

// isHook reports whether several files may add to a predicate without saying so.
func isHook(key indicator) bool {
	return key.name == atomTermExpansion || key.name == atomGoalExpansion || key.name.String() == "portray"
}

func defineExpansion(m *Machine) {
	m.library("expand_term", 2, func(m *Machine, args []Term) bool {
		x := expander{machine: m, module: m.context()}
		terms := x.terms(goal{term: deref(args[0])})
		if len(terms) == 1 {
			return m.unify(args[1], terms[0].term)
		}
		return m.unify(args[1], listOf(terms, func(g goal) Term { return g.term }))
	})
	m.library("expand_goal", 2, func(m *Machine, args []Term) bool {
		x := expander{machine: m, module: m.context()}
		return m.unify(args[1], x.goal(goal{term: deref(args[0])}, 0))
	})
	m.library("dcg_translate_rule", 2, func(m *Machine, args []Term) bool {
		rule := goal{term: needBound(args[0])}
		return rule.is("-->", 2) && m.unify(args[1], (&grammar{machine: m}).rule(rule))
	})
	m.library("$grammar_goal", 4, func(m *Machine, args []Term) bool {
		return m.unify(args[3], (&grammar{machine: m}).body(goal{term: needBound(args[0])}, args[1], args[2], 0))
	})
	m.library("$auxiliary_name", 2, func(m *Machine, args []Term) bool {
		m.auxiliaries++
		return m.unify(args[1], atom(needAtomic(args[0])+strconv.Itoa(m.auxiliaries)))
	})
	m.library("$add_auxiliary", 1, addAuxiliary)
}

// addAuxiliary compiles a clause that an expansion has made, beside the one being loaded.
func addAuxiliary(m *Machine, args []Term) bool {
	x, read := expander{machine: m, module: m.context()}, goal{term: needBound(args[0])}
	var variables []namedVar
	if l := m.loading; l != nil {
		x.file, x.compiling, read.node, variables = l.file, true, l.read.node, l.variables
	}
	read.term = x.clause(read)
	made := m.detach(read, variables)
	m.addClause(m.newCompiler(x.module, x.file, made.variables), made.goal)
	return true
}

// A namedTerm is a term to compile, with the names of its variables.
type namedTerm struct {
	goal
	variables []namedVar
}

// detach copies a term out of reach of backtracking, and passes the names on to its new variables.
func (m *Machine) detach(g goal, variables []namedVar) namedTerm {
	c := copier{machine: m}
	c.copyInto(&g.term, 0)
	var renamed []namedVar
	for _, named := range variables {
		if v, isVar := deref(named.variable).(*Var); isVar && c.copyOf(v) != nil {
			renamed = append(renamed, namedVar{name: named.name, variable: c.copyOf(v)})
		}
	}
	return namedTerm{g, renamed}
}

// expand returns the clauses and directives that the term just read stands for.
func (m *Machine) expand(l *load) (terms []namedTerm) {
	m.aboveBarrier(func(int) bool {
		x := expander{machine: m, module: l.module, file: l.file, compiling: true}
		for _, expanded := range x.terms(l.read) {
			if x.ranHook {
				terms = append(terms, m.detach(expanded, l.variables))
			} else {
				terms = append(terms, namedTerm{expanded, l.variables})
			}
		}
		return false
	})
	return terms
}

type expander struct {
	machine   *Machine
	module    *module
	file      *source.File
	compiling bool // The libraries' expansions apply too.
	whole     Term // The clause that the goals are in.
	ranHook   bool
}

// hookModules lists the modules whose expansions apply in a given one.
func (m *Machine) hookModules(in *module, name Atom) (modules []*module) {
	for _, candidate := range [...]*module{in, m.user, m.byName[m.system.name]} {
		if candidate == nil || slices.Contains(modules, candidate) {
			continue
		}
		if p := candidate.predicates[indicator{name, 2}]; p != nil && p.isOwn() && len(p.clauses.all()) > 0 {
			modules = append(modules, candidate)
		}
	}
	return modules
}

func (m *Machine) definesHook(in *module, name Atom) bool { return m.hookModules(in, name) != nil }

// ask calls a hook whose last argument is its result, and returns nil if it fails.
func (x *expander) ask(in *module, name Atom, args ...Term) Term {
	result := x.machine.newVar()
	if !x.machine.once(compound(":", in.name, &Struct{name, append(slices.Clip(args), result)})) {
		return nil
	}
	x.ranHook = true
	return deref(result)
}

func (x *expander) terms(read goal) []goal {
	terms := []goal{read}
	for _, in := range x.machine.hookModules(x.module, atomTermExpansion) {
		var expanded []goal
		for _, term := range terms {
			switch result := x.ask(in, atomTermExpansion, term.term); {
			case result == nil:
				expanded = append(expanded, term)
			case walkList(result, func(Term) {}) == Term(atomNil):
				for _, item := range needList(result) {
					expanded = append(expanded, goal{item, read.node})
				}
			default:
				expanded = append(expanded, goal{result, read.node})
			}
		}
		terms = expanded
	}
	for i := range terms {
		terms[i].term = x.clause(terms[i])
	}
	return terms
}

func (x *expander) clause(read goal) Term {
	switch {
	case read.is("-->", 2):
		read.term = (&grammar{x.machine, x.file}).rule(read)
	case read.is("=>", 2):
		read.term = x.singleSided(read)
	case read.is("+:", 2), read.is("-:", 2), read.is("+?", 2), read.is("-?", 2):
		x.machine.noteFDPredicate(read.arg(0).term)
		read.term = x.ask(x.module, atom("$fd_clause"), read.term)
	}
	x.whole = read.term
	switch {
	case read.is(":-", 2):
		return x.arguments(read, []int{1}, 0)
	case read.is(":-", 1) && (read.arg(0).is("initialization", 1) || read.arg(0).is("initialization", 2)):
		return rewritten(read, x.file, atomNeck, x.arguments(read.arg(0), []int{0}, 0))
	case read.is(":-", 1), read.is("?-", 1):
		return x.arguments(read, []int{0}, 0)
	}
	return read.term
}

// singleSided turns "Head, Guard => Body" into a clause that matches without binding the caller's variables, and commits.
func (x *expander) singleSided(rule goal) Term {
	head, guard := rule.arg(0), Term(atomTrue)
	if head.is(",", 2) {
		head, guard = head.arg(0), head.arg(1).term
	}
	key, _ := needCallable(head.term)
	called := join(key.name, x.machine.freshTerms(key.arity))
	return compound(":-", called, conjunction(compound("$match", head.term, called), guard, atomCut, rule.arg(1).term))
}

// closeRules keeps a last clause after the => rules of a predicate, which says that none has matched.
func (m *Machine) closeRules(d *definition, head Term) {
	if d.lastResort != nil {
		m.erase(d, d.lastResort)
	}
	head = m.copyTerm(head)
	_, args := needCallable(head)
	complaint := compound("throw", compound("error", compound("existence_error", atom("matching_rule"), head), m.newVar()))
	d.lastResort = m.newCompiler(d.module, nil, nil).compile(args, goal{term: complaint})
	d.add(d.lastResort, false)
}

func conjunction(goals ...Term) Term {
	whole := goals[len(goals)-1]
	for _, g := range slices.Backward(goals[:len(goals)-1]) {
		whole = &Struct{atomComma, []Term{g, whole}}
	}
	return whole
}

// goal returns the same term if no expansion applies anywhere in it.
func (x *expander) goal(g goal, depth int) Term {
	m := x.machine
	for rounds := 0; ; rounds++ {
		m.descend(depth)
		key, _, isCallable := split(g.term)
		if !isCallable {
			return g.term
		} else if rounds == maxExpansions {
			panic(resourceError("nesting", "goal_expansion/2 keeps rewriting "+m.show(key.term())))
		}
		result := x.rewrite(g, key)
		if result == nil {
			return x.arguments(g, x.goalPositions(key), depth)
		}
		if s, isStruct := result.(*Struct); isStruct {
			result = rewritten(g, x.file, s.name, s.args...)
		}
		g.term = result
	}
}

// rewrite applies one expansion to the goal as a whole, or returns nil.
func (x *expander) rewrite(g goal, key indicator) Term {
	m := x.machine
	for _, in := range m.hookModules(x.module, atomGoalExpansion) {
		if result := x.ask(in, atomGoalExpansion, g.term); result != nil && m.compare(result, g.term) != 0 {
			return result
		}
	}
	if x.compiling && m.expanders[key.name.String()] && m.visible(x.module, key) == nil {
		return x.ask(x.module, atom(expanderPrefix+key.name.String()), g.term, x.whole)
	}
	return nil
}

func (x *expander) goalPositions(key indicator) []int {
	if key.arity == 2 && (key.name == atomColon || key.name.String() == "^") {
		return []int{1}
	}
	if p := x.module.predicates[key]; p != nil && p.definition != nil && !p.inherited {
		return nil
	}
	return goalArguments(key)
}

func (x *expander) arguments(g goal, positions []int, depth int) Term {
	key, args, _ := split(g.term)
	if key == (indicator{atomColon, 2}) && is[Atom](deref(args[0])) {
		defer func(outer *module) { x.module = outer }(x.module)
		x.module = x.machine.moduleNamed(needAtom(args[0]))
	}
	var changed *Struct
	for _, i := range positions {
		arg := g.arg(i)
		if expanded := x.goal(arg, depth+1); expanded != arg.term {
			if changed == nil {
				changed = rewritten(g, x.file, key.name, args...)
			}
			changed.args[i] = expanded
		}
	}
	if changed == nil {
		return g.term
	}
	return changed
}
