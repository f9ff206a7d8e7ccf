package minizinc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// The compiler reasons across constraints: it merges variables, narrows those that it introduces, and simplifies one
// constraint by another. So leaving a constraint out of ordinary FlatZinc does not take it out of the model. This file
// writes the source of a model without it, and switchboard.go that of one in which it can be switched off.

func (m *Model) outline(grain Grain) []*outline {
	return (&outliner{Model: m, configured: sync.OnceValues(configuredFolders), grain: grain}).read(m.Inputs)
}

// A Part is a clause of a constraint item, with one value for each loop variable around it.
type Part struct {
	// Constraint has an origin and a label, and cannot be posted.
	fd.Constraint
	// Limit is how the source writes the part's numeric limit, if it seems to have one, and Rises says which way it gives.
	Limit string
	Rises bool

	clause int
	key    int64
}

// A Choice is some of a model's parts.
type Choice struct {
	Kept []bool // By part.
	// Moves has how far the limits of some parts give.
	Moves map[int]int64
}

// A Selector compiles a model with any of its parts.
type Selector struct {
	Parts    []Part
	model    *Model
	log      func(format string, args ...any)
	outlines []*outline
	clauses  []clause
	declared declarations
	index    map[[2]int64]int
	texts    []string // See numbering.
	switchboard
}

// SelectorOptions say how to take a model apart.
type SelectorOptions struct {
	Grain Grain
	// Movable says that some choices will move limits.
	Movable bool
	Log     func(format string, args ...any)
}

// keyFunctions make one number of the values of a part's loop variables. A variable that is not fixed tells nothing.
const keyFunctions = `
function int: demonscope_mix(int: key, int: x) = (key * 1000003 + x mod 1000000007) mod 4398046511093;
function int: demonscope_mix(int: key, var opt int: x) = if is_fixed(x) /\ occurs(fix(x)) then demonscope_mix(key, deopt(fix(x))) else key endif;
function int: demonscope_mix(int: key, set of int: x) = demonscope_mix(key, sum(i in x)((i * i * 31 + i + 7) mod 1000003));
function int: demonscope_mix(int: key, var set of int: x) = key;
function int: demonscope_mix(int: key, var float: x) = key;
function int: demonscope_mix(int: key, string: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, float: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, $T: x) = demonscope_mix(key, demonscope_number(show(x)));
function int: demonscope_mix(int: key, var $T: x) = key;
`

// numbering gives a number to each value that is not made of integers, such as a record or a string, by its text.
// Without a list of them it makes the compiler print each.
func numbering(texts []string) string {
	if len(texts) == 0 {
		return `function int: demonscope_number(string: text) = trace("\n` + marker + textMark + `\t" ++ text ++ "\n", 0);`
	}
	var literals []string
	for _, text := range texts {
		literals = append(literals, quoted(text))
	}
	return `array[int] of string: demonscope_texts = [` + strings.Join(literals, ", ") + `];
function int: demonscope_number(string: text) = sum(i in index_set(demonscope_texts) where demonscope_texts[i] = text)(i);
`
}

const textMark = "text"

const marker = "demonscope_part_"

// NewSelector lists the parts of a model. The compilation that puts them behind switches does that too,
// unless it fails or a loop goes over more than integers.
func NewSelector(ctx context.Context, m *Model, options SelectorOptions) (*Selector, error) {
	s := &Selector{model: m, log: options.Log, outlines: m.outline(options.Grain), declared: m.declarations(), index: map[[2]int64]int{}}
	s.switchboard = switchboard{movable: options.Movable, rigid: map[int]bool{}, allRigid: options.Grain == ClausesAndDomains}
	for _, file := range s.outlines {
		for i := range file.clauses {
			file.clauses[i].limit = s.declared.limitOf(file.clauses[i])
		}
		s.clauses = append(s.clauses, file.clauses...)
	}
	switched, lines, err := s.listFirst(ctx)
	for _, fields := range lines {
		if fields[0] == textMark {
			s.texts = append(s.texts, strings.Join(fields[1:], "\t"))
		}
	}
	if err == nil && len(s.texts) > 0 {
		s.texts, switched = slices.Compact(slices.Sorted(slices.Values(s.texts))), nil
		lines, err = s.list(ctx)
	}
	for i := 0; err == nil && i < len(lines); i++ {
		err = s.addPart(lines[i])
	}
	if err == nil && switched != nil {
		s.connect(switched, nil)
	}
	return s, err
}

