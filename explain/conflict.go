package explain

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// ConflictOptions ask [Conflict] for more than one minimal conflict. The zero value does not.
type ConflictOptions struct {
	// Conflicts is how many to find at most. The default is one.
	Conflicts int
	// Repair asks for the cheapest set of constraints to drop, and for how far their limits must move instead.
	Repair bool
	// Keep has the constraints that a repair must not touch, each by its name, as FILE:LINE, or as a whole FILE.
	// A conflict lists those of them that take part, and its other members are minimal even given all of them.
	Keep []string
	// Weights have what it costs to drop one instance of a constraint, by keys like those of Keep. The default is 1.
	// A line's weight comes before a name's, and that before a file's.
	Weights map[string]int64
	// Effort, unless it is 0, is how long a large conflict is searched for needless instances without halving. Proving
	// a repair minimal, proving it the cheapest, moving limits, and trials that stay undecided then each get three times as long.
	Effort time.Duration
	// Progress, which may be nil, hears how many constraints are still under suspicion.
	Progress func(suspects int)
	// LinesKnown, which may be nil, hears of a conflict as soon as none of its lines can be left out.
	LinesKnown func(ConflictSet)
}

// leastPatience is what the shortest trial gets.
const leastPatience = 300 * time.Millisecond

// Conflict finds a minimal set of a model's constraints that cannot hold together. It runs the
// model many times, and leaves constraints out through [fd.Options.Admit]. The first domain of each
// variable always stays, unless the domains alone are at fault.
//
// If ctx ends once the model is known to have no solution, the diagnosis has what was found so far.
func Conflict(ctx context.Context, model Model, options ConflictOptions) (*Diagnosis, error) {
	priorities, err := newPriorities(options)
	if err != nil {
		return nil, err
	}
	d := &diagnoser{
		laboratory: &laboratory{ctx: ctx, model: model, patience: leastPatience, background: background{priorities: priorities}, instances: map[sourceLine]int{}},
		options:    options, found: &Diagnosis{}, members: map[unit]*member{},
	}
	whole := d.refute()
	if whole.verdict == unsatisfiable && len(whole.unified) > 0 {
		d.aliases = whole.unified
		if again := d.decide(allBut(nil)); again.verdict == unsatisfiable { // Otherwise time is up, and no further trial counts.
			whole = again
		}
	}
	switch whole.verdict {
	case undecided:
		return nil, context.Cause(ctx)
	case broken:
		return nil, whole.err
	}
	if err := d.checkKeys(); err != nil {
		return nil, err
	}
	if whole.verdict == satisfiable {
		d.found.Satisfiable = true
		if !whole.succeeded && ctx.Err() == nil && isFailure(whole.err) {
			d.note("The run fails after its search has found solutions, so the cause is in the program around the constraints.")
		}
		return d.found, nil
	}
	d.patience, d.anyOrder = max(d.patience, 2*whole.elapsed), true
	first := d.isolate(whole)
	// If it fails with no constraint, then either it needs some to fail, as under a negation, or the domains are at fault.
	for _, b := range []background{{tests: whole.undone()}, {blameDomains: true}} {
		if len(first) > 0 || len(b.tests) == 0 && !b.blameDomains {
			continue
		}
		d.tests, d.blameDomains = b.tests, b.blameDomains
		if whole = d.decide(allBut(nil)); whole.verdict == unsatisfiable {
			d.conflicts, d.found.Conflicts = nil, nil
			first = d.isolate(whole)
		}
	}
	if len(first) > 0 && options.Conflicts > 1 {
		d.enumerate()
	}
	if len(first) > 0 && options.Repair {
		d.repair(first)
	}
	return d.found, nil
}

type diagnoser struct {
	*laboratory
	options   ConflictOptions
	found     *Diagnosis
	conflicts [][]unit
	members   map[unit]*member
}

func (d *diagnoser) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(d.found.Notes, note) {
		d.found.Notes = append(d.found.Notes, note)
	}
}

// checkKeys needs a run without constraints, since a failure keeps those after it from being seen.
func (d *diagnoser) checkKeys() error {
	if d.priorities.unmatched() == nil {
		return nil
	}
	d.try(only(nil))
	if d.ctx.Err() != nil {
		return context.Cause(d.ctx)
	}
	return d.priorities.unmatched()
}

// refute runs the whole model.
func (d *diagnoser) refute() *trial {
	whole := d.decide(allBut(nil))
	if whole.verdict != satisfiable || whole.solutions > 0 || whole.work.Failures == 0 {
		return whole
	}
	// The program has gone on after a failure. If that kept it from its search, there is a conflict all the same.
	d.firstSolutionSettles = true
	defer func() { d.firstSolutionSettles = false }()
	if d.needsSolution = d.try(only(nil)).solutions > 0; d.needsSolution {
		whole.verdict = unsatisfiable
		d.note("The program succeeds, but its search finds no solution.")
	}
	return whole
}

// isolate shrinks an unsatisfiable trial, and reports the result.
func (d *diagnoser) isolate(t *trial) []unit {
	s := d.newShrinker(t)
	if d.options.Progress != nil {
		s.progress = d.options.Progress
	}
	if d.options.LinesKnown != nil {
		s.linesKnown = func() { d.options.LinesKnown(d.outline(s)) }
	}
	started := time.Now()
	s.shrink()
	s = d.smaller(s, t, time.Since(started))
	d.conflicts, d.found.Conflicts = append(d.conflicts, d.membersOf(s.best)), append(d.found.Conflicts, d.report(s))
	return d.conflicts[len(d.conflicts)-1]
}

