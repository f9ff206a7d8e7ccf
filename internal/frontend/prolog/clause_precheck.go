package prolog

// A precheck rules a clause out by looking at the arguments of a call, before a frame or a choice point is made for it.
type precheck struct {
	keys   []argumentKey   // Of the arguments past the first that are not variables.
	twins  [][2]int        // The arguments that are the same variable.
	guards []argumentGuard // The body's first comparisons, as far as they need only whole arguments.
	// unifies is set unless the head is distinct variables. The guards must then wait for the goals that it may wake.
	unifies bool
	commits bool // Nothing but the guards comes before a cut.
}

type argumentKey struct {
	position int
	indexKey
}

// An argumentGuard is a comparison whose slots are the positions of arguments.
type argumentGuard struct {
	left, right *expression
	accepts     orders
}

// precheckOf returns nil if it would have nothing to look at.
func precheckOf(c *clause) *precheck {
	var s precheck
	positions := map[int32]int{}
	for i := range c.head {
		p := &c.head[i]
		if first, isWhole := positions[p.slot]; p.kind == slotPattern && isWhole {
			s.twins = append(s.twins, [2]int{first, i})
		} else if p.kind == firstPattern {
			positions[p.slot] = i
		} else if key := p.key(); i > 0 && key != (indexKey{}) {
			s.keys = append(s.keys, argumentKey{i, key})
		}
		s.unifies = s.unifies || p.kind != firstPattern
	}
	in := c.code
	for ; in != nil && in.op == opCompare && in.isGuard(); in = in.next {
		guard := argumentGuard{in.left.overArguments(positions), in.right.overArguments(positions), in.accepts}
		if guard.left == nil || guard.right == nil {
			break
		}
		s.guards = append(s.guards, guard)
	}
	s.commits = !s.unifies && in != nil && in.op == opCut
	if s.keys == nil && s.twins == nil && s.guards == nil {
		return nil
	}
	return new(s)
}

// overArguments renumbers the slots of an expression, for computeInt alone. It returns nil if one has no position.
func (e *expression) overArguments(positions map[int32]int) *expression {
	switch e.operation {
	case intNever:
		return nil
	case intConstant:
		return e
	case intSlot:
		if position, isWhole := positions[e.leaf.slot]; isWhole {
			return &expression{operation: intSlot, leaf: pattern{slot: int32(position)}}
		}
		return nil
	}
	moved := &expression{operation: e.operation, left: e.left.overArguments(positions)}
	if e.right != nil {
		moved.right = e.right.overArguments(positions)
	}
	if moved.left == nil || moved.right == nil && e.right != nil {
		return nil
	}
	return moved
}

type verdict uint8

const (
	mayHold   verdict = iota
	ruledOut          // The clause would fail at once, and with no other effect.
	committed         // It would reach its cut.
)

func (m *Machine) applyPrecheck(s *precheck, args []Term) verdict {
	for _, own := range s.keys {
		if key := keyOf(args[own.position]); key.name != (Atom{}) && key != own.indexKey {
			return ruledOut
		}
	}
	for _, twins := range s.twins {
		if a, b := keyOf(args[twins[0]]), keyOf(args[twins[1]]); a != b && a.name != (Atom{}) && b.name != (Atom{}) {
			return ruledOut
		}
	}
	if s.unifies && m.hasAttributes {
		return mayHold
	}
	for i := range s.guards {
		guard := &s.guards[i]
		a, b, areInts := computeInts(guard.left, guard.right, args)
		if !areInts {
			return mayHold // It may throw.
		} else if !guard.accepts.ofInts(a, b) {
			return ruledOut
		}
	}
	if s.commits {
		return committed
	}
	return mayHold
}

// skipRuledOut drops the leading clauses that cannot match key, were erased by generation, or are ruled out.
func (m *Machine) skipRuledOut(clauses []*clause, key indexKey, generation int64, args []Term) []*clause {
	for i, c := range clauses {
		if c.mayMatch(key, generation) && (c.precheck == nil || m.applyPrecheck(c.precheck, args) != ruledOut) {
			return clauses[i:]
		}
	}
	return nil
}
