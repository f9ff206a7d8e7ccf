package prolog

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// defineSteps defines what library/clpfd_steps.pl labels with.
func defineSteps(m *Machine) {
	m.library("$needs_steps", 2, needsSteps)
	m.library("$stepwise_strategy", 3, stepwiseStrategy)
	m.library("$chosen_index", 3, func(m *Machine, args []Term) bool {
		xs := m.searchVariables(needList(args[1]))
		return len(xs) > 0 && m.unify(args[2], Int(m.choose(search.VariableChoice(needInt(args[0])), xs)))
	})
	m.library("$preferred_value", 3, func(m *Machine, args []Term) bool {
		return m.unify(args[2], Int(m.preferredValue(needAtom(args[0]).String(), m.needDomainVar(args[1]).Domain())))
	})
	m.library("$decide", 6, decide)
}

// needsSteps reports whether Prolog must have a say at each node of a search.
func needsSteps(m *Machine, args []Term) bool {
	needed := m.hasASay(args)
	if needed {
		m.sayOneThread("it runs Prolog code at each node")
	}
	return needed
}

func (m *Machine) hasASay(args []Term) bool {
	if m.prologDemons > 0 || len(m.unstarted) > 0 {
		return true
	}
	waitedOn := func(t Term) bool {
		v, isVar := deref(t).(*Var)
		return isVar && len(v.properties()) > 0
	}
	parts := needArguments(args[0], searchArity)
	needed := deref(parts[searchLimits]) != Term(atomNil)
	walkList(parts[searchPhases], func(phase Term) {
		pair := needArguments(phase, 2)
		walkList(pair[0], func(option Term) {
			g := goal{term: option}
			needed = needed || g.is("variable", 1) || g.is("value", 1)
		})
		walkList(pair[1], func(item Term) { needed = needed || waitedOn(item) })
	})
	// A goal on any other variable can run at each solution, unless that would come after its objective has set a bound.
	return needed || is[*Struct](deref(args[1])) && slices.ContainsFunc(m.domainVars, func(v *Var) bool {
		return v != nil && v.value == nil && m.store.Has(v.attributes.domain) && waitedOn(v)
	})
}

// stepwiseStrategy is '$stepwise_strategy'(Options, Vars, strategy(Choice, Branching, Order)).
func stepwiseStrategy(m *Machine, args []Term) bool {
	s := m.readStrategy(args[0])
	for _, x := range m.searchVariables(needList(args[1])) {
		if x.Min() == blocks.Inf || x.Max() == blocks.Sup {
			m.raise(&search.UnboundedError{Name: x.Name(), Domain: x.Domain()})
		}
	}
	branchings := [...]string{search.Step: "step", search.Enum: "enum", search.Bisect: "bisect", search.Exclude: "exclude", search.FirstInterval: "interval"}
	orders := [...]string{search.Up: "up", search.Down: "down", search.Middle: "middle", search.Median: "median", search.RandomValue: "random"}
	choice, branching := Term(Int(s.choice)), Term(atom(branchings[s.branching]))
	if s.selector != nil {
		choice = compound("variable", m.qualified(s.selector))
	}
	if s.enumerator != nil {
		branching = compound("value", m.qualified(s.enumerator))
	}
	return m.startPropagators() && m.unify(args[2], compound("strategy", choice, branching, atom(orders[s.order])))
}

// choose returns the index of the variable to branch on. It takes impact as ffc.
func (m *Machine) choose(choice search.VariableChoice, xs []fd.Var) (best int) {
	regret := func(x fd.Var) int64 { return x.Next(x.Min()+1) - x.Min() }
	var order func(a, b fd.Var) int
	switch choice {
	case search.Leftmost:
		return 0
	case search.RandomVariable:
		return m.random.IntN(len(xs))
	case search.FirstFail:
		order = func(a, b fd.Var) int { return cmp.Compare(a.Size(), b.Size()) }
	case search.SmallestMin:
		order = func(a, b fd.Var) int { return cmp.Compare(a.Min(), b.Min()) }
	case search.LargestMax:
		order = func(a, b fd.Var) int { return cmp.Compare(b.Max(), a.Max()) }
	case search.MostValues:
		order = func(a, b fd.Var) int { return cmp.Compare(b.Size(), a.Size()) }
	case search.MostDemons:
		order = func(a, b fd.Var) int { return b.Degree() - a.Degree() }
	case search.WeightedDegree:
		merit := func(x fd.Var) float64 { return float64(x.Failures()+int64(x.Degree())) / float64(x.Size()) }
		order = func(a, b fd.Var) int { return cmp.Compare(merit(b), merit(a)) }
	case search.MaxRegret:
		order = func(a, b fd.Var) int { return cmp.Compare(regret(b), regret(a)) }
	default:
		order = func(a, b fd.Var) int { return cmp.Or(cmp.Compare(a.Size(), b.Size()), b.Degree()-a.Degree()) }
	}
	return slices.Index(xs, slices.MinFunc(xs, order))
}

func (m *Machine) preferredValue(order string, domain blocks.Set) int64 {
	var rank int64
	switch order {
	case "down":
		return domain.Max()
	case "middle":
		twice := domain.Min() + domain.Max()
		below, above := domain.Intersect(blocks.Interval(blocks.Inf, twice>>1)).Max(), domain.Intersect(blocks.Interval(twice>>1+1, blocks.Sup)).Min()
		if twice-2*below <= 2*above-twice {
			return below
		}
		return above
	case "median":
		rank = (domain.Size() - 1) / 2
	case "random":
		rank = m.random.Int64N(domain.Size())
	}
	for ; rank > domain[0].Max-domain[0].Min; domain = domain[1:] {
		rank -= domain[0].Max - domain[0].Min + 1
	}
	return domain[0].Min + rank
}

// decide is '$decide'(X, Relation, Value, Parent, Depth, Node), which makes one node of the search.
func decide(m *Machine, args []Term) bool {
	v, isVar := deref(args[0]).(*Var)
	if !isVar {
		v = m.ownerOf(deref(args[0])) // The program's own enumerator has fixed it.
	}
	if v == nil || !v.hasDomain() {
		return m.unify(args[5], args[3])
	}
	relations := [...]string{fd.Equal: "#=", fd.NotEqual: `#\=`, fd.AtMost: "#=<", fd.AtLeast: "#>="}
	relation := slices.Index(relations[:], needAtom(args[1]).String())
	if relation < 0 {
		panic(domainError("decision", args[1]))
	}
	decision := fd.Decision{Var: v.attributes.domain, Relation: fd.Relation(relation), Value: needValue(args[2])}
	parent, depth, result := needInt(args[3]), needCount(args[4]), args[5]
	m.beforeStoreChange()
	brancher, fixed := m.store.NewBrancher(m.origin()), m.store.FixedCount()
	m.bound = fixed
	node := brancher.Open(parent, depth, decision)
	brancher.Close(false)
	return m.finishFixpoint(fixed) && m.unify(result, Int(node))
}
