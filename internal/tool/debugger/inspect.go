package debugger

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tool/why"
)

// maxListed is how many lines a listing has, unless it is asked for all.
const maxListed = 60

func (s *session) list(lines iter.Seq[string], all bool, none string) {
	count := 0
	for line := range lines {
		if count++; all || count <= maxListed {
			s.say("%s", line)
		}
	}
	if count == 0 {
		s.say("%s", none)
	} else if !all && count > maxListed {
		s.say(`… and %d more; name some, or add "all".`, count-maxListed)
	}
}

// subjects reads the names that a listing is about. It has all if there are none.
func (s *session) subjects(argument string) (names []string, all bool) {
	names = strings.Fields(argument)
	all = slices.Contains(names, "all")
	for i, name := range names {
		names[i] = cmp.Or(s.Synonyms()[name], name)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "all" }), all
}

func isIntroduced(x blocks.Term) bool { return x.Meaning() != nil && x.Meaning().Introduced }

func isAmong(x blocks.Term, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return isCalled(x, name) })
}

func (s *session) variables() iter.Seq[fd.Var] {
	if s.run.store == nil {
		return func(func(fd.Var) bool) {}
	}
	return s.run.store.Vars()
}

// domains come from the events, since the store narrows before it tells of it.
func (s *session) domains(argument string) error {
	names, all := s.subjects(argument)
	s.list(func(yield func(string) bool) {
		for x := range s.variables() {
			if len(names) > 0 && !isAmong(x.Term(), names) || len(names) == 0 && !all && isIntroduced(x.Term()) {
				continue
			}
			domain, relation := s.run.domains.Domain(x.Term()), " in "
			if domain.Size() == 1 {
				relation = " = "
			}
			yield(x.Name() + relation + x.Term().ValuesText(domain))
		}
	}, all, "There is no such variable here.")
	return nil
}

func located(c *blocks.Constraint) string {
	return (&blocks.Event{Kind: blocks.BeginNewCtr, Constraint: c}).Text()[len("post "):]
}

func (s *session) queue(argument string) error {
	_, all := s.subjects(argument)
	s.list(func(yield func(string) bool) {
		if s.run.store == nil {
			return
		}
		for demon := range s.run.store.Queue() {
			yield(demon.Type + " of " + located(demon.Constraint))
		}
	}, all, "The queue is empty.")
	return nil
}

func (s *session) events(argument string) error {
	const usual = 10
	word, selection := splitWord(argument)
	count, err := countOf(word, usual)
	if err != nil {
		count, selection = usual, argument
	}
	picks := anyMoment
	if selection != "" {
		selector, err := blocks.ParseSelector(selection)
		if err != nil {
			return err
		}
		picks = selecting(selector)
	}
	var picked []*moment
	for i := range s.run.past {
		if m := &s.run.past[i]; picks(m) {
			picked = append(picked, m)
		}
	}
	s.list(func(yield func(string) bool) {
		for _, m := range picked[max(int64(len(picked))-count, 0):] {
			yield(m.String())
		}
	}, true, "There is no such event among the latest.")
	return nil
}

func (s *session) where(string) error {
	x := s.run
	for _, goal := range x.goals[max(len(x.goals)-maxListed, 0):] {
		if goal.Origin.Line == 0 {
			s.say("(%d) %s", goal.Depth, goal.Predicate)
		} else {
			s.say("(%d) %s, called at %v", goal.Depth, goal.Predicate, goal.Origin)
		}
	}
	for _, block := range x.open {
		if !x.at.isPort() && block.event.ID != x.at.event.ID {
			s.say("%v", &block)
		}
	}
	s.say("%v", &x.at)
	return nil
}

func (s *session) source(string) error {
	const around = 3
	origin := s.run.at.origin()
	if origin.Line == 0 {
		return errors.New("this event has no line")
	}
	if _, isLearnt := s.run.at.learntAt(); isLearnt {
		return errors.New(`a nogood has no line of its own; "nogood" shows those that it follows from`)
	}
	text, err := s.Read(origin.File)
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for number := max(origin.Line-around, 1); number <= min(origin.Line+around, len(lines)); number++ {
		pointer := " "
		if number == origin.Line {
			pointer = ">"
		}
		s.say("%s %4d  %s", pointer, number, strings.ReplaceAll(strings.TrimSuffix(lines[number-1], "\r"), "\t", "    "))
	}
	return nil
}

func (s *session) why(argument string) error {
	if why.AsksForNogood(argument) {
		return s.nogood("")
	} else if s.run.historyErr != nil {
		return s.run.historyErr
	}
	var answer *explain.Answer
	var err error
	if argument != "" {
		answer, err = s.Why(argument, s.run.history.Why)
	} else {
		answer, err = s.whyLatest()
	}
	if err != nil {
		return err
	}
	if s.Raw && argument == "" {
		answer.Unmerge()
	}
	s.print(answer.String())
	return nil
}

// whyLatest explains the latest pruning or failure that is still in force.
func (s *session) whyLatest() (*explain.Answer, error) {
	for i := len(s.run.past) - 1; i >= 0 && s.run.past[i].event.Kind != blocks.Undo; i-- {
		m := &s.run.past[i]
		if m.fails() {
			return s.run.history.Why(explain.Claim{})
		}
		pruned := m.pruned()
		if len(pruned) == 0 {
			continue
		}
		subject, removed := pruned[0], m.event.Pruning.Intersect(m.event.Domains[0])
		for k, x := range pruned {
			if value, isGuarded := s.guarded(x); isGuarded && m.event.Pruning.Intersect(m.event.Domains[k]).Contains(value) {
				subject, removed = x, blocks.Values(value)
			}
		}
		answer, err := s.run.history.Why(explain.Claim{Variable: subject.String(), Values: removed.Complement()})
		if err == nil {
			answer.Claim.Variable = subject.Name()
		}
		return answer, err
	}
	return nil, errors.New(`nothing has been pruned just now; give a claim, such as: why X \= 4`)
}

func (s *session) guarded(x blocks.Term) (value int64, isGuarded bool) {
	if s.guard != nil {
		value, isGuarded = s.guard.expected[x.ID()]
	}
	return value, isGuarded
}
