package blocks

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
)

const (
	jsonFormatName    = "demonscope-trace"
	jsonFormatVersion = 1
)

// jsonEvent is version 1 of the JSON form. Terms, paths and sets are strings in
// the paper's notation, which also keeps large integers whole in JavaScript.
// Each event stands alone, so that any selection of lines can be read.
type jsonEvent struct {
	ID          int64                  `json:"id"`
	Kind        Kind                   `json:"event"`
	Depth       int                    `json:"depth"`
	Text        string                 `json:"text"`
	Result      Result                 `json:"result,omitempty"`
	DemonID     string                 `json:"demon,omitempty"`
	DemonType   string                 `json:"demon_type,omitempty"`
	Method      string                 `json:"method,omitempty"`
	Rule        string                 `json:"rule,omitempty"`
	Path        string                 `json:"path,omitempty"`
	Pruning     string                 `json:"pruning,omitempty"`
	Domains     []string               `json:"domains,omitempty"`
	Explanation string                 `json:"explanation,omitempty"`
	WakeConds   []jsonWakeCond         `json:"wake_conds,omitempty"`
	Condition   Condition              `json:"condition,omitempty"`
	InfoName    string                 `json:"info_name,omitempty"`
	Info        string                 `json:"info,omitempty"`
	Value       *int64                 `json:"value,omitempty,string"`
	Node        int64                  `json:"node,omitempty"`
	Parent      *int64                 `json:"parent,omitempty"`
	ToEvent     *int64                 `json:"to_event,omitempty"`
	Constraint  *jsonConstraint        `json:"constraint,omitempty"`
	Names       map[string]string      `json:"names,omitempty"`
	Meanings    map[string]jsonMeaning `json:"meanings,omitempty"`
	Dialect     *jsonDialect           `json:"dialect,omitempty"`
}

type jsonDialect struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

type jsonWakeCond struct {
	Path      string    `json:"path"`
	Condition Condition `json:"condition"`
}

type jsonConstraint struct {
	ID       string `json:"id"`
	Term     string `json:"term"`
	Text     string `json:"text"`
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	Column   int    `json:"column,omitempty"`
	Name     string `json:"name,omitempty"`
	Bindings string `json:"bindings,omitempty"`
	Source   string `json:"source,omitempty"`

	SharedWith string `json:"shared_with,omitempty"`
	Defines    string `json:"defines,omitempty"`
	Instance   string `json:"instance,omitempty"`
	Computes   int64  `json:"computes,omitempty"`
}

// appendJSONLine takes the variables whose meanings are written already.
func appendJSONLine(line []byte, e *Event, written map[int64]bool) ([]byte, error) {
	j := newJSONEvent(e)
	if e.Constraint != nil {
		j.addMeanings(e.Constraint.Term, written)
	}
	out := bytes.NewBuffer(line)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(j)
	return out.Bytes(), err
}

func newJSONEvent(e *Event) *jsonEvent {
	j := &jsonEvent{
		ID: e.ID, Kind: e.Kind, Depth: e.Depth, Text: e.Text(), Result: e.Result,
		DemonID: e.Demon.ID, DemonType: e.Demon.Type, Method: e.Method, Rule: e.Rule,
		Condition: e.Condition, InfoName: e.InfoName, Node: e.Node, Names: map[string]string{},
	}
	if c := e.Constraint; c != nil {
		j.Constraint = &jsonConstraint{c.ID, j.term(c.Term), c.Term.Text(), c.Origin.File, c.Origin.Line, c.Origin.Column, c.Label.Name, c.Label.Bindings, c.Label.Text, c.Label.SharedWith, c.Label.Defines, c.Label.Instance, c.Label.Computes}
	}
	if d := e.Dialect; d != nil {
		j.Dialect = &jsonDialect{d.Name, d.Reason, d.Origin.File, d.Origin.Line, d.Origin.Column}
	}
	if e.Path.Steps != nil || e.Kind == InfoMethod {
		j.Path = e.Path.String()
	}
	for _, domain := range e.Domains {
		j.Domains = append(j.Domains, domain.Term().String())
	}
	for _, wake := range e.WakeConds {
		j.WakeConds = append(j.WakeConds, jsonWakeCond{wake.Path.String(), wake.Condition})
	}
	for _, a := range layouts[e.Kind] {
		switch a {
		case pruningAttribute:
			j.Pruning = e.PruningTerm().String()
		case explanationAttribute:
			j.Explanation = e.Explanation.String()
		case infoAttribute, subjectAttribute:
			j.Info = j.term(e.Info)
		case valueAttribute:
			j.Value = &e.Value
		case parentAttribute:
			j.Parent = &e.Parent
		case toEventAttribute:
			j.ToEvent = &e.ToEvent
		}
	}
	return j
}

