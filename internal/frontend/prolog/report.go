package prolog

import (
	"errors"
	"fmt"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// A caller is a goal that was running when an exception was thrown.
type caller struct {
	*site     // Nil for the callers that are left out.
	times int // In a row, as in a recursion.
}

const (
	maxCallers      = 12
	maxFramesWalked = 1000
)

// callers lists the user's goals that led to the running one, the innermost first. Last calls leave gaps.
func (m *Machine) callers() (callers []caller) {
	latest := m.at.site
	note := func(s *site, repeats bool) {
		switch {
		case s == nil || s.goal == indicator{} || s.file.Name == goalFile:
		case s.origin() != latest.origin() || repeats && callers == nil:
			callers, latest = append(callers, caller{s, 1}), s
		case repeats:
			callers[len(callers)-1].times++
		}
	}
	f := m.at.frame
	for walked := 0; f != nil && f.after.from != nil; f, walked = f.after.frame, walked+1 {
		if len(callers) >= maxCallers || walked == maxFramesWalked {
			return append(callers, caller{})
		}
		note(f.caller.site, f.caller.site == f.after.from.site)
		note(f.after.from.site, false)
	}
	return callers
}

func (m *Machine) describeCallers(callers []caller) string {
	var text strings.Builder
	for i, c := range callers {
		if c.site == nil {
			text.WriteString("\n  and so on")
			break
		}
		line := fmt.Sprintf("  in %s, called at %s:%d:%d", m.show(c.goal.term()), c.file.Name, c.line, c.column)
		if i+1 < len(callers) && callers[i+1].site == nil && c.times > 1 {
			line += fmt.Sprintf(", at least %d times", c.times)
		} else if c.times > 1 {
			line += fmt.Sprintf(", %d times", c.times)
		}
		text.WriteString("\n" + terminal.Safe(line))
	}
	return text.String()
}

// report turns an exception that nothing caught into an error with its place in the source.
func (m *Machine) report(e *exception) error {
	message := m.describeBall(e.ball, "uncaught exception: ")
	file := m.files[e.origin.File]
	if file == nil {
		return errors.New(terminal.Safe(message))
	}
	err := &source.Error{File: file, Line: e.origin.Line, Column: e.origin.Column, Message: message}
	if len(e.callers) == 0 {
		return err
	}
	return fmt.Errorf("%w%s", err, m.describeCallers(e.callers))
}

// describeBall puts a preface before a term that is not an ISO error.
func (m *Machine) describeBall(ball Term, preface string) string {
	if parts, isError := match(ball, atomError, 2); isError {
		return m.describeError(deref(parts[0]), parts[1])
	}
	return preface + m.show(ball)
}

func (m *Machine) describeError(formal, context Term) string {
	where := ""
	if parts, hasContext := match(context, atomContext, 2); hasContext {
		if message, isAtom := deref(parts[1]).(Atom); isAtom {
			return message.String()
		} else if !isVar(parts[0]) {
			where = m.show(parts[0]) + ": "
		}
	}
	_, args, _ := split(formal)
	words := func(i int) string { return strings.ReplaceAll(m.show(args[i]), "_", " ") }
	switch g := (goal{term: formal}); {
	case g.is("instantiation_error", 0):
		return where + "an argument is a variable that has no value yet"
	case g.is("type_error", 2) && deref(args[0]) == Term(atom("evaluable")):
		return fmt.Sprintf("%s%s is not an arithmetic function", where, m.show(args[1]))
	case g.is("type_error", 2), g.is("domain_error", 2):
		return fmt.Sprintf("%sexpected %s, found %s", where, words(0), m.show(args[1]))
	case g.is("evaluation_error", 1) && deref(args[0]) == Term(atom("zero_divisor")):
		return where + "division by zero"
	case g.is("uninstantiation_error", 1):
		return where + "expected a variable, found " + m.show(args[0])
	case g.is("syntax_error", 1):
		return where + "syntax error: " + strings.Trim(words(0), "'")
	case g.is("evaluation_error", 1):
		return where + "arithmetic error: " + words(0)
	case g.is("existence_error", 2) && deref(args[0]) == Term(atom("matching_rule")):
		return "no rule matches " + m.show(args[1])
	case g.is("existence_error", 2):
		return fmt.Sprintf("%sunknown %s %s", where, words(0), m.show(args[1]))
	case g.is("permission_error", 3):
		return fmt.Sprintf("%scannot %s the %s %s", where, words(0), words(1), m.show(args[2]))
	}
	return where + "error: " + m.show(formal)
}
