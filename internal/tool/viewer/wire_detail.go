package viewer

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// This file has the parts of a node's detail. The page's side of each is in page/src/wire.ts.

type wireVariable struct {
	ID       int64    `json:"id"`
	Name     string   `json:"name"`
	Domain   *wireSet `json:"domain,omitempty"` // Before the node's first event.
	Declared wireSet  `json:"declared,omitempty"`
}

type wireConstraint struct {
	ID        string   `json:"id"`
	Term      any      `json:"term"`
	Fragments []string `json:"fragments"`
	Source    string   `json:"source,omitempty"`
	Words     string   `json:"words,omitempty"`    // As the model has it, if that is not the term.
	LearntAt  int64    `json:"learntAt,omitempty"` // Of a nogood, which has no place.
	wirePlace
}

type wirePlace struct {
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	Name     string `json:"name,omitempty"`
	Bindings string `json:"bindings,omitempty"`
	Shared   string `json:"sharedWith,omitempty"`
}

// isCompiled reports whether a file is the FlatZinc that MiniZinc has made for the run, which the user never sees.
func isCompiled(file string) bool { return strings.HasSuffix(file, " (compiled)") }

func placeOf(origin blocks.Origin, label blocks.Label) wirePlace {
	if isCompiled(origin.File) {
		origin = blocks.Origin{}
	}
	return wirePlace{origin.File, origin.Line, label.Name, label.Bindings, label.SharedWith}
}

// wordedPlaceOf goes with [sourceText], which may have the values of the loop variables already.
func wordedPlaceOf(c *blocks.Constraint) wirePlace {
	place := placeOf(c.Origin, c.Label)
	if c.Label.Instance != "" {
		place.Bindings = ""
	}
	return place
}

type wireEvent struct {
	Kind       blocks.Kind     `json:"kind"`
	Text       string          `json:"text,omitempty"` // Left out where it would repeat the constraint.
	Constraint *int            `json:"constraint,omitempty"`
	Demon      string          `json:"demon,omitempty"`
	Method     string          `json:"method,omitempty"`
	Fact       string          `json:"fact,omitempty"` // What the pruning of a compiler's variable means.
	Rule       string          `json:"rule,omitempty"`
	Result     blocks.Result   `json:"result,omitempty"`
	Picked     []int           `json:"picked,omitempty"`
	Reason     string          `json:"reason,omitempty"`
	Conditions []wireCondition `json:"conditions,omitempty"`
	InfoName   string          `json:"infoName,omitempty"`
	Info       any             `json:"info,omitempty"`
	Changes    []wireChange    `json:"changes,omitempty"`
}

// A wireCondition says that a leaf of the constraint has no value outside a set.
type wireCondition struct {
	Leaf   int     `json:"leaf"`
	Within wireSet `json:"within"`
}

type wireChange struct {
	Variable int      `json:"variable"`
	Domain   *wireSet `json:"domain"`
}
