package blocks

import (
	"fmt"
	"strings"
)

// Text says what happened in one line for people, with the source's names.
func (e *Event) Text() string { return string(new(scribe).appendWords(nil, e)) }

// appendWords is Text. It allocates nothing for the events that a long trace is made of.
func (s *scribe) appendWords(text []byte, e *Event) []byte {
	switch e.Kind {
	case BeginNewCtr:
		if e.Depth > 0 && e.Constraint.Label.Instance != "" { // An inner constraint has the label of the outer one.
			return add(text, "post ", e.Constraint.Term.words(), " for ", s.located(e))
		}
		return add(text, "post ", s.located(e))
	case NewDemon:
		return add(text, "new demon ", e.Demon.Type, " wakes ", e.wakeCondsText())
	case PushDemonBecause:
		_, happened := e.Condition.words()
		return add(s.appendSubjects(text, e), " ", happened)
	case PushDemon:
		return add(text, "queue ", e.Demon.Type, " of ", s.located(e))
	case BeginWakeDemon:
		return add(text, "wake ", e.Demon.Type, " of ", s.located(e))
	case BeginMethod:
		return add(text, "method ", e.Method)
	case InfoMethod:
		return s.appendSubjects(add(text, e.InfoName, ": ", e.Info.Text(), ", at "), e)
	case BeginPrune:
		return s.appendRemoval(add(text, "remove "), e)
	case PruneBecause, FailBecause, NewCtrBecause:
		return s.appendReason(add(text, "because "), e.Explanation, e.Constraint.Term)
	case BeforePrune:
		return s.appendDomains(add(text, "before: "), e)
	case Prune:
		return s.appendDomains(text, e)
	case AfterPrune:
		return s.appendDomains(add(text, "after: "), e)
	case Fail:
		return add(text, e.Constraint.inEvents(), " cannot hold")
	case BeginAnalysis:
		return appendInt(add(text, "analyse the failure of node "), e.Node)
	case Conflict:
		return s.appendReason(add(text, s.located(e), " fails because "), e.Explanation, e.Constraint.Term)
	case Resolve, Minimise:
		text = add(appendInt(add(text, "at node "), e.Node), ", ")
		text = s.appendRemoval(add(text, s.located(e), " removes "), e)
		return s.appendReason(add(text, " because "), e.Explanation, e.Constraint.Term)
	case BlameDecisions:
		return appendInt(add(text, "for want of an explanation, blame all decisions up to node "), e.Node)
	case Learn:
		return add(text, "learn ", e.Constraint.lesson())
	case Backjump:
		return fmt.Appendf(text, "jump from node %d back to node %d", e.Node, e.Parent)
	case Forget:
		return fmt.Appendf(text, "forget %d nogoods", e.Value)
	case BeginNode:
		if e.Method == Asserted {
			return fmt.Appendf(text, "node %d, below node %d: the nogood demands %s", e.Node, e.Parent, e.Constraint.Term.words())
		}
		return fmt.Appendf(text, "node %d, below node %d: try %s", e.Node, e.Parent, e.Constraint.Term.words())
	case Undo:
		return appendInt(add(text, "undo, back to the state after event "), e.ToEvent)
	case Interrupt:
		return add(text, "interrupted: ", e.Info.Name())
	case NewBest:
		return fmt.Appendf(text, "best so far: %s = %d", e.Info.Text(), e.Value)
	case EndNewCtr:
		return add(text, "end of posting: ", string(e.Result))
	case EndWakeDemon:
		return add(text, "end of wake-up: ", string(e.Result))
	case EndPrune:
		return add(text, "end of pruning: ", string(e.Result))
	}
	return add(text, "end of ", e.Kind.Closes(), ": ", string(e.Result))
}

func (c Condition) words() (trigger, happened string) {
	switch c {
	case OnMin:
		return "a new minimum", "has a new minimum"
	case OnMax:
		return "a new maximum", "has a new maximum"
	case OnMinMax:
		return "a new bound", "has a new bound"
	case OnVal:
		return "the fixing", "is fixed"
	}
	return "any change", "has lost values"
}

func (c *Constraint) located() string {
	var notes []string
	if node, isNogood := c.LearntAt(); isNogood { // Its origin is only the search's.
		notes = append(notes, fmt.Sprint("learnt at node ", node))
	} else if c.Origin.File != "" {
		notes = append(notes, c.Origin.String())
	}
	if c.Label.Name != "" {
		notes = append(notes, `"`+c.Label.Name+`"`)
	}
	if c.Label.Bindings != "" && c.Label.Instance == "" {
		notes = append(notes, "with "+c.Label.Bindings)
	}
	if c.Label.SharedWith != "" {
		notes = append(notes, "shared with "+c.Label.SharedWith)
	}
	if len(notes) == 0 {
		return c.inEvents()
	}
	return c.inEvents() + "  (" + strings.Join(notes, ", ") + ")"
}

