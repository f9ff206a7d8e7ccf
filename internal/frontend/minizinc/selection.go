package minizinc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// The compiler reasons across constraints: it merges variables, narrows those that it introduces,
// and simplifies one constraint by another. So leaving a constraint out of the FlatZinc does not take
// it out of the model. Only compiling again without it does, and this file writes the source for that.

func (m *Model) outline(grain Grain) []*outline {
	return (&outliner{Model: m, configured: sync.OnceValues(configuredFolders), grain: grain}).read(m.Inputs)
}

// A Part is a clause of a constraint item, with one value for each loop variable around it.
type Part struct {
	// Constraint has an origin and a label, and cannot be posted.
	fd.Constraint
	clause int
	key    int64
}

// A Selector compiles a model with any of its parts.
type Selector struct {
	Parts    []Part
	outlines []*outline
	index    map[[2]int64]int
	texts    []string // See numbering.
}

// keyFunctions make one number of the values of a part's loop variables. A variable that is not fixed tells nothing.
const keyFunctions = `
function int: demonscope_mix(int: key, int: i) = (key * 1000003 + i mod 1000000007) mod 4398046511093;
function int: demonscope_mix(int: key, var opt int: x) = if is_fixed(x) /\ occurs(fix(x)) then demonscope_mix(key, deopt(fix(x))) else key endif;
function int: demonscope_mix(int: key, set of int: s) = demonscope_mix(key, sum(i in s)((i * i * 31 + i + 7) mod 1000003));
function int: demonscope_mix(int: key, var set of int: x) = key;
function int: demonscope_mix(int: key, var float: x) = key;
function int: demonscope_mix(int: key, string: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, float: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, $T: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, var $T: x) = key;
function set of int: demonscope_among(int: key, set of int: keys) = if key in keys then key..key else 1..0 endif;
`

// numbering gives a number to each value that is not made of integers, such as a record or a string, by its text.
// Without a list of them it makes the compiler print each.
func numbering(texts []string) string {
	if len(texts) == 0 {
		return `function int: demonscope_number(string: text) = trace("\n` + marker + textMark + `\t" ++ text ++ "\n", 0);`
	}
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace
	var quoted []string
	for _, text := range texts {
		quoted = append(quoted, `"`+escape(text)+`"`)
	}
	return `array[int] of string: demonscope_texts = [` + strings.Join(quoted, ", ") + `];
function int: demonscope_number(string: text) = sum(i in index_set(demonscope_texts) where demonscope_texts[i] = text)(i);
`
}

const textMark = "text"

const marker = "demonscope_part_"

// NewSelector lists the parts of a model, by a compilation that only runs its loops.
func NewSelector(ctx context.Context, m *Model, grain Grain) (*Selector, error) {
	s := &Selector{outlines: m.outline(grain), index: map[[2]int64]int{}}
	clauses, lines, err := s.list(ctx, m)
	for _, fields := range lines {
		if fields[0] == textMark {
			s.texts = append(s.texts, strings.Join(fields[1:], "\t"))
		}
	}
	if err == nil && len(s.texts) > 0 {
		s.texts = slices.Compact(slices.Sorted(slices.Values(s.texts)))
		clauses, lines, err = s.list(ctx, m)
	}
	for i := 0; err == nil && i < len(lines); i++ {
		err = s.addPart(clauses, lines[i])
	}
	return s, err
}

// list returns the clauses, and a line for each part.
func (s *Selector) list(ctx context.Context, m *Model) (clauses []clause, lines [][]string, err error) {
	var declarations [][]string
	inputs := s.rewrite(keyFunctions+numbering(s.texts), func(number int, c clause, _ string) string {
		clauses = append(clauses, c)
		if c.declaration != nil {
			declarations = append(declarations, []string{strconv.Itoa(number), "0", ""})
			return "int"
		}
		line := fmt.Sprintf(`"\n%s%d\t" ++ show(%s) ++ "\t" ++ %s`, marker, number, c.key(), cmp.Or(c.name, `""`))
		for _, loop := range c.loops {
			line += fmt.Sprintf(` ++ "\t" ++ show(%s)`, loop)
		}
		return "trace(" + line + ` ++ "\n", true)`
	})
	lines, err = m.traced(ctx, inputs)
	return clauses, append(declarations, lines...), err
}

// traced compiles a version of the model for the lines that it prints after the marker, and parts each at its tabs.
func (m *Model) traced(ctx context.Context, inputs []Input) (lines [][]string, err error) {
	w, err := m.With(inputs).NewWorkspace(ctx)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	listing := w.start()
	err = listing.wait()
	for line := range strings.Lines(listing.takeMessages()) {
		if fields, isMarked := strings.CutPrefix(strings.TrimRight(line, "\r\n"), marker); isMarked {
			lines = append(lines, strings.Split(fields, "\t"))
		}
	}
	return lines, err
}

func (c clause) key() string {
	key := "0"
	for _, loop := range c.loops {
		key = "demonscope_mix(" + key + ", " + loop + ")"
	}
	return key
}

