package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

type matcher func(*moment) bool

type breakpoint struct {
	number int
	text   string
	// newMatcher is called for each run, since a selector remembers the blocks that it is in.
	newMatcher func() matcher
	matches    matcher
	met        bool
}

func breakpointKinds() []string {
	return []string{"predicate", "line", "constraint", "variable", "fail", "conflict", "solution", "select"}
}

func (s *session) setBreakpoint(argument string) error {
	if argument == "" {
		return s.listBreakpoints()
	}
	kind, subject := splitWord(argument)
	switch {
	case slices.Contains(breakpointKinds(), kind):
	case regexp.MustCompile(`^(.*:)?\d+$`).MatchString(argument):
		kind, subject = "line", argument
	case regexp.MustCompile(`/\d+$`).MatchString(argument):
		kind, subject = "predicate", argument
	default:
		return fmt.Errorf("expected one of %s, found %q", strings.Join(breakpointKinds(), ", "), kind)
	}
	if (subject == "") != (kind == "fail" || kind == "conflict" || kind == "solution") {
		return errors.New(`"break fail", "break conflict" and "break solution" take nothing more, and the other kinds say what to break on; see "help break"`)
	}
	if kind == "variable" {
		subject = cmp.Or(s.Synonyms()[squeezed(subject)], subject)
	}
	newMatcher, err := matcherFor(kind, subject)
	if err != nil {
		return err
	}
	s.numbered++
	b := &breakpoint{s.numbered, strings.TrimSpace(kind + " " + subject), newMatcher, newMatcher(), false}
	s.breakpoints = append(s.breakpoints, b)
	s.say("Breakpoint %d is set: %s.", b.number, b.text)
	return nil
}

func matcherFor(kind, subject string) (func() matcher, error) {
	var match matcher
	switch kind {
	case "select":
		selector, err := blocks.ParseSelector(subject)
		return func() matcher { return selecting(selector) }, err
	case "line":
		at := strings.LastIndexByte(subject, ':')
		line, err := countOf(subject[at+1:], 0)
		if err != nil {
			return nil, err
		}
		match = atLine(subject[:max(at, 0)], int(line))
	case "predicate":
		match = func(m *moment) bool {
			return m.port.Predicate == subject || strings.HasPrefix(m.port.Predicate, subject+"/")
		}
	case "constraint":
		name := strings.Trim(subject, `"'`)
		match = func(m *moment) bool {
			c := m.event.Constraint
			return startsWork(m) && (c.ID == name || c.Term.Name() == name || c.Label.Name == name || strings.HasPrefix(c.Term.Name(), "fzn_"+name))
		}
	case "variable":
		match = func(m *moment) bool {
			return slices.ContainsFunc(m.pruned(), func(x blocks.Term) bool { return isCalled(x, subject) })
		}
	case "conflict":
		match = func(m *moment) bool { return m.event.Kind == blocks.BeginAnalysis }
	case "solution":
		match = func(m *moment) bool { return m.event.Kind == blocks.EndNode && m.event.Result == blocks.Solved }
	default:
		match = (*moment).fails
	}
	return func() matcher { return match }, nil
}

// startsWork reports whether a constraint is posted, or a demon of its is woken later.
func startsWork(m *moment) bool {
	return m.event.Kind == blocks.BeginNewCtr || m.event.Kind == blocks.BeginWakeDemon && !m.firstRun
}

func atLine(file string, line int) matcher {
	return func(m *moment) bool {
		origin := m.origin()
		inner := m.event.Kind == blocks.BeginNewCtr && (m.event.Depth > 0 || m.event.Constraint.Label.Computes != 0)
		return origin.Line == line && (startsWork(m) && !inner || m.port.Name == "Call" || m.event.Kind == blocks.BeginNode) &&
			(file == "" || origin.File == file || filepath.Base(origin.File) == file)
	}
}

// isCalled takes the name of an array for each of its elements.
func isCalled(x blocks.Term, name string) bool {
	return x.Name() == name || strings.HasPrefix(x.Name(), name+"[") || squeezed(x.Name()) == squeezed(name) || strings.HasPrefix(name, "fdvar_") && x.String() == name
}

func squeezed(name string) string { return strings.ReplaceAll(name, " ", "") }

func selecting(selector blocks.Selector) matcher {
	picked := &blocks.Log{}
	filter := selector.Filter(picked)
	return func(m *moment) bool {
		picked.Events = picked.Events[:0]
		return !m.isPort() && filter.Handle(m.event) == nil && len(picked.Events) > 0
	}
}

func (s *session) listBreakpoints() error {
	if len(s.breakpoints) == 0 {
		s.say("There are no breakpoints.")
	}
	for _, b := range s.breakpoints {
		s.say("%d  %s", b.number, b.text)
	}
	return nil
}

func (s *session) deleteBreakpoint(argument string) error {
	before := len(s.breakpoints)
	s.breakpoints = slices.DeleteFunc(s.breakpoints, func(b *breakpoint) bool { return argument == "" || strconv.Itoa(b.number) == argument })
	if argument != "" && len(s.breakpoints) == before {
		return fmt.Errorf("there is no breakpoint %s", argument)
	}
	return s.listBreakpoints()
}
