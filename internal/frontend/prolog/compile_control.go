package prolog

import "slices"

// isControl reports whether the compiler expands goals of this kind itself.
func isControl(key indicator) bool {
	switch key.name.String() {
	case "true", "fail", "false", "!":
		return key.arity == 0
	case `\+`, "once":
		return key.arity == 1
	case ",", ";", "->", "*->", `\=`, ":":
		return key.arity == 2
	case "findall", "catch":
		return key.arity == 3
	case "call":
		return key.arity >= 1
	}
	return false
}

// control compiles a control construct, and reports whether g is one. The goals of
// findall/3 and catch/3 are compiled in place, so that they keep their own lines.
func (c *compiler) control(g goal, key indicator, cut int32) bool {
	succeed, fail := goal{term: atomTrue}, goal{term: atomFail}
	if c.module.isLibrary && g.is("forall", 2) { // In place, so that its goals are the library's.
		c.goal(goal{term: compound(`\+`, conjunction(g.arg(0).term, compound(`\+`, g.arg(1).term)))}, cut)
		return true
	} else if !isControl(key) {
		return false
	}
	switch key.name.String() {
	case "fail", "false":
		c.emit(instruction{op: opFail})
	case "!":
		if cut == clauseCut {
			c.emit(instruction{op: opCut})
		} else {
			c.emit(instruction{op: opCutTo, slot: cut})
		}
	case ":":
		c.qualified(g, cut)
	case "call":
		c.metaCall(g, deref(g.term).(*Struct).args)
	case ";", "->", "*->":
		c.branches(alternativesOf(g), cut)
	case `\+`:
		c.branches([]branch{{condition: g.arg(0), then: fail}, {then: succeed}}, cut)
	case `\=`:
		unify := goal{compound("=", g.arg(0).term, g.arg(1).term), g.node}
		c.branches([]branch{{condition: unify, then: fail}, {then: succeed}}, cut)
	case "once":
		c.branches([]branch{{condition: g.arg(0), then: succeed}}, cut)
	case "findall":
		c.findall(g, key)
	case "catch":
		c.catch(g)
	}
	return true
}

// qualified compiles Module:Goal. Only a site can tell a library of the module, so without one it is called.
func (c *compiler) qualified(g goal, cut int32) {
	name, isKnown := g.arg(0).term.(Atom)
	if !isKnown || c.file == nil {
		c.metaCall(g, []Term{g.term})
		return
	}
	outer := c.module
	c.module = c.machine.moduleNamed(name)
	c.goal(g.arg(1), cut)
	c.module = outer
}

// A branch is one alternative of a disjunction, perhaps with a condition.
type branch struct {
	condition, then goal
	soft            bool // The condition may succeed more than once.
}

func alternativesOf(g goal) (branches []branch) {
	for more := true; more; {
		alternative := g
		if more = g.is(";", 2); more {
			alternative, g = g.arg(0), g.arg(1)
		}
		if soft := alternative.is("*->", 2); soft || alternative.is("->", 2) {
			branches = append(branches, branch{alternative.arg(0), alternative.arg(1), soft})
		} else {
			branches = append(branches, branch{then: alternative})
		}
	}
	return branches
}

func (c *compiler) branches(branches []branch, cut int32) {
	if last := branches[len(branches)-1]; last.condition.term != nil {
		branches = append(branches, branch{then: goal{term: atomFail}})
	}
	for _, b := range branches {
		c.share(b.condition.term, b.then.term)
	}
	c.branching++
	var exits []int
	for _, b := range branches[:len(branches)-1] {
		otherwise := c.enter(b)
		c.goal(b.then, cut)
		exits = append(exits, c.emit(instruction{op: opJump}))
		c.resolveJumps(otherwise...)
	}
	c.goal(branches[len(branches)-1].then, cut)
	c.resolveJumps(exits...)
	c.branching--
}

// maxAnalysedBranching bounds the nesting that share looks into, to keep compiling linear.
const maxAnalysedBranching = 8

