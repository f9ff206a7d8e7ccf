package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// maxNamedSize is the largest expression, in nodes, that an introduced variable is named after.
const maxNamedSize = 16

// A flattener makes expressions linear. It gives each other function a variable,
// which it defines by an inner constraint.
type flattener struct {
	posting *fd.Posting
	// reified keeps an undefined function from failing the store. Instead its
	// argument is made harmless, and a guard says whether that was needed.
	reified bool
	guards  []blocks.Term
	// introduced counts the variables made, which tells whether a term was changed.
	introduced int
}

// A flattened expression is linear, and may be a constant.
type flattened struct {
	term       blocks.Term
	value      int64
	isConstant bool
}

// linear flattens an expression, or each one in a list.
func (f *flattener) linear(t blocks.Term) flattened {
	switch {
	case posting.IsAtomic(t) || !f.posting.OK():
		return flattened{t, t.Int(), t.Kind() == blocks.IntTerm}
	case t.Kind() == blocks.ListTerm:
		return flattened{term: f.mapArgs(t, func(_ int, item blocks.Term) blocks.Term { return f.linear(item).term })}
	case !arithmetic.IsAdditive(t) && !arithmetic.IsFunction(t):
		value, known := f.extended(t)
		if !known {
			f.posting.Reject(&fd.ArgumentError{Expected: arithmetic.ExpectedExpression, Found: t})
		}
		return flattened{term: value}
	}
	call, isLinear := f.arguments(t)
	if !isLinear {
		return flattened{term: f.variableFor(f.primitive(call.term), t)}
	}
	return call
}

// arguments flattens the arguments of a function, and reports whether that makes it linear.
func (f *flattener) arguments(t blocks.Term) (call flattened, isLinear bool) {
	var values [2]int64
	constants := 0
	call.term = f.mapArgs(t, func(i int, arg blocks.Term) blocks.Term {
		flat := f.linear(arg)
		values[i] = flat.value
		if flat.isConstant {
			constants++
		}
		return flat.term
	})
	if constants == len(t.Args()) {
		call.value, call.isConstant = arithmetic.Apply(t, values)
	}
	return call, call.isConstant || arithmetic.IsAdditive(t) || t.Is("*", 2) && constants == 1
}

// mapArgs returns t itself unless replace introduces a variable.
func (f *flattener) mapArgs(t blocks.Term, replace func(i int, arg blocks.Term) blocks.Term) blocks.Term {
	var args []blocks.Term
	for i, arg := range t.Args() {
		before := f.introduced
		if replaced := replace(i, arg); f.introduced > before {
			if args == nil {
				args = slices.Clone(t.Args())
			}
			args[i] = replaced
		}
	}
	switch {
	case args == nil:
		return t
	case t.Kind() == blocks.ListTerm:
		return blocks.List(args...)
	}
	return blocks.Compound(t.Name(), args...)
}

// primitive turns a function of linear arguments into one that a demon takes:
// of variables and integers.
func (f *flattener) primitive(call blocks.Term) blocks.Term {
	args := slices.Clone(call.Args())
	for i, arg := range args {
		args[i] = f.atomic(arg)
	}
	if f.reified && len(args) == 2 {
		args[1] = f.harmless(arithmetic.PartialityOf(call), args[0], args[1])
	}
	return blocks.Compound(call.Name(), args...)
}

func (f *flattener) atomic(linear blocks.Term) blocks.Term {
	if posting.IsAtomic(linear) {
		return linear
	}
	if value, isConstant := arithmetic.Evaluate(linear); isConstant {
		return blocks.Int(value)
	}
	return f.variableFor(linear, linear)
}

// harmless returns a right operand that equals y wherever the function is
// defined, and is still allowed elsewhere.
func (f *flattener) harmless(undefined arithmetic.Partiality, x, y blocks.Term) blocks.Term {
	isConstant := y.Kind() == blocks.IntTerm
	switch {
	case undefined == arithmetic.AtZeroDivisor && (!isConstant || y.Int() == 0):
		safe := arithmetic.Add(y, arithmetic.Sub(1, f.guard(Ne(y, 0).Term)))
		return f.variableFor(safe, safe)
	case undefined == arithmetic.AtNegativeExponent && (!isConstant || y.Int() < 0):
		safe := arithmetic.Mul(y, f.guard(Or(Ge(y, 0), Eq(arithmetic.Abs(x), 1)).Term))
		return f.variableFor(safe, safe)
	}
	return y
}

func (f *flattener) guard(condition blocks.Term) blocks.Term {
	truth := f.truthOf(condition)
	f.guards = append(f.guards, truth)
	return truth
}

// variableFor introduces a variable equal to definition, named after what it stands for.
func (f *flattener) variableFor(definition, standsFor blocks.Term) blocks.Term {
	variable := f.introduce(standsFor)
	f.posting.Post(Eq(variable, definition), nil)
	return variable
}

// truthOf introduces a variable that is 1 exactly when formula holds.
func (f *flattener) truthOf(formula blocks.Term) blocks.Term {
	variable := f.introduce(formula)
	f.posting.Post(Iff(variable, formula), nil)
	return variable
}

func (f *flattener) introduce(standsFor blocks.Term) blocks.Term {
	f.introduced++
	name := ""
	if roomAfter(standsFor, maxNamedSize) >= 0 {
		name = "{" + standsFor.Text() + "}"
	}
	return f.posting.Store().NewVar(name).Term()
}

// roomAfter takes the size of t from room, and stops counting below zero.
func roomAfter(t blocks.Term, room int) int {
	room--
	for _, arg := range t.Args() {
		if room < 0 {
			break
		}
		room = roomAfter(arg, room)
	}
	return room
}

// comparison takes a comparison, sum/3 or scalar_product/4 one step towards a
// form that a demon takes, and reports whether it needed that.
func (f *flattener) comparison(t fd.Subterm) (flat blocks.Term, rewritten bool) {
	relationAt := len(t.Term().Args()) - 2
	flat = f.mapArgs(t.Term(), func(i int, arg blocks.Term) blocks.Term {
		if i == relationAt && i > 0 {
			return arg
		}
		return f.linear(arg).term
	})
	if f.introduced > 0 {
		return flat, true
	}
	return arithmetic.Shallow(f.posting, t)
}
