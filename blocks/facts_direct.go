package blocks

// This file writes what [Event.String] does without making the terms, which is ten times as fast.

import "github.com/demonscope/demonscope/internal/base/syntax"

func (s *scribe) appendFact(text []byte, e *Event) []byte {
	text = append(append(append(text, e.Kind...), '('), s.digits(e.ID)...)
	for _, a := range s.layoutOf(e.Kind) {
		text = append(text, ',')
		switch a {
		case constraintIDAttribute:
			text = append(text, s.asArguments(e).id...)
		case constraintAttribute:
			text = append(text, s.asArguments(e).fact...)
		case demonIDAttribute:
			if e.Constraint != nil && e.Demon.ID == e.Constraint.ID {
				text = append(text, s.asArguments(e).id...)
			} else {
				text = appendAtom(text, e.Demon.ID)
			}
		case demonTypeAttribute:
			text = appendAtom(text, e.Demon.Type)
		case methodAttribute:
			text = appendAtom(text, e.Method)
		case resultAttribute:
			text = appendAtom(text, string(e.Result))
		case conditionAttribute:
			text = appendAtom(text, string(e.Condition))
		case pathAttribute:
			text = e.Path.appendFact(text)
		case pruningAttribute:
			if e.Single {
				text = append(appendInt(append(text, "remove_value("...), e.Pruning.Min()), ')')
			} else {
				text = append(e.Pruning.appendFact(append(text, "remove_values("...)), ')')
			}
		case domainsAttribute:
			text = append(text, '[')
			for i, domain := range e.Domains {
				text = domain.appendFact(comma(text, i))
			}
			text = append(text, ']')
		case explanationAttribute:
			text = e.Explanation.appendFact(text)
		default:
			text = appendArgument(text, e.argument(a))
		}
	}
	return append(text, ')')
}

// layoutOf keeps a small table in front of the map, which would take a fifth of the time.
func (s *scribe) layoutOf(kind Kind) []attribute {
	if kind == "" {
		return nil
	}
	entry := &s.layouts[(len(kind)*4+int(kind[0])+int(kind[len(kind)-1]))%len(s.layouts)]
	if entry.kind != kind {
		entry.kind, entry.layout = kind, layouts[kind]
	}
	return entry.layout
}

func appendArgument(text []byte, t Term) []byte {
	return traceNotation().fact.Append(text, t, syntax.ArgumentPriority)
}

// comma comes before each item but the first.
func comma(text []byte, item int) []byte {
	if item > 0 {
		return append(text, ',')
	}
	return text
}

func appendAtom(text []byte, name string) []byte {
	plain := name != "" && name[0]-'a' < 26
	for i := 0; plain && i < len(name); i++ {
		plain = name[i]-'a' < 26 || name[i] == '_' || name[i]-'0' < 10
	}
	if !plain {
		name = syntax.QuoteAtom(name)
	}
	return append(text, name...)
}

func (s Set) appendFact(text []byte) []byte {
	text = append(text, '[')
	for i, r := range s {
		text = append(appendBound(append(appendBound(append(comma(text, i), '['), r.Min), '|'), r.Max), ']')
	}
	return append(text, ']')
}

func (p *Path) appendFact(text []byte) []byte {
	if p.Except != nil || p.Function != "" {
		return appendArgument(text, p.Term())
	}
	text = append(text, '[')
	for i := range p.Steps {
		step := &p.Steps[i]
		text = comma(text, i)
		if step.InList {
			text = append(text, '#')
		}
		switch {
		case step.All:
			text = append(text, "[*]"...)
		case len(step.Positions) == 1:
			text = appendInt(text, int64(step.Positions[0]))
		default:
			text = append(text, '[')
			for j, position := range step.Positions {
				text = appendInt(comma(text, j), int64(position))
			}
			text = append(text, ']')
		}
	}
	return append(text, ']')
}

func (e *Explanation) appendFact(text []byte) []byte {
	text = append(appendInt(text, int64(e.AtLeast)), "-["...)
	for i := range e.Conds {
		c := &e.Conds[i]
		text = comma(text, i)
		if len(c.Properties) != 1 {
			text = appendArgument(text, c.term())
			continue
		}
		text = append(text, "cond("...)
		if c.AtLeast == All {
			text = append(text, "all"...)
		} else {
			text = appendInt(text, int64(c.AtLeast))
		}
		p := &c.Properties[0]
		text = append(append(append(c.Path.appendFact(append(text, ',')), ','), p.Relation...), '(')
		if p.Relation.takesSet() {
			text = p.Set.appendFact(text)
		} else {
			text = appendInt(text, p.Value)
		}
		text = append(text, "))"...)
	}
	return append(text, ']')
}
