package minizinc

// Compiling anew for each subset of the parts would take most of the time. So a [Selector] compiles the model once, with each part
// behind a switch: see [flatzinc.Switched]. A clause that the compiler will not take behind one is called rigid. It is compiled in
// or left out, so a trial that changes which rigid parts are kept does cost a compilation.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// The kinds of control. The other two numbers of one are its clause and its key.
const (
	switchControl = iota
	slackControl
)

// maxSlack is the farthest that a limit moves.
const maxSlack = 1_000_000

var controlFunctions = fmt.Sprintf(`
predicate %[1]s_bool(int: kind, int: clause, int: key, var bool: control);
predicate %[1]s_int(int: kind, int: clause, int: key, var int: control);
function var bool: demonscope_on(int: clause, int: key) :: promise_total =
  let { var bool: control; constraint %[1]s_bool(%[2]d, clause, key, control) } in control;
function var int: demonscope_slack(int: clause, int: key) :: promise_total =
  let { var 0..%[4]d: control; constraint %[1]s_int(%[3]d, clause, key, control) } in control;
`, flatzinc.ControlPredicate, switchControl, slackControl, maxSlack)

type switchboard struct {
	// movable gives each limit a slack, which is a control too.
	movable  bool
	rigid    map[int]bool // By clause.
	allRigid bool
	// reified has the global constraints that the model itself reifies, and that therefore are decomposed behind a switch.
	reified  []string
	refusals int

	switched  *flatzinc.Switched
	rigidKept []bool // What switched has, by part.
	partOf    []int  // By control.
}

// StopSwitching has every later trial compiled by itself.
func (s *Selector) StopSwitching() { s.allRigid, s.switched = true, nil }

// Switches reports whether any part may be behind a switch.
func (s *Selector) Switches() bool { return !s.allRigid }

// Select returns FlatZinc that has a solution just if the chosen parts have. Where it can, it gives
// a constraint the index of its part as its path. It returns nil once the selector does not switch.
func (s *Selector) Select(ctx context.Context, choice Choice) (*flatzinc.Model, error) {
	for !s.allRigid {
		if kept := s.keptRigid(choice); s.switched == nil || !slices.Equal(kept, s.rigidKept) {
			switched, messages, err := s.compileSwitched(ctx, choice, false)
			switch {
			case ctx.Err() != nil:
				return nil, context.Cause(ctx)
			case err != nil:
				s.giveWay(messages)
			default:
				s.connect(switched, kept)
			}
			continue
		}
		flat, err := s.switched.Select(s.settings(choice))
		undecided, isUndecided := errors.AsType[*flatzinc.UndecidedError](err)
		if !isUndecided {
			return flat, err
		}
		s.log("the model reifies %s", strings.Join(undecided.Predicates, ", "))
		if slices.Contains(s.reified, undecided.Predicates[0]) {
			s.StopSwitching()
		}
		s.reified, s.switched = append(s.reified, undecided.Predicates...), nil
	}
	return nil, nil
}

func (s *Selector) keptRigid(choice Choice) (kept []bool) {
	for i, part := range s.Parts {
		if s.rigid[part.clause] {
			kept = append(kept, choice.Kept[i])
		}
	}
	return kept
}

func (s *Selector) connect(switched *flatzinc.Switched, rigidKept []bool) {
	s.switched, s.rigidKept, s.partOf = switched, rigidKept, nil
	for _, control := range switched.Controls {
		part, isListed := s.index[[2]int64{control[1], control[2]}]
		if !isListed {
			s.StopSwitching()
			return
		}
		s.partOf = append(s.partOf, part)
	}
}

func (s *Selector) settings(choice Choice) []flatzinc.Setting {
	settings := make([]flatzinc.Setting, len(s.partOf))
	for i, part := range s.partOf {
		if !choice.Kept[part] {
			continue
		}
		settings[i] = flatzinc.Setting{Value: 1, Path: strconv.Itoa(part)}
		if s.switched.Controls[i][0] == slackControl {
			settings[i].Value = min(choice.Moves[part], maxSlack)
		}
	}
	return settings
}

