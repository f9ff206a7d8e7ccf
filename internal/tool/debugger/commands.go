package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

var errQuit = errors.New("quit")

type commandKind uint8

const (
	other    commandKind = iota
	repeated             // Enter does it again.
	looks                // It needs a moment to look at.
)

type command struct {
	// names has the full name first.
	names      string
	argument   string
	kind       commandKind
	run        func(*session, string) error
	help, more string
}

func (c command) name() string { return strings.Fields(c.names)[0] }

func commands() []command {
	return []command{
		{"step s into", "[N]", repeated, (*session).step, "go to the next event or port, into any block", ""},
		{"next n over", "", repeated, (*session).next, "go over the block or the goal that begins here, to its end", ""},
		{"out o finish", "", repeated, (*session).out, "go to the end of the block or the goal around this one", ""},
		{"continue c run", "", repeated, (*session).resume, "go on to a breakpoint, the guard, or the end", "Ctrl-C stops it."},
		{"back", "[N]", repeated, (*session).back, "step backwards", ""},
		{"reverse", "", repeated, (*session).reverse, "go back to the previous breakpoint", ""},
		{"node", "N|last", other, (*session).node, "go to the start of any search node", `"next" then goes to its end.`},
		{"goto", "EVENT", other, (*session).goTo, "go to any event, such as 53, or 12:7 for the seventh of node 12", ""},
		{"restart", "", other, (*session).restart, "go to the start", ""},
		{"break b", "[KIND WHAT]", other, (*session).setBreakpoint, "set a breakpoint, or list them", `break predicate queens/2   each port of a Prolog predicate; also: break queens/2
break line model.mzn:12    what the line calls, posts or wakes; also: break 12
break constraint element   a posting or a wake-up, by functor, id or the model's name for it
break variable X           each change of a variable, or of an array's elements
break fail                 each failure
break conflict             each failure that a search learns from; "nogood" shows what it learns
break solution             the end of each search node that is a solution
break select SELECTOR      each event that a selector of "solve trace" picks`},
		{"delete", "[N]", other, (*session).deleteBreakpoint, "delete a breakpoint, or all", ""},
		{"guard", "SOLUTION", other, (*session).setGuard, "stop at the pruning that loses a solution that you expected", `guard X = 3, Qs = [2,4,_,3]   _ is any value
guard expected.dzn            a file with such assignments
guard off
A search decision that leaves the solution is no stop, since the search comes back for it.
If the solution leaves out a variable that the search decides, a stop may be about that branch alone.`},
		{"domains d print p", "[NAME…]", looks, (*session).domains, "show the domains", `"all" adds those of the variables that MiniZinc has introduced.`},
		{"constraints", "[NAME…]", looks, (*session).constraints, "show the constraints that are alive, or those on some variables", ""},
		{"queue", "", looks, (*session).queue, "show the demons that wait to run", ""},
		{"events", "[N] [SELECTOR]", looks, (*session).events, "show the latest events", "events 5 prune and variable(X)"},
		{"where w bt", "", looks, (*session).where, "show the goals and the blocks that are open", ""},
		{"list l", "", looks, (*session).source, "show the source around this event", ""},
		{"why", "[CLAIM]", looks, (*session).why, "show the chain behind a claim, or behind the latest pruning", `why X \= 4
why fail`},
		{"why-not", "WISH", other, (*session).whyNot, "say what forbids a wish, or what granting it would change and cost", `why-not X = 4
It compares with the solution at this moment, or if there is none, with the one that the run ends with.`},
		{"nogood", "[NODE]", other, (*session).nogood, "show how the nogood of a failed node is derived, and from which lines", `Without a node, it is the nogood that is at work in this event, or else the one that this node's failure leads to.`},
		{"help h ?", "[COMMAND]", other, (*session).help, "show this, or more on one command", ""},
		{"quit q exit", "", other, func(*session, string) error { return errQuit }, "leave", ""},
	}
}

func commandNames() (names []string) {
	for _, c := range commands() {
		names = append(names, c.name())
	}
	return names
}

func findCommand(word string) (command, error) {
	for _, c := range commands() {
		if slices.Contains(strings.Fields(c.names), word) {
			return c, nil
		}
	}
	if near := source.Nearest(word, commandNames()); near != "" {
		return command{}, fmt.Errorf("unknown command %q; did you mean %s?", word, near)
	}
	return command{}, fmt.Errorf(`unknown command %q; "help" lists them`, word)
}

func splitWord(line string) (word, rest string) {
	word, rest, _ = strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
	return word, strings.TrimSpace(rest)
}

// obey runs a line, and returns what an empty line then does.
func (s *session) obey(line string) (repeat string, err error) {
	word, argument := splitWord(line)
	if word == "" || word[0] == '%' || word[0] == '#' {
		return "", nil
	}
	c, err := findCommand(word)
	switch {
	case err != nil:
		return "", err
	case c.argument == "" && argument != "" && argument != "all":
		return "", fmt.Errorf("%s takes no argument", c.name())
	case c.kind == repeated:
		repeat = line
	case c.kind == looks:
		if err := s.stopped(); err != nil {
			return "", err
		}
	}
	return repeat, c.run(s, argument)
}

func (s *session) help(argument string) error {
	if argument == "" {
		for _, c := range commands() {
			s.say("%-24s%s", c.name()+" "+c.argument, c.help)
		}
		return nil
	}
	c, err := findCommand(argument)
	if err != nil {
		return err
	}
	s.say("%s: %s", strings.TrimSpace(c.name()+" "+c.argument), c.help)
	for line := range strings.Lines(c.more) {
		s.say("  %s", strings.TrimSuffix(line, "\n"))
	}
	if aliases := strings.Fields(c.names)[1:]; len(aliases) > 0 {
		s.say("Also: %s", strings.Join(aliases, ", "))
	}
	return nil
}

// complete returns the words that can stand after some words.
func (s *session) complete(before []string) (words []string) {
	if len(before) == 0 {
		return commandNames()
	}
	c, _ := findCommand(before[0])
	switch {
	case c.names == "":
		return nil
	case c.name() == "help":
		return commandNames()
	case c.name() == "break" && len(before) == 1:
		return breakpointKinds()
	case c.name() == "break" && before[1] == "predicate":
		for _, goal := range s.run.goals {
			words = append(words, goal.Predicate)
		}
	case c.name() == "break" && before[1] == "constraint" && s.run.store != nil && !s.run.ended:
		for demon := range s.run.store.LiveDemons() {
			words = append(words, demon.Constraint.Term.Name())
		}
	default:
		for x := range s.variables() {
			words = append(words, x.Name())
		}
	}
	return words
}
