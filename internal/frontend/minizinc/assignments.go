package minizinc

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Equations turns assignments, as in a .dzn or .json file, into expressions which say that each variable has its value.
// It passes over MiniZinc's own, such as _objective.
func Equations(assignments string) (equations []string, err error) {
	if strings.HasPrefix(strings.TrimSpace(assignments), "{") {
		if assignments, err = fromJSON(assignments); err != nil {
			return nil, err
		}
	}
	for _, item := range tokenize(assignments).split(";") {
		switch {
		case len(item) == 0 || item[0].text[0] == '_':
		case len(item) < 3 || item[1].text != "=":
			return nil, fmt.Errorf("expected an assignment such as x = [1, 2, 3]; found %.60q", item.String())
		case item[2].text == "[" || strings.HasPrefix(item[2].text, "array"):
			equations = append(equations, fmt.Sprintf("array1d(%s) = array1d(%s)", item[0].text, item[2:]))
		default:
			equations = append(equations, fmt.Sprintf("%s = (%s)", item[0].text, item[2:]))
		}
	}
	return equations, nil
}

func fromJSON(text string) (string, error) {
	var values map[string]any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&values); err != nil {
		return "", err
	}
	var assignments strings.Builder
	for _, name := range slices.Sorted(maps.Keys(values)) {
		fmt.Fprintf(&assignments, "%s = %s;\n", name, literal(values[name]))
	}
	return assignments.String(), nil
}

// literal writes a value of MiniZinc's JSON as an expression, and an array of any dimension as a list.
func literal(value any) string {
	switch v := value.(type) {
	case nil:
		return "<>"
	case []any:
		return "[" + strings.Join(flattened(v), ", ") + "]"
	case map[string]any:
		return objectLiteral(v)
	}
	return fmt.Sprint(value)
}

func flattened(list []any) (items []string) {
	for _, item := range list {
		if row, isRow := item.([]any); isRow {
			items = append(items, flattened(row)...)
		} else {
			items = append(items, literal(item))
		}
	}
	return items
}

// objectLiteral takes a set, a member of an enum or a record.
func objectLiteral(object map[string]any) string {
	var parts []string
	if members, isSet := object["set"].([]any); isSet {
		for _, member := range members {
			if bounds, isRange := member.([]any); isRange {
				parts = append(parts, "("+strings.Join(flattened(bounds), "..")+")")
			} else {
				parts = append(parts, "{"+literal(member)+"}")
			}
		}
		return cmp.Or(strings.Join(parts, " union "), "{}")
	} else if constructor, isBuilt := object["c"].(string); isBuilt && object["e"] != nil {
		return constructor + "(" + literal(object["e"]) + ")"
	} else if member, isMember := object["e"].(string); isMember && len(object) == 1 {
		return member
	}
	for _, field := range slices.Sorted(maps.Keys(object)) {
		parts = append(parts, field+": "+literal(object[field]))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
