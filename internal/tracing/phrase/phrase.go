// Package phrase says what holds of a model's variables in a few characters, as in "x ≥ 3", for span names and tables.
package phrase

import (
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// SubjectWidth is the most characters of a constraint, a variable or a set in a phrase.
const SubjectWidth = 60

// Members gives a variable's value as the model writes it, which for an enum is a member's name. Nil gives numbers.
type Members func(variable string, value int64) string

func (m Members) value(variable string, value int64) string {
	if m == nil {
		return strconv.FormatInt(value, 10)
	}
	return m(variable, value)
}

// Decision takes a term such as X #>= 3.
func (m Members) Decision(decision blocks.Term) string {
	relation, known := map[string]blocks.Relation{"#=": blocks.Eq, `#\=`: blocks.Neq, "#=<": blocks.Leq, "#>=": blocks.Geq}[decision.Name()]
	args := decision.Args()
	if !known || len(args) != 2 {
		return Clipped(decision.Text(), SubjectWidth)
	}
	return m.Of(args[0], blocks.Property{Relation: relation, Value: args[1].Int()}.Values())
}

// Of says that a variable is within values. It needs no Members for one that has a meaning.
func (m Members) Of(x blocks.Term, values blocks.Set) string {
	x, values = x.Implied(values)
	meaning, name := x.Meaning(), x.Name()
	switch {
	case meaning == nil:
		return m.Fact(x.Text(), values)
	case meaning.Boolean && meaning.Introduced:
		return Clipped(blocks.Statement(values, x), 2*SubjectWidth)
	case meaning.Boolean:
		return Clipped(name, SubjectWidth) + strings.TrimPrefix(blocks.Statement(values, x), name)
	}
	listed := func(some blocks.Set) string {
		if named := some.Intersect(blocks.Interval(1, int64(len(meaning.Members)))); len(named) > 0 {
			some = named
		}
		return x.ValuesText(some)
	}
	return Clipped(name, SubjectWidth) + " " + comparison(values, func(value int64) string { return x.ValuesText(blocks.Values(value)) }, listed)
}

// Nogood takes the term nogood(Facts).
func (m Members) Nogood(nogood blocks.Term) string {
	facts := nogood.Args()[0].Args()
	words := make([]string, len(facts))
	for i, fact := range facts {
		words[i] = m.Decision(fact)
	}
	return "not (" + strings.Join(words, " and ") + ")"
}

// Fact says that a variable is within values. Of one that stands for a comparison, such as {x < y}, it says whether that is true.
func (m Members) Fact(name string, values blocks.Set) string {
	words := comparison(values, func(value int64) string { return m.value(name, value) }, blocks.Set.String)
	if strings.HasPrefix(name, "{") {
		switch truth := strings.TrimPrefix(blocks.Property{Relation: blocks.InSet, Set: values}.Text(name), name+" "); truth {
		case "is true", "is false":
			words = truth
		}
	}
	return Clipped(name, SubjectWidth) + " " + words
}

func comparison(values blocks.Set, one func(int64) string, several func(blocks.Set) string) string {
	switch others := values.Complement(); {
	case len(values) == 0:
		return "can take no value"
	case values.Size() == 1:
		return "= " + one(values.Min())
	case others.Size() == 1:
		return "≠ " + one(others.Min())
	case len(values) == 1 && values.Max() == blocks.Sup:
		return "≥ " + one(values.Min())
	case len(values) == 1 && values.Min() == blocks.Inf:
		return "≤ " + one(values.Max())
	case len(others) < len(values):
		return "∉ " + Clipped(several(others), SubjectWidth)
	}
	return "∈ " + Clipped(several(values), SubjectWidth)
}

// Clipped keeps the start of text, up to a width in characters.
func Clipped(text string, width int) string {
	for i := range text {
		if width--; width == 0 && len(text)-i > len("…") {
			return text[:i] + "…"
		}
	}
	return text
}