// smaller shrinks the trial once more, from the other end and without a first guess, if that is cheap. It returns the shorter result.
func (d *diagnoser) smaller(first *shrinker, t *trial, took time.Duration) *shrinker {
	const smallEnough, cheap = 3, time.Second / 2
	if len(first.best.admitted) <= smallEnough || len(first.best.admitted) == len(t.admitted) || took > cheap {
		return first
	}
	defer d.within(cheap)()
	second := d.newShrinker(t)
	second.latestFirst, second.coreHolds = true, false
	second.shrink()
	if second.minimal() && len(second.best.admitted) < len(first.best.admitted) {
		return second
	}
	return first
}

// membersOf returns the units of a trial in the order of the source, and remembers what they are.
func (d *diagnoser) membersOf(t *trial) []unit {
	units := slices.Clone(t.admitted)
	slices.SortStableFunc(units, bySource)
	for _, u := range units {
		d.members[u] = t.members[u]
	}
	return units
}

// outline has the constraints of a set, and their lines.
func (d *diagnoser) outline(s *shrinker) ConflictSet {
	set := ConflictSet{Minimal: s.minimal(), LinesMinimal: s.linesMinimal(), Branches: 1}
	units := d.membersOf(s.best)
	for _, u := range units {
		set.Constraints = append(set.Constraints, Suspect{Constraint: d.members[u].Constraint, Kept: d.members[u].kept})
	}
	keepTellingCallers(set.Constraints, s.best.firstCaller)
	for i, u := range units {
		set.addToLine(set.Constraints[i], d.instances[u.line()])
	}
	return set
}

func (d *diagnoser) report(s *shrinker) ConflictSet {
	set, rejectsAll := d.outline(s), d.noteLateConstraints(s.best)
	for i, u := range d.membersOf(s.best) {
		m := d.members[u]
		branches := m.branches(s.best.branches)
		set.Constraints[i].Branches = branches
		if (!m.late || !rejectsAll) && (m.reposted || !slices.Equal(branches, set.Constraints[0].Branches)) {
			set.Branches = s.best.branches
		}
		if err := s.stubborn[u]; err != nil {
			d.note("Without the constraint at %v the model raises an error, so that one may be innocent: %v", u.Origin, firstLine(err))
		}
	}
	for i := 0; set.Branches == 1 && i < len(set.Constraints); i++ {
		set.Constraints[i].Branches = nil // They stand together, and no other branch needs one.
	}
	if !rejectsAll {
		d.addProgramsPart(&set, s)
	}
	set.Domains = domainsOf(set.Constraints, s.best.declarations)
	return set
}

// addProgramsPart says so if more than constraints makes the set fail. A model that is compiled from its source has no program.
func (d *diagnoser) addProgramsPart(set *ConflictSet, s *shrinker) {
	if len(set.Constraints) == 0 || s.best.selectsFirst || s.best.solutions == 0 && s.best.work.Failures > 0 {
		return
	}
	// Unifying a fixed variable fails without a constraint, and is one only where the variable is left open.
	for _, u := range s.unifications {
		if s.best.solutions == 0 && !s.known[u.unit] {
			unification := []Suspect{{Constraint: u.constraint}}
			keepTellingCallers(unification, s.best.firstCaller)
			set.Constraints = append(set.Constraints, unification...)
			set.addToLine(unification[0], 1)
			return
		}
	}
	set.WithProgram = true
}

// keepTellingCallers forgets the callers if all are that of the model's first constraint.
func keepTellingCallers(suspects []Suspect, first blocks.Origin) {
	if !slices.ContainsFunc(suspects, func(c Suspect) bool { return c.Label.Caller != first }) {
		for i := range suspects {
			suspects[i].Label.Caller = blocks.Origin{}
		}
	}
}

// refuted returns a conflict that avoids the dropped units, from those known if it can. Otherwise it says why there is none.
func (d *diagnoser) refuted(dropped []unit, isolate func(*trial) []unit) ([]unit, *trial) {
	for _, known := range d.conflicts {
		if !slices.ContainsFunc(known, func(u unit) bool { return slices.Contains(dropped, u) }) {
			return known, nil
		}
	}
	t := d.decide(allBut(dropped))
	if t.verdict != unsatisfiable {
		return nil, t
	}
	return isolate(t), t
}

// enumerate walks the tree of Reiter, "A theory of diagnosis from first principles" (AIJ 1987):
// any other conflict lacks at least one member of each that is known.
func (d *diagnoser) enumerate() {
	type node struct{ dropped, kept []unit }
	var mends [][]unit
	complete := true
	for queue := []node{{}}; len(queue) > 0; queue = queue[1:] {
		if d.ctx.Err() != nil || len(d.conflicts) >= d.options.Conflicts {
			return
		}
		n := queue[0]
		if slices.ContainsFunc(mends, func(mend []unit) bool { return isSubset(mend, n.dropped) }) {
			continue
		}
		conflict, t := d.refuted(n.dropped, d.isolate)
		if len(conflict) == 0 {
			mends, complete = append(mends, n.dropped), complete && t != nil && t.verdict == satisfiable
		}
		for _, u := range conflict { // A unit that an earlier sibling drops is kept, so that no set is visited twice.
			if !slices.Contains(n.kept, u) {
				queue = append(queue, node{append(slices.Clip(n.dropped), u), n.kept})
				n.kept = append(slices.Clip(n.kept), u)
			}
		}
	}
	// A set that is not minimal may hold several conflicts, of which the walk finds only some.
	d.found.Complete = complete && !slices.ContainsFunc(d.found.Conflicts, func(set ConflictSet) bool { return !set.Minimal })
}

func isSubset(part, whole []unit) bool {
	return !slices.ContainsFunc(part, func(u unit) bool { return !slices.Contains(whole, u) })
}
