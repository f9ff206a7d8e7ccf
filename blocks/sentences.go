package blocks

import (
	"fmt"
	"slices"
	"strings"
)

// Text puts the explanation in words: "Y cannot be 8".
func (e Explanation) Text(constraint Term) string {
	conds, needsAll := e.Conds, e.AtLeast == len(e.Conds)
	if needsAll {
		conds = joinBounds(conds)
	}
	clauses := make([]string, 0, len(conds))
	for _, cond := range conds {
		names, subjects := cond.Path.names(constraint)
		if !needsAll || !cond.goesWithoutSaying(subjects) {
			clauses = append(clauses, cond.text(constraint, names, subjects))
		}
	}
	switch {
	case e.AtLeast == 0 || needsAll && len(clauses) == 0:
		return "the constraint alone requires it"
	case needsAll:
		return enumerate(clauses, "and")
	}
	return quantify(e.AtLeast, clauses)
}

// goesWithoutSaying reports whether a condition asks no more than the types of its variables do, as that a Boolean is at least 0.
func (c Cond) goesWithoutSaying(subjects []Term) bool {
	return len(c.Properties) == 1 && len(subjects) > 0 && !slices.ContainsFunc(subjects, func(x Term) bool { return !x.Meaning().allows(c.Properties[0]) })
}

// appendReason is [Explanation.Text], with a short cut for a plain list of one condition on each variable.
func (s *scribe) appendReason(text []byte, e Explanation, constraint Term) []byte {
	start := len(text)
	for i := range e.Conds {
		c := &e.Conds[i]
		if e.AtLeast != len(e.Conds) || len(c.Properties) != 1 || c.needed(1) != 1 || i > 0 && c.Path.sameSteps(e.Conds[i-1].Path) {
			return add(text[:start], e.Text(constraint))
		}
		names := s.namesOn(c.Path, constraint)
		if len(names) != 1 || strings.HasPrefix(names[0], "{") || s.subject(0).Meaning().namesValues() {
			return add(text[:start], e.Text(constraint))
		}
		text = c.Properties[0].appendPredicate(add(text, separator(i, len(e.Conds)), names[0], " "), "is")
	}
	if len(e.Conds) == 0 {
		return add(text, e.Text(constraint))
	}
	return text
}

// joinBounds makes one condition of neighbours that are about one entity, so that two bounds read as a range.
func joinBounds(conds []Cond) (joined []Cond) {
	for _, c := range conds {
		last := len(joined) - 1
		if last < 0 || !c.isAboutOne() || !joined[last].isAboutOne() || !c.Path.sameSteps(joined[last].Path) {
			joined = append(joined, c)
			continue
		}
		both := joined[last].Properties[0].Values().Intersect(c.Properties[0].Values())
		joined[last].Properties = []Property{{Relation: InSet, Set: both}}
	}
	return joined
}

func (c Cond) isAboutOne() bool {
	return len(c.Properties) == 1 && c.needed(1) == 1 && c.Path.Except == nil && c.Path.Function == "" &&
		!slices.ContainsFunc(c.Path.Steps, func(s Step) bool { return len(s.Positions) != 1 })
}

func (p Path) sameSteps(other Path) bool {
	return slices.EqualFunc(p.Steps, other.Steps, func(a, b Step) bool { return slices.Equal(a.Positions, b.Positions) })
}

