package prolog

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// The functions in this file read a built-in's arguments, or throw the ISO error.

func needBound(t Term) Term {
	t = deref(t)
	if isVar(t) {
		panic(instantiationError())
	}
	return t
}

func need[T Term](t Term, typeName string) T {
	value, is := needBound(t).(T)
	if !is {
		panic(typeError(typeName, t))
	}
	return value
}

func needInt(t Term) int64 {
	n, isInt := deref(t).(Int)
	if isInt {
		return int64(n)
	} else if is[BigInt](needBound(t)) {
		panic(representationError("int64_t").saying("this integer does not fit in 64 bits, as it must here"))
	}
	panic(typeError("integer", t))
}

// needIndicator takes Name/Arity, or Name//Arity for a grammar rule.
func needIndicator(t Term) indicator {
	g, extra := goal{term: needBound(t)}, 0
	if g.is("//", 2) {
		extra = 2
	} else if !g.is("/", 2) {
		panic(typeError("predicate_indicator", t))
	}
	const maxArity = 1 << 16
	if needCount(g.arg(1).term) > maxArity {
		panic(representationError("max_arity"))
	}
	return indicator{needAtom(g.arg(0).term), needCount(g.arg(1).term) + extra}
}

// needOptions reads a list of Name(Value).
func needOptions(t Term) map[string]Term {
	options := map[string]Term{}
	for _, item := range slices.Backward(needList(t)) {
		if key, args := needCallable(item); key.arity == 1 {
			options[key.name.String()] = deref(args[0])
		}
	}
	return options
}

func needAtom(t Term) Atom { return need[Atom](t, "atom") }

func needCount(t Term) int {
	count := needInt(t)
	if count < 0 {
		panic(domainError("not_less_than_zero", t))
	}
	return int(count)
}

func needCallable(t Term) (indicator, []Term) {
	key, args, isCallable := split(needBound(t))
	if !isCallable {
		panic(typeError("callable", t))
	}
	return key, args
}

func needList(t Term) []Term {
	items, end := itemsAndEnd(t)
	if v, isVar := deref(t).(*Var); isVar && v.hasDomain() {
		panic(notInAList(v))
	}
	if needBound(end) != Term(atomNil) {
		panic(typeError("list", t))
	}
	return items
}

func needCharacter(t Term) rune {
	switch t := needBound(t).(type) {
	case Int:
		if 0 <= t && t <= utf8.MaxRune && utf8.ValidRune(rune(t)) {
			return rune(t)
		}
		panic(representationError("character_code"))
	case Atom:
		if r, size := utf8.DecodeRuneInString(t.String()); size > 0 && size == len(t.String()) {
			return r
		}
	}
	panic(typeError("character", t))
}

// needAtomic returns the text of an atom, a string or a number.
func needAtomic(t Term) string {
	switch t := needBound(t).(type) {
	case Atom:
		return t.String()
	case String:
		return string(t)
	case Int:
		return strconv.FormatInt(int64(t), 10)
	case BigInt:
		return t.value.String()
	case Float:
		return syntax.FormatFloat(float64(t))
	}
	panic(typeError("atomic", t))
}

// needText also takes a list of codes or characters.
func needText(t Term) string {
	if _, isStruct := deref(t).(*Struct); !isStruct && deref(t) != Term(atomNil) {
		return needAtomic(t)
	}
	var text []rune
	for _, item := range needList(t) {
		text = append(text, needCharacter(item))
	}
	return string(text)
}

// needName is needText where [] is a name, and not the empty text.
func needName(t Term) string {
	if deref(t) == Term(atomNil) {
		return atomNil.String()
	}
	return needText(t)
}
