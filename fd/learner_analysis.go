package fd

import (
	"math"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/internal/learning"
)

// maxHoles is the most values that one event of an earlier level may put into a nogood. Past it, the decisions take their place.
const maxHoles = 256

type analysis struct {
	needs
	minimiser
	// The level under analysis, its first event, and how many of its events are marked.
	level, levelStart int32
	pending           int
	gaps              []gap
	earlier           []int32 // The marked events of earlier levels.
	met               []fact  // What each marked event was needed for.
	learnt            []learntAtom
	analyses          *tally // Takes the time of analysing, and of keeping the nogoods.
	spanned           int
	analysing         bool
}

// A learntAtom is one of the facts that cannot all hold. The first is the one to be made false.
type learntAtom struct {
	gap
	slot, level int32
}

var analysisType = &DemonType{Name: "analysis"}

func (l *learner) startAnalysis() {
	l.analyses = l.s.demonTally(l.s.postingTally(l.origin, nogoodType.Name), analysisType)
	l.startMinimiser()
}

// Analyse traces the failure at hand back to the first unique implication point, as in Marques-Silva
// and Sakallah, "GRASP" (1999). It learns nothing from a conflict that lies within the levels up to floor.
// It leaves the domains rewound, so the search must undo at least the level that it returns.
func (l *learner) Analyse(floor int) learning.Outcome {
	if len(l.levels) <= floor || l.full() {
		return learning.Outcome{Level: len(l.levels)}
	}
	s := l.s
	s.conflicts++
	s.sampleIfDue(noMethod)
	if s.askHandler() {
		s.emit(blocks.Event{Kind: blocks.BeginAnalysis, Node: s.nodes})
	}
	l.analysing = true
	outcome, result := l.analyse(floor), blocks.Failed
	l.sampleAnalysis()
	if s.recording {
		if outcome.Learnt {
			result = blocks.Succeeded
			l.recordLearnt(outcome.Levels)
		}
		s.emit(blocks.Event{Kind: blocks.EndAnalysis, Result: result})
	}
	l.analysing = false // Only now, so that a demon gives the trace the reasons that it gave the minimiser.
	return outcome
}

// sampleAnalysis charges the time since the failure to learning.
func (l *learner) sampleAnalysis() {
	if l.s.attention.Load() {
		l.analyses.time += time.Duration(l.s.sampler.debt.Swap(0))
	}
}

func (l *learner) analyse(floor int) learning.Outcome {
	l.resetNeeds()
	l.enterLevel(height(l.levels))
	l.met = l.met[:0]
	l.requireConflict()
	for at := height(l.events) - 1; ; at-- {
		if l.pending == 0 {
			l.enterLevel(l.deepestMarked(at))
			if int(l.level) <= floor {
				return learning.Outcome{Level: int(l.level)}
			}
		}
		if !l.needs.needs[at].marked {
			l.rewind(at)
			continue
		}
		l.gaps = l.appendNeed(l.gaps[:0], at)
		l.meet(at, l.gaps)
		if l.pending == 1 && len(l.gaps) == 1 && l.gaps[0].isAtom() {
			return l.conclude(at)
		}
		l.rewind(at)
		l.resolve(at)
	}
}

func (l *learner) enterLevel(level int32) {
	l.level, l.levelStart, l.pending = level, 0, 0
	if level > 0 {
		l.levelStart = l.levels[level-1]
	}
	for _, at := range l.touched {
		if at >= l.levelStart && l.needs.needs[at].marked {
			l.pending++
		}
	}
}

// deepestMarked returns the level of the newest marked event up to last, or 0.
func (l *learner) deepestMarked(last int32) (level int32) {
	for _, at := range l.touched {
		if at <= last && l.needs.needs[at].marked {
			level = max(level, l.events[at].level)
		}
	}
	return level
}

func (l *learner) meet(at int32, gaps []gap) {
	for _, g := range gaps {
		l.met = append(l.met, fact{l.events[at].x, g})
	}
}

func (l *learner) requireConflict() {
	c := &l.conflict
	if !c.known { // A demon has failed without giving a method.
		c.cause, c.facts = cause{demon: none}, c.facts[:0]
		if demon := l.s.culprit; l.reasonsOf(demon) != DecisionReasons {
			l.noteConflict(cause{demon: demon, kind: byDomains, method: math.MaxUint8}, len(l.facts), Action{})
		}
	}
	l.blame(c.cause)
	if l.s.recording {
		l.recordStep(blocks.Conflict, none, c.cause, nil, c.facts)
	}
	switch c.kind {
	case byDecisions:
		l.requireDecisions(l.level)
	case byClause:
		l.requireClause(int32(c.detail))
	default:
		l.requireFacts(c.facts, l.level)
	}
}

