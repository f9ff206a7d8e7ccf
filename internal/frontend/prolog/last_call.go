package prolog

// hasOnlyClauses reports whether a call needs nothing but the clauses.
func (d *definition) hasOnlyClauses() bool {
	return d != nil && d.builtin == nil && d.generator == nil && d.shortcut == nil && d.meta == nil && d.table == nil
}

// mayGoStraightTo reports whether a last call can do without its clause's frame.
func (m *Machine) mayGoStraightTo(in *instruction) bool {
	return len(m.woken) == 0 && m.steps > 0 && in.predicate.hasOnlyClauses() && !in.predicate.inherited && m.onPort == nil
}

// callClauses calls a predicate that has only clauses. It stays in its loop for as long as
// the one clause that can match is a chain rule or is frameless, and goes straight to its last call.
func (m *Machine) callClauses(d *definition, args []Term, after continuation) (*frame, *instruction) {
	for {
		c, rest := m.firstClause(d, args)
		switch {
		case c == nil:
			return after.frame, nil
		case rest != nil:
			return m.tryClauses(c, rest, firstKey(args), m.generation, args, after)
		case !c.frameless:
			return m.enter(c, args, after)
		}
		slots := m.otherSlotBank(args)
		in := m.runFrameless(c, args, slots)
		switch {
		case in == nil:
			return after.frame, nil
		case in.op == opProceed && len(m.woken) == 0:
			return after.frame, after.from.next
		case in.op != opCall || in.accepts != 0 || !m.mayGoStraightTo(in):
			f := m.frames.take(int(c.slots))
			copy(f.slots, slots[:c.slots])
			return m.begin(f, c, after), in
		case c.chainRule == nil:
			args = m.buildArgs(in, slots[:])
		default:
			for _, i := range c.chainRule.built {
				slots[i] = m.build(&in.args[i], slots[:])
			}
			args = slots[:len(in.args)]
		}
		m.steps--
		if in.site != nil && m.at != (callSite{site: in.site}) {
			m.at = callSite{site: in.site}
		}
		d = in.predicate.definition
	}
}

// A slotBank has the slots of a clause that runs without a frame.
type slotBank [maxFramelessSlots]Term

// otherSlotBank returns one that does not hold args, as that of a chain rule does.
func (m *Machine) otherSlotBank(args []Term) *slotBank {
	if len(args) > 0 && &args[0] == &m.slotBanks[0][0] {
		return &m.slotBanks[1]
	}
	return &m.slotBanks[0]
}

// firstClause returns the first clause that may match, or nil, and the rest from the second. It may first move args past items that it has copied.
func (m *Machine) firstClause(d *definition, args []Term) (c *clause, rest []*clause) {
	c = d.forList
	if c != nil {
		if s, isStruct := args[0].(*Struct); isStruct && s.is(atomCons, 2) {
			if c.chainRule == nil || c.chainRule.copiesTo == 0 || c.code.predicate.definition != d || m.onPort != nil || !m.copyItems(args, c.chainRule.copiesTo) {
				return c, nil
			}
		}
	}
	if only := d.clauses.all(); len(only) == 1 && only[0].erasedAt == 0 {
		return only[0], nil
	}
	key := firstKey(args)
	c, rest = firstMatch(d.candidates(key, args), key, m.generation)
	if rest == nil && key == (indexKey{atomCons, 2}) && len(d.clauses.all()) <= linearSearchLimit {
		d.forList = c
	}
	for ; rest != nil && c.precheck != nil; c, rest = rest[0], skipMismatches(rest[1:], key, m.generation) {
		switch m.applyPrecheck(c.precheck, args) {
		case mayHold:
			return c, rest
		case committed:
			return c, nil
		}
	}
	return c, rest
}
