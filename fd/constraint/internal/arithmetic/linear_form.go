package arithmetic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/internal/base/exact"
)

// ExpectedExpression is what an error says should have stood in a comparison.
const ExpectedExpression = "an integer expression"

// An addend is a coefficient times a variable.
type addend struct {
	coefficient int64
	x           fd.Occurrence
}

// A linearForm says that the sum of its addends is Equal, NotEqual or LessEqual to
// total. No variable appears twice, and the coefficients have no common divisor.
type linearForm struct {
	addends  []addend
	relation posting.Relation
	total    int64
}

// A linearReader collects the addends and constants of linear expressions.
type linearReader struct {
	posting  *fd.Posting
	found    []foundAddend
	constant int64
}

type foundAddend struct {
	addend
	variable blocks.Term
}

// readComparison reads a comparison, sum/3 or scalar_product/4 whose expressions are linear.
func readComparison(p *fd.Posting, t fd.Subterm) linearForm {
	arity := len(t.Term().Args())
	if arity == 2 {
		return readDifference(p, t).form(posting.Relation(t.Term().Name()))
	}
	r := linearReader{posting: p}
	items := t.Arg(arity - 2).Items()
	coefficients := readCoefficients(t, len(items))
	for i, item := range items {
		r.add(item, coefficients[i])
	}
	r.add(t.Arg(arity), -1)
	relation := t.Arg(arity - 1)
	if relation.Term().Kind() != blocks.AtomTerm || !posting.IsRelation(relation.Term().Name()) {
		relation.Reject(`one of #=, #\=, #<, #=<, #> and #>=`)
	}
	return r.form(posting.Relation(relation.Term().Name()))
}

func readCoefficients(t fd.Subterm, count int) []int64 {
	coefficients := slices.Repeat([]int64{1}, count)
	if t.Term().Name() == "sum" {
		return coefficients
	}
	list := t.Arg(1)
	if items := list.Items(); len(items) != count {
		list.Reject(fmt.Sprintf("%d coefficients", count))
	} else {
		for i, item := range items {
			coefficients[i] = item.Int()
		}
	}
	return coefficients
}

func readDifference(p *fd.Posting, t fd.Subterm) *linearReader {
	r := &linearReader{posting: p}
	r.add(t.Arg(1), 1)
	r.add(t.Arg(2), -1)
	return r
}

// maxPathLength is the deepest that a comparison is left. The paths into
// A+B+C+… grow with its length, and an explanation with the square of that.
const maxPathLength = 8

// Shallow returns a deep comparison of linear expressions as scalar_product/4, and reports whether t is one.
func Shallow(p *fd.Posting, t fd.Subterm) (blocks.Term, bool) {
	if len(t.Term().Args()) != 2 || !deeperThan(t.Term(), maxPathLength) {
		return t.Term(), false
	}
	r := readDifference(p, t)
	coefficients, variables := make([]int64, len(r.found)), make([]blocks.Term, len(r.found))
	for i, found := range r.found {
		coefficients[i], variables[i] = found.coefficient, found.variable
	}
	return blocks.Compound("scalar_product", fd.ListOf(coefficients), blocks.List(variables...), blocks.Atom(t.Term().Name()), blocks.Int(-r.constant)), true
}

func deeperThan(t blocks.Term, depth int) bool {
	return depth < 0 || slices.ContainsFunc(t.Args(), func(arg blocks.Term) bool { return deeperThan(arg, depth-1) })
}

// must also refuses the least int64, so that every number can be negated.
func (r *linearReader) must(value int64, ok bool) int64 {
	if !ok || value == math.MinInt64 {
		r.posting.Reject(fmt.Errorf("%w: a coefficient or constant does not fit in 64 bits", fd.ErrOverflow))
		return 0
	}
	return value
}

