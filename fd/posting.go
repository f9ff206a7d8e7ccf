package fd

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A Posting is a constraint while it is being added to the store. After a
// failure or an error its methods do nothing, so a Post function need not check each step.
type Posting struct {
	store *Store
	root  int32 // The position of the whole term.
}

// Store returns the store, to read domains and to make cells and variables.
func (p *Posting) Store() *Store { return p.store }

// Style returns that of the constraint that was given to [Store.Post].
func (p *Posting) Style() string { return p.store.style }

// OK reports whether nothing has failed or gone wrong so far.
func (p *Posting) OK() bool { return !p.store.failed }

// Term returns the whole of the constraint's term.
func (p *Posting) Term() Subterm {
	return Subterm{store: p.store, term: p.store.constraints[p.store.posting].term, position: p.root}
}

// Arg returns argument i of the constraint's term, counted from 1.
func (p *Posting) Arg(i int) Subterm { return p.Term().Arg(i) }

// Reject stops the store with err, as a fault of this constraint.
func (p *Posting) Reject(err error) {
	if p.OK() {
		p.store.blame(err)
	}
}

// Fail says that the constraint cannot hold, whatever the domains are.
func (p *Posting) Fail() {
	if p.OK() {
		p.store.Fail(postMethod)
		p.store.countFailure()
	}
}

// Restrict keeps xs within set, for no other reason than the constraint itself.
func (p *Posting) Restrict(set blocks.Set, xs ...Occurrence) {
	if len(set) > 0 && (!isBound(set.Min(), blocks.Inf) || !isBound(set.Max(), blocks.Sup)) {
		p.Reject(fmt.Errorf("%w: the domain %v reaches beyond ±%d", ErrOverflow, set, int64(blocks.MaxValue)))
	}
	if p.OK() && !p.store.RemoveSet(xs, set.Complement(), postMethod) {
		p.store.countFailure()
	}
}

func isBound(bound, openEnd int64) bool { return bound == openEnd || isValue(bound) }

// Post adds an inner constraint that this one implies, and propagates it. The
// function why explains that; with nil, the constraint alone is the reason.
func (p *Posting) Post(inner Constraint, why func(*Because)) {
	s := p.store
	if !s.alive() {
		return
	}
	s.wakeWatchers()
	if s.recording {
		because := Because{store: s}
		if why != nil {
			why(&because)
		}
		s.emitAtWork(blocks.Event{Kind: blocks.NewCtrBecause, Explanation: because.explanation()})
	}
	inner.Origin, inner.Label = s.counts.origin, s.constraints[s.posting].label
	s.post(inner, s.nextNumber(inner.Term.Name()))
}

// Attach gives the constraint a demon, and runs it for the first time.
func (p *Posting) Attach(demonType *DemonType, demon Demon, watches ...Watch) {
	p.AttachWith(DomainReasons, demonType, demon, watches...)
}

// AttachWith is Attach for a demon that says how a search may learn from it.
// Vouch for its Explain only once package fdtest has checked that.
func (p *Posting) AttachWith(reasons Reasons, demonType *DemonType, demon Demon, watches ...Watch) {
	s := p.store
	if !s.alive() {
		return
	}
	s.wakeWatchers() // Earlier changes must not wake the new demon.
	c := &s.constraints[s.posting]
	c.demons++
	index, cost := height(s.demons), min(demonType.Cost, Expensive)
	if s.singleQueue {
		cost = 0
	}
	advisor, _ := demon.(Advisor)
	record := demonRecord{
		Demon: demon, counts: s.demonTally(c.counts, demonType),
		constraint: s.posting, number: c.demons, subscriptions: height(s.subscriptions), reasons: reasons,
	}
	record.aliased = s.watch(index, watches, advisor != nil)
	s.demons, s.advisors = grow.Append(s.demons, record), grow.Append(s.advisors, advisor)
	s.states, s.demonFailures = append(s.states, demonState(cost)|awake), grow.Append(s.demonFailures[:index], 0)
	s.ready[cost].reserve(len(s.demons))
	s.demonCount++

	s.running = index
	if s.recording {
		s.emitAtWork(blocks.Event{Kind: blocks.NewDemon, WakeConds: s.describeWatches(watches)})
		s.settle(index, s.recordFilter(index))
	} else {
		s.settle(index, s.filter(index))
	}
	s.sampleIfDue(noMethod)
	s.running, s.counts = none, c.counts
}

// watch subscribes a demon, and reports whether it watches a variable at two positions.
func (s *Store) watch(demon int32, watches []Watch, advised bool) (aliased bool) {
	first, index := len(s.subscriptions), int32(-1)
	for _, w := range watches {
		for _, x := range w.occurrences {
			if !w.spare {
				index++
			}
			if s.Fixed(x) {
				continue // It stays so for as long as the demon exists.
			}
			seen := &s.names[x.slot].watchedAt
			aliased = aliased || seen.demon == demon && seen.position != x.position
			*seen = watcher{demon, x.position}
			s.subscriptions = grow.Append(s.subscriptions, subscription{x.slot, w.condition, advised, w.atValue})
			switch {
			case !advised && w.atValue:
				s.subscribeAt(x.slot, valueWatcher{*seen, w.value}, w.condition)
			case !advised:
				s.subscribe(x.slot, *seen, w.condition)
			case !w.spare:
				s.addAdvisee(x.slot, advisee{*seen, index, w.condition})
			}
		}
	}
	for _, made := range s.subscriptions[first:] {
		s.names[made.slot].watchedAt.demon = none
	}
	return aliased
}
