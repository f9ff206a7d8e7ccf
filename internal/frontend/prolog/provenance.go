package prolog

import (
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A provenance is where a compound stands in the user's source. It sits in a
// slot just past the compound's arguments, so that other terms pay nothing for
// it, and it goes along through expansion and copying. That is how a goal keeps
// its line when it reaches the compiler by way of a do-loop, a lambda or forall/2.
type provenance struct {
	node *syntax.Node
	*reading
	// isGoal is set if the term is likely to be called, and is still an instance of its node.
	isGoal   bool
	compiled *clause // Its one argument is the goal itself.
}

// A reading is how some text was read.
type reading struct {
	file         *source.File // Nil if the terms need no provenance.
	doubleQuotes string
}

func (*provenance) isTerm() {}

func provenanceOf(t Term) *provenance {
	s, isStruct := t.(*Struct)
	if !isStruct || cap(s.args) == len(s.args) {
		return nil
	}
	from, _ := s.args[:len(s.args)+1][len(s.args)].(*provenance)
	if from != nil && from.isGoal && !from.node.Is(s.name.String(), len(s.args)) {
		return nil // Another compound has borrowed the arguments.
	}
	return from
}

// allocateFrom is allocate with a provenance, which may be nil.
func allocateFrom(from *provenance, name Atom, arity int) *Struct {
	if from == nil {
		return allocate(name, arity)
	}
	room := make([]Term, arity+1)
	room[arity] = from
	return &Struct{name, room[:arity]}
}

// rewritten makes a compound that takes the place of g in the source.
func rewritten(g goal, file *source.File, name Atom, args ...Term) *Struct {
	var from *provenance
	if g.node != nil && file != nil {
		from = &provenance{node: g.node, reading: &reading{file: file}}
	}
	s := allocateFrom(from, name, len(args))
	copy(s.args, args)
	return s
}

// compiledGoal compiles a goal that the program passes around, once for all its instances.
func (m *Machine) compiledGoal(from *provenance, in *module) *clause {
	if from.compiled == nil || from.compiled.module != in {
		b := termBuilder{machine: m, reading: from.reading}
		term := b.term(from.node)
		c := m.newCompiler(in, from.file, b.variables)
		from.compiled = c.compile([]Term{term}, goal{term, from.node})
	}
	return from.compiled
}

// markGoals decides which of a compound just read and its arguments are likely to be called.
func markGoals(s *Struct, from *provenance) {
	key := indicator{s.name, len(s.args)}
	if isConnective(key) {
		// A variable may come to hold a cut or a condition, which would change the meaning of the whole.
		from.isGoal = true
		for _, arg := range s.args {
			inner, _, isCallable := split(arg)
			from.isGoal = from.isGoal && isCallable && (!isConnective(inner) || provenanceOf(arg).isGoal)
		}
		return
	}
	positions := goalArguments(key)
	if key.arity == 2 && (key.name.String() == ">>" || key.name.String() == "^") {
		positions = []int{1}
	}
	for _, i := range positions {
		if inner, _, _ := split(s.args[i]); provenanceOf(s.args[i]) != nil && !isConnective(inner) && inner.name != atomColon {
			provenanceOf(s.args[i]).isGoal = true
		}
	}
}

func isConnective(key indicator) bool {
	if key.arity == 0 {
		return false
	}
	switch key.name.String() {
	case ",", ";", "->", "*->":
		return key.arity == 2
	case `\+`:
		return key.arity == 1
	}
	return false
}

// goalArguments says which arguments of a control construct or a library predicate are goals.
func goalArguments(key indicator) []int {
	var arity int
	var positions []int
	switch key.name.String() {
	case `\+`, "once", "call", "ignore", "not", "time", "distinct", "print_conflict":
		arity, positions = 1, []int{0}
	case ",", ";", "->", "*->", "forall", "call_cleanup":
		arity, positions = 2, []int{0, 1}
	case "freeze", "when", "limit", "offset", "order_by", "call_with_time_limit", "with_output_to":
		arity, positions = 2, []int{1}
	case "call_nth", "minimize", "maximize", "call_residue_vars", "get_conflict", "print_why_not":
		arity, positions = 2, []int{0}
	case "findall":
		arity, positions = min(max(key.arity, 3), 4), []int{1}
	case "bagof", "setof", "aggregate", "aggregate_all":
		arity, positions = 3, []int{1}
	case "get_why_not":
		arity, positions = 3, []int{0}
	case "catch":
		arity, positions = 3, []int{0, 2}
	case "if", "setup_call_cleanup":
		arity, positions = 3, []int{0, 1, 2}
	case "time_out":
		arity, positions = 3, []int{0}
	case "findnsols":
		arity, positions = 4, []int{2}
	}
	if key.arity != arity {
		return nil
	}
	return positions
}