// PartAt returns the part that a path of [Selector.Select] stands for, or nil.
func (s *Selector) PartAt(path string) *Part {
	if i, err := strconv.Atoi(path); err == nil {
		return &s.Parts[i]
	}
	return nil
}

// giveWay makes rigid the clauses that the compiler's error leads through, and all of them if that does not help.
func (s *Selector) giveWay(messages string) {
	const maxRefusals = 4
	_, trace, _ := strings.Cut(messages, "rror")
	s.log("the compiler does not take the model with switches: %.300s", strings.Join(strings.Fields(trace), " "))
	before := len(s.rigid)
	for _, place := range regexp.MustCompile(`(?m)^\s*(\S.*):(\d+)\.\d`).FindAllStringSubmatch(trace, -1) {
		line, _ := strconv.Atoi(place[2])
		for number, c := range s.clauses {
			if c.origin.File == place[1] && c.origin.Line <= line && line <= c.lastLine {
				s.rigid[number] = true
			}
		}
	}
	s.switched, s.refusals = nil, s.refusals+1
	if len(s.rigid) == before || s.refusals > maxRefusals {
		s.StopSwitching()
	}
}

// compileSwitched takes of the choice only which rigid parts are kept. With lists, the messages have a line for each part.
func (s *Selector) compileSwitched(ctx context.Context, choice Choice, lists bool) (_ *flatzinc.Switched, messages string, _ error) {
	chosen := s.chooser(choice)
	inputs := s.rewrite(controlFunctions, func(number int, c clause, text string) string {
		if s.movable {
			text = c.withSlack(number, text)
		}
		if s.rigid[number] {
			return chosen.guard(number, c, text)
		}
		text = fmt.Sprintf("demonscope_on(%d, %s) -> (%s)", number, c.key(), text)
		if lists {
			return "(" + c.listing(number) + ` /\ (` + text + "))"
		}
		return "(" + text + ")"
	})
	inputs[len(inputs)-1].Text += chosen.sets.String()
	w, err := s.model.With(inputs).NewWorkspace(ctx)
	if err != nil {
		return nil, "", err
	}
	defer w.Close()
	if err := makeSwitchable(w.file(flatzinc.LibraryFolder), s.reified); err != nil {
		return nil, "", err
	}
	j := w.start()
	if err := j.wait(); err != nil {
		return nil, j.takeMessages(), err
	}
	file, err := source.Load(ctx, j.name+".fzn", nil, flatzinc.MaxFileSize)
	if err != nil {
		return nil, "", err
	}
	file.Name = inputs[0].Name + " (compiled)"
	switched, err := flatzinc.ReadSwitched(ctx, file, s.model.MaxNesting)
	return switched, j.takeMessages(), err
}

// makeSwitchable has a copy of our library claim a reified form for each native global constraint,
// except for those that are named, so that one behind a switch is not decomposed.
func makeSwitchable(folder string, except []string) error {
	library := flatzinc.Library()
	names, err := fs.Glob(library, "*.mzn")
	write := func(name, text string) {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	for _, name := range names {
		text, _ := fs.ReadFile(library, name) // It has just been listed.
		words := tokenize(string(text))
		if strings.Contains(name, "_reif") || words.has(except...) {
			continue
		}
		for _, item := range words.split(";") {
			if len(item) > 2 && item[0].text == "predicate" && item.index("=") < 0 && !strings.HasSuffix(item[1].text, "_reif") {
				text = fmt.Appendf(text, "\npredicate %s_reif(%s, var bool: demonscope_holds);\n", item[1].text, item[3:len(item)-1])
			}
		}
		write(name, string(text)) // The next file takes the place of the decomposition.
		write(strings.TrimSuffix(name, ".mzn")+"_reif.mzn", fmt.Sprintf("include %q;\n", name))
	}
	return err
}
