package flatzinc

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// An instance is a model in a store.
type instance struct {
	*Model
	store   *fd.Store
	sources *sources
	traced  bool
	// watched says that a tool may ask for the counts of each line, which take more memory than a small constraint does.
	watched bool
	whole   bool // Posting goes on after a failure, for the copies of the store.
	relabel func(path string, c *fd.Constraint)
	// namer is nil until there are names.
	namer *namer
	// partOf has, once there are names, the set or optional variable that each part is of.
	partOf map[int]string
	// definitions has them by their constraints, and definitionOf by their variables, if the run is watched.
	definitions  map[*item]*definition
	definitionOf map[int]*definition
	vars         []fd.Var
	// original has, for each variable, itself or the Boolean that it is a copy of.
	original  []int32
	terms     []blocks.Term // By variable.
	setTerms  []blocks.Term
	listTerms map[int64]blocks.Term // Of the named arrays, which many constraints may share.
}

// findCopies lets the integer that MiniZinc introduces for bool2int be the Boolean itself.
func (m *Model) findCopies() []int32 {
	original := make([]int32, len(m.variables))
	for i := range original {
		original[i] = int32(i)
	}
	for i := range m.constraints {
		if c := &m.constraints[i]; c.predicate.name == "bool2int" && c.args[0].isVar && c.args[1].isVar {
			if integer := c.args[1].number; m.variables[integer].introduced && original[integer] == int32(integer) {
				original[integer] = int32(c.args[0].number)
			}
		}
	}
	return original
}

func (in *instance) post(names []string) {
	in.store.Grow(len(in.variables), len(in.constraints))
	in.vars, in.terms = make([]fd.Var, len(in.variables)), make([]blocks.Term, len(in.variables))
	in.setTerms, in.listTerms = make([]blocks.Term, len(in.sets)), map[int64]blocks.Term{}
	for i, v := range in.variables {
		if names != nil {
			v.name = names[i]
		}
		if in.original[i] == int32(i) {
			in.vars[i] = in.store.NewVar(v.name)
		}
	}
	for i, original := range in.original {
		in.vars[i] = in.vars[original]
		in.terms[i] = in.vars[i].Term()
	}
	if names != nil {
		in.namer.giveMeanings()
	}
	if in.watched && in.relabel == nil {
		in.findDefinitions()
	}
	if !in.declare() {
		return
	}
	for i := range in.constraints {
		if c := &in.constraints[i]; !in.onlyCopies(c) && !in.isSettled(c) && !in.store.Post(in.constraint(c)) && !in.whole {
			return
		}
	}
}

func (in *instance) declare() bool {
	postIn, boolean := constraint.In(0, nil).Post, blocks.Interval(0, 1)
	for i := range in.variables {
		v := &in.variables[i]
		domain := in.sets[v.domain]
		if len(domain) == 1 && domain[0] == (blocks.Range{Min: blocks.Inf, Max: blocks.Sup}) || in.original[i] != int32(i) && slices.Equal(domain, boolean) {
			continue
		}
		term := blocks.Compound("in", in.terms[i], in.term(value{kind: setKind, number: int64(v.domain)}))
		path, d := v.path, in.definitionOf[int(in.original[i])]
		if d != nil {
			path = d.path
		}
		declaration := fd.Constraint{Term: term, Post: postIn, Origin: in.origin(path, v.place)}
		if in.traced && in.relabel == nil {
			declaration.Label = in.sharing(d, in.namer.declarationLabel(i, path))
		}
		if at, found := in.sources.declaration(in.partOf[i]); found { // The part's own path leads to its first use.
			declaration.Origin = at
		}
		if in.traced && in.relabel != nil {
			in.relabel(v.path, &declaration)
		}
		if !in.store.Post(declaration) && !in.whole {
			return false
		}
	}
	return true
}

func (in *instance) onlyCopies(c *item) bool {
	return c.predicate.name == "bool2int" && c.args[1].isVar && c.args[0].isVar && in.original[c.args[1].number] == int32(c.args[0].number)
}

// isSettled reports whether a residual constraint has nothing to add to the domains.
func (in *instance) isSettled(c *item) bool {
	return c.residual && c.predicate.name == "set_in" && len(in.vars[c.args[0].number].Domain().Minus(in.sets[c.args[1].number])) == 0
}

func (in *instance) constraint(c *item) fd.Constraint {
	path, name, d := c.path, c.label, in.definitions[c]
	if d != nil {
		path, name = d.path, d.label
	}
	posted := fd.Constraint{
		Term: blocks.Compound(c.predicate.name, in.termsOf(c.args)...),
		Post: c.predicate.post(c.hint), Origin: in.origin(path, c.place),
	}
	switch {
	case !in.traced:
	case in.relabel != nil:
		in.relabel(c.path, &posted)
	default:
		posted.Label = in.sharing(d, in.namer.label(c, path, name))
	}
	return posted
}

// sharing adds to a label which other lines use a definition, which may be nil.
func (in *instance) sharing(d *definition, label blocks.Label) *blocks.Label {
	if d != nil && len(d.users) > 1 && in.namer.isIntroduced[d.variable] { // To give a value to a variable of the user's is to require something.
		label.SharedWith = in.sources.sharedWith(d)
	}
	if label.SharedWith != "" {
		label.Defines = in.terms[d.variable].Name()
	}
	return &label
}

func (in *instance) termsOf(values []value) []blocks.Term {
	terms := make([]blocks.Term, len(values))
	for i, v := range values {
		terms[i] = in.term(v)
	}
	return terms
}

func (in *instance) term(v value) blocks.Term {
	switch {
	case v.isVar:
		return in.terms[v.number]
	case v.kind == setKind:
		if in.setTerms[v.number] == (blocks.Term{}) {
			in.setTerms[v.number] = in.sets[v.number].Expression()
		}
		return in.setTerms[v.number]
	case v.kind != arrayKind:
		return blocks.Int(v.number)
	case in.arrays[v.number].name == "":
		return blocks.List(in.termsOf(in.items(v))...)
	}
	list, made := in.listTerms[v.number]
	if !made {
		list = blocks.List(in.termsOf(in.items(v))...)
		in.listTerms[v.number] = list
	}
	return list
}

// varsOf returns the variables among the items of an array.
func (in *instance) varsOf(list value) []fd.Var {
	vars := make([]fd.Var, 0, len(in.items(list)))
	in.eachVariable(list, func(index int) { vars = append(vars, in.vars[index]) })
	return vars
}

// variableFor makes a variable for a constant, where the search needs one.
func (in *instance) variableFor(v value, origin blocks.Origin) fd.Var {
	if v.isVar {
		return in.vars[v.number]
	}
	x := in.store.NewVar("objective")
	fixed := constraint.Eq(x, v.number)
	fixed.Origin = origin
	in.store.Post(fixed)
	return x
}
