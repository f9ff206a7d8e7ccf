package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A bag holds the copies that findall/3 and copy_term/2 make. It is a Term only so that it can sit in a slot.
type bag struct {
	items   []Term
	domains []copiedDomain
	goals   []Term // The copies of undecided constraints.
}

type copiedDomain struct {
	variable *Var
	name     string
	domain   blocks.Set
}

func (*bag) isTerm() {}

// add takes a copy of what a template stands for.
func (b *bag) add(m *Machine, template *pattern, slots []Term) {
	const depth = 8
	t := flatCopy(template, slots, depth)
	if t == nil {
		t = b.copy(m, m.build(template, slots))
	}
	b.items = grow.Append(b.items, t)
}

// flatCopy builds a small template whose variables all hold atomic terms, which then needs no copying. It returns nil for any other.
func flatCopy(p *pattern, slots []Term, depth int) Term {
	switch {
	case p.kind == slotPattern:
		return ifAtomic(deref(slots[p.slot]))
	case p.kind == constantPattern:
		return ifAtomic(p.constant)
	case p.kind != structPattern || depth == 0 || len(p.args) > maxFlatArity:
		return nil
	}
	var args [maxFlatArity]Term
	for i := range p.args {
		if args[i] = flatCopy(&p.args[i], slots, depth-1); args[i] == nil {
			return nil
		}
	}
	s := allocateFrom(p.from, p.name, len(p.args))
	copy(s.args, args[:])
	return s
}

const maxFlatArity = 4

func ifAtomic(t Term) Term {
	if is[*Struct](t) || is[*Var](t) {
		return nil
	}
	return t
}

func (b *bag) copy(m *Machine, t Term) Term {
	t = deref(t)
	if ifAtomic(t) != nil {
		return t
	}
	var attributed []*Var
	c := copier{machine: m, onAttributed: func(original, _ *Var) { attributed = append(attributed, original) }}
	t = c.copy(t)
	covered := 0 // The constraints of so many variables are copied.
	var copied map[*Var]bool
	for i := 0; i < len(attributed); i++ { //nolint:intrange // Copying attributes and constraints may find more.
		original, fresh := attributed[i], c.copyOf(attributed[i])
		for _, p := range original.properties() {
			fresh.attributes = &attributes{properties: append(fresh.properties(), property{p.module, c.copy(p.value)})}
		}
		if original.hasDomain() {
			b.domains = append(b.domains, copiedDomain{fresh, baseName(original.attributes.domain.Name()), m.domainOf(original)})
		}
		if i < covered {
			continue
		}
		uncovered := slices.DeleteFunc(slices.Clone(attributed[i:]), func(v *Var) bool { return copied[v] })
		covered = len(attributed)
		for _, goal := range m.undecidedAround(uncovered) {
			if copied == nil {
				copied = map[*Var]bool{}
			}
			m.eachVar(goal, func(v *Var) { copied[v] = true })
			b.goals = append(b.goals, c.copy(goal))
		}
	}
	return t
}

// empty returns the copies as a list, and gives their variables the domains and constraints of the originals.
func (b *bag) empty(m *Machine) Term {
	for _, copied := range b.domains {
		m.saveStore()
		m.post(constraint.In(m.attach(copied.variable, copied.name), copied.domain))
	}
	for _, goal := range b.goals {
		if !m.repost(goal) {
			m.pending = append(m.pending, atomFail) // Posting afresh may see a contradiction that the originals hide.
			break
		}
	}
	items := b.items
	*b = bag{}
	return list(items)
}