func (r *linearReader) add(expression fd.Subterm, factor int64) {
	factor = r.must(factor, true)
	switch t := expression.Term(); {
	case t.Kind() == blocks.VarTerm:
		r.found = append(r.found, foundAddend{addend{factor, expression.Occurrence()}, t})
	case t.Is("+", 2):
		r.add(expression.Arg(1), factor)
		r.add(expression.Arg(2), factor)
	case t.Is("-", 2):
		r.add(expression.Arg(1), factor)
		r.add(expression.Arg(2), -factor)
	case t.Is("+", 1):
		r.add(expression.Arg(1), factor)
	case t.Is("-", 1):
		r.add(expression.Arg(1), -factor)
	case t.Is("*", 2):
		scale, isConstant := Evaluate(t.Args()[1])
		scaled := 1
		if !isConstant {
			scale, _ = Evaluate(t.Args()[0])
			scaled = 2
		}
		r.add(expression.Arg(scaled), r.must(exact.Mul(factor, scale)))
	default:
		value, isConstant := Evaluate(t)
		if !isConstant {
			expression.Reject(ExpectedExpression)
		}
		r.constant = r.must(exact.Add(r.constant, r.must(exact.Mul(factor, value))))
	}
}

// form normalises "what was added, compared with 0".
func (r *linearReader) form(relation posting.Relation) linearForm {
	f := linearForm{addends: r.merged(), relation: relation, total: -r.constant}
	if relation == posting.Greater || relation == posting.GreaterEqual {
		f.negate()
	}
	if relation == posting.Less || relation == posting.Greater {
		f.total = r.must(exact.Sub(f.total, 1))
	}
	if relation != posting.Equal && relation != posting.NotEqual {
		f.relation = posting.LessEqual
	}
	f.reduce()
	return f
}

// merged has one addend for each variable, at its first position.
func (r *linearReader) merged() []addend {
	slices.SortStableFunc(r.found, func(a, b foundAddend) int { return cmp.Compare(a.variable.ID(), b.variable.ID()) })
	addends := make([]addend, 0, len(r.found))
	for i, found := range r.found {
		if last := len(addends) - 1; i > 0 && found.variable == r.found[i-1].variable {
			addends[last].coefficient = r.must(exact.Add(addends[last].coefficient, found.coefficient))
		} else {
			addends = append(addends, found.addend)
		}
	}
	return slices.DeleteFunc(addends, func(a addend) bool { return a.coefficient == 0 })
}

// negate multiplies both sides by -1, without touching the relation.
func (f *linearForm) negate() {
	for i := range f.addends {
		f.addends[i].coefficient *= -1
	}
	f.total *= -1
}

// reduce divides by the coefficients' common divisor.
func (f *linearForm) reduce() {
	var divisor int64
	for _, a := range f.addends {
		divisor = exact.GCD(divisor, max(a.coefficient, -a.coefficient))
	}
	if divisor <= 1 {
		return
	}
	if f.relation != posting.LessEqual && f.total%divisor != 0 {
		f.addends, f.total = nil, 1 // The sum never equals the total.
		return
	}
	for i := range f.addends {
		f.addends[i].coefficient /= divisor
	}
	f.total, _ = exact.Div(f.total, divisor)
}

// opposite returns the form that holds exactly when f does not.
func (f linearForm) opposite() linearForm {
	f.addends = slices.Clone(f.addends)
	switch f.relation {
	case posting.Equal:
		f.relation = posting.NotEqual
	case posting.NotEqual:
		f.relation = posting.Equal
	default:
		f.negate()
		f.total--
	}
	return f
}

func (f linearForm) occurrences() []fd.Occurrence {
	xs := make([]fd.Occurrence, len(f.addends))
	for i, a := range f.addends {
		xs[i] = a.x
	}
	return xs
}

// fitsMachineWords reports whether every partial sum stays among the values,
// so that a demon needs no checks.
func (f linearForm) fitsMachineWords(s *fd.Store) bool {
	reach, ok := exact.Abs(f.total)
	for _, a := range f.addends {
		size, fits := exact.Mul(max(a.coefficient, -a.coefficient), max(s.Max(a.x), -s.Min(a.x), 1))
		if !ok || !fits {
			return false
		}
		reach, ok = exact.Add(reach, size)
	}
	return ok && reach <= blocks.MaxValue
}
