package prolog

type opcode uint8

const (
	opCall     opcode = iota // Call predicate with args.
	opMetaCall               // Call args[0] with the other args added.
	opProceed                // Go on with the frame's continuation.
	opBuiltin                // Run a core built-in in place.
	opTest                   // The same, for one that binds nothing.
	opUnify                  // Unify args[1] with args[0].
	opIs                     // Unify args[0] with the value of left.
	opCompare                // Test that the order of left and right is among accepts.
	opFresh                  // Set a slot to a new variable.
	opFail
	opJump      // Go to alternative. Linking removes it.
	opTry       // Push a choice point for alternative.
	opMark      // Set a slot to the number of choice points.
	opCut       // Drop the choice points made since the clause was entered.
	opCutTo     // Drop the choice points past the number in a slot.
	opSoftCut   // Disable the one choice point at the number in a slot.
	opOpenBag   // Set a slot to an empty bag.
	opCollect   // Add a copy of args[0] to the bag in a slot.
	opEmptyBag  // Unify args[0] with the list in the bag in a slot.
	opCatch     // Push a choice point that catches args[0] and goes on at alternative.
	opExitCatch // The goal of the catch in a slot has succeeded.
	opExitBox   // The goal of the box in slot 0 has succeeded.
	opAttempt   // Set a slot to a new attempt of the goal args[0].
	opSucceed   // The attempt in a slot has succeeded.
	opAnswer    // The query has succeeded.
)

// An instruction is one step of a clause's body.
type instruction struct {
	op      opcode
	accepts orders
	slot    int32
	next    *instruction
	// alternative is also where a test goes if it fails, instead of backtracking.
	alternative *instruction
	args        []pattern
	predicate   *predicate // For opMetaCall, the one that it called last.
	left, right *expression
	site        *site // Nil in a library, and in a clause that was made at run time.
}

// isGuard reports whether the instruction is a test that fails its clause.
func (in *instruction) isGuard() bool {
	return (in.op == opCompare || in.op == opTest) && in.alternative == nil
}

// stubs are the instructions that the machine runs of its own accord.
type stubs struct {
	callSlot *instruction // Calls the goal in slot 0, and proceeds.
	toAnswer *instruction // As a continuation, ends a query.
	toExit   *instruction // As a continuation, leaves a box.
	fail     *instruction
}

func newStubs() stubs {
	proceed := &instruction{op: opProceed}
	return stubs{
		callSlot: &instruction{op: opMetaCall, args: []pattern{{kind: slotPattern}}, next: proceed},
		toAnswer: &instruction{next: &instruction{op: opAnswer}},
		toExit:   &instruction{next: &instruction{op: opExitBox, next: proceed}},
		fail:     &instruction{op: opFail},
	}
}
