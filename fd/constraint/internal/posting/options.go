package posting

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// SWIStyle is the Style of a constraint that prunes as SWI-Prolog does.
const SWIStyle = "swi"

// OptionsAt returns the options in argument i, if the term has one.
func OptionsAt(p *fd.Posting, i int) []fd.Subterm {
	if len(p.Term().Term().Args()) < i {
		return nil
	}
	return p.Arg(i).Items()
}

// ReadFlag reads an option such as global(true).
func ReadFlag(option fd.Subterm) bool {
	value := option.Arg(1)
	if !value.Term().Is("true", 0) && !value.Term().Is("false", 0) {
		value.Reject("true or false")
	}
	return value.Term().Is("true", 0)
}

// AcceptHints accepts flags that choose among SICStus Prolog's algorithms,
// and do not change the meaning.
func AcceptHints(options []fd.Subterm, expected string, names ...string) {
	for _, option := range options {
		if !slices.ContainsFunc(names, func(name string) bool { return option.Term().Is(name, 1) }) {
			option.Reject(expected)
		}
		ReadFlag(option)
	}
}

// ReadOptions reads the options at an argument, if the term has so many.
// They are written as "name" or "name(atom)".
func ReadOptions(p *fd.Posting, argument int, known ...string) map[string]bool {
	if len(p.Term().Term().Args()) < argument {
		return nil
	}
	chosen := map[string]bool{}
	for _, option := range p.Arg(argument).Items() {
		text := ""
		if t := option.Term(); t.Kind() == blocks.AtomTerm {
			text = t.Name()
		} else if t.Is(t.Name(), 1) && t.Args()[0].Kind() == blocks.AtomTerm {
			text = t.Name() + "(" + t.Args()[0].Name() + ")"
		}
		chosen[text] = true
		if !slices.Contains(known, text) {
			option.Reject("one of the options " + strings.Join(known, ", "))
		}
	}
	return chosen
}

// A Strength is what a consistency option asks for.
type Strength uint8

// The strengths, from the weakest.
const (
	ByValue Strength = iota
	ByBounds
	ByDomain
)

// ReadStrength reads consistency/1, under the names of every release of
// SICStus Prolog, and on/1. That one changes nothing: a demon wakes on exactly
// what its consistency needs.
func ReadStrength(option fd.Subterm, strength *Strength) (known bool) {
	t := option.Term()
	if !t.Is("consistency", 1) && !t.Is("on", 1) {
		return false
	}
	is := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return t.Args()[0].Is(name, 0) })
	}
	switch {
	case t.Name() == "on":
		if !is("dom", "min", "max", "minmax", "val") {
			option.Arg(1).Reject("one of dom, min, max, minmax and val")
		}
	case is("value", "local"):
		*strength = ByValue
	case is("bounds", "bound"):
		*strength = ByBounds
	case is("domain", "global"):
		*strength = ByDomain
	default:
		option.Arg(1).Reject("one of value, bounds and domain")
	}
	return true
}
