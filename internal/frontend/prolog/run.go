package prolog

// run executes an instruction and all that follows, where nil means failure. It
// reports whether the query has an answer.
func (m *Machine) run(f *frame, in *instruction) bool {
	for {
		if in == nil {
			m.abandon(f)
			if m.choices[len(m.choices)-1].kind == barrierChoice {
				return false
			}
			f, in = m.backtrack()
			continue
		}
		if len(m.woken)+len(m.pending) > 0 {
			f, in = m.runWokenGoals(f, in)
			continue
		}
		switch in.op {
		case opProceed:
			after := f.after
			m.leave(f)
			f, in = after.frame, after.from.next
		case opCall:
			if in.accepts != 0 {
				if next, decided := m.compareInPlace(in, f.slots); decided {
					in = next
					continue
				}
			}
			m.noteRunningGoal(f, in)
			f, in = m.call(f, in, in.predicate, m.buildArgs(in, f.slots))
		case opMetaCall:
			m.noteRunningGoal(f, in)
			f, in = m.metaCall(f, in)
		case opAnswer:
			return true
		case opCompare:
			if m.test(f, in) {
				in = in.next
			} else {
				in = in.alternative
			}
		case opIs:
			if n, isInt := in.left.computeInt(f.slots); isInt {
				if next, decided := m.takeInt(in, &in.args[0], n, f.slots); decided {
					in = next
					continue
				}
			}
			fallthrough
		default:
			if m.execute(f, in) {
				in = in.next
			} else {
				in = in.alternative // Nil for all but the tests of a condition.
			}
		}
	}
}

// noteRunningGoal notes the user's goal that an instruction belongs to.
func (m *Machine) noteRunningGoal(f *frame, in *instruction) {
	if in.site != nil {
		m.at = callSite{site: in.site, frame: f}
	} else {
		m.at = f.caller
	}
}

// runWokenGoals comes between a binding and the next instruction: it tells the solvers, and runs the goals that they woke.
func (m *Machine) runWokenGoals(f *frame, in *instruction) (*frame, *instruction) {
	if !m.wake() {
		return f, nil
	} else if len(m.pending) == 0 {
		return f, in
	}
	goals := m.pending[len(m.pending)-1]
	for i := len(m.pending) - 2; i >= 0; i-- {
		goals = compound("$both", m.pending[i], goals)
	}
	m.pending = nil
	return m.frameFor(goals, continuation{f, &instruction{next: in}}), m.stubs.callSlot
}

// frameFor returns a frame in which stubs.callSlot calls goal.
func (m *Machine) frameFor(goal Term, after continuation) *frame {
	f := m.frames.take(1)
	f.slots[0], f.after, f.caller, f.floor = goal, after, m.at, int32(len(m.choices))
	return f
}

// execute runs an instruction that stays in its frame.
func (m *Machine) execute(f *frame, in *instruction) bool {
	switch in.op {
	case opTest:
		return m.test(f, in)
	case opBuiltin:
		m.noteRunningGoal(f, in)
		return in.predicate.builtin(m, m.buildArgs(in, f.slots))
	case opUnify:
		m.noteRunningGoal(f, in)
		return m.unifyPattern(&in.args[1], m.build(&in.args[0], f.slots), f.slots)
	case opIs:
		m.noteRunningGoal(f, in)
		return m.unifyPattern(&in.args[0], m.compute(in.left, f.slots), f.slots)
	case opFresh:
		f.slots[in.slot] = m.newVar()
	case opTry:
		m.pushChoice(branchChoice, continuation{f, in})
	case opMark:
		f.slots[in.slot] = Int(len(m.choices))
	case opCut:
		m.cutTo(int(f.cut))
		f.floor = min(f.floor, f.cut)
	case opCutTo:
		m.cutTo(int(f.slots[in.slot].(Int)))
	case opFail:
		return false
	default:
		return m.executeRare(f, in)
	}
	return true
}

func (m *Machine) executeRare(f *frame, in *instruction) bool {
	m.noteRunningGoal(f, in)
	switch in.op {
	case opSoftCut:
		if choice := int(f.slots[in.slot].(Int)); choice == len(m.choices)-1 {
			m.popChoice()
		} else {
			m.choices[choice].kind = disabledChoice
		}
	case opOpenBag:
		f.slots[in.slot] = &bag{}
	case opCollect:
		f.slots[in.slot].(*bag).add(m, &in.args[0], f.slots)
		return false
	case opEmptyBag:
		return m.unifyPattern(&in.args[0], f.slots[in.slot].(*bag).empty(m), f.slots)
	case opCatch:
		catcher, exited := m.build(&in.args[0], f.slots), m.newVar()
		m.pushChoice(catchChoice, continuation{f, in})
		m.saved = append(m.saved, catcher, exited)
	case opExitCatch:
		if catch := int(f.slots[in.slot].(Int)); catch == len(m.choices)-1 {
			m.popChoice()
		} else {
			m.assign(m.saved[m.choices[catch].saved+1].(*Var), atomTrue)
		}
	case opAttempt:
		f.slots[in.slot] = m.beginAttempt(m.build(&in.args[0], f.slots), in.site)
	case opSucceed:
		m.endAttempt(f.slots[in.slot].(*attempt))
	case opExitBox:
		m.exitBox(f.slots[0].(*box))
	}
	return true
}

// takeInt unifies a variable of the clause with an integer, unless that may wake something. It returns the next instruction, or nil to fail.
func (m *Machine) takeInt(in *instruction, target *pattern, n int64, slots []Term) (next *instruction, decided bool) {
	if target.kind == firstPattern {
		slots[target.slot] = m.integer(n)
		return in.next, true
	} else if target.kind != slotPattern {
		return nil, false
	}
	t := deref(slots[target.slot])
	if v, isVar := t.(*Var); isVar && v.attributes == nil {
		m.assign(v, m.integer(n))
		return in.next, true
	}
	known, isInt := t.(Int)
	if isInt && int64(known) == n {
		return in.next, true
	}
	return nil, isInt
}

// test leaves the registers alone, so that it can run before a clause is committed to.
func (m *Machine) test(f *frame, in *instruction) bool {
	if in.op == opTest {
		m.noteRunningGoal(f, in)
		operands := m.operands[:len(in.args)]
		for i := range operands {
			operands[i] = m.build(&in.args[i], f.slots)
		}
		return in.predicate.builtin(m, operands)
	}
	if a, b, areInts := computeInts(in.left, in.right, f.slots); areInts {
		return in.accepts.ofInts(a, b)
	}
	m.noteRunningGoal(f, in)
	return in.accepts.ofNumbers(m.compute(in.left, f.slots), m.compute(in.right, f.slots))
}

func (m *Machine) buildArgs(in *instruction, slots []Term) []Term {
	patterns := in.args
	args := m.registersFor(len(patterns))
	for i := range patterns {
		if p := &patterns[i]; p.kind == slotPattern {
			args[i] = slots[p.slot]
		} else {
			args[i] = m.build(p, slots)
		}
	}
	return args
}

func (m *Machine) registersFor(arity int) []Term {
	if arity >= len(m.registers) {
		m.registers = make([]Term, arity+maxFramelessSlots)
	}
	return m.registers[:arity]
}
