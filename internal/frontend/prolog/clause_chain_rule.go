package prolog

// A chainRule is a frameless clause whose body is one call, like the second of append/3. Its
// slots are numbered so that the first of them are the arguments of that call,
// and matching the head leaves them in place.
type chainRule struct {
	built []int // The arguments that the head does not leave in place.
	// copiesTo is not 0 if the clause only moves an item from its first argument to this one, and calls itself on the tails.
	copiesTo int
}

// numberForChainRule numbers the variables of a body that may make a chain rule, and reports whether it did.
func (c *compiler) numberForChainRule(body Term) bool {
	key, args, isCallable := split(body)
	if !isCallable || c.live || isControl(key) || c.file == nil && !c.module.isLibrary {
		return false
	}
	if p := c.machine.resolve(c.module, key); p.inherited || p.isCore() {
		return false
	}
	for _, arg := range args {
		v, isVar := arg.(*Var)
		if _, isNumbered := c.slots[v]; isVar && !isNumbered {
			c.slotOf(v)
		} else {
			c.newSlot()
		}
	}
	return true
}

func chainRuleOf(c *clause) *chainRule {
	if !c.frameless || c.code.op != opCall || c.code.next.op != opProceed {
		return nil
	}
	r := &chainRule{}
	for i, arg := range c.code.args {
		if arg.kind != slotPattern || int(arg.slot) != i {
			r.built = append(r.built, i)
		}
	}
	if len(r.built) == 0 && len(c.head) == len(c.code.args) && len(c.head) > 0 && c.head[0].kind == openCellPattern {
		r.copiesTo = copyTarget(c.head)
	}
	return r
}

func copyTarget(head []pattern) (target int) {
	for i, p := range head {
		switch {
		case int(p.slot) != i:
			return 0
		case p.kind == knownCellPattern && target == 0 && p.item == head[0].item:
			target = i
		case i > 0 && p.kind != firstPattern:
			return 0
		}
	}
	return target
}

// copyItems does the work of many calls of a chain rule that copies, if its target is a plain variable.
// It needs no variable between two cells, and allocates them a few at a time. It reports whether it made any.
func (m *Machine) copyItems(args []Term, target int) bool {
	out, isVar := deref(args[target]).(*Var)
	if !isVar || out.attributes != nil || m.steps < cellBatch {
		return false
	}
	var copied Term
	end, rest := &copied, args[0]
	for count := cellBatch; count == cellBatch && m.steps >= cellBatch; m.steps -= count {
		count = cellsAhead(rest)
		cells := make([]listCell, count)
		for i := range cells {
			c, original := &cells[i], asCell(rest)
			c.name, c.args, c.room[0], rest = atomCons, c.room[:], deref(original.args[0]), original.args[1]
			*end, end = &c.Struct, &c.room[1]
		}
	}
	*end = m.newVar()
	m.assign(out, copied)
	args[0], args[target] = rest, *end
	return true
}
