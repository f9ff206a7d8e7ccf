package minizinc

// The compiler makes one sum of an objective, in which no term is left as the modeller wrote it.
// This file reads the terms from the source, and writes items that give each a variable.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An Objective is the expression of a solve item, as a sum.
type Objective struct {
	// Text is its name if it has one, and otherwise its source.
	Text  string
	Terms []Term
}

// A Term is one side of a + or a -, with its sign.
type Term struct {
	Text string
	// If it is a multiple of a sum, body is that multiple of one addend, and generators give the loops their values.
	body, generators string
	loops            []string
}

// The names of what [Objective.Items] declares, each followed by the number of a term, counted from 0.
const (
	TermPrefix  = "demonscope_term_"
	TurnsPrefix = "demonscope_turns_"
)

// Objective returns nil for a model that has none.
func (m *Model) Objective() *Objective {
	var items itemList
	for _, file := range m.files() {
		if !file.isData() {
			items = append(items, tokenize(file.Text).split(";")...)
		}
	}
	for _, item := range items {
		if at := item.index("minimize", "maximize"); at > 0 && item[0].text == "solve" {
			expression := unbracketed(item[at+1:])
			o := &Objective{Text: expression.String()}
			for _, addend := range addendsOf(items.resolved(expression)) {
				o.Terms = append(o.Terms, items.termOf(addend))
			}
			return o
		}
	}
	return nil
}

// Items declare a variable for each term, and with turns an array for each term that is a sum. Compiling them prints what [Objective.Turns] reads.
// They are constrained and not defined, or the compiler would leave working them out to its output model.
func (o *Objective) Items(turns bool) string {
	var items strings.Builder
	for i, t := range o.Terms {
		fmt.Fprintf(&items, "var int: %s%d :: output; constraint %[1]s%[2]d = (%s);\n", TermPrefix, i, t.Text)
		if !turns || t.body == "" {
			continue
		}
		name := TurnsPrefix + strconv.Itoa(i)
		// The inner sum makes 0 of an addend that a condition on variables leaves out.
		fmt.Fprintf(&items, "array[int] of var int: %s_are = [sum([demonscope_turn]) | demonscope_turn in [%s | %s]];\n", name, t.body, t.generators)
		fmt.Fprintf(&items, "array[index_set(%[1]s_are)] of var int: %[1]s :: output; constraint %[1]s = %[1]s_are;\n", name)
		line := `"\n` + name + `"`
		for _, loop := range t.loops {
			line += fmt.Sprintf(` ++ "\t" ++ show(%s)`, loop)
		}
		fmt.Fprintf(&items, "constraint forall(%s)(trace(%s ++ \"\\n\", true));\n", t.generators, line)
	}
	return items.String()
}

// Turns returns the text of each addend of a term's sum, from the compiler's messages.
func (o *Objective) Turns(term int, messages string) (texts []string) {
	t := o.Terms[term]
	for line := range strings.Lines(messages) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if fields[0] != TurnsPrefix+strconv.Itoa(term) || len(fields) != 1+len(t.loops) {
			continue
		}
		text := t.instance(fields[1:])
		if strings.Contains(text, "X_INTRODUCED") { // The loop runs over variables.
			text = fmt.Sprintf("%s, addend %d", t.Text, len(texts)+1)
		}
		texts = append(texts, text)
	}
	return texts
}

func (t Term) instance(values []string) string {
	body := tokenize(t.body)
	var text strings.Builder
	for i, word := range body {
		if i > 0 && word.at > body[i-1].end() {
			text.WriteByte(' ')
		}
		if loop := slices.Index(t.loops, word.text); loop >= 0 && (i == 0 || body[i-1].text != ".") {
			word.text = values[loop]
		}
		text.WriteString(word.text)
	}
	return text.String()
}

// An itemList has the items of a model.
type itemList []tokens

// resolved follows a name to the expression that a declaration, an assignment or a constraint makes it equal to.
func (s itemList) resolved(expression tokens) tokens {
	for range s { // Definitions may go round in a circle.
		if len(expression) != 1 {
			break
		}
		definition := s.definitionOf(expression[0].text)
		if definition == nil {
			break
		}
		expression = unbracketed(definition)
	}
	return expression
}

