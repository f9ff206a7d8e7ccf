package telemetry

// Jaeger shows only a span's name in its row. These are the names that say what happened.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
)

// The most characters of a constraint or a variable, and of a reason, in a name.
const (
	subjectWidth = phrase.SubjectWidth
	reasonWidth  = 110
)

func (w *writer) members() phrase.Members { return w.ValueName }

func (w *writer) blockWords(opener *record) string {
	if opener.isStep() {
		return w.learningWords(opener)
	}
	c, words := opener.Constraint, ""
	switch opener.Kind {
	case blocks.BeginAnalysis:
		return analysisWords(opener)
	case blocks.BeginPrune:
		return w.pruningWords(opener)
	case blocks.BeginMethod:
		words = methodWords(opener)
	case blocks.BeginNode:
		words = map[nodeKind]string{choice: "try ", assertion: "the nogood demands ", improvement: "to improve, "}[opener.nodeKind] + w.members().Decision(c.Term)
	case blocks.BeginWakeDemon:
		words = w.locatedWords(c)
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
	case opener.isDecision() && opener.outer.nodeKind == choice:
		return "decide " + w.members().Decision(c.Term)
	case opener.outer != nil && opener.outer.Kind == blocks.BeginNode:
		return "to improve, " + w.members().Decision(c.Term)
	case opener.outer != nil:
		return "as " + clipped(w.briefOf(c).text, subjectWidth)
	}
	return "post " + w.locatedWords(c)
}

func (w *writer) locatedWords(c *blocks.Constraint) string {
	if node, isNogood := c.LearntAt(); isNogood {
		return "the nogood of node " + humanize.Comma(node)
	}
	return located(w.constraintWords(c), c.Origin)
}

// constraintWords prefers what the model's author wrote to what a compiler has made of it.
func (w *writer) constraintWords(c *blocks.Constraint) string {
	words := cmp.Or(c.Label.Name, c.Label.Instance, c.Label.Text, w.briefOf(c).text)
	if len(words) > subjectWidth && c.Label.Name == "" {
		words = cmp.Or(calledBy(cmp.Or(c.Label.Text, c.Term.Name()+"()")), words)
	}
	showsBindings := words == c.Label.Instance && len(words) <= subjectWidth
	words = clipped(words, subjectWidth)
	if c.Label.Computes != 0 && c.Label.Instance != "" && c.Label.Name == "" {
		words = "the value of " + words
	}
	if c.Label.Bindings == "" || showsBindings {
		return words
	}
	return words + " with " + clipped(c.Label.Bindings, subjectWidth)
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

// pruningWords says what is now known: the new bound or value if there is one, and otherwise what went.
func (w *writer) pruningWords(pruning *record) string {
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
	words := w.members().Fact(subject, kept)
	if len(variables) == 1 {
		words = w.members().Of(variables[0], kept)
	}
	if pruning.end.result == blocks.Failed {
		words += ": no value is left"
	}
	return words
}

func clipped(text string, width int) string { return phrase.Clipped(text, width) }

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
