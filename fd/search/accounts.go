package search

// The explicit conversions in this file keep Go from fusing operations, which would round differently on some machines.

import (
	"math"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// A tactic is a way to pick decisions.
type tactic uint8

const (
	byActivity tactic = iota
	byGivenOrder
	byWeights
	byCores
	byDiving
	tacticCount
)

// A strategy is a tactic, and where it searches.
type strategy struct {
	tactic tactic
	plain  bool // It does not learn.
	around relaxation
}

func (st strategy) name() string {
	switch {
	case st.around != whole:
		return st.around.name()
	case st.plain && st.tactic == byWeights:
		return "plain search"
	}
	return [tacticCount]string{"activity", "given order", "weighted degree", "cores", "dives"}[st.tactic]
}

const (
	// fullBonus is the share that a strategy adds to its own by making all of the recent gains.
	fullBonus = 6
	// A usual gain takes this much of the others' bonus, and a run without one this much of its own.
	bonusTaken, bonusLost   = 0.2, 0.02
	leastNeighbourhoodShare = 0.2
)

// An account is what one strategy has done, and what it is due.
type account struct {
	strategy
	work, failures int64
	invested       int64 // The work since its latest gain.
	share, bonus   float64
	debt           float64 // The work, divided by the share that it had then.
	limit          float64 // The failures that a plain run or a neighbourhood gets.
	reach
}

// A temperament is how a worker shares out its work at first.
type temperament struct{ activity, givenOrder, weights, cores, plain, dives, neighbourhoods float64 }

// temperament gives workers different strengths. Each has some complete search, so any of them may end the run.
func (s *Search) temperament() temperament {
	team := []temperament{
		{activity: 2, givenOrder: 1, cores: 0.4, neighbourhoods: 0.6},
		{activity: 0.3, weights: 1, plain: 0.5, dives: 0.6, neighbourhoods: 2.5},
		{activity: 0.3, givenOrder: 2, neighbourhoods: 0.3},
		{activity: 0.2, weights: 0.2, dives: 1, neighbourhoods: 4},
		{activity: 0.5, cores: 2},
		{weights: 2, plain: 1, neighbourhoods: 0.3},
		{activity: 1},
		{givenOrder: 0.2, weights: 0.2, dives: 1, neighbourhoods: 4},
	}
	switch {
	case !s.isFree && (s.member == nil || s.member.number == 0):
		return temperament{givenOrder: 1}
	case s.member == nil:
		return temperament{activity: 2, givenOrder: 1, weights: 1, cores: 0.4, plain: 0.5, dives: 0.7, neighbourhoods: 2}
	case !s.isFree:
		return team[(s.member.number-1)%len(team)]
	}
	return team[s.member.number%len(team)]
}

func (s *Search) openAccounts() {
	f, t, plain := s.free, s.temperament(), !s.learns
	improves := s.objective != nil && s.assumptions == nil
	if plain {
		t.plain, t.activity, t.weights, t.cores = t.plain+t.activity+t.weights, 0, 0, 0
	}
	ordered := s.phases[f.weighted].start > 0
	if !ordered && s.learns {
		t.givenOrder, t.weights = 0, max(t.weights, t.givenOrder)
	}
	if !improves || t.cores > 0 && !s.startCores() {
		t.cores = 0
	}
	f.open(strategy{tactic: byGivenOrder, plain: plain}, t.givenOrder)
	f.open(strategy{tactic: byWeights}, t.weights)
	f.open(strategy{tactic: byActivity}, t.activity)
	f.open(strategy{tactic: byCores}, t.cores)
	f.open(strategy{tactic: byWeights, plain: true}, t.plain)
	f.open(strategy{tactic: byDiving, plain: plain}, t.dives)
	f.account = f.accounts[0]
	if improves {
		f.unopened = t.neighbourhoods
	}
}

func (f *portfolio) open(st strategy, share float64) {
	if share == 0 {
		return
	}
	a := &account{strategy: st, share: share, limit: freeRestartScale, reach: firstReach}
	if len(f.accounts) > 0 {
		a.debt = f.leastIndebted().debt
	}
	f.accounts = append(f.accounts, a)
}

func (f *portfolio) leastIndebted() *account {
	least := f.accounts[0]
	for _, a := range f.accounts {
		if a.debt < least.debt {
			least = a
		}
	}
	return least
}

// dueAccount returns that of the strategy which is furthest behind its share, unless something is more pressing.
func (s *Search) dueAccount() *account {
	f := s.free
	if s.member != nil && s.member.offered != nil {
		return &account{strategy: strategy{tactic: byWeights, plain: true, around: shared}, share: 1}
	}
	if o := s.objective; o != nil && o.found && !f.surveyed && s.assumptions == nil {
		s.openNeighbourhoods()
	}
	if f.again {
		return f.account
	}
	return f.leastIndebted()
}

// book tells the store what the run has done since it was last told.
func (s *Search) book() {
	f, before := s.free, s.free.booked
	f.booked = fd.StrategyCounts{Nodes: s.store.Work().Nodes, Failures: -s.restarts.patience, Effort: s.effort()}
	s.crew.Book(fd.StrategyCounts{
		Strategy: f.finding.Strategy, Nodes: f.booked.Nodes - before.Nodes, Failures: f.booked.Failures - before.Failures, Effort: f.booked.Effort - before.Effort,
	})
}

// credit charges a run with its effort, which has brought the search's to now.
func (f *portfolio) credit(effort, now int64, improved bool) {
	f.work, f.invested = f.work+effort, f.invested+effort
	switch {
	case f.around == shared:
	case improved:
		f.reward(now)
	default:
		f.bonus = float64(f.bonus * (1 - bonusLost))
	}
	share := f.share
	if f.around != whole && f.around != asGiven { // The longer that they find nothing, the more is left for a proof.
		share = float64(share * max(float64(f.neighbourhoodGained+1)/float64(now+1), leastNeighbourhoodShare))
	}
	f.debt += float64(effort) / (share + float64(fullBonus*f.bonus))
}

// reward goes by the gain for the effort since the strategy's last one, beside what is usual of late.
func (f *portfolio) reward(now int64) {
	const least, most, memory = 0.2, 2.5, 0.8
	relative := 1.0
	if gain, effort := float64(f.probe.gain), float64(f.invested+1); gain > 0 {
		f.usualGain, f.usualEffort = float64(memory*f.usualGain)+gain, float64(memory*f.usualEffort)+effort
		relative = min(max(math.Sqrt(gain/effort/(f.usualGain/f.usualEffort)), least), most)
	}
	taken := float64(bonusTaken * relative)
	for _, a := range f.accounts {
		a.bonus = float64(a.bonus * (1 - taken))
	}
	f.bonus, f.invested = f.bonus+taken, 0
	if f.around != whole {
		f.neighbourhoodGained = now
	}
}

// weighPlainSearch gives plain search a share that follows how many more failures it gets through for the same work.
func (f *portfolio) weighPlainSearch() {
	const perSpeedUp, least, most = 0.15, 0.2, 4
	rate := func(a *account) float64 { return float64(a.failures+1) / float64(a.work+1) }
	if i := slices.IndexFunc(f.accounts, func(a *account) bool { return a.strategy == strategy{tactic: byWeights} }); i >= 0 {
		f.share = min(max(perSpeedUp*rate(f.account)/rate(f.accounts[i]), least), most)
	}
}
