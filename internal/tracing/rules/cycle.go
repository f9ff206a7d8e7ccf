package rules

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// The constraint cycle([Id:Constraint…]) says that all of its constraints hold. Splitting a box would
// take as long to refute that as the creeping did, so a further test reads them as linear relations.

// A claim is a comparison somewhere in a constraint.
type claim struct {
	left, right blocks.Term
	holds       relation
	// always says that the constraint cannot hold without it. Otherwise tests are those of the constraint.
	always  bool
	tests   []test
	assumed *truth // What the comparison says of any box, while it is set.
}

// noted returns f, the formula of a comparison, and within a cycle makes a claim of it.
func (r *reader) noted(left blocks.Term, holds relation, right blocks.Term, f formula) formula {
	if !r.inCycle {
		return f
	}
	c := &claim{left: left, right: right, holds: holds}
	r.claims = append(r.claims, c)
	return func(b *box) truth {
		if c.assumed != nil {
			return *c.assumed
		}
		return f(b)
	}
}

// implies notes a comparison that follows from the constraint being read.
func (r *reader) implies(left blocks.Term, holds relation, right blocks.Term) {
	if r.inCycle {
		r.claims = append(r.claims, &claim{left: left, right: right, holds: holds, always: true})
	}
}

// impliesExtremum notes that result is the greatest of xs, or the least.
func (r *reader) impliesExtremum(result operand, xs []operand, greatest bool) {
	functor := "min"
	if greatest {
		functor = "max"
	}
	r.impliesCall(result, functor, xs)
}

// impliesCall notes that result is a function of xs.
func (r *reader) impliesCall(result operand, functor string, xs []operand) {
	if r.inCycle {
		r.implies(r.terms[result], equal, blocks.Compound(functor, each(xs, func(x operand) blocks.Term { return r.terms[x] })...))
	}
}

func (r *reader) cycle(parts []blocks.Term) {
	r.inCycle = true
	for _, part := range parts {
		if !r.expect(part.Is(":", 2)) {
			return
		}
		claims, tests := len(r.claims), len(r.tests)
		r.constraint(part.Args()[1])
		for _, c := range r.claims[claims:] {
			c.tests = slices.Clone(r.tests[tests:])
		}
	}
	r.inCycle = false
	r.require(func(b *box) bool {
		var lines []line
		for _, c := range r.claims {
			lines = append(lines, r.linesOf(c, b)...)
		}
		return !contradictory(lines, b) && !contradictory(append(lines, r.bounds(b)...), b)
	})
}

// needed reports whether the claim's constraint has no solution in the box unless the claim has some truth.
func (c *claim) needed(b *box, holds bool) bool {
	c.assumed = &truth{canHold: !holds, canFail: holds}
	defer func() { c.assumed = nil }()
	return slices.ContainsFunc(c.tests, func(t test) bool { return !t(b) })
}

// linesOf returns linear relations that a claim forces on the solutions in a box.
func (r *reader) linesOf(c *claim, b *box) []line {
	switch {
	case c.always || c.needed(b, true):
		if c.holds == equal {
			return slices.Concat(r.line(c.left, equal, c.right), r.function(c.left, c.right, b), r.function(c.right, c.left, b))
		}
		return r.line(c.left, c.holds, c.right)
	case c.needed(b, false):
		return r.line(c.left, (less|equal|greater)&^c.holds, c.right)
	}
	return nil
}

// line returns a comparison as a line, or nothing if it is not one.
func (r *reader) line(left blocks.Term, holds relation, right blocks.Term) []line {
	if holds&greater != 0 {
		left, holds, right = right, holds.flipped(), left
	}
	s := &sum{places: map[operand]int{}}
	if holds&greater != 0 || !s.add(r, left, big.NewInt(1)) || !s.add(r, right, big.NewInt(-1)) {
		return nil
	}
	l := line{coefficients: map[operand]*big.Int{}, constant: &s.constant, exact: holds == equal}
	if holds == less {
		l.constant = add(l.constant, big.NewInt(1))
	}
	for _, a := range s.addends {
		l.coefficients[a.x] = a.coefficient
	}
	return []line{l}
}

