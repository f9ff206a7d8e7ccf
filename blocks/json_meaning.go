package blocks

// A jsonMeaning is written once, with the first event that has its variable. An event can be read without it.
type jsonMeaning struct {
	Members    []string `json:"members,omitempty"`
	Boolean    bool     `json:"boolean,omitempty"`
	Introduced bool     `json:"introduced,omitempty"`
	Comparison bool     `json:"comparison,omitempty"`
	OneWay     bool     `json:"one_way,omitempty"`
	Subject    string   `json:"subject,omitempty"`
	Values     string   `json:"values,omitempty"`
}

// addMeanings notes those of a term's variables that are not yet written.
func (j *jsonEvent) addMeanings(t Term, written map[int64]bool) {
	for x := range t.Variables() {
		m := x.Meaning()
		if m == nil || written[x.ID()] {
			continue
		}
		written[x.ID()] = true
		made := jsonMeaning{Members: m.Members, Boolean: m.Boolean, Introduced: m.Introduced, Comparison: m.Comparison, OneWay: m.OneWay}
		if m.Subject.kind == VarTerm {
			made.Subject, made.Values = j.term(m.Subject), m.Values.Term().String()
			j.addMeanings(m.Subject, written)
		}
		if j.Meanings == nil {
			j.Meanings = map[string]jsonMeaning{}
		}
		j.Meanings[x.identifier()] = made
	}
}

// meanings are those that a trace has given so far, by the variable's id.
type meanings map[int64]*Meaning

// learn takes those of one event.
func (known meanings) learn(j *jsonEvent) (err error) {
	fresh := map[*Meaning]jsonMeaning{}
	for identifier, m := range j.Meanings {
		if id, isVariable := variableID(identifier); isVariable && known[id] == nil {
			known[id] = &Meaning{Members: m.Members, Boolean: m.Boolean, Introduced: m.Introduced, Comparison: m.Comparison, OneWay: m.OneWay}
			fresh[known[id]] = m
		}
	}
	for meaning, m := range fresh {
		id, isVariable := variableID(m.Subject)
		if isVariable && !known[id].leadsTo(meaning) {
			meaning.Subject, meaning.Values = known.give(Variable(id, j.Names[m.Subject])), optional(m.Values, parseSet, &err)
		}
	}
	return err
}

// leadsTo finds the circle of subjects that a damaged trace may have.
func (m *Meaning) leadsTo(other *Meaning) bool {
	for m != nil && m != other {
		m = m.Subject.Meaning()
	}
	return m != nil
}

// give returns a term that has just been read, with the meanings of its variables.
func (known meanings) give(t Term) Term {
	if len(known) > 0 {
		for x := range t.Variables() {
			x.SetMeaning(known[x.ID()])
		}
	}
	return t
}
