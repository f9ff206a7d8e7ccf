package prolog

import (
	"cmp"
	"math"
	"slices"

	"github.com/demonscope/demonscope/internal/base/exact"
)

// orders is a set of the outcomes of a comparison.
type orders uint8

const (
	less orders = 1 << iota
	equal
	greater
)

func (o orders) has(order int) bool { return o&(equal<<1>>(1-cmp.Compare(order, 0))) != 0 }

func (o orders) ofInts(a, b int64) bool {
	switch {
	case a < b:
		return o&less != 0
	case a > b:
		return o&greater != 0
	}
	return o&equal != 0
}

func (o orders) ofNumbers(a, b Term) bool {
	if isNaN(a) || isNaN(b) {
		return o == less|greater
	}
	return o.has(compareNumbers(a, b))
}

func isNaN(t Term) bool {
	f, isFloat := t.(Float)
	return isFloat && math.IsNaN(float64(f))
}

// comparisons has each order's arithmetic operator, and its operator on terms.
var comparisons = []struct {
	arithmetic, standard string
	accepts              orders
}{
	{"<", "@<", less}, {"=<", "@=<", less | equal}, {">", "@>", greater}, {">=", "@>=", greater | equal},
	{"=:=", "==", equal}, {`=\=`, `\==`, less | greater},
}

// comparisonOrders returns 0 unless key is an arithmetic comparison.
func comparisonOrders(key indicator) orders {
	for _, c := range comparisons {
		if key.arity == 2 && key.name.String() == c.arithmetic {
			return c.accepts
		}
	}
	return 0
}

func defineArithmetic(m *Machine) {
	for _, c := range comparisons {
		m.define(c.arithmetic, 2, definition{class: testClass, builtin: func(m *Machine, args []Term) bool {
			return c.accepts.ofNumbers(m.evaluate(args[0], 0), m.evaluate(args[1], 0))
		}})
		m.define(c.standard, 2, definition{class: testClass, builtin: func(m *Machine, args []Term) bool {
			return c.accepts.has(m.compare(args[0], args[1]))
		}})
	}
	m.core("is", 2, func(m *Machine, args []Term) bool { return m.unify(args[0], m.evaluate(args[1], 0)) })
}

// evaluate computes a term that was not known when the clause was compiled. It returns an Int, a BigInt or a Float.
func (m *Machine) evaluate(t Term, depth int) Term {
	if v, isVar := deref(t).(*Var); isVar && v.hasDomain() {
		panic(m.unlabelledInArithmetic(v))
	}
	t = needBound(t)
	if isNumber(t) {
		return t
	}
	m.descend(depth)
	key, args, isCallable := split(t)
	if text, isString := t.(String); isString && len([]rune(text)) == 1 {
		return Int([]rune(text)[0])
	} else if !isCallable {
		panic(typeError("evaluable", t))
	} else if key == (indicator{atomCons, 2}) && deref(args[1]) == Term(atomNil) {
		return m.evaluate(args[0], depth+1)
	}
	function := functions()[key]
	if function == nil && slices.Contains([]string{"rdiv", "rational", "rationalize"}, key.name.String()) {
		panic(typeError("evaluable", key.term()).saying(key.name.String() + " needs rational numbers, which Demonscope lacks"))
	} else if function == nil {
		panic(typeError("evaluable", key.term()))
	}
	var operands [2]Term
	for i, arg := range args {
		operands[i] = m.evaluate(arg, depth+1)
	}
	return function(m, operands[0], operands[1])
}

// An expression is compiled arithmetic: a function of up to two others, or else a leaf.
type expression struct {
	operation   intOperation
	value       int64
	left, right *expression
	function    function
	leaf        pattern
}

// An intOperation is what an expression does if all goes well: its operands and its result are Ints.
type intOperation uint8

const (
	intNever intOperation = iota
	intSlot
	intConstant
	intAbs
	intNegate
	intAdd
	intSubtract
	intMultiply
	intQuotient
	intFloored
	intPower
	intModulo
	intRemainder
	intMin
	intMax
	intAnd
	intOr
	intShiftRight
)

