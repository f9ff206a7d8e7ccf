package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/internal/source"
	"github.com/demonscope/demonscope/internal/syntax"
)

// A clause is compiled once, and never changes but for being erased.
type clause struct {
	head  []pattern
	key   indexKey
	code  *instruction // Nil for a fact.
	body  pattern      // The body as a term, for clause/2 and retract/1.
	slots int
	// needsFrame is false if nothing looks at the slots after the clause's last call begins.
	needsFrame bool
	names      []string // Of the slots; nil if the clause is not from the user's source.
	erasedAt   int64    // The generation that erased it, or 0.
}

// A goal is a term to compile, with its syntax if it has been read from the user's source.
type goal struct {
	term Term
	node *syntax.Node
}

func (g goal) arg(i int) goal {
	inner := goal{term: deref(deref(g.term).(*Struct).args[i])}
	if g.node != nil && g.node.Kind == syntax.Compound {
		inner.node = g.node.Args[i]
	}
	return inner
}

func (g goal) is(name string, arity int) bool {
	key, _, isCallable := split(g.term)
	return isCallable && key.arity == arity && key.name.String() == name
}

// A compiler makes one clause.
type compiler struct {
	slotTable
	machine   *Machine
	library   bool         // Calls go to the system's predicates, whatever the user defines.
	file      *source.File // Nil unless goals have nodes.
	variables []namedVar
	clause    *clause
	code      []instruction
	targets   map[int]int // The index of each instruction's alternative.

	occurrences map[*Var]int // In the whole clause; counted at the first branching.
	whole       []Term
	branching   int // How many branchings enclose the goal being compiled.
	depth       int
}

// clauseCut, as a cut's slot, means that it cuts the whole clause.
const clauseCut = -1

// compile takes head arguments and a body with no bound variables in them, unless the compiler is live.
func (c *compiler) compile(head []Term, body goal) *clause {
	c.clause, c.whole = &clause{}, append(slices.Clip(head), body.term)
	if c.clause.head = c.patterns(head); len(head) > 0 {
		c.clause.key = keyOf(head[0])
	}
	if !c.library {
		setByHead := slices.Clone(c.set)
		c.clause.body = c.pattern(body.term)
		clear(c.set)
		copy(c.set, setByHead)
	}
	if deref(body.term) != Term(atomTrue) {
		c.goal(body, clauseCut)
		c.emit(instruction{op: opProceed})
		c.link()
	}
	if c.clause.slots = len(c.set); c.file != nil {
		c.clause.names = make([]string, c.clause.slots)
		for _, named := range c.variables {
			if slot, used := c.slots[named.variable]; used {
				c.clause.names[slot] = named.name
			}
		}
	}
	return c.clause
}

func (c *compiler) emit(in instruction) int {
	c.code = append(c.code, in)
	return len(c.code) - 1
}

// land makes the next instruction the alternative of those at the given indexes.
func (c *compiler) land(jumps ...int) {
	if c.targets == nil {
		c.targets = map[int]int{}
	}
	for _, jump := range jumps {
		c.targets[jump] = len(c.code)
	}
}

// link turns indexes into pointers that pass over jumps, and decides whether the clause needs a frame.
func (c *compiler) link() {
	resolved := make([]*instruction, len(c.code)+1)
	for i := len(c.code) - 1; i >= 0; i-- { // All jumps go forwards.
		in := &c.code[i]
		in.next, resolved[i] = resolved[i+1], in
		if target, jumps := c.targets[i]; jumps {
			in.alternative = resolved[target]
		}
		switch in.op {
		case opJump:
			resolved[i] = in.alternative
		case opTry, opCatch, opMetaCall:
			c.clause.needsFrame = true
		case opCall:
			// A constraint names its variables after the slots of the user's clause.
			mayPost := c.file != nil && in.predicate.inherited
			c.clause.needsFrame = c.clause.needsFrame || in.next.op != opProceed || mayPost
		}
	}
	c.clause.code = resolved[0]
}

func (c *compiler) siteOf(g goal, key indicator) *site {
	if g.node == nil || c.file == nil {
		return nil
	}
	return &site{file: c.file, line: g.node.Line, column: g.node.Column, goal: key, clause: c.clause}
}

// goal compiles g. A cut in it goes back to the count in the slot cut.
func (c *compiler) goal(g goal, cut int32) {
	c.depth++
	defer func() { c.depth-- }()
	for c.machine.descend(c.depth); g.is(",", 2); g = g.arg(1) {
		c.machine.step()
		c.goal(g.arg(0), cut)
	}
	if isVar(g.term) {
		c.metaCall(g, []Term{g.term})
		return
	}
	key, args := needCallable(g.term)
	if !c.control(g, key, cut) {
		c.call(g, key, args)
	}
}

func (c *compiler) metaCall(g goal, args []Term) {
	c.emit(instruction{op: opMetaCall, args: c.patterns(args), site: c.siteOf(g, indicator{atom("call"), len(args)})})
}

// call compiles a goal that is not a control construct, and returns its index.
func (c *compiler) call(g goal, key indicator, args []Term) int {
	in := instruction{op: opCall, site: c.siteOf(g, key), predicate: c.machine.resolve(key, c.library)}
	switch accepts := comparisonOrders(key); {
	case g.is("=", 2):
		if v, isVar := args[0].(*Var); isVar && !c.live && !c.isSet(v) {
			args = []Term{args[1], v} // Matching sets its slot without making a variable.
		}
		in.op, in.args = opUnify, c.patterns(args)
	case g.is("is", 2):
		in.op, in.left = opIs, c.expression(args[1])
		in.args = c.patterns(args[:1])
	case accepts != 0:
		in.op, in.accepts, in.left = opCompare, accepts, c.expression(args[0])
		in.right = c.expression(args[1])
	default:
		if in.args = c.patterns(args); in.predicate.isCore() && in.predicate.builtin != nil {
			in.op = opBuiltin
		} else if in.site != nil && in.predicate.inherited {
			c.machine.eachVar(g.term, func(v *Var) { in.site.slots = append(in.site.slots, c.slotOf(v)) })
		}
	}
	return c.emit(in)
}
