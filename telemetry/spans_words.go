package telemetry

// Jaeger shows only a span's name in its row. These are the names that say what happened.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
)

// The most characters of a constraint or a variable, and of a reason, in a name.
const (
	subjectWidth = 60
	reasonWidth  = 110
)

func (w *writer) blockWords(opener *record) string {
	c, words := opener.Constraint, ""
	switch opener.Kind {
	case blocks.BeginPrune:
		return pruningWords(opener)
	case blocks.BeginMethod:
		words = methodWords(opener)
	case blocks.BeginNode:
		words = "try " + decisionWords(c.Term)
	case blocks.BeginWakeDemon:
		words = located(w.constraintWords(c), c.Origin)
	case blocks.BeginNewCtr:
		words = w.postingWords(opener)
	}
	switch {
	case opener.end.result == blocks.Failed && opener.Kind != blocks.BeginMethod:
		return words + ": fails"
	case opener.end.result == blocks.Solved:
		return words + ": a solution"
	case opener.isIdle():
		return words + ": no change"
	}
	return words
}

func (w *writer) postingWords(opener *record) string {
	c := opener.Constraint
	switch {
	case opener.isDecision():
		return "decide " + decisionWords(c.Term)
	case opener.outer != nil && opener.outer.Kind == blocks.BeginNode:
		return "to improve, " + decisionWords(c.Term)
	case opener.outer != nil:
		return "as " + clipped(w.briefOf(c).text, subjectWidth)
	}
	return "post " + located(w.constraintWords(c), c.Origin)
}

// constraintWords prefers what the model's author wrote to what a compiler has made of it.
func (w *writer) constraintWords(c *blocks.Constraint) string {
	words := cmp.Or(c.Label.Name, c.Label.Text, w.briefOf(c).text)
	if len(words) > subjectWidth && c.Label.Name == "" {
		words = cmp.Or(calledBy(cmp.Or(c.Label.Text, c.Term.Name()+"()")), words)
	}
	if c.Label.Bindings == "" {
		return clipped(words, subjectWidth)
	}
	return clipped(words, subjectWidth) + " with " + clipped(c.Label.Bindings, subjectWidth)
}

// calledBy returns the predicate if all of text is one call of it, and otherwise "".
func calledBy(text string) string {
	name, arguments, _ := strings.Cut(text, "(")
	if strings.ContainsFunc(strings.TrimSpace(name), func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return ""
	}
	depth := 1
	for i, r := range arguments {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 && i < len(arguments)-1 {
			return ""
		}
	}
	return strings.TrimSpace(name)
}

func located(words string, at blocks.Origin) string {
	if at.Line == 0 {
		return words
	}
	return words + ", line " + strconv.Itoa(at.Line)
}

func methodWords(opener *record) string {
	words := strings.ReplaceAll(opener.Method, "_", " ")
	if opener.fails {
		words += ": fails"
	} else if opener.actions > 1 {
		words = fmt.Sprintf("%s, %d times, the last", words, opener.actions)
	}
	if opener.because.AtLeast == 0 {
		return strings.TrimSuffix(words, ", the last")
	}
	return words + " because " + clipped(opener.because.Text(opener.Constraint.Term), reasonWidth)
}

func decisionWords(decision blocks.Term) string {
	relation := map[string]string{"#=": "=", `#\=`: "≠", "#=<": "≤", "#>=": "≥"}[decision.Name()]
	args := decision.Args()
	if relation == "" || len(args) != 2 {
		return clipped(decision.Text(), subjectWidth)
	}
	name, value := args[0].Text(), args[1].Int()
	values := map[string]blocks.Relation{"=": blocks.Eq, "≠": blocks.Neq, "≤": blocks.Leq, "≥": blocks.Geq}[relation]
	return comparisonWords(name, relation+" "+strconv.FormatInt(value, 10), blocks.Property{Relation: values, Value: value}.Values())
}

// comparisonWords says of a variable that stands for a comparison, such as {x < y}, whether that is true.
func comparisonWords(name, comparison string, values blocks.Set) string {
	if strings.HasPrefix(name, "{") {
		switch truth := strings.TrimPrefix(blocks.Property{Relation: blocks.InSet, Set: values}.Text(name), name+" "); truth {
		case "is true", "is false":
			comparison = truth
		}
	}
	return clipped(name, subjectWidth) + " " + comparison
}

// pruningWords says what is now known: the new bound or value if there is one, and otherwise what went.
func pruningWords(pruning *record) string {
	const listed = 3
	variables, _ := pruning.Path.Resolve(pruning.Constraint.Term)
	if len(variables) == 0 || len(pruning.before) != len(variables) {
		return "prune"
	}
	kept := pruning.Pruning.Complement()
	if len(variables) == 1 && pruning.end.result != blocks.Failed {
		kept = pruning.keptOfFirst()
	}
	names := make([]string, min(len(variables), listed))
	for i := range names {
		names[i] = variables[i].Name()
	}
	subject := strings.Join(names, ", ")
	if len(variables) > listed {
		subject = fmt.Sprintf("%s and %d more", clipped(subject, subjectWidth-len(" and 1000 more")), len(variables)-listed)
	}
	words := factWords(subject, kept)
	if pruning.end.result == blocks.Failed {
		words += ": no value is left"
	}
	return words
}

// factWords says that a variable is within values.
func factWords(name string, values blocks.Set) string {
	var comparison string
	others := values.Complement()
	switch {
	case len(values) == 0:
		comparison = "can take no value"
	case values.Size() == 1:
		comparison = "= " + values.String()
	case others.Size() == 1:
		comparison = "≠ " + others.String()
	case len(values) == 1 && values.Max() == blocks.Sup:
		comparison = "≥ " + strconv.FormatInt(values.Min(), 10)
	case len(values) == 1 && values.Min() == blocks.Inf:
		comparison = "≤ " + strconv.FormatInt(values.Max(), 10)
	case len(others) < len(values):
		comparison = "∉ " + clipped(others.String(), subjectWidth)
	default:
		comparison = "∈ " + clipped(values.String(), subjectWidth)
	}
	return comparisonWords(name, comparison, values)
}

// clipped keeps the start of text, up to a width in characters.
func clipped(text string, width int) string {
	for i := range text {
		if width--; width == 0 && len(text)-i > len("…") {
			return text[:i] + "…"
		}
	}
	return text
}

// describe puts some work in words.
func describe(work fd.Work) string {
	var parts []string
	for i, count := range []int64{work.Nodes, work.Postings, work.Wakeups, work.Prunings} {
		if count > 0 {
			parts = append(parts, wording.Counted(count, []string{"node", "posting", "wake-up", "pruning"}[i]))
		}
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return cmp.Or(strings.Join(parts, ""), "some events")
}