func (s *Selector) listFirst(ctx context.Context) (*flatzinc.Switched, [][]string, error) {
	if s.Switches() {
		switched, messages, err := s.compileSwitched(ctx, Choice{}, true)
		if err == nil || ctx.Err() != nil {
			return switched, markedLines(messages), err
		}
		s.giveWay(messages)
	}
	lines, err := s.list(ctx)
	return nil, lines, err
}

// list returns a line for each part, from a compilation that only runs the loops.
func (s *Selector) list(ctx context.Context) ([][]string, error) {
	var domains [][]string
	inputs := s.rewrite("", func(number int, c clause, _ string) string {
		if c.declaration != nil {
			domains = append(domains, []string{strconv.Itoa(number), "0", ""})
			return "int"
		}
		return c.listing(number)
	})
	lines, err := s.model.traced(ctx, inputs)
	return append(domains, lines...), err
}

// listing returns a constraint that prints the clause's number, its key, its name and its loop variables.
func (c clause) listing(number int) string {
	fields := []string{"show(" + c.key() + ")", cmp.Or(c.name, `""`)}
	for _, loop := range c.loops {
		fields = append(fields, "show("+loop+")")
	}
	return printing(strconv.Itoa(number), fields...)
}

// traced compiles a version of the model for the lines that it prints.
func (m *Model) traced(ctx context.Context, inputs []Input) (lines [][]string, err error) {
	w, err := m.With(inputs).NewWorkspace(ctx)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	listing := w.start()
	err = listing.wait()
	return markedLines(listing.takeMessages()), err
}

// markedLines returns the lines that start with the marker, each parted at its tabs.
func markedLines(messages string) (lines [][]string) {
	for line := range strings.Lines(messages) {
		if fields, isMarked := strings.CutPrefix(strings.TrimRight(line, "\r\n"), marker); isMarked {
			lines = append(lines, strings.Split(fields, "\t"))
		}
	}
	return lines
}

func (c clause) key() string {
	key := "0"
	for _, loop := range c.loops {
		key = "demonscope_mix(" + key + ", " + loop + ")"
	}
	return key
}

func (s *Selector) addPart(fields []string) error {
	number, err := strconv.Atoi(fields[0])
	if err != nil || number < 0 || number >= len(s.clauses) || len(fields) != 3+len(s.clauses[number].loops) {
		return errors.New("minizinc has listed a part that the model does not have")
	}
	c := s.clauses[number]
	key, err := strconv.ParseInt(fields[1], 10, 64)
	var bindings []string
	for i, loop := range c.loops {
		bindings = append(bindings, loop+"="+fields[3+i])
	}
	if i, known := s.index[[2]int64{int64(number), key}]; known { // The key cannot tell them apart, so they are one part, with what they have in common.
		label := s.Parts[i].Label
		label.Bindings = strings.Join(slices.DeleteFunc(bindings, func(b string) bool { return !strings.Contains(", "+label.Bindings+", ", ", "+b+", ") }), ", ")
		label.Instance = instanceOf(label)
		return err
	}
	s.index[[2]int64{int64(number), key}] = len(s.Parts)
	label := &blocks.Label{Name: fields[2], Bindings: strings.Join(bindings, ", "), Text: c.text()}
	label.Instance = instanceOf(label)
	s.Parts = append(s.Parts, Part{fd.Constraint{Term: blocks.Atom("constraint"), Origin: c.origin, Label: label}, c.limit.String(), c.limit.rises, number, key})
	return err
}