// inEvents tells a constraint that requires its expression from one that only works out the value.
func (c *Constraint) inEvents() string {
	if c.Label.Computes != 0 && !c.Term.Is("in", 2) {
		for x := range c.Term.Variables() {
			if x.ID() == c.Label.Computes {
				return "the value of " + x.Name()
			}
		}
	}
	if c.Label.Instance != "" {
		return c.Label.Instance
	}
	return c.Term.words()
}

func (e *Event) wakeCondsText() string {
	var parts []string
	for _, wake := range e.WakeConds {
		entities, _ := wake.Path.entities(e.Constraint.Term)
		var names []string
		for _, entity := range entities {
			if entity.kind == VarTerm {
				names = append(names, entity.Name())
			}
		}
		if len(names) > 0 {
			trigger, _ := wake.Condition.words()
			parts = append(parts, fmt.Sprintf("on %s of %s", trigger, enumerate(names, "or")))
		}
	}
	if len(parts) == 0 {
		return "only once"
	}
	return strings.Join(parts, "; ")
}

func (s *scribe) appendSubjects(text []byte, e *Event) []byte {
	names := s.namesOn(e.Path, e.Constraint.Term)
	for i, name := range names {
		text = add(text, separator(i, len(names)), name)
	}
	return text
}

// appendRemoval leaves out the numbers that the type of its variables has no name for.
func (s *scribe) appendRemoval(text []byte, e *Event) []byte {
	s.namesOn(e.Path, e.Constraint.Term)
	x, removed := s.subject(0), e.Pruning
	if m := x.Meaning(); m.namesValues() && len(removed.Intersect(m.all())) > 0 {
		removed = removed.Intersect(m.all())
	}
	return s.appendSubjects(add(x.appendValues(text, removed), " from "), e)
}

// subject returns what one of the latest names is of.
func (s *scribe) subject(i int) Term {
	if i < len(s.named) {
		return s.named[i]
	}
	return Term{}
}

// separator comes before item i of "A, B and C".
func separator(i, items int) string {
	switch i {
	case 0:
		return ""
	case items - 1:
		return " and "
	}
	return ", "
}

func (s *scribe) appendDomains(text []byte, e *Event) []byte {
	names := s.namesOn(e.Path, e.Constraint.Term)
	for i, domain := range e.Domains[:min(len(names), len(e.Domains))] {
		if i > 0 {
			text = add(text, "; ")
		}
		x := s.subject(i)
		if e.Kind != Prune {
			relation := " in "
			if x.Meaning().namesValues() && domain.Size() == 1 {
				relation = " is "
			}
			text = x.appendValues(add(text, names[i], relation), domain)
			continue
		}
		s.values = domain.AppendMinus(s.values[:0], e.Pruning)
		text = x.appendValues(add(x.appendValues(add(text, names[i], ": "), domain), " → "), s.values)
	}
	return text
}

// namesOn is [Path.names], with a short cut for sibling variables. The result lasts until the next call.
func (s *scribe) namesOn(p Path, constraint Term) []string {
	if len(p.Steps) == 0 || p.Except != nil || p.Function != "" {
		return s.namesOnAny(p, constraint)
	}
	s.names, s.named = s.names[:0], s.named[:0]
	term := constraint
	for i, step := range p.Steps {
		args, last := term.Args(), i == len(p.Steps)-1
		if step.All || step.InList != (term.kind == ListTerm) || !last && len(step.Positions) != 1 {
			return s.namesOnAny(p, constraint)
		}
		for _, position := range step.Positions {
			if position < 1 || position > len(args) {
				return s.namesOnAny(p, constraint)
			} else if term = args[position-1]; last && term.kind != VarTerm {
				return s.namesOnAny(p, constraint)
			} else if last {
				s.names, s.named = append(s.names, term.Name()), append(s.named, term)
			}
		}
	}
	return s.names
}

func (s *scribe) namesOnAny(p Path, constraint Term) (names []string) {
	names, s.named = p.names(constraint)
	return names
}

// names calls a variable by its name and a constant by its position, since "3
// is 3" explains nothing. A path that does not resolve stands for itself.
// A subject is the entity that a name is of, or the zero Term if the name is of more.
func (p Path) names(constraint Term) (names []string, subjects []Term) {
	entities, err := p.entities(constraint)
	if err != nil {
		return []string{p.String()}, []Term{{}}
	}
	names, subjects = make([]string, len(entities)), make([]Term, len(entities))
	for i, e := range entities {
		switch {
		case e.kind != IntTerm || len(e.route) == 0:
			names[i] = e.Text()
		case e.inList:
			names[i] = fmt.Sprintf("item %d", e.route[len(e.route)-1])
		case len(e.route) == 1:
			names[i] = fmt.Sprintf("argument %d", e.route[0])
		default:
			names[i] = "the constant " + e.Text()
		}
		if p.Function != "" {
			names[i] = fmt.Sprintf("the %s of %s", p.Function, names[i])
		} else {
			subjects[i] = e.Term
		}
	}
	return names, subjects
}
