package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A clause is compiled once, and never changes but for being erased.
type clause struct {
	key        indexKey
	erasedAt   int64 // The generation that erased it, or 0.
	head       []pattern
	code       *instruction // Nil for a fact.
	chainRule  *chainRule   // Nil for most clauses.
	precheck   *precheck    // Nil for an asserted clause, a fact of constants, and many others.
	slots      int32
	bodySlots  uint16 // A bit for each slot of a frameless clause that its head does not set.
	frameless  bool
	cutsAtOnce bool     // Only tests come before its cut.
	names      []string // Of the slots; nil if the clause is not from the user's source.
	module     *module  // Nil in a library.
	body       *pattern // The body as a term, for clause/2 and retract/1; nil for a fact.
}

// A goal is a term to compile. If it comes from the user's source, its node is
// its own syntax or, after an expansion, that of what it stands for.
type goal struct {
	term Term
	node *syntax.Node
}

func (g goal) arg(i int) goal {
	s := deref(g.term).(*Struct)
	inner := goal{deref(s.args[i]), g.node}
	if g.node == nil {
		return inner
	}
	if from := provenanceOf(inner.term); from != nil {
		inner.node = from.node
	} else if g.node.Is(s.name.String(), len(s.args)) {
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
	module    *module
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

func (m *Machine) newCompiler(in *module, file *source.File, variables []namedVar) *compiler {
	return &compiler{machine: m, module: in, file: file, variables: variables, slotTable: slotTable{unshared: m.changesTerms}}
}

// compileClause takes a rule or a fact, and says which module's predicate it is for.
func (c *compiler) compileClause(read goal) (*module, indicator, *clause) {
	for ; read.is(":", 2); read = read.arg(1) {
		c.module = c.machine.moduleNamed(need[Atom](read.arg(0).term, "module"))
	}
	head, body := read, goal{term: atomTrue}
	if read.is(":-", 2) {
		head, body = read.arg(0), read.arg(1)
	}
	in, plain := c.machine.unqualify(c.module, head.term)
	key, args := needCallable(plain)
	return in, key, c.compile(args, body)
}

// compile takes head arguments and a body with no bound variables in them, unless the compiler is live.
func (c *compiler) compile(head []Term, body goal) *clause {
	mayChain := c.numberForChainRule(body.term)
	c.clause = &clause{head: c.patterns(head), key: firstKey(head)}
	if !c.module.isLibrary {
		c.clause.module = c.module
	}
	if deref(body.term) != Term(atomTrue) {
		c.whole = append(slices.Clip(head), body.term)
		c.compileBody(body)
	}
	c.clause.slots = int32(len(c.set))
	if c.file != nil && c.clause.code != nil {
		c.clause.names = make([]string, c.clause.slots)
		for _, named := range slices.Backward(c.variables) {
			if slot, used := c.slots[named.variable]; used {
				c.clause.names[slot] = named.name
			}
		}
	}
	if c.clause.slots > 0 && !c.live && (c.file != nil || c.module.isLibrary) {
		c.clause.precheck = precheckOf(c.clause)
	}
	if mayChain {
		c.clause.chainRule = chainRuleOf(c.clause)
	}
	return c.clause
}

func (c *compiler) compileBody(body goal) {
	setByHead := slices.Clone(c.set)
	if !c.module.isLibrary && !c.live {
		c.clause.body = new(c.pattern(body.term))
		clear(c.set)
		copy(c.set, setByHead)
	}
	c.goal(body, clauseCut)
	c.emit(instruction{op: opProceed})
	c.link()
	in := c.clause.code
	for in.isGuard() {
		in = in.next
	}
	c.clause.cutsAtOnce, c.clause.slots = in.op == opCut, int32(len(c.set))
	c.clause.markFrameless(c.code, setByHead)
}

func (c *compiler) emit(in instruction) int {
	c.code = append(c.code, in)
	return len(c.code) - 1
}

// resolveJumps makes the next instruction the alternative of those at the given indexes.
func (c *compiler) resolveJumps(jumps ...int) {
	if c.targets == nil {
		c.targets = map[int]int{}
	}
	for _, jump := range jumps {
		c.targets[jump] = len(c.code)
	}
}

// link turns indexes into pointers that pass over jumps.
func (c *compiler) link() {
	resolved := make([]*instruction, len(c.code)+1)
	for i := len(c.code) - 1; i >= 0; i-- { // All jumps go forwards.
		in := &c.code[i]
		in.next, resolved[i] = resolved[i+1], in
		if target, jumps := c.targets[i]; jumps {
			in.alternative = resolved[target]
		}
		if in.op == opJump {
			resolved[i] = in.alternative
		}
	}
	c.clause.code = resolved[0]
}

func (c *compiler) siteOf(g goal, key indicator) *site {
	if g.node == nil || c.file == nil {
		return nil
	}
	file := c.file
	if from := provenanceOf(g.term); from != nil && from.node == g.node {
		file = from.file // An expansion may bring goals from its own file.
	}
	return &site{file: file, line: g.node.Line, column: g.node.Column, goal: key, module: c.module, clause: c.clause}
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
	c.attempted(g, key, func() {
		if !c.control(g, key, cut) {
			c.call(g, key, args)
		}
	})
}

func (c *compiler) metaCall(g goal, args []Term) {
	c.emit(instruction{op: opMetaCall, args: c.patterns(args), site: c.siteOf(g, indicator{atom("call"), len(args)})})
}

// call compiles a goal that is not a control construct, and returns its index.
func (c *compiler) call(g goal, key indicator, args []Term) int {
	in := instruction{op: opCall, site: c.siteOf(g, key), predicate: c.machine.resolve(c.module, key)}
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
		c.anticipateArithmetic(&in, key, args)
		in.args = c.patterns(args)
		if in.predicate.isCore() && in.predicate.builtin != nil {
			in.op = opBuiltin
			if in.predicate.class == testClass {
				in.op = opTest
			}
		} else if in.site != nil && in.predicate.inherited {
			c.machine.eachVar(g.term, func(v *Var) { in.site.slots = append(in.site.slots, c.slotOf(v)) })
		}
	}
	return c.emit(in)
}