// function returns lines that follow from result = call, where the call's arguments are variables or integers.
func (r *reader) function(result, call blocks.Term, b *box) (lines []line) {
	args := call.Args()
	known := func(t blocks.Term) bool {
		_, isOperand := r.operands[operandKey{t.Kind(), t.Int()}]
		return t.Kind() == blocks.IntTerm || t.Kind() == blocks.VarTerm && isOperand
	}
	if len(args) == 0 || !known(result) || slices.ContainsFunc(args, func(t blocks.Term) bool { return !known(t) }) {
		return nil
	}
	ends := func(t blocks.Term) blocks.Range {
		if t.Kind() == blocks.IntTerm {
			return blocks.Range{Min: t.Int(), Max: t.Int()}
		}
		return blocks.Range{Min: b.min(r.operand(t)), Max: b.max(r.operand(t))}
	}
	first, last := ends(args[0]), ends(args[len(args)-1])
	switch name := call.Name(); {
	case call.Is("abs", 1):
		lines = r.line(result, equal|when(first.Max > 0, greater), blocks.Compound("-", args[0]))
		return append(lines, r.line(result, equal|when(first.Min < 0, greater), args[0])...)
	case name == "max" || name == "min":
		beyond := when(name == "max", greater) | when(name == "min", less)
		candidates := slices.DeleteFunc(slices.Clone(args), func(x blocks.Term) bool {
			return ends(x).Max < ends(result).Min || ends(x).Min > ends(result).Max
		})
		for _, x := range args {
			lines = append(lines, r.line(result, equal|beyond, x)...)
		}
		if len(candidates) == 1 {
			lines = append(lines, r.line(result, equal, candidates[0])...)
		}
	case name == "element":
		if first.Min == first.Max {
			return r.line(result, equal, args[first.Min])
		}
	case call.Is("*", 2) && first.Min == first.Max:
		return r.line(result, equal, blocks.Compound("*", blocks.Int(first.Min), args[1]))
	case len(args) == 2 && last.Min == last.Max:
		return r.byConstant(result, name, args[0], first, last.Min)
	}
	return lines
}

// byConstant returns lines that follow from result = x op k, where x lies within ends.
func (r *reader) byConstant(result blocks.Term, op string, x blocks.Term, ends blocks.Range, k int64) []line {
	remainder := blocks.Compound("-", x, blocks.Compound("*", blocks.Int(k), result))
	within := func(low, high int64) []line {
		return append(r.line(remainder, greater|equal, blocks.Int(low)), r.line(remainder, less|equal, blocks.Int(high))...)
	}
	switch most := max(k, -k) - 1; {
	case op == "*":
		return r.line(result, equal, blocks.Compound("*", x, blocks.Int(k)))
	case k == 0 || most < 0:
	case op == "mod" || op == "rem":
		lines := r.line(x, equal, result)
		lines[0].modulus = big.NewInt(k)
		return lines
	case op == "div" && k > 0, (op == "//" || op == "/") && ends.Min >= 0:
		return within(0, most)
	case op == "div", (op == "//" || op == "/") && ends.Max <= 0:
		return within(-most, 0)
	case op == "//" || op == "/":
		return within(-most, most)
	}
	return nil
}

// bounds returns those of the box, but for the limits of all values.
func (r *reader) bounds(b *box) (lines []line) {
	for x, term := range r.terms {
		low, high := b.min(operand(x)), b.max(operand(x))
		if low > blocks.MinValue && term.Kind() == blocks.VarTerm {
			lines = append(lines, r.line(term, when(low < high, greater)|equal, blocks.Int(low))...)
		}
		if high < blocks.MaxValue && low < high {
			lines = append(lines, r.line(term, less|equal, blocks.Int(high))...)
		}
	}
	return lines
}