func (s itemList) definitionOf(name string) tokens {
	for _, item := range s {
		if declared := declarationIn(item); declared != nil && declared[0].text == name && item.has("var", "any") {
			if at := declared.index("="); at > 0 {
				return declared[at+1:]
			}
		} else if len(item) > 2 && item[0].text == name && item[1].text == "=" {
			return item[2:]
		}
	}
	for _, item := range s {
		if len(item) < 2 || item[0].text != "constraint" {
			continue
		}
		if item = item[1:]; len(item) > 2 && item[0].text == "::" {
			item = item[2:]
		}
		for _, conjunct := range conjunctsOf(unbracketed(item)) {
			sides := unbracketed(conjunct).split("=", "==")
			if at := slices.IndexFunc(sides, func(side tokens) bool { return side.String() == name }); at >= 0 && len(sides) == 2 {
				return sides[1-at]
			}
		}
	}
	return nil
}

// declarationIn returns what follows the type, or nil if the item declares no variable or parameter.
func declarationIn(item tokens) tokens {
	colon := item.index(":")
	if colon < 0 || colon+1 == len(item) || item[:1].has("constraint", "function", "predicate", "test", "solve", "output") {
		return nil
	}
	return item[colon+1:]
}

func unbracketed(ts tokens) tokens {
	for {
		inside, rest, found := ts.group("(")
		if !found || len(rest) > 0 {
			return ts
		}
		ts = inside
	}
}

// addendsOf leaves each minus with its addend.
func addendsOf(sum tokens) (addends []tokens) {
	if len(sum) == 0 || sum.index("let", "=", "==", "<", ">", "<=", ">=", "!=", "in", `/\`, `\/`, "->", "<->") >= 0 {
		return nil
	}
	start := 0
	for i := 0; i < len(sum); i += sum[i].span + 1 {
		if i > start && sum[i:i+1].has("+", "-") && !sum[i-1:i].has("+", "-", "*", "/", "^", "div", "mod", "default") {
			addends, start = append(addends, sum[start:i]), i
			if sum[i].text == "+" {
				start++
			}
		}
	}
	return append(addends, sum[start:])
}

func (s itemList) termOf(addend tokens) Term {
	t, sign := Term{Text: addend.String()}, ""
	if len(addend) > 1 && addend[0].text == "-" {
		addend, sign = addend[1:], "-"
		t.Text = sign + addend.String()
	}
	if addend.index("div", "mod", "/") >= 0 {
		return t
	}
	factors := addend.split("*")
	texts := make([]string, len(factors))
	for i, factor := range factors {
		texts[i] = factor.String()
	}
	for i, factor := range factors {
		body, generators := s.summed(s.resolved(unbracketed(factor)))
		if body == nil {
			continue
		}
		if texts[i] = body.String(); (sign != "" || len(factors) > 1) && len(addendsOf(body)) != 1 {
			texts[i] = "(" + texts[i] + ")"
		}
		t.body, t.generators = sign+strings.Join(texts, " * "), generators.String()
		for _, generator := range generators.split(",") {
			if len(generator) > 0 && generator[0].text != "_" {
				t.loops = append(t.loops, generator[0].text)
			}
		}
		break
	}
	return t
}

// summed reads sum(i in S)(body), sum([body | i in S]) and the sum of a whole array. It returns nil for anything else.
func (s itemList) summed(call tokens) (body, generators tokens) {
	if len(call) == 0 || call[0].text != "sum" {
		return nil, nil
	}
	argument, rest, _ := call[1:].group("(")
	if body, after, isGenerated := rest.group("("); isGenerated && len(after) == 0 {
		return body, argument
	}
	list, after, isList := argument.group("[")
	switch bar := list.index("|"); {
	case len(rest) > 0:
	case isList && len(after) == 0 && bar > 0:
		return list[:bar], list[bar+1:]
	case len(argument) == 1:
		return s.elementsOf(argument[0].text)
	}
	return nil, nil
}

func (s itemList) elementsOf(array string) (element, generators tokens) {
	for _, item := range s {
		declared := declarationIn(item)
		if declared == nil || declared[0].text != array || item[0].text != "array" {
			continue
		}
		dimensions, _, _ := item[1:].group("[")
		count := len(dimensions.split(","))
		var indexes, loops []string
		for i := 1; i <= count; i++ {
			indexes = append(indexes, fmt.Sprint("demonscope_index_", i))
			loops = append(loops, fmt.Sprintf("%s in index_set_%dof%d(%s)", indexes[i-1], i, count, array))
		}
		return tokenize(array + "[" + strings.Join(indexes, ",") + "]"), tokenize(strings.Replace(strings.Join(loops, ", "), "_1of1(", "(", 1))
	}
	return nil, nil
}
