package prolog

import "slices"

type choiceKind uint8

const (
	barrierChoice  choiceKind = iota // The bottom of a query.
	clausesChoice                    // Other clauses may match.
	branchChoice                     // A disjunction has another branch.
	retryChoice                      // A built-in may have other solutions.
	catchChoice                      // A catch/3, which backtracking passes through.
	disabledChoice                   // What a soft cut leaves.
)

// A choicePoint is a state to come back to, with what to try then.
type choicePoint struct {
	kind  choiceKind
	trail int
	saved int // Where its arguments start in Machine.saved.
	age   int64
	after continuation
	at    callSite

	clauses    []*clause
	generation int64
	retry      retry
	exited     *Var // Bound while execution is past the goal of a catch/3.
}

func (m *Machine) pushChoice(kind choiceKind, after continuation) *choicePoint {
	m.choices = slices.Grow(m.choices, 1)[:len(m.choices)+1]
	choice := &m.choices[len(m.choices)-1]
	*choice = choicePoint{kind: kind, trail: len(m.trail), saved: len(m.saved), age: m.age, after: after, at: m.at}
	m.boundary, m.storeSaved = m.age, false
	return choice
}

// cutTo leaves the first count choice points, of which there is always a barrier.
func (m *Machine) cutTo(count int) {
	if count < len(m.choices) {
		saved := m.choices[count].saved
		clear(m.saved[saved:])
		clear(m.choices[count:])
		m.saved, m.choices = m.saved[:saved], m.choices[:count]
		m.boundary = m.choices[count-1].age
	}
}

func (m *Machine) popChoice() { m.cutTo(len(m.choices) - 1) }

// run executes from a continuation, where one without code means failure. It
// reports whether the query has an answer.
func (m *Machine) run(from continuation) bool {
	for f, in := from.frame, from.code; ; {
		if in == nil {
			next, exhausted := m.backtrack()
			if exhausted {
				return false
			}
			f, in = next.frame, next.code
			continue
		}
		if in.site != nil {
			m.at = callSite{in.site, f}
		} else if f.caller.site != nil {
			m.at = f.caller
		}
		switch in.op {
		case opCall, opMetaCall:
			next := m.call(f, in)
			f, in = next.frame, next.code
		case opProceed:
			f, in = f.after.frame, f.after.code
		case opAnswer:
			return true
		default:
			if m.execute(f, in) && (len(m.woken) == 0 || m.wake()) {
				in = in.next
			} else {
				in = in.alternative // Nil for all but the tests of a condition.
			}
		}
	}
}

// execute runs an instruction that stays in its frame.
func (m *Machine) execute(f *frame, in *instruction) bool {
	switch in.op {
	case opBuiltin:
		return in.predicate.builtin(m, m.buildArgs(f, in))
	case opUnify:
		return m.unifyPatterns(in.args[1:], []Term{m.build(&in.args[0], f.slots)}, f.slots)
	case opIs:
		return m.unifyPatterns(in.args, []Term{m.compute(in.left, f.slots).term()}, f.slots)
	case opCompare:
		return in.accepts.has(m.compute(in.left, f.slots).compare(m.compute(in.right, f.slots)))
	case opFresh:
		f.slots[in.slot] = m.newVar()
	case opFail:
		return false
	case opTry:
		m.pushChoice(branchChoice, continuation{f, in.alternative})
	case opMark:
		f.slots[in.slot] = Int(len(m.choices))
	case opCut:
		m.cutTo(f.cut)
	case opCutTo:
		m.cutTo(int(f.slots[in.slot].(Int)))
	case opSoftCut:
		m.choices[f.slots[in.slot].(Int)].kind = disabledChoice
	case opOpenBag:
		f.slots[in.slot] = &bag{}
	case opCollect:
		f.slots[in.slot].(*bag).add(m, m.build(&in.args[0], f.slots))
		return false
	case opEmptyBag:
		return m.unifyPatterns(in.args, []Term{f.slots[in.slot].(*bag).empty(m)}, f.slots)
	case opCatch:
		catcher, exited := m.build(&in.args[0], f.slots), m.newVar()
		m.pushChoice(catchChoice, continuation{f, in.alternative}).exited = exited
		m.saved = append(m.saved, catcher)
	case opExitCatch:
		if catch := int(f.slots[in.slot].(Int)); catch == len(m.choices)-1 {
			m.popChoice()
		} else {
			m.assign(m.choices[catch].exited, atomTrue)
		}
	}
	return true
}

func (m *Machine) buildArgs(f *frame, in *instruction) []Term {
	args := slices.Grow(m.registers[:0], len(in.args))[:len(in.args)]
	for i := range args {
		args[i] = m.build(&in.args[i], f.slots)
	}
	m.registers = args
	return args
}

