package prolog

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/exact"
)

var (
	atomEquals   = atom("#=")
	atomPlusSign = atom("+")
	atomTimes    = atom("*")
)

// constraintOrders returns the orders of its two sides that a comparison of library(clpfd) accepts, or 0.
func constraintOrders(key indicator) orders {
	var name string
	switch key.name.String() {
	case "#=":
		name = "=:="
	case `#\=`:
		name = `=\=`
	case "#<", "#=<", "#>", "#>=":
		name = key.name.String()[1:]
	default:
		return 0
	}
	return comparisonOrders(indicator{atom(name), key.arity})
}

// isValue reports whether t is an integer that a domain can hold.
func isValue(t Term) bool {
	n, isInt := t.(Int)
	return isInt && blocks.MinValue <= n && n <= blocks.MaxValue
}

func beyondValues(t Term) *exception {
	return evaluationError("int_overflow").saying(fmt.Sprintf(
		"integer overflow: %.60s lies beyond ±%d, which only a constraint without variables may pass", asBig(t).String(), int64(blocks.MaxValue)))
}

// A calculator evaluates the expressions of constraints, in integers of any size.
type calculator struct {
	machine   *Machine
	huge      bool // Some value was too large for a domain.
	undefined bool // Something had no value, which makes a comparison false.
}

// value returns nil if t has a variable, or anything that it leaves to the store to judge.
func (c *calculator) value(t Term, depth int) (result Term) {
	switch t := deref(t).(type) {
	case Int, BigInt:
		result = t
	case *Struct:
		c.machine.descend(depth)
		if len(t.args) > 2 {
			return nil
		}
		// Long expressions nest to the left, so the right is where a variable is found soonest.
		b := c.value(t.args[len(t.args)-1], depth+1)
		if b == nil {
			return nil
		} else if len(t.args) == 1 {
			result = c.unary(t.name, b)
		} else if a := c.value(t.args[0], depth+1); a != nil {
			result = c.binary(t.name, a, b)
		}
	}
	if result != nil && !isValue(result) {
		c.huge = true
	}
	return result
}

// require notes an undefined result unless defined holds.
func (c *calculator) require(defined bool, name Atom, args ...Term) Term {
	if !defined {
		c.undefined = true
		return Int(0)
	}
	return c.machine.evaluate(&Struct{name, args}, 0)
}

func (c *calculator) unary(name Atom, a Term) Term {
	switch name.String() {
	case "?", "#":
		return a
	case "-", "+", "abs", `\`:
		return c.require(true, name, a)
	case "msb", "lsb":
		return c.require(signOf(a) > 0, name, a)
	case "popcount":
		return c.require(signOf(a) >= 0, name, a)
	}
	return nil
}

func (c *calculator) binary(name Atom, a, b Term) Term {
	if x, isSmall := a.(Int); isSmall {
		if y, isSmall := b.(Int); isSmall {
			if result, fits := smallResult(name, int64(x), int64(y)); fits {
				return Int(result)
			}
		}
	}
	switch name.String() {
	case "+", "-", "*", "min", "max", "<<", ">>", `/\`, `\/`, "xor":
		return c.require(true, name, a, b)
	case "//", "div", "mod", "rem":
		return c.require(signOf(b) != 0, name, a, b)
	case "/":
		return c.binary(atom("//"), a, b)
	case "rdiv":
		return c.require(signOf(b) != 0 && signOf(c.binary(atom("rem"), a, b)) == 0, atom("//"), a, b)
	case "^":
		return c.require(signOf(b) >= 0 || a == Term(Int(1)) || a == Term(Int(-1)), name, a, b)
	}
	return nil
}

func smallResult(name Atom, a, b int64) (result int64, fits bool) {
	switch name {
	case atomPlusSign:
		return exact.Add(a, b)
	case atomMinus:
		return exact.Sub(a, b)
	case atomTimes:
		return exact.Mul(a, b)
	}
	if a >= 0 && b > 0 {
		switch name.String() {
		case "mod", "rem":
			return a % b, true
		case "//", "div", "/":
			return a / b, true
		}
	}
	return 0, false
}

// compareDirectly decides a comparison by arithmetic, if it has no variable but one to take a
// value, and either that value is too large for the store or the goal has turned out to be a loop's.
func (m *Machine) compareDirectly(relation Atom, accepts orders, args []Term) (holds, decided bool) {
	c := calculator{machine: m}
	right, left := c.value(args[1], 0), c.value(args[0], 0)
	if left == nil && right == nil || !c.huge && m.demonRun == nil && (m.mayLeaveOut || m.history().settled < keptSettled) {
		return false, false
	} else if left != nil && right != nil {
		holds = !c.undefined && accepts.ofNumbers(left, right)
		// To reject the values of domain variables is a constraint's failure, which the store counts and explains.
		// That takes several times as long, so it is done only for a tool.
		return holds, holds || !m.isCounted || c.huge || m.demonRun != nil || !m.hasFixedValue(args[0], 0) && !m.hasFixedValue(args[1], 0)
	}
	open, value := args[0], right
	if right == nil {
		open, value = args[1], left
	}
	v, isVar := deref(open).(*Var)
	if !isVar || relation != atomEquals || v.hasDomain() && !c.huge {
		return false, false
	}
	return !c.undefined && m.unify(v, value), true
}

// hasFixedValue reports whether an expression has the value of a domain variable in it.
func (m *Machine) hasFixedValue(t Term, depth int) bool {
	expression, isCompound := deref(t).(*Struct)
	if !isCompound {
		return m.ownerOf(deref(t)) != nil
	}
	m.descend(depth)
	return slices.ContainsFunc(expression.args, func(arg Term) bool { return m.hasFixedValue(arg, depth+1) })
}

// anticipateArithmetic compiles each side of a comparison whose variables are set, for compareInPlace.
func (c *compiler) anticipateArithmetic(in *instruction, key indicator, args []Term) {
	accepts := constraintOrders(key)
	if accepts == 0 || in.site == nil || c.live {
		return
	}
	var sides [2]*expression
	for i, arg := range args {
		allSet := true
		c.machine.eachVar(arg, func(v *Var) { allSet = allSet && c.isSet(v) })
		sides[i] = (&expression{})
		if allSet {
			sides[i] = c.expression(arg)
		}
	}
	in.accepts, in.left, in.right = accepts, sides[0], sides[1]
}

// compareInPlace is compareDirectly for small integers, without building the goal. It returns the next instruction, or nil to fail.
func (m *Machine) compareInPlace(in *instruction, slots []Term) (next *instruction, decided bool) {
	if in.site.history.settled < keptSettled || m.mayLeaveOut || !in.predicate.inherited {
		return nil, false
	}
	left, knowsLeft := in.left.computeInt(slots)
	right, knowsRight := in.right.computeInt(slots)
	open, value := &in.args[0], right
	switch {
	case knowsLeft && knowsRight && in.accepts.ofInts(left, right):
		return in.next, true
	case knowsLeft && knowsRight:
		return nil, !m.isCounted || m.store.FixedCount() == 0 // Otherwise they may be the values of domain variables.
	case in.accepts != equal || !knowsLeft && !knowsRight:
		return nil, false
	case knowsLeft:
		open, value = &in.args[1], left
	}
	return m.takeInt(in, open, value, slots)
}