func (s *Selector) addPart(clauses []clause, fields []string) error {
	number, err := strconv.Atoi(fields[0])
	if err != nil || number < 0 || number >= len(clauses) || len(fields) != 3+len(clauses[number].loops) {
		return errors.New("minizinc has listed a part that the model does not have")
	}
	c := clauses[number]
	key, err := strconv.ParseInt(fields[1], 10, 64)
	var bindings []string
	for i, loop := range c.loops {
		bindings = append(bindings, loop+"="+fields[3+i])
	}
	if i, known := s.index[[2]int64{int64(number), key}]; known { // The key cannot tell them apart, so they are one part, with what they have in common.
		label := s.Parts[i].Label
		label.Bindings = strings.Join(slices.DeleteFunc(bindings, func(b string) bool { return !strings.Contains(", "+label.Bindings+", ", ", "+b+", ") }), ", ")
		return err
	}
	s.index[[2]int64{int64(number), key}] = len(s.Parts)
	label := &blocks.Label{Name: fields[2], Bindings: strings.Join(bindings, ", "), Text: c.text()}
	s.Parts = append(s.Parts, Part{fd.Constraint{Term: blocks.Atom("constraint"), Origin: c.origin, Label: label}, number, key})
	return err
}

// Inputs returns the model with just the parts that are kept, which has an entry for each.
// With hidden, the compiler cannot see that a part must hold, so the solver has to do all the reasoning.
func (s *Selector) Inputs(kept []bool, hidden bool) []Input {
	keys, partial := map[int][]string{}, map[int]bool{}
	for i, part := range s.Parts {
		if kept[i] {
			keys[part.clause] = append(keys[part.clause], strconv.FormatInt(part.key, 10))
		} else {
			partial[part.clause] = true
		}
	}
	var sets strings.Builder
	inputs := s.rewrite(keyFunctions+numbering(s.texts), func(number int, c clause, text string) string {
		among := "{" + c.key() + "}" // A path has the value of a set's member, and only the source of an array's.
		switch {
		case c.declaration != nil && partial[number]:
			return "int"
		case c.declaration != nil, len(keys[number]) == 0 && !partial[number]: // A clause with no part listed cannot be left out.
			return text
		case len(keys[number]) == 0:
			return "true"
		case partial[number]:
			fmt.Fprintf(&sets, "set of int: demonscope_keys_%d = {%s};\n", number, strings.Join(keys[number], ","))
			among = fmt.Sprintf("demonscope_among(%s, demonscope_keys_%d)", c.key(), number)
		}
		if hidden && !s.callsGlobal(c.tokens, map[string]bool{}) {
			text = "let { var bool: demonscope_on; constraint array_int_minimum(1, [demonscope_on]) } in demonscope_on -> (" + text + ")"
		}
		return fmt.Sprintf("forall(%s%d in %s)(%s)", marker, number, among, text)
	})
	inputs[len(inputs)-1].Text += sets.String()
	return inputs
}

// callsGlobal reports whether a clause comes to one of our global constraints, which an implication would turn into its decomposition.
func (s *Selector) callsGlobal(ts tokens, seen map[string]bool) bool {
	for i, t := range ts[:len(ts)-1] {
		if ts[i+1].text != "(" || seen[t.text] {
			continue
		}
		seen[t.text] = true
		if flatzinc.IsGlobal(t.text) {
			return true
		}
		for _, file := range s.outlines {
			if slices.ContainsFunc(file.definitions[t.text], func(body tokens) bool { return s.callsGlobal(body, seen) }) {
				return true
			}
		}
	}
	return false
}

// rewrite replaces each clause, and adds a last file. An included file becomes one that is given beside the model.
func (s *Selector) rewrite(last string, replace func(number int, c clause, text string) string) (inputs []Input) {
	number := 0
	for _, file := range s.outlines {
		blanked := file.withoutIncludes()
		var text strings.Builder
		done := 0
		for _, c := range file.clauses {
			start, end := c.tokens[0].at, c.end()
			text.WriteString(blanked[done:start])
			replacement := replace(number, c, file.Text[start:end])
			lostLines := strings.Count(file.Text[start:end], "\n") - strings.Count(replacement, "\n")
			text.WriteString(" " + replacement + " " + strings.Repeat("\n", lostLines))
			done, number = end, number+1
		}
		text.WriteString(blanked[done:])
		inputs = append(inputs, Input{&source.File{Name: file.Name, Text: text.String()}, file.Extension})
	}
	return append(inputs, Input{&source.File{Name: s.outlines[0].Name + " (selection)", Text: last}, ".mzn"})
}

// Relabel gives a compiled constraint the origin and label of the part that its path leads through.
func (s *Selector) Relabel(path string, c *fd.Constraint) {
	_, binding, _ := strings.Cut(path, "|"+marker)
	binding, _, _ = strings.Cut(binding, ";")
	clause, key, _ := strings.Cut(binding, "=")
	number, numberErr := strconv.ParseInt(clause, 10, 64)
	value, valueErr := strconv.ParseInt(key, 10, 64)
	if i, known := s.index[[2]int64{number, value}]; known && numberErr == nil && valueErr == nil {
		c.Origin, c.Label = s.Parts[i].Origin, s.Parts[i].Label
	}
}
