package prolog

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A reason is what a demon written in Prolog has said of an action.
type reason struct {
	method    fd.Method
	explained bool // Without an explanation, all the current domains stand in.
	citations []citation
	infos     []information
}

type ownReason struct {
	variable int
	reason
}

type citation struct {
	variable int
	blocks.Property
}

type information struct {
	name      string
	value     blocks.Term
	variables []int
}

// maxPrologMethods is how many a demon may name. The store counts by method, so it needs the room at once.
const maxPrologMethods = 64

func (m *Machine) demonTypeFor(key indicator) *fd.DemonType {
	if m.demonTypes[key] == nil {
		methods := make([]fd.Rule, maxPrologMethods)
		methods[0] = fd.Rule{Name: "propagate", Sentence: "The program's own filtering algorithm says so."}
		if m.demonTypes == nil {
			m.demonTypes = map[indicator]*fd.DemonType{}
		}
		m.demonTypes[key] = &fd.DemonType{Name: fmt.Sprintf("%v_%d", key.name, key.arity), Cost: fd.Expensive, Methods: methods}
	}
	return m.demonTypes[key]
}

// defineConstructors defines the predicates by which a demon describes its work.
func defineConstructors(m *Machine) {
	constructor := func(name string, arity int, change func(r *demonRun, next *reason, args []Term)) {
		m.library(name, arity, func(m *Machine, args []Term) bool {
			r := m.needDemon(name)
			next := r.reason
			change(r, &next, args)
			overwrite(m, &r.reason, next)
			return true
		})
	}
	beginMethod := func(r *demonRun, next *reason, args []Term) {
		*next = reason{method: r.methodNamed(args)}
	}
	constructor("begin_method", 1, beginMethod)
	constructor("begin_method", 2, beginMethod)
	constructor("end_method", 0, func(_ *demonRun, next *reason, _ []Term) { *next = reason{} })
	constructor("info_method", 2, func(r *demonRun, next *reason, args []Term) {
		next.infos = append(slices.Clip(next.infos), r.readInformation(args[0], args[1]))
	})
	constructor("prune_because", 1, func(r *demonRun, next *reason, args []Term) {
		next.explained, next.citations = true, r.readExplanation(args[0])
	})
	constructor("prune_because", 2, func(r *demonRun, next *reason, args []Term) {
		own := ownReason{r.indexOf(args[0]), reason{next.method, true, r.readExplanation(args[1]), next.infos}}
		overwrite(r.machine, &r.reasons, append(r.reasons, own))
	})
	constructor("fail_because", 1, func(r *demonRun, next *reason, args []Term) {
		r.failure = &reason{next.method, true, r.readExplanation(args[0]), next.infos}
	})
}

func (m *Machine) needDemon(predicate string) *demonRun {
	if m.demonRun == nil {
		panic(permissionError("call", "constructor", atom(predicate)).saying(
			predicate + " describes the work of a demon, so it belongs in dispatch_global/4 or run_propagator/2"))
	}
	return m.demonRun
}

// methodNamed takes a name, and perhaps the sentence of its rule.
func (r *demonRun) methodNamed(args []Term) fd.Method {
	methods, name := r.demonType.Methods, needAtom(args[0]).String()
	i := slices.IndexFunc(methods, func(rule fd.Rule) bool { return rule.Name == name || rule.Name == "" })
	if i < 0 {
		panic(resourceError("methods", fmt.Sprintf("a demon can have at most %d methods", maxPrologMethods)))
	}
	methods[i].Name = name
	if len(args) > 1 {
		methods[i].Sentence = needText(args[1])
	}
	return fd.Method(i)
}

// indexOf returns which of the demon's variables t is, or was before it was fixed. It returns -1 for any other integer.
func (r *demonRun) indexOf(t Term) int {
	t = deref(t)
	if v, isVar := t.(*Var); isVar {
		if i, isOwn := r.indexes[v]; isOwn {
			return i
		}
		panic(domainError("variable_of_the_constraint", t))
	}
	needInt(t)
	return slices.IndexFunc(r.variables, func(v *Var) bool { return is[Int](v.value) && wordsOf(&v.value).value == wordsOf(&t).value })
}

func (r *demonRun) readInformation(name, pair Term) information {
	m := r.machine
	parts, isPair := match(needBound(pair), atomMinus, 2)
	if !isPair {
		panic(typeError("pair", pair).saying("info_method/2 takes a name and Variables-Value"))
	}
	info := information{name: needAtom(name).String(), value: (&converter{machine: m, lenient: true}).convert(parts[1], 0)}
	items := []Term{parts[0]}
	if is[*Struct](deref(parts[0])) {
		items = needList(parts[0])
	}
	for _, item := range items {
		if i := r.indexOf(item); i >= 0 {
			info.variables = append(info.variables, i)
		}
	}
	return info
}

// readExplanation takes a list of conditions such as X #>= 3, or the paper's form.
func (r *demonRun) readExplanation(t Term) (citations []citation) {
	if _, isPapers := match(needBound(t), atomMinus, 2); isPapers {
		return r.readPapersExplanation(t)
	}
	for _, item := range needList(t) {
		subject, property := r.machine.readCondition(item)
		if i := r.indexOf(subject); i >= 0 {
			citations = append(citations, citation{i, property})
		}
	}
	return citations
}

