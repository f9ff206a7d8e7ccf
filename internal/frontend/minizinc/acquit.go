package minizinc

import (
	"slices"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// acquit finds the lines that require the constraints which the compiler credits to lines that
// only mention them. It compiles the model without those, to see which line then has each.
func (w *Workspace) acquit(model *flatzinc.Model) *flatzinc.Model {
	// The line that requires one constraint may be suspected of another. So each
	// is left out by itself, as far as the model is small enough to compile often.
	const mostGroups, affordableSize = 8, 20_000
	suspicions := model.Suspicions(w.shown)
	if len(suspicions) == 0 {
		return model
	}
	outlines, groupOf := w.outline(Clauses), map[*clause]int{}
	groups := make([][]flatzinc.Suspicion, min(max(affordableSize/model.Size(), 1), mostGroups))
	for _, s := range suspicions {
		c := innermostClause(outlines, s.Places)
		if _, known := groupOf[c]; !known {
			groupOf[c] = len(groupOf) % len(groups)
		}
		groups[groupOf[c]] = append(groups[groupOf[c]], s)
	}
	trials := make([]trial, len(groups))
	var compiling sync.WaitGroup
	for i, group := range groups { // Only the later rounds depend on what the groups before have found.
		trials[i] = trial{suspicions: group, leftOut: map[*clause]bool{}}
		compiling.Go(func() { w.nextRound(&trials[i], outlines) })
	}
	compiling.Wait()
	for i := range trials {
		for t := &trials[i]; !t.over; w.nextRound(t, outlines) {
			model, t.suspicions = model.Acquit(t.suspicions, t.witness, w.shown)
		}
	}
	return model
}

// A trial follows some constraints on from one line that mentions them to the next.
type trial struct {
	suspicions []flatzinc.Suspicion
	leftOut    map[*clause]bool
	witness    *flatzinc.Model // Of the latest round. It may be nil.
	rounds     int
	over       bool
}

func (w *Workspace) nextRound(t *trial, outlines []*outline) {
	const maxRounds = 4
	t.over, t.witness = len(t.suspicions) == 0, nil
	t.suspicions = slices.DeleteFunc(t.suspicions, func(s flatzinc.Suspicion) bool {
		c := innermostClause(outlines, s.Places)
		t.leftOut[c] = true
		return c == nil
	})
	if t.rounds < maxRounds && len(t.suspicions) > 0 {
		t.witness = w.witness(without(outlines, t.leftOut))
	}
	t.rounds++
}

// witness compiles another version of the model, whose lines and columns are the same, with paths that lead to this one.
func (w *Workspace) witness(inputs []Input) *flatzinc.Model {
	other, err := w.With(inputs).NewWorkspace(w.lifetime)
	if err != nil {
		return nil
	}
	defer other.Close()
	model, err := other.read(other.start(keepDomains, keepPaths))
	if err != nil {
		return nil
	}
	renamed := map[string]string{}
	for path, name := range other.shown {
		renamed[path] = absolute(name)
		for own, ownName := range w.shown {
			if ownName == name {
				renamed[path] = own
			}
		}
	}
	model.RenameFiles(renamed)
	return model
}

// innermostClause returns the clause that the last of some places is in, or else the one before, and so on. It may return nil.
func innermostClause(outlines []*outline, places []blocks.Origin) *clause {
	for _, place := range slices.Backward(places) {
		for _, file := range outlines {
			if place.Line < 1 || place.Line > len(file.lineStarts) || absolute(file.Name) != absolute(place.File) {
				continue
			}
			at := file.offset(place.Line, place.Column)
			i, _ := slices.BinarySearchFunc(file.clauses, at, func(c clause, at int) int { return c.end() - 1 - at })
			if i < len(file.clauses) && file.clauses[i].tokens[0].at <= at {
				return &file.clauses[i]
			}
		}
	}
	return nil
}

func (file *outline) offset(line, column int) int {
	start := file.lineStarts[line-1]
	for at := range file.Text[start:] {
		if column--; column <= 0 {
			return start + at
		}
	}
	return len(file.Text)
}

// without puts true for some clauses, and keeps all else in its line and column.
func without(outlines []*outline, leftOut map[*clause]bool) (inputs []Input) {
	for _, file := range outlines {
		var text strings.Builder
		original, done := file.withoutIncludes(), 0
		for i := range file.clauses {
			if c := &file.clauses[i]; leftOut[c] {
				blank := strings.Map(func(r rune) rune {
					if r == '\n' {
						return r
					}
					return ' '
				}, original[c.tokens[0].at:c.end()])
				text.WriteString(original[done:c.tokens[0].at] + "true" + strings.TrimPrefix(blank, "    "))
				done = c.end()
			}
		}
		inputs = append(inputs, Input{&source.File{Name: file.Name, Text: text.String() + original[done:]}, file.Extension})
	}
	return inputs
}
