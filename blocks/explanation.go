package blocks

import "fmt"

// An Explanation says why the solver acts: it holds when at least AtLeast of its
// conditions do, and then the constraint implies the action. With no
// conditions, written 0-[], the constraint alone is the reason.
type Explanation struct {
	AtLeast int
	Conds   []Cond
}

// All is the AtLeast of a condition that needs every entity on its path.
const All = -1

// A Cond holds when at least AtLeast of the entities on its path have their
// property. There is one property for each entity, or one for them all.
type Cond struct {
	AtLeast    int
	Path       Path
	Properties []Property
}

// A Relation is the functor of a [Property].
type Relation string

// The relations. InSet and NotInSet take a set, the others an integer.
const (
	Eq       Relation = "eq"
	Neq      Relation = "neq"
	Leq      Relation = "leq"
	Geq      Relation = "geq"
	InSet    Relation = "inset"
	NotInSet Relation = "notinset"
)

// A Property holds of a variable when it holds of every value in its domain.
type Property struct {
	Relation Relation
	Value    int64
	Set      Set
}

// Values returns the integers that have the property.
func (p Property) Values() Set {
	switch p.Relation {
	case Eq:
		return Interval(p.Value, p.Value)
	case Neq:
		return Interval(p.Value, p.Value).Complement()
	case Leq:
		return Interval(Inf, p.Value)
	case Geq:
		return Interval(p.Value, Sup)
	case NotInSet:
		return p.Set.Complement()
	}
	return p.Set
}

func (r Relation) takesSet() bool { return r == InSet || r == NotInSet }

func (p Property) term() Term {
	if p.Relation.takesSet() {
		return Compound(string(p.Relation), p.Set.Term())
	}
	return Compound(string(p.Relation), Int(p.Value))
}

// Property returns the property of the entity at index i of the path, counted from 0.
func (c Cond) Property(i int) Property {
	if len(c.Properties) == 1 {
		return c.Properties[0]
	}
	return c.Properties[i]
}

// Holds evaluates the explanation for a constraint's term under some domains.
func (e Explanation) Holds(constraint Term, domains Domains) (bool, error) {
	holding := 0
	for _, cond := range e.Conds {
		holds, err := cond.holds(constraint, domains)
		if err != nil {
			return false, err
		} else if holds {
			holding++
		}
	}
	return holding >= e.AtLeast, nil
}

func (c Cond) holds(constraint Term, domains Domains) (bool, error) {
	entities, err := c.Path.Evaluate(constraint, domains)
	if err == nil {
		err = c.fits(len(entities))
	}
	if err != nil {
		return false, err
	}
	holding := 0
	for i, entity := range entities {
		domain, err := domains.of(entity)
		if err != nil {
			return false, err
		}
		if len(domain.Minus(c.Property(i).Values())) == 0 {
			holding++
		}
	}
	return holding >= c.needed(len(entities)), nil
}

func (c Cond) needed(entities int) int {
	if c.AtLeast == All {
		return entities
	}
	return c.AtLeast
}

func (c Cond) fits(entities int) error {
	if len(c.Properties) != 1 && len(c.Properties) != entities {
		return fmt.Errorf("path %v picks %d entities, but has %d properties", c.Path, entities, len(c.Properties))
	}
	return nil
}

// Term returns the explanation in the paper's notation.
func (e Explanation) Term() Term {
	return Compound("-", Int(int64(e.AtLeast)), listOf(e.Conds, Cond.term))
}

func (c Cond) term() Term {
	atLeast, properties := Int(int64(c.AtLeast)), listOf(c.Properties, Property.term)
	if c.AtLeast == All {
		atLeast = Atom("all")
	}
	if len(c.Properties) == 1 {
		properties = properties.Args()[0]
	}
	return Compound("cond", atLeast, c.Path.Term(), properties)
}

func (e Explanation) String() string { return e.Term().String() }

// ParseExplanation reads an explanation in the paper's notation.
func ParseExplanation(text string) (Explanation, error) {
	return parseAs(text, func(t Term) (Explanation, error) {
		if !t.Is("-", 2) || !isCount(t.Args()[0]) {
			return Explanation{}, expected("Count-Conditions", t)
		}
		conds, err := itemsOf(t.Args()[1], condFromTerm)
		return Explanation{AtLeast: int(t.Args()[0].number), Conds: conds}, err
	})
}

func isCount(t Term) bool { return t.kind == IntTerm && t.number >= 0 }

func condFromTerm(t Term) (cond Cond, err error) {
	if !t.Is("cond", 3) {
		return cond, expected("cond(Count,Path,Properties)", t)
	}
	count, path, properties := t.Args()[0], t.Args()[1], t.Args()[2]
	switch {
	case count.Is("all", 0):
		cond.AtLeast = All
	case isCount(count):
		cond.AtLeast = int(count.number)
	default:
		return cond, expected("a count or all", count)
	}
	if cond.Path, err = pathFromTerm(path); err != nil {
		return cond, err
	}
	if properties.kind != ListTerm {
		properties = List(properties)
	}
	cond.Properties, err = itemsOf(properties, propertyFromTerm)
	return cond, err
}

func propertyFromTerm(t Term) (Property, error) {
	for _, relation := range []Relation{Eq, Neq, Leq, Geq, InSet, NotInSet} {
		switch {
		case !t.Is(string(relation), 1):
		case relation.takesSet():
			set, err := SetFromTerm(t.Args()[0])
			return Property{Relation: relation, Set: set}, err
		case t.Args()[0].kind == IntTerm:
			return Property{Relation: relation, Value: t.Args()[0].number}, nil
		}
	}
	return Property{}, expected("a property such as eq(3) or inset([[1|2]])", t)
}
