package fd

// The learner files add lazy clause generation to the store, after Ohrimenko, Stuckey and Codish,
// "Propagation via lazy clause generation" (Constraints, 2009). The domains stay the truth. Beside them,
// the learner keeps:
//
//   - an event for each narrowing below the root, with the domain before it and its cause;
//   - a truth byte for each atom, x ≤ v or x = v, that some clause has needed;
//   - the clauses: nogoods, and those that demons have handed over.
//
// At a conflict it goes through the events newest first, and puts each old domain back before
// it asks a demon why. So Explain sees the store as it does while recording.
//
// A learner belongs to one search. It stays between that search's solutions, and Undo
// unwinds it with the rest of the store, or drops it when it goes back to before its start.

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/internal/learning"
)

// Reasons say how a search that learns from failures finds out why a demon has acted.
type Reasons uint8

// The sources of reasons, from the safest to the fastest.
const (
	// DomainReasons blames the whole domains of the variables in the constraint's term, and never
	// calls Explain. It is what [Posting.Attach] chooses, since a wrong explanation would lose solutions.
	DomainReasons Reasons = iota
	// DecisionReasons blames all decisions so far. It is for a demon that reads more than its term.
	DecisionReasons
	// EagerReasons calls Explain just before each action.
	EagerReasons
	// LazyReasons calls Explain only if an action has led to a conflict. The action then has one target,
	// and only the values that the conflict needs gone: of a bound, all up to some value. The demon's cells and
	// fields may have changed since. The domains are as they were, or narrower: any true and sufficient conditions will do.
	LazyReasons
)

type learner struct {
	s      *Store
	origin blocks.Origin // Of the search.
	start  Mark
	epoch  uint64 // A mark of an earlier one is from before the start.
	demons int32  // Later ones are unknown to it.
	marks  []learnerMark

	eventTrail
	literals
	clauseStore
	handover
	analysis
	order
}

// A learnerMark is the learner's part of a [Mark].
type learnerMark struct{ events, facts, literals, levels, nodes int32 }

// Learner starts learning at the state that the store is in, which must be sound. It is for package search
// alone, and returns nil if a search further out is learning already.
//
//nolint:revive // What it returns is to stay out of the public interface.
func (b *Brancher) Learner(learning.Key) *learner {
	s := b.store
	if s.learner != nil {
		return nil
	}
	l := &learner{s: s, origin: b.origin, start: s.Mark(), demons: height(s.demons)}
	l.epoch = s.epoch
	l.startEvents()
	l.startLiterals()
	l.startClauses()
	l.startAnalysis()
	l.takeClauses()
	s.learner, s.watched = l, true
	return l
}

func (l *learner) mark() int32 {
	l.marks = append(l.marks, learnerMark{height(l.events), height(l.facts), height(l.assigned), height(l.levels), height(l.nodeStarts)})
	return height(l.marks)
}

// restore runs before the store itself goes back to mark.
func (l *learner) restore(mark *Mark) {
	s := l.s
	if mark.epoch < l.epoch {
		s.busiestNogoods = s.rank(anyNogood)
		s.learner, s.watched = nil, s.recording
		s.restore(&l.start)
		l.returnClauses()
		return
	}
	to := l.marks[mark.learner-1]
	l.marks, l.levels, l.facts = l.marks[:mark.learner-1], l.levels[:to.levels], l.facts[:to.facts]
	l.nodeStarts = l.nodeStarts[:to.nodes]
	l.dropEvents(to.events)
	l.unassignFrom(to.literals)
	if !mark.failed {
		l.conflict.known = false
	}
}

// propagate is the store's loop, with the clauses run to their fixpoint before each demon.
func (l *learner) propagate() {
	s := l.s
	for s.alive() {
		if l.head < len(l.assigned) {
			s.running = none
			if l.propagateClauses() {
				s.wakeWatchers()
			}
			continue
		}
		demon := s.nextDemon()
		if demon == none {
			if s.creep.lingers && s.revisitCreeping() {
				continue
			}
			return
		}
		s.running = demon
		if s.recording && s.askHandler() {
			s.settle(demon, s.recordFilter(demon))
		} else {
			s.settle(demon, s.filter(demon))
		}
		if s.creep.due {
			s.stopCreeping()
		}
	}
}

// reasonsOf returns how to explain what a demon does, or with none, what a posting or a decision does.
func (l *learner) reasonsOf(demon int32) Reasons {
	switch {
	case uint32(demon) < uint32(l.demons):
		return l.s.demons[demon].reasons
	case demon == none:
		return DecisionReasons
	}
	// A later demon may rest on a decision, unless it only joins up earlier ones.
	if cycle, is := l.s.demons[demon].Demon.(*cycleDemon); is && cycle.newest < l.demons {
		return EagerReasons
	}
	return DecisionReasons
}

// Descend begins a level. Its first narrowing must be the decision.
func (l *learner) Descend() {
	if len(l.levels) == 0 {
		l.refreshRoots()
	}
	l.levels = append(l.levels, height(l.events))
}

// Depth returns how many levels are in force.
func (l *learner) Depth() int { return len(l.levels) }

// Rest stops the events, and so all learning, or starts them again. The clauses still prune. It must be called at level 0.
func (l *learner) Rest(resting bool) { l.resting = resting }
