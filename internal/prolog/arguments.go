package prolog

import (
	"strconv"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/syntax"
)

// The functions in this file read a built-in's arguments, or throw the ISO error.

func needBound(t Term) Term {
	if t = deref(t); isVar(t) {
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

func needInt(t Term) int64 { return int64(need[Int](t, "integer")) }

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

func needList(t Term) (items []Term) {
	if needBound(walkList(t, func(item Term) { items = append(items, deref(item)) })) != Term(atomNil) {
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
		panic(isoError(compound("representation_error", atom("character_code"))))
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