// share sets, before a branching, the variables of one branch that are also used outside it.
func (c *compiler) share(branch ...Term) {
	if c.live || c.branching > maxAnalysedBranching {
		return
	}
	if c.occurrences == nil {
		c.occurrences, _ = c.count(c.whole)
	}
	inBranch, variables := c.count(branch)
	for _, v := range variables {
		if !c.isSet(v) && (inBranch[v] < c.occurrences[v] || c.branching == maxAnalysedBranching) {
			c.emit(instruction{op: opFresh, slot: c.leaf(v).slot})
		}
	}
}

func (c *compiler) count(terms []Term) (occurrences map[*Var]int, variables []*Var) {
	occurrences = map[*Var]int{}
	for _, t := range terms {
		c.machine.eachVar(t, func(v *Var) {
			occurrences[v]++
			if occurrences[v] == 1 {
				variables = append(variables, v)
			}
		})
	}
	return occurrences, variables
}

// enter compiles the way into a branch, and returns the instructions that lead to the next one.
func (c *compiler) enter(b branch) (otherwise []int) {
	if b.condition.term == nil {
		return []int{c.emit(instruction{op: opTry})}
	}
	if tests := c.asTests(b.condition); tests != nil && c.machine.attempts == nil {
		for _, test := range tests {
			key, args := needCallable(test.term)
			otherwise = append(otherwise, c.call(test, key, args))
		}
		return otherwise
	}
	before, commit := c.mark(), opCutTo
	try := c.emit(instruction{op: opTry})
	c.opaque(b.condition)
	if b.soft {
		commit = opSoftCut
	}
	c.emit(instruction{op: commit, slot: before})
	return []int{try}
}

// asTests returns the goals of a condition that binds nothing and leaves no
// choice, and so needs no choice point. It returns nil for any other.
func (c *compiler) asTests(condition goal) (tests []goal) {
	for ; condition.is(",", 2); condition = condition.arg(1) {
		tests = append(tests, condition.arg(0))
	}
	tests = append(tests, condition)
	if slices.ContainsFunc(tests, func(g goal) bool {
		key, _, _ := split(g.term)
		p := c.machine.system.predicates[key]
		return p == nil || !p.isCore() || p.class != testClass
	}) {
		return nil
	}
	return tests
}

func (c *compiler) mark() int32 {
	slot := c.newSlot()
	c.emit(instruction{op: opMark, slot: slot})
	return slot
}

// opaque compiles a goal whose cuts are its own. If it cannot be called, that is an error of the run.
func (c *compiler) opaque(g goal) {
	if _, _, isCallable := split(g.term); !isCallable {
		c.metaCall(g, []Term{g.term})
		return
	}
	c.goal(g, c.mark())
}

func (c *compiler) findall(g goal, key indicator) {
	template, generator := g.arg(0), g.arg(1)
	c.share(template.term, generator.term)
	c.branching++
	bag, at := c.newSlot(), c.siteOf(g, key)
	c.emit(instruction{op: opOpenBag, slot: bag})
	try := c.emit(instruction{op: opTry})
	c.opaque(generator)
	c.emit(instruction{op: opCollect, slot: bag, args: c.patterns([]Term{template.term}), site: at})
	c.branching--
	c.resolveJumps(try)
	c.emit(instruction{op: opEmptyBag, slot: bag, args: c.patterns([]Term{g.arg(2).term}), site: at})
}

func (c *compiler) catch(g goal) {
	guarded, recovery := g.arg(0), g.arg(2)
	c.share(guarded.term)
	c.share(recovery.term)
	c.branching++
	catcher, before := c.patterns([]Term{g.arg(1).term}), c.mark()
	catch := c.emit(instruction{op: opCatch, args: catcher})
	c.opaque(guarded)
	c.emit(instruction{op: opExitCatch, slot: before})
	exit := c.emit(instruction{op: opJump})
	c.resolveJumps(catch)
	c.opaque(recovery)
	c.resolveJumps(exit)
	c.branching--
}
