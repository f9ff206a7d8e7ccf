package prolog

import "slices"

// The functions in this file return where to go on. A nil instruction means
// failure, and comes with the frame that fails, if there is one.

// call runs the instruction in, whose predicate is p.
func (m *Machine) call(f *frame, in *instruction, p *predicate, args []Term) (*frame, *instruction) {
	m.steps--
	if m.steps < 0 || len(m.trail) > m.tidyAt {
		m.pollBetweenGoals(len(args))
	}
	if p.definition == nil && !m.link(p) {
		return m.unknown(f, p)
	}
	d, after := p.definition, continuation{f, in}
	if d.builtin != nil {
		return after.proceedIf(d.builtin(m, args))
	}
	if d.shortcut != nil {
		if succeeded, decided := d.shortcut(m, args); decided {
			return after.proceedIf(succeeded)
		}
	}
	if d.meta != nil {
		m.qualifyArgs(d.meta, args)
	}
	if in.next.op == opProceed {
		// A constraint names its variables after the slots of the user's clause, so a library needs those.
		after = f.after
		if in.site == nil || !p.inherited {
			m.leave(f)
		}
	}
	if d.generator != nil {
		next := d.generator(m, args)
		m.pushChoice(retryChoice, after).retry = next
		return m.retry()
	}
	if m.onPort != nil && !d.module.isLibrary && !d.hidden {
		after = m.enterBox(p.key, args, after)
	}
	if d.table != nil {
		if succeeded, decided := m.answerFromTable(d.table, args); decided {
			return after.proceedIf(succeeded)
		}
		return m.frameFor(d.table.goal(m, args), after), m.stubs.callSlot
	}
	return m.callClauses(d, args, after)
}

func (c continuation) proceedIf(succeeded bool) (*frame, *instruction) {
	if succeeded {
		return c.frame, c.from.next
	}
	return c.frame, nil
}

// tryClauses enters the first of c and the rest whose head and leading tests hold. It
// makes a choice point for the others only then, and not at all if a cut comes next.
func (m *Machine) tryClauses(c *clause, rest []*clause, key indexKey, generation int64, args []Term, after continuation) (*frame, *instruction) {
	for ; rest != nil; c, rest = rest[0], skipMismatches(rest[1:], key, generation) {
		if !c.cutsAtOnce {
			if rest = m.skipRuledOut(rest, key, generation, args); rest == nil {
				break
			}
		}
		trail, age, boundary, at := len(m.trail), m.age, m.boundary, m.at
		m.boundary = age
		f, in := m.enter(c, args, after)
		for c.code != nil && in != nil && len(m.woken) == 0 && in.isGuard() {
			if m.test(f, in) {
				in = in.next
			} else {
				m.leave(f)
				in = nil
			}
		}
		m.at = at
		switch {
		case in == nil:
			m.unbindTo(trail)
			m.boundary = boundary
			continue
		case c.code != nil && in.op == opCut && len(m.woken) == 0:
			m.boundary = boundary
			m.tidyFrom(trail)
			return f, in.next
		}
		choice := m.pushChoice(clausesChoice, after)
		choice.trail, choice.age, choice.clauses, choice.generation = trail, age, rest, generation
		m.saved, m.boundary = append(m.saved, args...), age
		if c.code != nil {
			f.floor++
		}
		return f, in
	}
	return m.enter(c, args, after)
}

// enter tries the head of one clause.
func (m *Machine) enter(c *clause, args []Term, after continuation) (*frame, *instruction) {
	if c.slots == 0 && c.code == nil {
		return after.proceedIf(m.unifyPatterns(c.head, args, nil))
	}
	f := m.frames.take(int(c.slots))
	if matches := m.unifyPatterns(c.head, args, f.slots); !matches || c.code == nil {
		m.frames.put(f)
		return after.proceedIf(matches)
	}
	return m.begin(f, c, after), c.code
}

// begin readies a frame for the body of a clause.
func (m *Machine) begin(f *frame, c *clause, after continuation) *frame {
	f.after, f.cut, f.floor, f.caller.site = after, int32(len(m.choices)), int32(len(m.choices)), m.at.site
	f.caller.entry = m.at.site
	if m.at.entry != nil && m.at.site != nil && m.at.site.clause == c {
		f.caller.entry = m.at.entry
	}
	if c.names == nil {
		f.caller.frame = m.at.frame
		if c.module != nil {
			f.caller.site = m.at.site.within(c.module)
		}
	}
	return f
}

// within returns the same site, but with its goals looked up in a given module.
func (s *site) within(module *module) *site {
	if s == nil || s.module == module {
		return s
	}
	moved := *s
	moved.module = module
	return &moved
}

// metaCall is call/N.
func (m *Machine) metaCall(f *frame, in *instruction) (*frame, *instruction) {
	module, callee := m.unqualify(m.context(), m.build(&in.args[0], f.slots))
	m.at.site = m.at.site.within(module)
	key, own := needCallable(callee)
	key.arity += len(in.args) - 1
	args := m.registersFor(key.arity)
	for i, at := 1, copy(args, own); i < len(in.args); i, at = i+1, at+1 {
		args[at] = m.build(&in.args[i], f.slots)
	}
	var compiled *clause
	if from := provenanceOf(callee); from != nil && from.isGoal && len(in.args) == 1 {
		compiled, args = m.compiledGoal(from, module), append(args[:0], callee)
	} else if p := in.predicate; p != nil && p.key == key && p.home == module {
		return m.call(f, in, p, args)
	} else if p := module.predicates[key]; p != nil && p.definition != nil || !isControl(key) {
		if p == nil {
			p = m.resolve(module, key)
		}
		in.predicate = p
		return m.call(f, in, p, args)
	} else {
		c := compiler{machine: m, module: module, slotTable: slotTable{live: true}}
		compiled, args = c.compile(nil, goal{term: join(key.name, slices.Clone(args))}), nil
	}
	m.step()
	after := continuation{f, in}
	if in.next.op == opProceed {
		after = f.after
	}
	return m.enter(compiled, args, after)
}

// unknown is the call of a predicate that nothing defines.
func (m *Machine) unknown(f *frame, p *predicate) (*frame, *instruction) {
	if m.flags["unknown"] != Term(atomFail) {
		panic(m.unknownProcedure(p))
	}
	return f, nil
}