func intOperationOf(key indicator) intOperation {
	names := [...]string{
		intAbs: "abs", intNegate: "-", intAdd: "+", intSubtract: "-", intMultiply: "*", intQuotient: "//", intModulo: "mod",
		intFloored: "div", intPower: "^", intRemainder: "rem", intMin: "min", intMax: "max", intAnd: `/\`, intOr: `\/`, intShiftRight: ">>",
	}
	for operation := intAbs; int(operation) < len(names); operation++ {
		if names[operation] == key.name.String() && (key.arity == 1) == (operation < intAdd) {
			return operation
		}
	}
	return intNever
}

func (c *compiler) expression(t Term) *expression {
	key, args, _ := split(t)
	if len(args) == 0 || c.live || functions()[key] == nil {
		e := &expression{leaf: c.pattern(t)}
		if n, isInt := e.leaf.constant.(Int); isInt {
			e.operation, e.value = intConstant, int64(n)
		} else if e.leaf.kind == slotPattern {
			e.operation = intSlot
		}
		return e
	}
	e := &expression{operation: intOperationOf(key), function: functions()[key], left: c.expression(args[0])}
	if len(args) == 2 {
		e.right = c.expression(args[1])
	}
	return e
}

// leafInt is small enough to be inlined, and spares most operands a call of computeInt.
func (e *expression) leafInt(slots []Term) (int64, bool) {
	if e.operation == intSlot {
		n, isInt := slots[e.leaf.slot].(Int)
		return int64(n), isInt
	}
	return e.value, e.operation == intConstant
}

// computeInts is computeInt for the two sides of a comparison.
func computeInts(left, right *expression, slots []Term) (a, b int64, areInts bool) {
	if a, areInts = left.leafInt(slots); !areInts {
		if a, areInts = left.computeInt(slots); !areInts {
			return 0, 0, false
		}
	}
	if b, areInts = right.leafInt(slots); !areInts {
		b, areInts = right.computeInt(slots)
	}
	return a, b, areInts
}

// computeInt allocates nothing. It gives up on anything unusual, and leaves that to compute.
func (e *expression) computeInt(slots []Term) (int64, bool) {
	switch e.operation {
	case intSlot:
		n, isInt := deref(slots[e.leaf.slot]).(Int)
		return int64(n), isInt
	case intConstant:
		return e.value, true
	case intNever:
		return 0, false
	}
	a, isInt := e.left.leafInt(slots)
	if !isInt {
		if a, isInt = e.left.computeInt(slots); !isInt {
			return 0, false
		}
	}
	var b int64
	if e.right != nil {
		if b, isInt = e.right.leafInt(slots); !isInt {
			if b, isInt = e.right.computeInt(slots); !isInt {
				return 0, false
			}
		}
	}
	switch e.operation {
	case intAdd:
		return exact.Add(a, b)
	case intSubtract:
		return exact.Sub(a, b)
	case intMultiply:
		return exact.Mul(a, b)
	case intQuotient:
		return exact.Quo(a, b)
	case intFloored:
		return exact.Div(a, b)
	case intPower:
		if b < 0 {
			return 0, false
		}
		return exact.Pow(a, b)
	case intModulo:
		return exact.Mod(a, b)
	case intRemainder:
		return exact.Rem(a, b)
	case intAbs:
		return exact.Abs(a)
	case intNegate:
		return exact.Sub(0, a)
	case intMin:
		return min(a, b), true
	case intMax:
		return max(a, b), true
	case intAnd:
		return a & b, true
	case intOr:
		return a | b, true
	}
	return a >> uint64(b), b >= 0
}

func (m *Machine) compute(e *expression, slots []Term) Term {
	switch {
	case e.function == nil:
		return m.evaluate(m.build(&e.leaf, slots), 0)
	case e.right == nil:
		return e.function(m, m.compute(e.left, slots), nil)
	}
	return e.function(m, m.compute(e.left, slots), m.compute(e.right, slots))
}
