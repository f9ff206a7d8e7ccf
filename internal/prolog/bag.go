package prolog

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A bag holds the copies that findall/3 and copy_term/2 make. It is a Term only so that it can sit in a slot.
type bag struct {
	items   []Term
	domains []copiedDomain
}

type copiedDomain struct {
	variable *Var
	name     string
	domain   blocks.Set
}

func (*bag) isTerm() {}

// add refuses a variable with undecided constraints: a copy without them would give wrong answers.
func (b *bag) add(m *Machine, t Term) {
	b.items = append(b.items, m.copyTerm(t, func(original, fresh *Var) {
		x := original.attributes.domain
		if original.undecided() > 0 {
			panic(permissionError("copy", "constrained_variable", original).saying(fmt.Sprintf(
				"cannot copy %s, which has undecided constraints; label it first, or drop them with copy_term_nat/2", x.Name())))
		}
		b.domains = append(b.domains, copiedDomain{fresh, baseName(x.Name()), x.Domain()})
	}))
}

// empty returns the copies as a list, and gives their variables the domains of the originals.
func (b *bag) empty(m *Machine) Term {
	for _, copied := range b.domains {
		m.saveStore()
		m.post(constraint.In(m.attach(copied.variable, copied.name), copied.domain))
	}
	items := b.items
	*b = bag{}
	return list(items)
}
