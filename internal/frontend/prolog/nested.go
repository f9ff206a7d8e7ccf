package prolog

// maxNestedRuns bounds the Go stack that built-ins use by calling Prolog.
const maxNestedRuns = 10_000

// drive is run with exceptions. It returns the one that no catch/3 above the barrier at base has caught.
func (m *Machine) drive(base int, start func() (*frame, *instruction)) (found bool, uncaught *exception) {
	for resume := start; ; {
		switch thrown := m.guard(func() { found = m.run(resume()) }).(type) {
		case stop:
			panic(thrown)
		case *exception:
			m.prepare(thrown)
			resume = func() (*frame, *instruction) {
				f, in := m.unwind(thrown, base)
				if in == nil {
					uncaught = thrown
				}
				return f, in
			}
		default:
			return found, uncaught
		}
	}
}

// aboveBarrier runs work above a new barrier, with registers of its own. It undoes all that work did unless it returns true.
func (m *Machine) aboveBarrier(work func(base int) (keep bool)) (kept bool) {
	if m.nestedRuns >= maxNestedRuns {
		panic(resourceError("nesting", "built-ins that call goals are nested more than 10000 deep"))
	}
	base, registers, woken, pending, at, box := len(m.choices), m.registers, m.woken, m.pending, m.at, m.box
	m.pushChoice(barrierChoice, continuation{})
	m.registers, m.woken, m.pending = nil, nil, nil
	m.nestedRuns++
	defer func() {
		if !kept {
			m.undoTo(m.choices[base].trail)
		}
		m.cutTo(base)
		m.abandonTables(base)
		if kept {
			woken, pending = append(woken, m.woken...), append(pending, m.pending...)
		}
		m.registers, m.woken, m.pending, m.at, m.box = registers, woken, pending, at, box
		m.nestedRuns--
	}()
	return work(base)
}

// solveAbove finds the first answer of what start begins, and throws what that does not catch.
func (m *Machine) solveAbove(base int, start func(after continuation) (*frame, *instruction)) bool {
	found, uncaught := m.drive(base, func() (*frame, *instruction) { return start(m.answered()) })
	if uncaught != nil {
		panic(uncaught)
	}
	return found
}

func (m *Machine) answered() continuation {
	return continuation{&frame{floor: pinned}, m.stubs.toAnswer}
}

func (m *Machine) solveGoal(base int, goal Term) bool {
	return m.solveAbove(base, func(after continuation) (*frame, *instruction) { return m.frameFor(goal, after), m.stubs.callSlot })
}

// once lets a built-in call a goal, and keeps the bindings of its first answer.
func (m *Machine) once(goal Term) bool {
	return m.aboveBarrier(func(base int) bool { return m.solveGoal(base, goal) })
}

// probe calls a goal, lets inspect look at its first answer, and undoes it.
func (m *Machine) probe(goal Term, inspect func()) (found bool) {
	m.aboveBarrier(func(base int) bool {
		found = m.solveGoal(base, goal)
		if found && inspect != nil {
			inspect()
		}
		return false
	})
	return found
}
