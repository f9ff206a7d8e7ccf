package prolog

import "math/bits"

// A frameless clause keeps its variables in a slotBank of the machine, and gets a frame only if it
// comes to an instruction that needs one. Most steps of a deterministic loop are such clauses.

const maxFramelessSlots = 16

// markFrameless notes whether a clause is frameless, given the slots that its head sets.
func (c *clause) markFrameless(code []instruction, setByHead []bool) {
	c.frameless = c.slots <= maxFramelessSlots && needsNoFrame(code)
	if !c.frameless {
		return
	}
	for slot := range int(c.slots) {
		if slot >= len(setByHead) || !setByHead[slot] {
			c.bodySlots |= 1 << slot
		}
	}
}

// needsNoFrame reports whether a rule does only arithmetic, unification and cuts before its last call, if it
// has one. While the numbers are small integers and nothing is woken, it needs no frame.
func needsNoFrame(code []instruction) bool {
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

// runFrameless runs a frameless clause up to the first instruction that it cannot, and returns that, or nil for failure.
// There must be no other clause to try, so a cut has nothing to do.
func (m *Machine) runFrameless(c *clause, args []Term, own *slotBank) *instruction {
	slots, in := own[:c.slots], c.code
	for rest := c.bodySlots; rest != 0; rest &= rest - 1 { // A frame may come to hold them, and name variables by them.
		own[bits.TrailingZeros16(rest)%maxFramelessSlots] = nil
	}
	if !m.unifyPatterns(c.head, args, slots) {
		return nil
	}
	for in != nil && len(m.woken) == 0 {
		next, decided := in.next, true
		switch in.op {
		case opCompare:
			var a, b int64
			a, b, decided = computeInts(in.left, in.right, slots)
			if !in.accepts.ofInts(a, b) {
				next = in.alternative
			}
		case opIs:
			var n int64
			if n, decided = in.left.computeInt(slots); decided {
				next, decided = m.takeInt(in, &in.args[0], n, slots)
			}
		case opCall:
			decided = in.accepts != 0
			if decided {
				next, decided = m.compareInPlace(in, slots)
			}
		case opUnify:
			decided = !m.hasAttributes
			if decided && !m.unifyPattern(&in.args[1], m.build(&in.args[0], slots), slots) {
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
