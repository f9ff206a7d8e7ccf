package prolog

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A fixed domain variable is an integer to the program, but a constraint that is
// posted later must still name the variable, or no explanation could lead back to it.
//
// An Int in a Term is a pointer to its value, and the engine moves Terms without
// opening them. So each fixed variable is bound to an Int at an address of its own,
// and the address tells it from every equal integer at no cost to unification.
// Whatever computes or rebuilds an integer yields a plain one, as it should.

// fixedValues knows which integers are the values of domain variables.
type fixedValues struct {
	// owners is filled only when a posting asks, so that labeling does not pay. Backtracking leaves stale entries.
	owners  map[*Int]*Var
	indexed int // How many of the store's fixed variables are in owners.
}

// ownerOf returns the domain variable whose value t is, or nil.
func (m *Machine) ownerOf(t Term) *Var {
	if _, isInt := t.(Int); !isInt || m.store.FixedCount() == 0 {
		return nil
	}
	m.indexFixed()
	v := m.fixed.owners[wordsOf(&t).value]
	if v == nil || wordsOf(&v.value).value != wordsOf(&t).value || !m.store.Has(v.attributes.domain) {
		return nil
	}
	if value, fixed := v.attributes.domain.Value(); !fixed || t != Term(Int(value)) {
		return nil
	}
	return v
}

func (m *Machine) indexFixed() {
	const slack = 256
	f, count := &m.fixed, m.store.FixedCount()
	if f.owners == nil || len(f.owners) > 2*count+slack {
		f.owners, f.indexed = map[*Int]*Var{}, 0
	}
	if f.indexed < count {
		for x := range m.store.FixedSince(f.indexed) {
			if v := m.varOf(x); v != nil {
				if _, isInt := v.value.(Int); isInt {
					f.owners[wordsOf(&v.value).value] = v
				}
			}
		}
	}
	f.indexed = count
}

// varOf returns the program's variable for one of the store's, or nil if a constraint introduced it.
func (m *Machine) varOf(x fd.Var) *Var {
	if x.Index() < len(m.domainVars) {
		if v := m.domainVars[x.Index()]; v != nil && v.attributes.domain == x {
			return v
		}
	}
	return nil
}

// bindFixed binds the variables that the store has fixed since it had so many.
func (m *Machine) bindFixed(since int) {
	m.fixed.indexed = min(m.fixed.indexed, since)
	for x := range m.store.FixedSince(since) {
		if v := m.varOf(x); v != nil && v.value == nil {
			m.assign(v, m.integers.distinct(x.Min()))
			m.scheduleHooks(v)
		}
	}
}

// throughFixed returns c under a term that has variables where c has their values.
// It posts c itself as an inner constraint, so propagation is that of the constants.
func throughFixed(written blocks.Term, c fd.Constraint) fd.Constraint {
	return fd.Constraint{Term: written, Post: func(p *fd.Posting) {
		p.Post(c, func(because *fd.Because) { citeValues(because, p.Term(), c.Term) })
	}}
}

func citeValues(because *fd.Because, written fd.Subterm, simplified blocks.Term) {
	if written.Term().Kind() == blocks.VarTerm && simplified.Kind() == blocks.IntTerm {
		because.Equal(written.Occurrence(), simplified.Int())
	}
	for i, arg := range simplified.Args() {
		if written.Term().Args()[i] != arg {
			citeValues(because, written.Arg(i+1), arg)
		}
	}
}
