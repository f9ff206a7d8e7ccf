package prolog

import "cmp"

// A number is an Int or a Float that is not boxed.
type number struct {
	int     int64
	float   float64
	isFloat bool
}

func numberOf(t Term) (number, bool) {
	switch t := t.(type) {
	case Int:
		return number{int: int64(t)}, true
	case Float:
		return number{float: float64(t), isFloat: true}, true
	}
	return number{}, false
}

func (n number) term() Term {
	if n.isFloat {
		return Float(n.float)
	}
	return Int(n.int)
}

func (n number) asFloat() float64 {
	if n.isFloat {
		return n.float
	}
	return float64(n.int)
}

func (n number) asInt() int64 {
	if n.isFloat {
		panic(typeError("integer", n.term()))
	}
	return n.int
}

func (n number) compare(other number) int {
	if n.isFloat || other.isFloat {
		return cmp.Compare(n.asFloat(), other.asFloat())
	}
	return cmp.Compare(n.int, other.int)
}

// orders is a set of the outcomes of a comparison.
type orders uint8

const (
	less orders = 1 << iota
	equal
	greater
)

func (o orders) has(order int) bool { return o&(equal<<1>>(1-cmp.Compare(order, 0))) != 0 }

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
			return c.accepts.has(m.evaluate(args[0], 0).compare(m.evaluate(args[1], 0)))
		}})
		m.define(c.standard, 2, definition{class: testClass, builtin: func(m *Machine, args []Term) bool {
			return c.accepts.has(m.compare(args[0], args[1]))
		}})
	}
	m.core("is", 2, func(m *Machine, args []Term) bool { return m.unify(args[0], m.evaluate(args[1], 0).term()) })
}

// evaluate computes a term that was not known when the clause was compiled.
func (m *Machine) evaluate(t Term, depth int) number {
	if n, isNumber := numberOf(needBound(t)); isNumber {
		return n
	}
	m.descend(depth)
	key, args, isCallable := split(t)
	if !isCallable {
		panic(typeError("evaluable", t))
	}
	function := functions[key]
	if function == nil {
		panic(typeError("evaluable", key.term()))
	}
	var operands [2]number
	for i, arg := range args {
		operands[i] = m.evaluate(arg, depth+1)
	}
	return function(operands[0], operands[1])
}

// An expression is compiled arithmetic: a function of up to two others, or else a leaf.
type expression struct {
	function    function
	left, right *expression
	leaf        pattern
}

func (c *compiler) expression(t Term) *expression {
	key, args, _ := split(t)
	if len(args) == 0 || functions[key] == nil || c.live {
		return &expression{leaf: c.pattern(t)}
	}
	e := &expression{function: functions[key], left: c.expression(args[0])}
	if len(args) == 2 {
		e.right = c.expression(args[1])
	}
	return e
}

func (m *Machine) compute(e *expression, slots []Term) number {
	switch {
	case e.function == nil:
		t := deref(m.build(&e.leaf, slots))
		if n, isInt := t.(Int); isInt {
			return number{int: int64(n)}
		}
		return m.evaluate(t, 0)
	case e.right == nil:
		return e.function(m.compute(e.left, slots), number{})
	}
	return e.function(m.compute(e.left, slots), m.compute(e.right, slots))
}
