package blocks

import (
	"slices"
	"strconv"
	"strings"
)

// The relations of a nogood's facts, by their functor.
var factRelations = map[string]Relation{"#=": Eq, `#\=`: Neq, "#=<": Leq, "#>=": Geq}

// LearntAt reports whether the constraint is a nogood, and gives the node whose failure it comes from.
func (c *Constraint) LearntAt() (node int64, isNogood bool) {
	number, named := strings.CutPrefix(c.ID, "ctr_nogood_")
	if !named || !c.Term.Is("nogood", 1) || c.Term.Args()[0].kind != ListTerm || slices.ContainsFunc(c.Term.Args()[0].Args(), isNoFact) {
		return 0, false
	}
	node, err := strconv.ParseInt(number, 10, 64)
	return node, err == nil
}

func isNoFact(t Term) bool {
	return factRelations[t.Name()] == "" || len(t.Args()) != 2 || t.Args()[1].kind != IntTerm
}

// factProperty takes a fact such as X #>= 3.
func (t Term) factProperty() Property {
	return Property{Relation: factRelations[t.Name()], Value: t.Args()[1].number}
}

// lesson says what a nogood rules out.
func (c *Constraint) lesson() string {
	if _, isNogood := c.LearntAt(); !isNogood {
		return c.Term.Text()
	}
	var facts []string
	for _, fact := range c.Term.Args()[0].Args() {
		facts = append(facts, fact.factProperty().about(fact.Args()[0]))
	}
	return "a nogood: it cannot be that " + enumerate(facts, "and")
}
