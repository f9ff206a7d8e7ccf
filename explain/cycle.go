package explain

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// When bounds creep, the kernel posts cycle([Id:Constraint…]) to reason about several constraints together.
// It does so inside whatever is being posted, but the cycle rests only on those members.

// joinCycle finds the members of p if it is a cycle. The newest has closed the cycle, and stands as its outer constraint.
func (h *History) joinCycle(p *posting) {
	if !p.Term.Is("cycle", 1) || p.outer == nil {
		return
	}
	for _, part := range p.Term.Args()[0].Args() {
		if !part.Is(":", 2) {
			return
		}
		p.outer, p.because = h.postings[part.Args()[0].Name()], blocks.Explanation{}
		if p.outer != nil { // Otherwise it was posted while nothing was recorded.
			p.members = append(p.members, p.outer)
		}
	}
}

// inners yields each constraint on the way out from p, or from its members, that an outer one has posted.
func (p *posting) inners(yield func(*posting) bool) {
	starts := []*posting{p}
	if len(p.members) > 0 {
		starts = p.members
	}
	for _, inner := range starts {
		for ; inner.outer != nil; inner = inner.outer {
			if !yield(inner) {
				return
			}
		}
	}
}

// sources returns the user's constraints behind the members of a cycle, oldest first.
func (p *posting) sources() (sources []*posting) {
	for _, member := range p.members {
		sources = append(sources, member.outermost())
	}
	return slices.Compact(sources)
}

// citeMembers gives the step of a cycle a premise for each of its constraints.
func (b *builder) citeMembers(step *Step, cycle *posting) {
	if b.givens == nil {
		b.givens = map[*posting]*Step{}
	}
	var cited []*Step
	for _, source := range cycle.sources() {
		if b.givens[source] == nil {
			given := b.place(&action{event: source.event, node: source.node, posting: source})
			given.Fact, given.Ground = shortened(source.Text())+" holds", CycleMember
			b.givens[source] = given
		}
		cited = append(cited, b.givens[source])
	}
	step.Premises, step.Ground = append(cited, step.Premises...), Inference
	if step.Variable.Kind() != blocks.VarTerm && len(cited) > 1 {
		step.Fact = "These constraints cannot hold together"
	}
}
