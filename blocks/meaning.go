package blocks

import (
	"slices"
	"strings"
)

// A Meaning says what a variable stands for in a model that a compiler has turned into integers.
// Text for people uses it, and the paper's notation does not.
type Meaning struct {
	// Members has the names of the values 1, 2… of an enumerated type.
	Members []string
	// Boolean says that 0 and 1 are false and true.
	Boolean bool
	// Introduced says that the compiler has made the variable for the expression that its name has in braces.
	Introduced bool
	// Comparison says that the outermost operator of that expression compares two numbers.
	Comparison bool
	// OneWay says that the expression must hold if the Boolean is true, but may also hold if it is false.
	OneWay bool
	// Subject is set if the expression says that this other variable is within Values.
	Subject Term
	Values  Set
}

// Meaning returns that of a variable, or nil if it has none.
func (t Term) Meaning() *Meaning {
	if t.node == nil {
		return nil
	}
	return t.node.meaning
}

// SetMeaning is for whoever has made a variable, before any constraint has it. Variables may share a meaning.
func (t Term) SetMeaning(m *Meaning) {
	if t.kind == VarTerm {
		t.node.meaning = m
	}
}

func hasMeaning(t Term) bool { return t.Meaning() != nil }

// namesValues reports whether a variable's values are written other than as numbers.
func (m *Meaning) namesValues() bool { return m != nil && (m.Boolean || m.Members != nil) }

func (m *Meaning) isCondition() bool { return m != nil && m.Boolean && m.Introduced }

// allows reports whether every value of the type has a property, which is then not worth saying.
func (m *Meaning) allows(p Property) bool {
	return m.namesValues() && len(m.all().Minus(p.Values())) == 0
}

// all needs a meaning that names values.
func (m *Meaning) all() Set {
	if m.Boolean {
		return Interval(0, 1)
	}
	return Interval(1, int64(len(m.Members)))
}

func (m *Meaning) name(value int64) string {
	switch {
	case !m.Boolean:
		return m.Members[value-1]
	case value == 0:
		return "false"
	}
	return "true"
}

// names writes a long run of members as a range.
func (m *Meaning) names(values Set) (names []string) {
	const longestRun = 4
	for _, r := range values {
		if r.Max-r.Min >= longestRun {
			names = append(names, m.name(r.Min)+".."+m.name(r.Max))
			continue
		}
		for value := r.Min; value <= r.Max; value++ {
			names = append(names, m.name(value))
		}
	}
	return names
}

// ValuesText writes values of a variable as its model does: "Night", "{Off, Early}", "true" or "1..3".
func (t Term) ValuesText(values Set) string { return string(t.appendValues(nil, values)) }

func (t Term) appendValues(text []byte, values Set) []byte {
	m := t.Meaning()
	if !m.namesValues() || len(values) == 0 || values.Min() < m.all().Min() || values.Max() > m.all().Max() {
		return values.appendText(text)
	}
	names := m.names(values)
	if len(names) == 1 {
		return add(text, names[0])
	}
	return add(text, "{", strings.Join(names, ", "), "}")
}

// Implied turns a fact about a Boolean such as {x <= 3} into the same fact about x. It returns any other as it is.
func (t Term) Implied(values Set) (Term, Set) {
	m, isTrue := t.Meaning(), values.Contains(1)
	switch {
	case m == nil || m.Subject.kind != VarTerm || isTrue == values.Contains(0) || m.OneWay && !isTrue:
		return t, values
	case isTrue:
		return m.Subject.Implied(m.Values)
	}
	return m.Subject.Implied(m.Values.Complement())
}

// Statement says in a model's words that some variables are within values: "roster[Cy,3] cannot be Night".
// A Boolean that stands for a condition reads as that condition, or as its opposite.
func Statement(values Set, variables ...Term) string {
	if others := values.Complement(); len(others) < len(values) {
		return Property{Relation: NotInSet, Set: others}.about(variables...)
	}
	return Property{Relation: InSet, Set: values}.about(variables...)
}

// about is [Property.Text] for subjects that may have a meaning.
func (p Property) about(subjects ...Term) string {
	names, be := make([]string, len(subjects)), "is"
	for i, x := range subjects {
		names[i] = x.Name()
		if x.kind != VarTerm {
			names[i] = x.Text()
		}
	}
	if len(subjects) > 1 {
		be = "are"
	}
	if !slices.ContainsFunc(subjects, hasMeaning) {
		return p.Text(names...)
	}
	m := subjects[0].Meaning()
	readsApart := func(x Term) bool {
		return x.Meaning().isCondition() || x.Meaning() != m && (m.namesValues() || x.Meaning().namesValues())
	}
	switch {
	case len(subjects) > 1 && slices.ContainsFunc(subjects, readsApart):
		for i, x := range subjects {
			names[i] = p.about(x)
		}
		return enumerate(names, "and")
	case m.isCondition():
		return subjects[0].condition(p.Values())
	case m.namesValues():
		return enumerate(names, "and") + " " + m.predicate(p.Values(), be)
	}
	return string(p.appendPredicate([]byte(enumerate(names, "and")+" "), be))
}

