package rules

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A reader turns a term into a rule. It reads on past what it does not
// understand, so that its callers need not check each step.
type reader struct {
	*Rule
	operands map[operandKey]operand
	unknown  bool
	inCycle  bool
	claims   []*claim // Of a cycle's constraints.
}

type operandKey struct {
	kind   blocks.TermKind
	number int64
}

// constraint reads a term under its Prolog or its FlatZinc name.
func (r *reader) constraint(t blocks.Term) {
	name := t.Name()
	if plain, is := strings.CutPrefix(name, "demonscope_"); is {
		name = "fzn_" + plain
	}
	if !r.counting(name, t) && !r.sequence(name, t) && !r.scheduling(name, t) && !r.arithmetic(name, t) {
		r.holds(t)
	}
}

// holds requires a formula.
func (r *reader) holds(t blocks.Term) {
	f := r.formula(t)
	r.require(func(b *box) bool { return f(b).canHold })
}

func (r *reader) expect(wellFormed bool) bool {
	r.unknown = r.unknown || !wellFormed
	return wellFormed
}

func (r *reader) require(t test) { r.tests = append(r.tests, t) }

// limit says that the constraint holds only if xs take some of values.
func (r *reader) limit(values blocks.Set, xs ...operand) {
	for _, x := range xs {
		r.limits[x] = r.limits[x].Intersect(values)
	}
}

// arg returns argument i, counted from 1.
func (r *reader) arg(t blocks.Term, i int) blocks.Term {
	if !r.expect(1 <= i && i <= len(t.Args())) {
		return blocks.Term{}
	}
	return t.Args()[i-1]
}

func (r *reader) items(list blocks.Term) []blocks.Term {
	if !r.expect(list.Kind() == blocks.ListTerm) {
		return nil
	}
	return list.Args()
}

func (r *reader) operand(t blocks.Term) operand {
	key := operandKey{t.Kind(), t.Int()}
	x, known := r.operands[key]
	if !known {
		values := anyValue()
		if t.Kind() != blocks.VarTerm {
			values = blocks.Values(r.value(t))
		}
		x = operand(len(r.terms))
		r.operands[key], r.terms, r.limits = x, append(r.terms, t), append(r.limits, values)
	}
	return x
}

func (r *reader) constant(value int64) operand { return r.operand(blocks.Int(value)) }

// value reads an integer that a variable could take.
func (r *reader) value(t blocks.Term) int64 {
	if !r.expect(t.Kind() == blocks.IntTerm && blocks.MinValue <= t.Int() && t.Int() <= blocks.MaxValue) {
		return 0
	}
	return t.Int()
}

func each[S, T any](items []S, convert func(S) T) []T {
	converted := make([]T, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func (r *reader) list(t blocks.Term) []operand { return each(r.items(t), r.operand) }
func (r *reader) values(t blocks.Term) []int64 { return each(r.items(t), r.value) }

// column returns argument i of each item.
func (r *reader) column(list blocks.Term, i int) blocks.Term {
	return blocks.List(each(r.items(list), func(item blocks.Term) blocks.Term { return r.arg(item, i) })...)
}

// option returns the option with a name among those in argument i, if t has so many.
func (r *reader) option(t blocks.Term, i int, name string) (blocks.Term, bool) {
	if i <= len(t.Args()) {
		for _, option := range r.items(r.arg(t, i)) {
			if option.Name() == name {
				return option, true
			}
		}
	}
	return blocks.Term{}, false
}

// hasOption reports whether argument i has the option name(value).
func (r *reader) hasOption(t blocks.Term, i int, name, value string) bool {
	return i <= len(t.Args()) && slices.ContainsFunc(r.items(r.arg(t, i)), func(option blocks.Term) bool {
		return option.Is(name, 1) && option.Args()[0].Is(value, 0)
	})
}

// set reads a domain such as 1..3\/5 or {1,3}, a list of integers, or a list of ranges [Low|High].
func (r *reader) set(t blocks.Term) blocks.Set {
	if t.Kind() == blocks.ListTerm {
		if set, err := blocks.SetFromTerm(t); err == nil {
			return set
		}
		return blocks.Values(r.values(t)...)
	}
	var ranges []blocks.Range
	for pending := []blocks.Term{t}; len(pending) > 0; pending = pending[1:] {
		switch part := pending[0]; {
		case part.Is(`\/`, 2), part.Is("{}", 1), part.Is(",", 2):
			pending = append(pending, part.Args()...)
		case part.Is("{}", 0):
		case part.Is(`/\`, 2):
			ranges = append(ranges, r.set(part.Args()[0]).Intersect(r.set(part.Args()[1]))...)
		case part.Is(`\`, 1):
			ranges = append(ranges, r.set(part.Args()[0]).Complement()...)
		case part.Is("..", 2):
			ranges = append(ranges, blocks.Range{Min: r.bound(part.Args()[0]), Max: r.bound(part.Args()[1])})
		default:
			ranges = append(ranges, blocks.Range{Min: r.value(part), Max: r.value(part)})
		}
	}
	return blocks.Normalize(ranges)
}

func (r *reader) bound(t blocks.Term) int64 {
	switch {
	case t.Is("inf", 0):
		return blocks.Inf
	case t.Is("sup", 0):
		return blocks.Sup
	case t.Kind() == blocks.IntTerm:
		return r.value(t)
	}
	value := r.evaluate(t)
	if !r.expect(value != nil && value.IsInt64()) {
		return 0
	}
	return r.value(blocks.Int(value.Int64()))
}

// repeated returns each operand that came before in xs.
func repeated(xs []operand) (repeats []operand) {
	seen := map[operand]bool{}
	for _, x := range xs {
		if seen[x] {
			repeats = append(repeats, x)
		}
		seen[x] = true
	}
	return repeats
}

func natural() blocks.Set { return blocks.Interval(0, blocks.MaxValue) }