// resolve replaces the need of an event, which is in gaps, with what has caused it.
func (l *learner) resolve(at int32) {
	e, first := &l.events[at], len(l.facts)
	l.needs.needs[at].marked = false
	l.pending--
	l.blame(e.cause)
	var values blocks.Set
	if e.kind != byClause || l.indexes[e.x.slot].kind != booleanIndex {
		values = l.split(e, l.gaps)
	}
	own := len(l.facts) // Those before it are of the variable's own domain.
	var stored []fact
	switch e.kind {
	case byDecisions:
		l.requireDecisions(e.level)
	case byClause:
		l.requireClause(int32(e.detail))
	case byFacts:
		stored = l.storedReason(e)
	case byLazyDemon:
		l.targets = append(l.targets[:0], e.x)
		l.ask(e.demon, newAction(Method(e.detail), l.targets, values))
	case byDomains:
		l.citeDomains(e.demon)
	}
	if l.s.recording {
		l.recordStep(blocks.Resolve, at, e.cause, values, slices.Concat(stored, l.facts[own:]))
	}
	l.requireFacts(stored, e.level)
	l.requireFacts(l.facts[first:], e.level)
	l.facts = l.facts[:first]
}

// requireFacts falls back on the decisions if a fact does not hold, which only a faulty Explain can cause.
func (l *learner) requireFacts(facts []fact, level int32) {
	l.parts = l.parts[:0]
	for i := range facts {
		if !l.locate(facts[i].x.slot, facts[i].gap) {
			l.s.falseFacts++
			l.giveUp(level)
			return
		}
	}
	for _, p := range l.parts {
		l.require(p.event, p.gap)
	}
}

// requireClause requires that the false literals of a clause are so.
func (l *learner) requireClause(clause int32) {
	l.noteUse(clause)
	for _, p := range l.literalsOf(clause) {
		switch a := &l.atoms[p.atom()]; {
		case a.event == none || l.truth[p] != isFalse:
		case a.equals && p.negated():
			l.parts = l.parts[:0]
			l.locate(a.slot, allBut(a.value))
			for _, p := range l.parts {
				l.require(p.event, p.gap)
			}
		default:
			l.require(a.event, l.gapOf(p.not()))
		}
	}
}

func (l *learner) requireDecisions(level int32) {
	for _, at := range l.levels[:level] {
		l.require(at, l.events[at].request)
	}
}

// giveUp has the decisions up to a level stand in for facts that cannot be used.
func (l *learner) giveUp(level int32) {
	if l.s.recording {
		l.recordGuess(l.levels[level-1])
	}
	l.requireDecisions(level)
}

// blame counts that the constraints at a site have taken part in the conflict.
func (l *learner) blame(why cause) {
	var counts *tally
	switch {
	case why.kind == byClause:
		counts = l.tallies[l.arena[why.detail+clauseTally]]
	case why.demon != none:
		counts = l.s.demons[why.demon].counts
	default:
		return
	}
	l.s.countConflict(counts)
}

// conclude makes the nogood of the implication point, whose need is in gaps, and of what is marked before it.
func (l *learner) conclude(point int32) learning.Outcome {
	l.learnt = append(l.learnt[:0], learntAtom{l.gaps[0], l.events[point].x.slot, l.level})
	l.collectEarlier()
	l.minimise()
	outcome, seen := learning.Outcome{Level: int(l.level), Learnt: true}, int32(none)
	for i, a := range l.learnt { // The others come in the order of their events.
		if a.level != seen {
			outcome.Levels, seen = outcome.Levels+1, a.level
		}
		if i > 0 {
			outcome.Target = int(a.level)
		}
	}
	l.spanned = outcome.Levels
	return outcome
}

func (l *learner) collectEarlier() {
	l.earlier = l.earlier[:0]
	for i := 0; i < len(l.touched); i++ { //nolint:intrange // Giving up touches more events.
		at := l.touched[i]
		n := &l.needs.needs[at]
		if at >= l.levelStart {
			continue
		} else if n.holes != 0 && l.countHoles(at) > maxHoles {
			n.marked = false
			l.giveUp(l.events[at].level)
			continue
		}
		l.earlier = append(l.earlier, at)
	}
	slices.Sort(l.earlier)
}

func (l *learner) countHoles(at int32) (holes int64) {
	l.gaps = l.appendNeed(l.gaps[:0], at)
	for _, g := range l.gaps {
		if !g.isAtom() {
			holes = min(holes+min(g.high-g.low, maxHoles), maxHoles)
		}
		holes++
	}
	return holes
}
