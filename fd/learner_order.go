package fd

import (
	"math/bits"

	"github.com/demonscope/demonscope/fd/internal/learning"
)

// activityDecay is how much of its activity an atom keeps from one conflict to the next.
const activityDecay = 0.95

// order is what the learner knows about which decision to try next.
type order struct {
	activity learning.Activity
	guide    []int64 // By slot, the values of the best solution.
}

// bumpMet credits the atoms that the latest analysis has met. Of a wide domain, those that no clause has are left out.
func (l *learner) bumpMet() {
	const mostValues = 8
	bump := func(slot int32, g gap) {
		if atom := l.literalFor(slot, g, l.indexes[slot].kind == wordIndex).atom(); atom != 0 {
			l.activity.Bump(atom)
			if l.truth[2*atom] == isOpen {
				l.activity.Offer(atom)
			}
		}
	}
	for _, f := range l.met {
		if f.isAtom() {
			bump(f.x.slot, f.gap)
			continue
		}
		for value := f.low; value <= min(f.high, f.low+mostValues); value++ {
			bump(f.x.slot, gap{value, value})
		}
	}
	l.activity.Decay(activityDecay)
}

// MostActive returns a decision on the open atom that has been in most conflicts of late, if there is any.
// If guided, it agrees with the best solution so far. Otherwise the atom gets the truth that it had last.
func (l *learner) MostActive(guided bool) (d Decision, found bool) {
	for {
		index, found := l.activity.Top()
		if !found {
			return Decision{}, false
		}
		p, a := literal(2*index), &l.atoms[index]
		if l.truth[p] != isOpen {
			l.activity.Withdraw(index)
			continue
		}
		holds := a.phase
		if guided && int(a.slot) < len(l.guide) {
			holds = l.guide[a.slot] == a.value || !a.equals && l.guide[a.slot] < a.value
		}
		if !holds {
			p = p.not()
		}
		return l.decisionFor(p), true
	}
}

func (l *learner) decisionFor(p literal) Decision {
	return l.decisionOf(l.atoms[p.atom()].slot, l.gapOf(p))
}

// decisionOf words a gap that is an atom. Where that leaves one value of the root, X = 1 reads better than X ≥ 1.
func (l *learner) decisionOf(slot int32, g gap) Decision {
	relation, value := g.relation()
	if r := &l.roots[slot]; r.bits != 0 {
		if left := r.bits &^ g.word(r.min); bits.OnesCount64(left) == 1 {
			relation, value = Equal, r.min+int64(bits.TrailingZeros64(left))
		}
	}
	return Decision{Var{l.s, slot, l.s.names[slot].id}, relation, value}
}

// NoteSolution makes the store's values the guide.
func (l *learner) NoteSolution() {
	l.guide = l.guide[:0]
	for slot := range l.roots {
		l.guide = append(l.guide, l.s.vars[slot].min)
	}
}

// Effort returns a count of the work that is not in the store's.
func (l *learner) Effort() int64 { return l.visits }
