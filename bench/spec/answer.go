package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// The statuses and the special fields of a solution, by the suite's names.
const (
	satisfied     = "SATISFIED"
	unsatisfiable = "UNSATISFIABLE"
	optimal       = "OPTIMAL_SOLUTION"
	unknown       = "UNKNOWN"

	objectiveField = "objective"
	outputField    = "_output_item"
	checkerField   = "_checker"
)

// A solution has the values that MiniZinc has printed, by name.
type solution = map[string]any

// An answer is what one run has printed.
type answer struct {
	status    string
	solutions []solution
	// failure is the run's error message, if it has failed.
	failure string
}

// A message is a line of minizinc --json-stream.
type message struct {
	Type, Status string
	Message      any // A trace's is an object.
	Output       map[string]any
	Messages     []message
}

// readAnswer keeps only the last solution unless all were asked for, since the others are steps towards an optimum.
func readAnswer(stream []byte, all bool) (a answer) {
	decoder, checked := json.NewDecoder(bytes.NewReader(stream)), (*string)(nil)
	decoder.UseNumber()
	for {
		var m message
		if err := decoder.Decode(&m); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return answer{failure: fmt.Sprintf("the output is not a stream of JSON: %v", err)}
		}
		switch m.Type {
		case "checker":
			checked = new(m.checkerText())
		case "solution":
			if !all {
				a.solutions = nil
			}
			a.solutions = append(a.solutions, m.solution(checked))
		case "status":
			a.status = m.Status
		case "error":
			a.failure += fmt.Sprintln(m.Message)
		}
	}
	if a.status == "" && a.solutions != nil {
		a.status = satisfied
	}
	return a
}

func (m message) checkerText() string {
	for _, section := range []string{"raw", "dzn"} {
		if text, has := m.Output[section].(string); has {
			return text
		}
	}
	var text strings.Builder
	for _, part := range m.Messages {
		text.WriteString(part.checkerText())
	}
	return text.String()
}

func (m message) solution(checked *string) solution {
	s := solution{}
	values, _ := m.Output["json"].(map[string]any)
	for name, value := range values {
		switch name {
		case "_objective":
			name = objectiveField
		case "_output":
			name = outputField
		}
		s[name] = value
	}
	if checked != nil {
		s[checkerField] = *checked
	}
	return s
}

// is reports whether the answer is the listed one. The order of solutions is the solver's own affair.
func (a answer) is(l listing) bool {
	return (l.status == "" || l.status == a.status) && (l.solutions == nil || pairOff(l.solutions, a.solutions, hasFields))
}

func (a answer) hasValues() bool {
	return slices.ContainsFunc(a.solutions, func(s solution) bool { return len(s) > 0 })
}

// texts returns the solutions in a form that can be compared, sorted.
func (a answer) texts() (texts []string) {
	for _, s := range a.solutions {
		texts = append(texts, jsonText(s))
	}
	slices.Sort(texts)
	return texts
}

// asData returns the solution's values as a data file.
func asData(s solution) string {
	values := maps.Clone(s)
	maps.DeleteFunc(values, func(name string, _ any) bool { return strings.HasPrefix(name, "_") })
	values["_solution"] = true // MiniZinc skips such a name, and refuses an empty object.
	return jsonText(values)
}

func jsonText(s solution) string {
	text, _ := json.Marshal(s) // It was read from JSON.
	return string(text)
}
