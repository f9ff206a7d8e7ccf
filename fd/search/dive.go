package search

// Until there is a solution, a free search spends some of its work on short dives. Each prefers other values
// than the last, since many a model has an easy solution at an end of its domains that the other tactics never try.

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

const diveFailures = 20

// dive returns the next decision of a dive. It goes through the orders, with the variables as given and then by their weights.
func (s *Search) dive() fd.Decision {
	orders, turn := [...]Order{Down, Up, RandomValue, Middle}, s.free.dives-1+s.member.numberOrZero()
	p := s.phaseAtHand()
	x, how := s.vars[s.first], phase{choice: p.choice, order: orders[turn%len(orders)]}
	if turn/len(orders)%2 == 1 {
		x = s.pick(p)
	}
	if how.order >= Middle {
		how.branching = Bisect
	}
	return s.split(x, &how)
}

func (f *portfolio) stopDiving() {
	f.accounts = slices.DeleteFunc(f.accounts, func(a *account) bool { return a.tactic == byDiving })
}
