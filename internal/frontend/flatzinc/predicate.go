package flatzinc

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A predicate is a constraint that FlatZinc can call.
type predicate struct {
	constraint.Predicate
	name       string
	parameters []parameter
}

// A parameter is a type.
type parameter struct {
	kind           kind
	isVar, isArray bool
}

// predicates has each name's predicates, which differ in their number of arguments.
type predicates map[string][]*predicate

func newPredicates() predicates {
	all := predicates{}
	for _, definition := range constraint.Predicates() {
		name, types, _ := strings.Cut(strings.TrimSuffix(definition.Signature, ")"), "(")
		p := &predicate{Predicate: definition, name: name}
		for text := range strings.SplitSeq(types, ", ") {
			base, isVar := strings.CutPrefix(strings.Trim(text, "[]"), "var ")
			p.parameters = append(p.parameters, parameter{kind(slices.Index([]string{"int", "bool", "set"}, base)), isVar, text[0] == '['})
		}
		all[name] = append(all[name], p)
	}
	return all
}

func (p *predicate) post(h hint) func(*fd.Posting) {
	if hinted := [...]func(*fd.Posting){valueHint: p.PostValue, boundsHint: p.PostBounds, domainHint: p.PostDomain}[h]; hinted != nil {
		return hinted
	}
	return p.Post
}

// resolve finds the predicate of a call and checks the arguments' types.
func (r *reader) resolve(name token, args []value) *predicate {
	var arities []string
	for _, p := range r.predicates[name.text] {
		if len(p.parameters) != len(args) {
			arities = append(arities, strconv.Itoa(len(p.parameters)))
			continue
		}
		for i, arg := range args {
			r.check(arg, p.parameters[i], func() string { return fmt.Sprintf("argument %d of %s", i+1, p.name) })
		}
		return p
	}
	switch near := suggestion(name.text, slices.Collect(maps.Keys(r.predicates))); {
	case arities != nil:
		r.failAt(name.at, "%s takes %s arguments, not %d", name.text, strings.Join(arities, " or "), len(args))
	case strings.Contains(name.text, "float"):
		r.failAt(name.at, "unknown constraint %.100s: floats are not supported", name.text)
	case near != "":
		r.failAt(name.at, "unknown constraint %s%s", name.text, near)
	default:
		r.failAt(name.at, "unknown constraint %.100s; was the model compiled for another solver?", name.text)
	}
	return nil
}

// check reports whether v has a type. If not, it blames the subject, or its element that is at fault.
func (r *reader) check(v value, want parameter, subject func() string) bool {
	if r.fits(v, want) {
		return true
	}
	element := parameter{kind: want.kind, isVar: want.isVar}
	if v.kind != arrayKind || !want.isArray {
		r.failAt(v.at, "%s must be %v, found %s", subject(), want, r.describe(v))
		return false
	}
	i := slices.IndexFunc(r.items(v), func(item value) bool { return !r.fits(item, element) })
	culprit, at := r.items(v)[i], v.at
	if culprit.at > at { // The array is written here.
		at = culprit.at
	}
	r.failAt(at, "%s must be %v, but its element %d is %s", subject(), want, i+1, r.describe(culprit))
	return false
}

func (m *Model) fits(v value, want parameter) bool {
	if !want.isArray {
		return (v.kind == want.kind || v.kind == intKind && want.kind == floatKind) && (want.isVar || !v.isVar)
	}
	if v.kind != arrayKind {
		return false
	}
	allowed := uint8(1) << want.kind
	if want.kind == floatKind {
		allowed |= 1 << intKind
	}
	a := &m.arrays[v.number]
	return a.kinds&^allowed == 0 && (want.isVar || !a.hasVar)
}

func (k kind) String() string {
	return [...]string{"int", "bool", "set of int", "float", "string", "array", "annotation"}[k]
}

func (p parameter) String() string {
	text := p.kind.String()
	if p.isVar {
		text = "var " + text
	}
	if p.isArray {
		text = "array of " + text
	}
	return text
}

func (m *Model) describe(v value) string {
	if v.isVar {
		return fmt.Sprintf("the var %v %.100s", v.kind, m.variables[v.number].name)
	}
	if strings.ContainsAny(v.kind.String()[:1], "ai") {
		return "an " + v.kind.String()
	}
	return "a " + v.kind.String()
}