// term writes t and notes the names of its variables.
func (j *jsonEvent) term(t Term) string {
	for variable := range t.Variables() {
		if variable.node.name != "" {
			j.Names[variable.identifier()] = variable.node.name
		}
	}
	return t.String()
}

// ReadJSON yields the events of a trace in the [JSON] format. It stops after
// the first error, which names the line.
func ReadJSON(r io.Reader) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		lines := bufio.NewScanner(r)
		lines.Buffer(nil, math.MaxInt)
		lines.Scan()
		known := meanings{}
		number, err := 1, checkJSONHeader(lines.Bytes())
		for err == nil && lines.Scan() {
			number++
			if len(bytes.TrimSpace(lines.Bytes())) == 0 {
				continue
			}
			var e Event
			if e, err = decodeJSONEvent(lines.Bytes(), known); err == nil && !yield(e, nil) {
				return
			}
		}
		if err = errors.Join(lines.Err(), err); err != nil {
			yield(Event{}, fmt.Errorf("line %d: %w", number, err))
		}
	}
}

func checkJSONHeader(line []byte) error {
	var header struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	if json.Unmarshal(bytes.TrimPrefix(line, []byte("\ufeff")), &header) != nil || header.Format != jsonFormatName {
		return errors.New("this is not a Demonscope trace in JSON")
	}
	if header.Version < 1 || header.Version > jsonFormatVersion {
		return fmt.Errorf("the trace has format version %d, and this release reads up to %d", header.Version, jsonFormatVersion)
	}
	return nil
}

func decodeJSONEvent(line []byte, known meanings) (Event, error) {
	var j jsonEvent
	if err := json.Unmarshal(line, &j); err != nil {
		return Event{}, err
	}
	if _, isEvent := layouts[j.Kind]; !isEvent {
		return Event{}, fmt.Errorf("unknown event %q", j.Kind)
	} else if j.Constraint == nil && !slices.Contains([]Kind{Undo, NewBest, Interrupt, BeginAnalysis, EndAnalysis, BlameDecisions, Forget}, j.Kind) {
		return Event{}, fmt.Errorf("%s has no constraint", j.Kind)
	}
	err := known.learn(&j)
	parseNamed := func(text string) (Term, error) {
		term, err := parseTerm(text, j.Names)
		return known.give(term), err
	}
	e := Event{
		ID: j.ID, Kind: j.Kind, Depth: j.Depth, Result: j.Result, Demon: Demon{j.DemonID, j.DemonType},
		Method: j.Method, Rule: j.Rule, Condition: j.Condition, InfoName: j.InfoName, Node: j.Node,
		Value: orZero(j.Value), Parent: orZero(j.Parent), ToEvent: orZero(j.ToEvent),
		Path:        optional(j.Path, ParsePath, &err),
		Explanation: optional(j.Explanation, ParseExplanation, &err),
		Info:        optional(j.Info, parseNamed, &err),
	}
	if c := j.Constraint; c != nil {
		e.Constraint = &Constraint{c.ID, optional(c.Term, parseNamed, &err), Origin{c.File, c.Line, c.Column}, Label{Name: c.Name, Bindings: c.Bindings, Text: c.Source, SharedWith: c.SharedWith, Defines: c.Defines, Instance: c.Instance, Computes: c.Computes}}
	}
	if d := j.Dialect; d != nil {
		e.Dialect = &Dialect{d.Name, d.Reason, Origin{d.File, d.Line, d.Column}}
	}
	for _, domain := range j.Domains {
		e.Domains = append(e.Domains, optional(domain, parseSet, &err))
	}
	for _, wake := range j.WakeConds {
		e.WakeConds = append(e.WakeConds, WakeCond{optional(wake.Path, ParsePath, &err), wake.Condition})
	}
	pruning := optional(j.Pruning, ParseTerm, &err)
	e.Single = pruning.Is("remove_value", 1)
	e.Pruning = optional(j.Pruning, parsePruning, &err)
	return e, err
}

func parseSet(text string) (Set, error) { return parseAs(text, SetFromTerm) }

func parsePruning(text string) (Set, error) {
	return parseAs(text, func(t Term) (Set, error) {
		switch {
		case t.Is("remove_value", 1) && t.Args()[0].kind == IntTerm:
			return Values(t.Args()[0].number), nil
		case t.Is("remove_values", 1):
			return SetFromTerm(t.Args()[0])
		}
		return nil, expected("remove_value(Integer) or remove_values(Set)", t)
	})
}

// optional parses a field that may be absent, and keeps the first error in firstError.
func optional[T any](text string, parse func(string) (T, error), firstError *error) (value T) {
	if text != "" && *firstError == nil {
		value, *firstError = parse(text)
	}
	return value
}

func orZero(number *int64) int64 {
	if number == nil {
		return 0
	}
	return *number
}