// call returns where to go on, which is nowhere if the call fails at once.
func (m *Machine) call(f *frame, in *instruction) continuation {
	m.step()
	args, after, p := m.buildArgs(f, in), continuation{f, in.next}, in.predicate
	if in.next.op == opProceed {
		after = f.after
	}
	if in.op == opMetaCall {
		var key indicator
		if key, args = m.assemble(args); isControl(key) {
			return m.callControl(key, args, after)
		}
		p = m.resolve(key, false)
	}
	switch {
	case p.definition == nil:
		panic(m.unknownProcedure(p.key))
	case p.builtin != nil:
		return m.proceedIf(p.builtin(m, args), after)
	case p.generator != nil:
		next := p.generator(m, args)
		m.pushChoice(retryChoice, after).retry = next
		return m.retry()
	}
	key := firstKey(args)
	clauses := skipMismatches(p.candidates(key), key, m.generation)
	if len(clauses) == 0 {
		return continuation{}
	}
	cut := len(m.choices)
	if others := skipMismatches(clauses[1:], key, m.generation); others != nil {
		choice := m.pushChoice(clausesChoice, after)
		choice.clauses, choice.generation = others, m.generation
		m.saved = append(m.saved, args...)
	}
	return m.enter(clauses[0], args, after, cut)
}

func firstKey(args []Term) indexKey {
	if len(args) == 0 {
		return indexKey{}
	}
	return keyOf(args[0])
}

// assemble puts together the goal of call/N.
func (m *Machine) assemble(args []Term) (indicator, []Term) {
	callee, extra := args[0], args[1:]
	for qualified, is := match(callee, atomColon, 2); is; qualified, is = match(callee, atomColon, 2) {
		m.step()
		callee = qualified[1]
	}
	key, own := needCallable(callee)
	key.arity += len(extra)
	m.registers = slices.Replace(args, 0, 1, own...)
	return key, m.registers
}

// callControl compiles a control construct that was made at run time.
func (m *Machine) callControl(key indicator, args []Term, after continuation) continuation {
	body := Term(key.name)
	if len(args) > 0 {
		body = &Struct{key.name, slices.Clone(args)}
	}
	c := compiler{machine: m, slotTable: slotTable{live: true}}
	return m.enter(c.compile(nil, goal{term: body}), nil, after, len(m.choices))
}

func (m *Machine) proceedIf(succeeded bool, after continuation) continuation {
	if succeeded && (len(m.woken) == 0 || m.wake()) {
		return after
	}
	return continuation{}
}

// enter tries one clause.
func (m *Machine) enter(c *clause, args []Term, after continuation, cut int) continuation {
	f := &m.scratch
	if m.at.frame == f {
		m.at.frame = nil
	}
	if c.needsFrame {
		f = newFrame(c.slots)
	} else if len(f.slots) < c.slots {
		f.slots = make([]Term, c.slots)
	}
	if !m.unifyPatterns(c.head, args, f.slots) {
		return continuation{}
	}
	if c.code != nil {
		if f.after, f.cut, f.caller = after, cut, (callSite{}); c.names == nil {
			f.caller = m.at
		}
		after = continuation{f, c.code}
	}
	return m.proceedIf(true, after)
}

// backtrack tries the next alternative of the newest choice point.
func (m *Machine) backtrack() (next continuation, exhausted bool) {
	top := len(m.choices) - 1
	choice := &m.choices[top]
	if choice.kind == barrierChoice {
		return continuation{}, true
	}
	m.undoTo(choice.trail)
	m.at, next = choice.at, choice.after
	m.step()
	switch choice.kind {
	case clausesChoice:
		m.registers = append(m.registers[:0], m.saved[choice.saved:]...)
		c := choice.clauses[0]
		if choice.clauses = skipMismatches(choice.clauses[1:], firstKey(m.registers), choice.generation); choice.clauses == nil {
			m.popChoice()
		}
		return m.enter(c, m.registers, next, top), false
	case retryChoice:
		return m.retry(), false
	case catchChoice, disabledChoice:
		next = continuation{}
	}
	m.popChoice()
	return next, false
}

func (m *Machine) retry() continuation {
	choice := &m.choices[len(m.choices)-1]
	after := choice.after
	succeeded, more := choice.retry()
	if !more {
		m.popChoice()
	}
	return m.proceedIf(succeeded, after)
}

// unwind finds the catch/3 for an exception, and returns its recovery goal.
func (m *Machine) unwind(e *exception) (recovery continuation, caught bool) {
	for i := len(m.choices) - 1; i > 0; i-- {
		choice := m.choices[i]
		if choice.kind != catchChoice || choice.exited.value != nil {
			continue
		}
		m.cutTo(i + 1)
		m.undoTo(choice.trail)
		// A copy, because a failed match may leave parts of the ball bound.
		if m.unify(m.saved[choice.saved], m.copyTerm(e.ball, nil)) && m.wake() {
			m.popChoice()
			return choice.after, true
		}
	}
	return continuation{}, false
}
