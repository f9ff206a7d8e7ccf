package flatzinc

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

// FlatZinc in JSON is translated to the usual syntax, so that one reader checks both. Each item
// keeps its line, as long as the sections come in the order in which MiniZinc writes them.

// A jsonItem is a variable, an array, a constraint or the solve item.
type jsonItem struct {
	name string
	at   int64

	Type                string
	Domain              [][]json.Number
	RHS                 any
	Introduced, Defined bool
	Elements            []any `json:"a"`
	ID, Defines, Method string
	Args                []any
	Objective           any
	Annotations         []any `json:"ann"`
}

type translator struct {
	file     *source.File
	decoder  *json.Decoder
	sections map[string][]jsonItem
	printed  map[string]bool
	types    map[string]string // Of the variables.
	word     *regexp.Regexp

	text       bytes.Buffer
	at         int64 // Of the item that is being written.
	line, done int   // The line of that item, and the line of the text.
	err        error
}

func isJSON(file *source.File) bool { return strings.HasPrefix(strings.TrimSpace(file.Text), "{") }

func fromJSON(file *source.File) (*source.File, error) {
	t := &translator{
		file: file, decoder: json.NewDecoder(strings.NewReader(file.Text)), word: regexp.MustCompile(`^[A-Za-z_]\w*$`),
		sections: map[string][]jsonItem{}, printed: map[string]bool{}, types: map[string]string{},
	}
	t.decoder.UseNumber()
	if err := t.each('{', t.readSection); err != nil {
		return nil, errorAt(file, uint32(t.decoder.InputOffset()), "this is not FlatZinc in JSON: %v", err)
	} else if t.sections["solve"] == nil {
		return nil, errorAt(file, 0, `this is not FlatZinc in JSON, as it has no "solve"; if it is data, give the .mzn file too`)
	}
	t.write("variables", t.variable)
	t.write("arrays", t.array)
	t.write("constraints", t.constraint)
	t.write("solve", t.solve)
	return &source.File{Name: file.Name, Text: t.text.String()}, t.err
}

// each reads an object or a list, and lets read take each value.
func (t *translator) each(opener json.Delim, read func(key string) error) error {
	if token, err := t.decoder.Token(); err != nil || token != opener {
		return errors.Join(err, fmt.Errorf("expected %v", opener))
	}
	for t.decoder.More() {
		var key string
		if opener == '{' {
			token, err := t.decoder.Token()
			if err != nil {
				return err
			}
			key, _ = token.(string)
		}
		if err := read(key); err != nil {
			return err
		}
	}
	_, err := t.decoder.Token()
	return err
}

func (t *translator) readSection(section string) error {
	readItem := func(name string) error {
		at := t.decoder.InputOffset()
		item := jsonItem{name: name, at: at + int64(max(strings.IndexByte(t.file.Text[at:], '{'), 0))}
		err := t.decoder.Decode(&item)
		t.sections[section] = append(t.sections[section], item)
		return err
	}
	switch section {
	case "variables", "arrays":
		return t.each('{', readItem)
	case "constraints":
		return t.each('[', readItem)
	case "solve":
		return readItem("")
	case "output":
		var names []string
		err := t.decoder.Decode(&names)
		for _, name := range names {
			t.printed[name] = true
		}
		return err
	}
	return t.decoder.Decode(new(json.RawMessage))
}

func (t *translator) write(section string, translate func(jsonItem) string) {
	for _, item := range t.sections[section] {
		if item.at > t.at {
			t.line += strings.Count(t.file.Text[t.at:item.at], "\n")
		} else {
			t.line -= strings.Count(t.file.Text[item.at:t.at], "\n")
		}
		for t.at = item.at; t.done < t.line; t.done++ {
			t.text.WriteByte('\n')
		}
		t.text.WriteString(translate(item) + ";")
	}
}

func (t *translator) fail(format string, args ...any) string {
	if t.err == nil {
		t.err = errorAt(t.file, uint32(t.at), format, args...)
	}
	return ""
}