// readCondition takes a variable, compared with an integer or kept within a domain.
func (m *Machine) readCondition(t Term) (subject Term, property blocks.Property) {
	switch key, args := needCallable(t); {
	case key == indicator{atom("in_set"), 2}:
		return args[0], blocks.Property{Relation: blocks.InSet, Set: needSet(args[1])}
	case key == indicator{atom("in"), 2}:
		return args[0], blocks.Property{Relation: blocks.InSet, Set: m.readDomain(args[1])}
	case constraintOrders(key) != 0:
		return args[0], comparisonProperty(key.name.String(), needValue(m.evaluate(args[1], 0)))
	}
	panic(domainError("condition", t).saying("expected a condition such as X #>= 3 or X in 1..2, found " + m.show(t)))
}

func comparisonProperty(name string, value int64) blocks.Property {
	return map[string]blocks.Property{
		"#=": {Relation: blocks.Eq, Value: value}, `#\=`: {Relation: blocks.Neq, Value: value},
		"#=<": {Relation: blocks.Leq, Value: value}, "#<": {Relation: blocks.Leq, Value: value - 1},
		"#>=": {Relation: blocks.Geq, Value: value}, "#>": {Relation: blocks.Geq, Value: value + 1},
	}[name]
}

// readPapersExplanation cites, of "at least n of these", the first n that hold.
func (r *demonRun) readPapersExplanation(t Term) []citation {
	explanation, err := blocks.ParseExplanation(r.machine.toTraceTerm(t).String())
	var conditions [][]citation
	for i := 0; i < len(explanation.Conds) && err == nil; i++ {
		var cited []citation
		cited, err = r.readCond(explanation.Conds[i])
		conditions = append(conditions, cited)
	}
	if err != nil {
		panic(domainError("explanation", t).saying("this is no explanation of " + r.term.Text() + ": " + err.Error()))
	}
	return r.firstThatHold(conditions, explanation.AtLeast)
}

func (r *demonRun) readCond(cond blocks.Cond) ([]citation, error) {
	entities, err := cond.Path.Resolve(r.term)
	if err == nil && len(cond.Properties) != 1 && len(cond.Properties) != len(entities) {
		err = fmt.Errorf("the path %v has %d positions, and there are %d properties", cond.Path, len(entities), len(cond.Properties))
	}
	if err != nil || cond.Path.Function == blocks.Length {
		return nil, err
	}
	var each [][]citation
	for i, entity := range entities {
		x, isVariable := r.machine.store.VarOf(entity)
		switch v := r.machine.varOf(x); {
		case isVariable && cond.Path.Function != "":
			each = append(each, []citation{{r.indexes[v], blocks.Property{Relation: blocks.InSet, Set: r.domainOf(v)}}})
		case isVariable:
			each = append(each, []citation{{r.indexes[v], cond.Property(i)}})
		case cond.Property(i).Values().Contains(entity.Int()):
			each = append(each, nil)
		}
	}
	return r.firstThatHold(each, cond.AtLeast), nil
}

func (r *demonRun) firstThatHold(alternatives [][]citation, count int) []citation {
	if count == blocks.All || count >= len(alternatives) {
		return slices.Concat(alternatives...)
	}
	var holding, others [][]citation
	for _, cited := range alternatives {
		if slices.ContainsFunc(cited, func(c citation) bool { return len(r.domainOf(r.variables[c.variable]).Minus(c.Values())) > 0 }) {
			others = append(others, cited)
		} else {
			holding = append(holding, cited)
		}
	}
	return slices.Concat(append(holding, others...)[:count]...)
}

// reasonFor finds the narrowing in the payload, counted from 1. Without one, the action is the failure.
func (d *prologDemon) reasonFor(action fd.Action) *reason {
	if action.Payload == 0 {
		return d.run.failure
	}
	return &d.run.narrowings[action.Payload-1].reason
}

func (d *prologDemon) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	r := d.reasonFor(action)
	if !r.explained {
		for _, x := range d.occurrences {
			because.In(s.Domain(x), x)
		}
	}
	for _, c := range r.citations {
		switch x := d.occurrences[c.variable]; c.Relation {
		case blocks.Eq:
			because.Equal(x, c.Value)
		case blocks.Neq:
			because.NotEqual(x, c.Value)
		case blocks.Leq:
			because.AtMost(x, c.Value)
		case blocks.Geq:
			because.AtLeast(x, c.Value)
		case blocks.InSet:
			because.In(c.Set, x)
		default:
			because.NotIn(c.Set, x)
		}
	}
}

// Info shows each piece of information once, however many narrowings follow it.
func (d *prologDemon) Info(_ *fd.Store, action fd.Action, info *fd.Info) {
	infos := d.reasonFor(action).infos
	for i := range infos {
		if said := &infos[i]; said.variables != nil {
			var xs []fd.Occurrence
			for _, variable := range said.variables {
				xs = append(xs, d.occurrences[variable])
			}
			info.Add(said.name, said.value, xs...)
			said.variables = nil
		}
	}
}
