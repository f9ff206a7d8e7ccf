package rules

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A truth says what a formula can be in a box. It may say that both are possible when one is not.
type truth struct{ canHold, canFail bool }

type formula func(*box) truth

func negation(f formula) formula {
	return func(b *box) truth {
		t := f(b)
		return truth{t.canFail, t.canHold}
	}
}

func disjunction(fs ...formula) formula {
	return func(b *box) truth {
		all := truth{canFail: true}
		for _, f := range fs {
			t := f(b)
			all = truth{all.canHold || t.canHold, all.canFail && t.canFail}
		}
		return all
	}
}

func conjunction(fs ...formula) formula { return negation(disjunction(each(fs, negation)...)) }

// parity holds if an odd number of formulas do.
func parity(fs ...formula) formula {
	return func(b *box) truth {
		odd := truth{canFail: true}
		for _, f := range fs {
			t := f(b)
			odd = truth{odd.canHold && t.canFail || odd.canFail && t.canHold, odd.canHold && t.canHold || odd.canFail && t.canFail}
		}
		return odd
	}
}

func equivalence(f, g formula) formula { return negation(parity(f, g)) }

func member(x operand, set blocks.Set) formula {
	outside := set.Complement()
	return func(b *box) truth { return truth{meet(b.sets[x], set), meet(b.sets[x], outside)} }
}

func (r *reader) formulas(list blocks.Term) []formula { return each(r.items(list), r.formula) }

// formula reads anything that can be reified.
func (r *reader) formula(t blocks.Term) formula {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch name := t.Name(); {
	case t.Kind() == blocks.IntTerm, t.Kind() == blocks.VarTerm:
		r.limit(blocks.Interval(0, 1), r.operand(t))
		return member(r.operand(t), blocks.Values(1))
	case t.Is(`#\`, 1):
		return negation(r.formula(arg(1)))
	case t.Is(`#\`, 2):
		return parity(r.formula(arg(1)), r.formula(arg(2)))
	case t.Is("#<==>", 2):
		return equivalence(r.formula(arg(1)), r.formula(arg(2)))
	case t.Is("#==>", 2):
		return disjunction(negation(r.formula(arg(1))), r.formula(arg(2)))
	case t.Is("#<==", 2):
		return disjunction(r.formula(arg(1)), negation(r.formula(arg(2))))
	case t.Is(`#\/`, 2):
		return disjunction(r.formula(arg(1)), r.formula(arg(2)))
	case t.Is(`#/\`, 2):
		return conjunction(r.formula(arg(1)), r.formula(arg(2)))
	case t.Is("in", 2), t.Is("in_set", 2), t.Is("set_in", 2):
		return member(r.operand(arg(1)), r.set(arg(2)))
	case t.Is("sum", 3):
		ones := slices.Repeat([]blocks.Term{blocks.Int(1)}, len(r.items(arg(1))))
		return r.comparison(r.weighted(blocks.List(ones...), arg(1)), r.relation(arg(2).Name()), arg(3))
	case t.Is("scalar_product", 4):
		return r.comparison(r.weighted(arg(1), arg(2)), r.relation(arg(3).Name()), arg(4))
	case len(t.Args()) == 2 && (name == "=" || strings.HasPrefix(name, "#")):
		return r.comparison(arg(1), r.relation(name), arg(2))
	}
	return r.builtin(t)
}

// weighted returns a scalar product as one flat sum.
func (r *reader) weighted(coefficients, items blocks.Term) blocks.Term {
	products := []blocks.Term{blocks.Int(0)}
	r.expect(len(r.items(coefficients)) == len(r.items(items)))
	for i, item := range r.items(items) {
		products = append(products, blocks.Compound("*", r.arg(coefficients, i+1), item))
	}
	return blocks.Compound("+", products...)
}

// builtin reads a builtin of FlatZinc, or one of SICStus Prolog's that has the same name.
func (r *reader) builtin(t blocks.Term) formula {
	name, args := t.Name(), t.Args()
	plainArity := 2
	if len(args) > 0 && args[0].Kind() == blocks.ListTerm {
		plainArity = 1
	}
	connective := slices.Contains([]string{"bool_or", "bool_and", "bool_xor"}, strings.TrimPrefix(name, "array_"))
	plain, half := strings.CutSuffix(name, "_imp")
	plain, full := strings.CutSuffix(plain, "_reif")
	if len(args) < 2 || !half && !full && (!connective || len(args) == plainArity) {
		return r.plainBuiltin(t)
	}
	condition, control := r.formula(blocks.Compound(plain, args[:len(args)-1]...)), r.formula(args[len(args)-1])
	if half {
		return disjunction(negation(control), condition)
	}
	return equivalence(control, condition)
}

func (r *reader) plainBuiltin(t blocks.Term) formula {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	function := func(functor string, arity int) formula {
		return r.comparison(blocks.Compound(functor, []blocks.Term{arg(1), arg(arity)}[:arity]...), equal, arg(arity+1))
	}
	literals := func() []formula {
		if len(t.Args()) == 1 {
			return r.formulas(arg(1))
		}
		return each(t.Args(), r.formula)
	}
	switch t.Name() {
	case "bool_or", "array_bool_or":
		return disjunction(literals()...)
	case "bool_and", "array_bool_and":
		return conjunction(literals()...)
	case "bool_xor", "array_bool_xor", "bool_not":
		return parity(literals()...)
	case "bool_clause":
		return disjunction(append(r.formulas(arg(1)), each(r.formulas(arg(2)), negation)...)...)
	case "bool2int":
		return function("+", 1)
	case "int_negate":
		return function("-", 1)
	case "int_abs":
		return function("abs", 1)
	case "int_plus":
		return function("+", 2)
	case "int_minus":
		return function("-", 2)
	case "int_times":
		return function("*", 2)
	case "int_div":
		return function("//", 2)
	case "int_mod":
		return function("rem", 2)
	case "int_pow", "int_pow_fixed":
		return function(truncatedPower, 2)
	}
	switch at := strings.LastIndex(t.Name(), "_") + 1; t.Name()[:at] {
	case "int_", "bool_":
		return r.comparison(arg(1), r.relation(t.Name()[at:]), arg(2))
	case "int_lin_", "bool_lin_":
		return r.comparison(r.weighted(arg(1), arg(2)), r.relation(t.Name()[at:]), arg(3))
	}
	r.unknown = true
	return nil
}

// nogoods says that no refuted decision holds together with all those tried before it.
func (r *reader) nogoods(steps []blocks.Term) {
	decisions := each(steps, func(step blocks.Term) formula { return r.formula(r.arg(step, 1)) })
	r.require(func(b *box) bool {
		for i, step := range steps {
			if refuted := step.Name() == "refuted"; decisions[i](b).canFail != refuted {
				return !refuted
			}
		}
		return true
	})
}
