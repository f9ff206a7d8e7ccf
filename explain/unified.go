package explain

// Once a Prolog program has unified two variables, its later constraints name the second for both.
// No explanation leads from those constraints to the unification, although they rest on it.

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

func unifiesVariables(term blocks.Term) bool {
	return term.Is("=", 2) && term.Args()[0].Kind() == blocks.VarTerm && term.Args()[1].Kind() == blocks.VarTerm
}

// unifications returns a step for each that may have put a variable into a cited constraint, unless it is cited itself.
func (b *builder) unifications() (steps []*Step) {
	cited := map[*posting]bool{}
	for c := range b.steps {
		cited[c.posting.outermost()] = true
	}
	for p := range b.givens {
		cited[p] = true
	}
	namedLater := map[int64]bool{}
	for _, p := range slices.Backward(b.posted) {
		isBehind := p.outer == nil && unifiesVariables(p.Term) && namedLater[p.Term.Args()[1].ID()]
		if isBehind && !cited[p] {
			bound, kept := p.Term.Args()[0].Name(), p.Term.Args()[1].Name()
			step := b.place(&action{event: p.event, node: p.node, posting: p})
			step.Fact, step.Ground = kept+" also stands for "+bound+" in later constraints", Given
			steps = append(steps, step)
		}
		if isBehind || cited[p] && !p.decision {
			for x := range p.Term.Variables() {
				namedLater[x.ID()] = true
			}
		}
	}
	slices.Reverse(steps)
	return steps
}

// aliases lead from the name of a variable to that of one which it is unified with.
type aliases map[string]string

func (a aliases) resolve(name string) string {
	for a[name] != "" {
		name = a[name]
	}
	return name
}

func (a aliases) unify(term blocks.Term) {
	if bound, kept := a.resolve(term.Args()[0].Name()), a.resolve(term.Args()[1].Name()); bound != kept {
		a[bound] = kept
	}
}