func (t *translator) name(text string) string {
	if !t.word.MatchString(text) {
		return t.fail("%.40q is not a name", text)
	}
	return text
}

func (t *translator) variable(item jsonItem) string {
	if !slices.Contains([]string{"int", "bool", "float", "set of int"}, item.Type) {
		return t.fail("%.40q is not a type", item.Type)
	}
	t.types[item.name] = "var " + item.Type
	text := t.types[item.name]
	if item.Type == "int" && item.Domain != nil {
		text = "var " + t.set(mapped(item.Domain, func(bounds []json.Number) any { return mapped(bounds, func(n json.Number) any { return n }) }))
	}
	text += ": " + t.name(item.name) + t.annotations(item)
	if t.printed[item.name] {
		text += " :: output_var"
	}
	if item.RHS != nil {
		text += " = " + t.expression(item.RHS)
	}
	return text
}

// array has to find the type from the elements.
func (t *translator) array(item jsonItem) string {
	elementType := "int"
	for _, element := range item.Elements {
		switch element := element.(type) {
		case bool:
			elementType = "bool"
		case map[string]any:
			elementType = "set of int"
		case json.Number:
			if strings.ContainsAny(element.String(), ".eE") {
				elementType = "float"
			}
		case string:
			elementType = t.types[element]
		}
		if strings.HasPrefix(elementType, "var ") {
			break
		}
	}
	if elementType == "" {
		return t.fail("%s has an element that is not declared", item.name)
	}
	text := fmt.Sprintf("array [1..%d] of %s: %s%s", len(item.Elements), elementType, t.name(item.name), t.annotations(item))
	if t.printed[item.name] && !strings.Contains(text, "output_array(") {
		text += fmt.Sprintf(" :: output_array([1..%d])", len(item.Elements))
	}
	return text + " = " + t.expression(item.Elements)
}

func (t *translator) constraint(item jsonItem) string {
	return "constraint " + t.name(item.ID) + "(" + t.list(item.Args) + ")" + t.annotations(item)
}

func (t *translator) solve(item jsonItem) string {
	text := "solve" + t.annotations(item) + " " + t.name(item.Method)
	if item.Objective != nil {
		text += " " + t.expression(item.Objective)
	}
	return text
}

func (t *translator) annotations(item jsonItem) (text string) {
	for _, annotation := range item.Annotations {
		text += " :: " + t.expression(annotation)
	}
	if item.Introduced {
		text += " :: var_is_introduced"
	}
	if item.Defined {
		text += " :: is_defined_var"
	}
	if item.Defines != "" {
		text += " :: defines_var(" + t.name(item.Defines) + ")"
	}
	return text
}

func (t *translator) list(values []any) string {
	return strings.Join(mapped(values, t.expression), ", ")
}

func (t *translator) expression(v any) string {
	switch v := v.(type) {
	case json.Number, bool:
		return fmt.Sprint(v)
	case string:
		return t.name(v)
	case []any:
		return "[" + t.list(v) + "]"
	case map[string]any:
		if ranges, isSet := v["set"].([]any); isSet {
			return t.set(ranges)
		} else if text, isString := v["string"].(string); isString {
			return `"` + escape(text) + `"`
		} else if name, isCall := v["id"].(string); isCall {
			args, _ := v["args"].([]any)
			return t.name(name) + "(" + t.list(args) + ")"
		}
	}
	return t.fail("expected a number, a Boolean, a name, a list, a set, a string or a call")
}

func (t *translator) set(ranges []any) string {
	if len(ranges) == 0 {
		return "{}"
	}
	return strings.Join(mapped(ranges, func(r any) string {
		if bounds, _ := r.([]any); len(bounds) == 2 {
			return t.expression(bounds[0]) + ".." + t.expression(bounds[1])
		}
		return t.fail("expected a range such as [1, 3]")
	}), " union ")
}