// predicate names the values that are kept or those that are not, whichever are fewer.
func (m *Meaning) predicate(values Set, be string) string {
	const few = 4
	all := m.all()
	kept, removed := all.Intersect(values), all.Minus(values)
	isExclusion := len(values) > 1 && values.Min() == Inf && values.Max() == Sup
	switch {
	case len(kept) == 0:
		return "can take no value"
	case kept.Size() == 1:
		return be + " " + m.name(kept.Min())
	case len(removed) > 0 && removed.Size() <= few && (removed.Size() < kept.Size() || isExclusion):
		return "cannot be " + enumerate(m.names(removed), "or")
	case kept.Size() <= few:
		return be + " " + enumerate(m.names(kept), "or")
	case len(removed) > 0 && len(m.names(removed)) < len(m.names(kept)):
		return "cannot be in {" + strings.Join(m.names(removed), ", ") + "}"
	case len(kept) == 1:
		return be + " in " + m.names(kept)[0]
	}
	return be + " in {" + strings.Join(m.names(kept), ", ") + "}"
}

// condition says what it means that an introduced Boolean is within values.
func (t Term) condition(values Set) string {
	if subject, within := t.Implied(values); subject != t {
		return Statement(within, subject)
	}
	m, isTrue, isFalse := t.Meaning(), !values.Contains(0), !values.Contains(1)
	left, operator, right := t.comparison()
	switch {
	case isTrue && isFalse:
		return t.Name() + " can be neither true nor false"
	case isFalse && m.OneWay:
		return t.Name() + " is not enforced"
	case isTrue && operator != "":
		return left + " " + operator + " " + right
	case isFalse && operator != "":
		return left + " " + opposite(operator) + " " + right
	}
	return t.Name() + " " + m.predicate(values, "is")
}

// comparison takes apart a name such as {x + 1 <= y}, or {x + 1 <= y#2} for the second of its kind. It returns no operator for any other.
func (t Term) comparison() (left, operator, right string) {
	if !t.Meaning().Comparison {
		return "", "", ""
	}
	text, _, _ := strings.Cut(strings.TrimSuffix(strings.TrimPrefix(t.Name(), "{"), "}"), "#")
	depth := 0
	for i, c := range text {
		switch {
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == ' ' && depth == 0:
			word, rest, _ := strings.Cut(text[i+1:], " ")
			if opposite(word) != "" {
				return text[:i], word, rest
			}
		}
	}
	return "", "", ""
}

func opposite(operator string) string {
	switch operator {
	case "=", "==":
		return "!="
	case "!=":
		return "="
	case "<":
		return ">="
	case "<=":
		return ">"
	case ">":
		return "<="
	case ">=":
		return "<"
	}
	return ""
}

// Text gives a constraint as its model has it, with the values of its loop variables if the label has those put in.
func (c *Constraint) Text() string {
	switch {
	case c.Label.Instance != "":
		return c.Label.Instance
	case c.Label.Text != "":
		return c.Label.Text
	}
	return c.Term.words()
}

// words is [Term.Text], except that it writes a decision or a nogood on variables with a meaning as their model would.
func (t Term) words() string {
	if t.Is("nogood", 1) && len(t.Args()[0].Args()) > 0 && t.Args()[0].Args()[0].isMeaningfulFact() {
		var facts []string
		for _, fact := range t.Args()[0].Args() {
			facts = append(facts, fact.words())
		}
		return "not (" + strings.Join(facts, " and ") + ")"
	}
	if !t.isMeaningfulFact() {
		return t.Text()
	}
	x, values := t.Args()[0].Implied(t.factProperty().Values())
	if m := x.Meaning(); m.namesValues() && m.all().Intersect(values).Size() == 1 {
		values = m.all().Intersect(values)
	}
	switch others := values.Complement(); {
	case x.Meaning().isCondition() || strings.HasPrefix(x.Name(), "{") && x.Meaning().namesValues() || len(values) == 0 || len(others) == 0:
		return Statement(values, x)
	case values.Size() == 1:
		return x.Name() + " = " + x.ValuesText(values)
	case others.Size() == 1:
		return x.Name() + " != " + x.ValuesText(others)
	case len(values) == 1 && values.Min() == Inf:
		return x.Name() + " <= " + x.ValuesText(Values(values.Max()))
	case len(values) == 1 && values.Max() == Sup:
		return x.Name() + " >= " + x.ValuesText(Values(values.Min()))
	}
	return Statement(values, x)
}

func (t Term) isMeaningfulFact() bool { return !isNoFact(t) && t.Args()[0].Meaning() != nil }
