package prolog

import "math/bits"

const maxLightSlots = 16

// lighten notes whether a clause is light, given the slots that its head sets.
func (c *clause) lighten(code []instruction, setByHead []bool) {
	if c.light = c.slots <= maxLightSlots && isLight(code); !c.light {
		return
	}
	for slot := range int(c.slots) {
		if slot >= len(setByHead) || !setByHead[slot] {
			c.bodySlots |= 1 << slot
		}
	}
}

// isLight reports whether a rule does only arithmetic, unification and cuts before its last call, if it
// has one. While the numbers are small integers and nothing is woken, it needs no frame.
func isLight(code []instruction) bool {
	for i := range code {
		switch in := &code[i]; in.op {
		case opCompare, opIs, opCut, opProceed, opFail, opJump, opFresh, opUnify:
		case opCall:
			if in.accepts == 0 && in.next.op != opProceed {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// skim runs a light clause up to the first instruction that it cannot, and returns that, or nil for failure.
// There must be no other clause to try, so a cut has nothing to do.
func (m *Machine) skim(c *clause, args []Term, own *bank) *instruction {
	slots, in := own[:c.slots], c.code
	for rest := c.bodySlots; rest != 0; rest &= rest - 1 { // A frame may come to hold them, and name variables by them.
		own[bits.TrailingZeros16(rest)%maxLightSlots] = nil
	}
	if !m.unifyPatterns(c.head, args, slots) {
		return nil
	}
	for in != nil && len(m.woken) == 0 {
		next, decided := in.next, true
		switch in.op {
		case opCompare:
			var a, b int64
			if a, b, decided = computeInts(in.left, in.right, slots); !in.accepts.ofInts(a, b) {
				next = in.alternative
			}
		case opIs:
			var n int64
			if n, decided = in.left.computeInt(slots); decided {
				next, decided = m.takeInt(in, &in.args[0], n, slots)
			}
		case opCall:
			if decided = in.accepts != 0; decided {
				next, decided = m.compareInPlace(in, slots)
			}
		case opUnify:
			if decided = !m.hasAttributes; decided && !m.unifyPattern(&in.args[1], m.build(&in.args[0], slots), slots) {
				return nil
			}
		case opFresh:
			slots[in.slot] = m.newVar()
		case opFail:
			return nil
		case opCut:
		default:
			return in
		}
		if !decided {
			return in
		}
		in = next
	}
	return in
}