// instanceOf puts the loop variables' values into the text, unless one is a record or a tuple, which reads better by its name.
func instanceOf(label *blocks.Label) string {
	if strings.Contains(label.Bindings, "=(") {
		return ""
	}
	return flatzinc.Substituted(label.Text, label.Bindings)
}

// PlacesFor takes FILE:LINE. If no clause starts there, it returns the places of those in the item that the line is in. Otherwise it returns its argument.
func (s *Selector) PlacesFor(place string) []string {
	colon := strings.LastIndexByte(place, ':')
	line, err := strconv.Atoi(place[colon+1:])
	if err != nil || colon < 0 {
		return []string{place}
	}
	var around, inItem []string
	for _, part := range s.Parts {
		c, separator := &s.clauses[part.clause], string(filepath.Separator)
		switch {
		case !strings.HasSuffix(separator+filepath.Clean(c.origin.File), separator+filepath.Clean(place[:colon])):
		case c.origin.Line == line:
			return []string{place}
		case c.origin.Line < line && line <= c.lastLine:
			around = append(around, c.origin.String())
		case c.itemLines[0] <= line && line <= c.itemLines[1]:
			inItem = append(inItem, c.origin.String())
		}
	}
	if around == nil {
		around = inItem
	}
	if around == nil {
		return []string{place}
	}
	return slices.Compact(slices.Sorted(slices.Values(around)))
}

// Inputs returns the source of the model with just the chosen parts.
func (s *Selector) Inputs(choice Choice) []Input {
	chosen, moves, slack := s.chooser(choice), map[int]bool{}, "0"
	for _, i := range slices.Sorted(maps.Keys(choice.Moves)) {
		part := s.Parts[i]
		moves[part.clause] = true
		slack += fmt.Sprintf(` + %d * bool2int(clause = %d /\ key = %d)`, min(choice.Moves[i], maxSlack), part.clause, part.key)
	}
	inputs := s.rewrite("function int: demonscope_slack(int: clause, int: key) = "+slack+";\n", func(number int, c clause, text string) string {
		if moves[number] {
			text = c.withSlack(number, text)
		}
		return chosen.guard(number, c, text)
	})
	inputs[len(inputs)-1].Text += chosen.sets.String()
	return inputs
}

// withSlack loosens the limit in the clause's text, if it has one.
func (c clause) withSlack(number int, text string) string {
	if c.limit.tokens == nil {
		return text
	}
	start, end, sign := c.limit.tokens[0].at-c.tokens[0].at, c.limit.end()-c.tokens[0].at, "-"
	if c.limit.rises {
		sign = "+"
	}
	return fmt.Sprintf("%s((%s) %s demonscope_slack(%d, %s))%s", text[:start], text[start:end], sign, number, c.key(), text[end:])
}

// A chooser writes clauses that hold only in their chosen instances.
type chooser struct {
	keys    map[int][]string // By clause, those of the chosen parts.
	partial map[int]bool
	sets    strings.Builder // Items that the clauses need.
}

func (s *Selector) chooser(choice Choice) *chooser {
	chosen := &chooser{keys: map[int][]string{}, partial: map[int]bool{}}
	for i, part := range s.Parts {
		if choice.Kept[i] {
			chosen.keys[part.clause] = append(chosen.keys[part.clause], strconv.FormatInt(part.key, 10))
		} else {
			chosen.partial[part.clause] = true
		}
	}
	return chosen
}

func (chosen *chooser) guard(number int, c clause, text string) string {
	switch {
	case !chosen.partial[number]: // Also a clause with no part listed, which cannot be left out.
		return text
	case c.declaration != nil:
		return "int"
	case len(chosen.keys[number]) == 0:
		return "true"
	}
	fmt.Fprintf(&chosen.sets, "set of int: demonscope_keys_%d = {%s};\n", number, strings.Join(chosen.keys[number], ","))
	return fmt.Sprintf("if %s in demonscope_keys_%d then (%s) else true endif", c.key(), number, text)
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
	return append(inputs, Input{&source.File{Name: s.outlines[0].Name + " (selection)", Text: keyFunctions + numbering(s.texts) + last}, ".mzn"})
}