// text takes what [Path.names] gives, and changes it.
func (c Cond) text(constraint Term, names []string, subjects []Term) string {
	if c.fits(len(names)) != nil {
		return c.term().String()
	}
	needed := c.needed(len(names))
	if len(subjects) == 1 && isTestOf(subjects[0], constraint) { // Its meaning is the very fact that is to be explained.
		subjects[0] = Variable(0, names[0])
		subjects[0].SetMeaning(&Meaning{Boolean: true})
	}
	if needed != len(names) || len(c.Properties) != 1 {
		for i, name := range names {
			if subjects[i].Meaning() == nil {
				names[i] = c.Property(i).Text(name)
			} else {
				names[i] = c.Property(i).about(subjects[i])
			}
		}
		return quantify(needed, names)
	}
	// So few values for so many variables is the point of a Hall set.
	if p := c.Properties[0]; p.Relation == InSet && 1 < p.Set.Size() && p.Set.Size() <= int64(len(names)) {
		return fmt.Sprintf("%s share the %d values %s", enumerate(names, "and"), p.Set.Size(), subjects[0].ValuesText(p.Set))
	}
	if !slices.ContainsFunc(subjects, hasMeaning) {
		return c.Properties[0].Text(names...)
	}
	for i, x := range subjects {
		if x.Meaning() == nil {
			subjects[i] = Variable(0, names[i])
		}
	}
	return c.Properties[0].about(subjects...)
}

// isTestOf reports whether a constraint ties a Boolean such as {x = 3} to its x.
func isTestOf(x, constraint Term) bool {
	m := x.Meaning()
	return m != nil && m.Subject.kind == VarTerm && slices.ContainsFunc(constraint.Args(), func(arg Term) bool { return arg.kind == VarTerm && arg.ID() == m.Subject.ID() })
}

func quantify(needed int, clauses []string) string {
	if needed == len(clauses) {
		return enumerate(clauses, "and")
	}
	return fmt.Sprintf("at least %d of (%s)", needed, strings.Join(clauses, "; "))
}

// Text says that the subjects have the property: "X and Y are at least 3".
func (p Property) Text(subjects ...string) string {
	be := "is"
	if len(subjects) > 1 {
		be = "are"
	}
	values, start := p.Values(), enumerate(subjects, "and")+" "
	if len(subjects) > 0 && values.Contains(0) != values.Contains(1) && !slices.ContainsFunc(subjects, isNoProposition) {
		return fmt.Sprintf("%s%s %t", start, be, values.Contains(1))
	}
	return string(p.appendPredicate([]byte(start), be))
}

func (p Property) appendPredicate(text []byte, be string) []byte {
	var own [1]Range // So that the commonest properties allocate nothing.
	var values Set
	switch p.Relation {
	case Eq:
		values = append(own[:0], Range{p.Value, p.Value})
	case Leq:
		values = append(own[:0], Range{Inf, p.Value})
	case Geq:
		values = append(own[:0], Range{p.Value, Sup})
	default:
		values = p.Values()
	}
	switch {
	case len(values) == 0:
		return add(text, "can take no value")
	case values.Size() == 1:
		return appendInt(add(text, be, " "), values.Min())
	case len(values) == 2 && values.Min() == Inf && values.Max() == Sup && values[1].Min-values[0].Max == 2:
		return appendInt(add(text, "cannot be "), values[0].Max+1)
	case len(values) == 1 && values.Min() == Inf && values.Max() != Sup:
		return appendInt(add(text, be, " at most "), values.Max())
	case len(values) == 1 && values.Max() == Sup && values.Min() != Inf:
		return appendInt(add(text, be, " at least "), values.Min())
	case p.Relation == NotInSet:
		return values.Complement().appendText(add(text, "cannot be in "))
	}
	return values.appendText(add(text, be, " in "))
}

// isNoProposition reports false for the name of a variable that stands for a comparison, such as {x < y}.
func isNoProposition(name string) bool {
	var outside strings.Builder // What stands in no brackets but the braces.
	depth := 0
	for _, c := range name {
		switch {
		case c == '{' || c == '(' || c == '[':
			depth++
		case c == '}' || c == ')' || c == ']':
			depth--
		case depth == 1:
			outside.WriteRune(c)
		}
	}
	words := strings.Fields(outside.String())
	return !strings.HasPrefix(name, "{") || slices.Contains(words, "of") || slices.Contains(words, "if") || slices.Contains(words, "let") || !slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"=", "==", "!=", "<", "<=", ">", ">=", `\/`, `/\`, "->", "<-", "<->", "in", "not"}, word)
	})
}

// enumerate writes "A, B and C".
func enumerate(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
