// Package search finds the solutions of an [fd.Store] by depth-first labelling,
// and the best one by branch and bound. Restarts, where asked for, keep it complete.
//
// [Solve] is the one call that most programs need. [Solutions] and [Best] search
// the variables that they are given, in a way of the caller's choice. A [Search] can be left and resumed,
// which suits a front end that runs other code at each solution.
package search

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/internal/learning"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// An UnboundedError says that a variable to label has no finite domain.
type UnboundedError struct {
	Name   string
	Domain blocks.Set
	Origin blocks.Origin // Of the search.
}

func (e *UnboundedError) Error() string {
	return fmt.Sprintf("%v: cannot label %s: its domain %v is not finite", e.Origin, e.Name, e.Domain)
}

// A Search walks one search tree. The same store and options always give the same nodes.
type Search struct {
	store      *fd.Store
	brancher   *fd.Brancher
	origin     blocks.Origin
	vars       []fd.Var
	phases     []phase
	hints      []fd.Decision // Nil once the warm start is over.
	objective  *objective
	goal       *goal // An objective that has no variable yet.
	projection *projection
	restarts   restarts
	seed       uint64
	allowOpen  bool
	onlyFirst  bool
	leaveOpen  bool
	shard      shard
	completion *completion // Nil if the other variables are left as they are.
	// An inner search starts at a node of the outer one.
	rootNode  int64
	rootDepth int

	position
	stack    []choicePoint
	root     fd.Mark // Never undone.
	rankings []*ranking
	random   *rand.Rand
	experience
	backjumping
	assuming
	solveOptions
	isFree   bool
	relaxed  *givenRelaxation
	free     *portfolio // Nil unless the search takes turns between strategies.
	looks    int64      // Its own work, in looks at a variable.
	crew     crew
	threads  int
	team     *team   // Nil unless it leads workers.
	member   *member // Nil unless it is one of them.
	paused   bool    // The node at hand is sound, and yet to be branched on.
	reported int     // How many of the variables a solution shows.
	// started is set by the first Next, and finished by the one that returns false.
	started, finished bool
	err               error
	misuse            error
	gaveUp            error // Why the end of the search proves nothing.
}

// A position is the node that the store is at.
type position struct {
	node      int64
	depth     int
	first     int   // The variables before this one are fixed.
	phase     int   // The phases before this one are over.
	hinted    int   // The hints before this one are decided.
	assumed   int   // The assumptions before this one hold.
	steps     int32 // How long an explorer's path is.
	splitNode int32 // How far the path has followed the split of a shard.
	projected projectionState
	strode    int64 // What the latest stride on the way here aimed at, from where striding began.
}

// A choicePoint is a node that has branches left.
type choicePoint struct {
	position
	mark  fd.Mark
	tried fd.Decision
	by    *phase // Nil for a hint, or for the objective.
	// flipped says that a search that learns is done with the opposite decision.
	flipped bool
}

// New prepares a search that fixes vars, and leaves other variables as [LeaveOpen] does. It does nothing until Next.
func New(store *fd.Store, vars []fd.Var, options ...Option) *Search {
	return newSearch(store, vars, options)
}

// newSearch must be called directly by an exported function, to find the user's line.
func newSearch(store *fd.Store, vars []fd.Var, options []Option) *Search {
	s := &Search{store: store}
	Then(vars).configure(s)
	for i, option := range options {
		if option == nil {
			s.reject(fmt.Errorf("option %d of the search is nil", i+1))
			continue
		}
		option.configure(s)
	}
	if s.origin == (blocks.Origin{}) {
		_, s.origin.File, s.origin.Line, _ = runtime.Caller(2)
	}
	s.brancher = store.NewBrancher(s.origin)
	s.crew = s.brancher.Crew(learning.Key{})
	return s
}

// Next brings the store to the next solution, and reports whether there is one.
// Between calls the caller may post constraints; they are undone. After false,
// see Err, and undo the store to a mark taken before the search.
func (s *Search) Next(ctx context.Context) bool {
	if s.finished {
		return false
	}
	if ctx.Done() != nil {
		defer s.store.StopWhen(ctx)()
	}
	if !s.started {
		s.paused = s.start()
	}
	if s.team != nil {
		s.finished = !s.team.advance()
	} else {
		s.finished = !s.next()
	}
	if s.finished && s.err == nil {
		s.err = cmp.Or(s.store.Err(), s.gaveUp)
	}
	s.noteEnd()
	return !s.finished
}

// next is Next on one thread. It also returns false when a worker pauses.
func (s *Search) next() bool {
	found := s.advance()
	if found {
		s.noteSolution()
	}
	if s.free != nil {
		s.book()
	}
	return found
}

// Exhausted reports whether it is certain, without more work, that Next would return false.
func (s *Search) Exhausted() bool {
	return s.started && s.team == nil && len(s.stack) == 0 && s.gaveUp == nil || s.finished
}

// Err returns what ended the search early: the store's error, the cause of a
// cancellation, or an [*UnboundedError].
func (s *Search) Err() error { return s.err }

func (s *Search) advance() bool {
	sound := s.paused // After a solution, go on as after a failure.
	s.paused = false
	if !s.started {
		sound = s.start()
	}
	for s.err == nil && s.store.Err() == nil {
		switch {
		case !sound && len(s.stack) == 0:
			s.noteBound(s.gaveUp == nil)
			return false
		case !sound && s.learner != nil:
			sound = s.backjump()
		case !sound:
			sound = s.backtrack()
		case s.assumed < len(s.assumptions):
			sound = s.assume()
		case s.solved():
			switch sound = s.complete(); {
			case sound && s.hasStrayed():
				s.retraceOwn()
			case sound && s.isNew():
				return true
			default:
				sound = false
			}
		case s.first == len(s.vars) && s.objective.unbounded():
			s.err = s.unbounded(s.objective.x)
		case s.member != nil && s.mustPause():
			s.paused = true
			return false
		case s.learner != nil && (s.restarts.due() || s.runIsOver()):
			sound = s.restartLearning()
		case s.assumesMore() && s.free.tactic == byCores:
			sound = s.assumeBest()
		case s.assumesMore():
			sound = s.keep()
		default:
			sound = s.branch()
		}
	}
	return false
}

func (s *Search) sound() bool { return !s.store.Failed() && s.store.Err() == nil }

func (s *Search) start() bool {
	s.started = true
	s.err = s.checkUse()
	s.pursue(s.goal)
	if s.err != nil || !s.sound() {
		return false
	}
	s.root = s.store.Mark() // Before any domain is read, since it takes back the completion of an outer search.
	if s.brancher.AnySolution() {
		s.ignoreStrategy()
	}
	if s.err = s.checkVariables(); s.err != nil {
		return false
	}
	if s.objective != nil {
		s.objective, s.projection = new(*s.objective), nil
		_, s.objective.ceiling = s.objective.merits()
		s.objective.bound = s.objective.ceiling
	} else if s.projection != nil {
		s.projection = s.projection.start()
	}
	if s.shard.wanted && !s.enterShard() {
		return false
	}
	s.brancher.Occupy(false)
	s.reported = len(s.vars)
	if s.threads > 1 && !s.brancher.AnySolution() && !s.formTeam() {
		return false
	}
	s.getReady()
	return true
}

// getReady is the part of starting that each worker does for itself.
func (s *Search) getReady() {
	s.random = rand.New(rand.NewPCG(s.seed, uint64(s.member.numberOrZero())))
	s.startLearner()
	s.startExperience()
	if s.restarts.limit != nil {
		s.startRun()
	}
	if s.free != nil {
		s.startStrategy()
	}
}

func (s *Search) checkVariables() error {
	unknown := func(x fd.Var) bool { return !s.store.Has(x) }
	if slices.ContainsFunc(s.vars, unknown) || s.objective != nil && unknown(s.objective.x) ||
		slices.ContainsFunc(s.hints, func(d fd.Decision) bool { return unknown(d.Var) }) ||
		slices.ContainsFunc(s.assumptions, func(d fd.Decision) bool { return unknown(d.Var) }) ||
		s.relaxed != nil && slices.ContainsFunc(s.relaxed.vars, unknown) ||
		s.projection != nil && slices.ContainsFunc(s.projection.vars, unknown) {
		return fmt.Errorf("%v: %w", s.origin, fd.ErrUnknownVariable)
	}
	if i := slices.IndexFunc(s.vars, isOpen); i >= 0 && !s.allowOpen {
		return s.unbounded(s.vars[i])
	}
	return nil
}

func (s *Search) unbounded(x fd.Var) error {
	return &UnboundedError{Name: x.Name(), Domain: x.Domain(), Origin: s.origin}
}

// solved reports whether there is nothing left to branch on.
func (s *Search) solved() bool {
	for s.first < len(s.vars) && s.vars[s.first].Fixed() {
		s.first++
	}
	return s.first == len(s.vars) && (s.objective == nil || s.objective.x.Fixed())
}

// decide returns the first decision of a new choice point.
func (s *Search) decide() (fd.Decision, *phase) {
	for ; s.hinted < len(s.hints); s.hinted++ {
		if hint := s.hints[s.hinted]; !hint.Var.Fixed() && isValue(hint.Value) && hint.Var.Contains(hint.Value) {
			return hint, nil
		}
	}
	if d, strides := s.stride(); strides {
		return d, nil
	}
	if d, decided := s.decideFreely(); decided {
		return d, nil
	}
	if d, follows := s.followSplit(); follows {
		return d, nil
	}
	o := s.objective
	if s.first == len(s.vars) {
		return fd.Decision{Var: o.x, Value: s.value(o.x, o.bestFirst)}, nil
	}
	p := s.phaseAtHand()
	return s.split(s.pick(p), p), p
}

// phaseAtHand returns that of the first open variable.
func (s *Search) phaseAtHand() *phase {
	for s.first >= s.phases[s.phase].end {
		s.phase++
	}
	return &s.phases[s.phase]
}

func isValue(value int64) bool { return blocks.MinValue <= value && value <= blocks.MaxValue }

// branch makes a choice point, and tries its first branch.
func (s *Search) branch() bool {
	if len(s.stack) == 0 {
		s.noteBound(false)
	}
	s.noteNarrowed(s.newestMark())
	return s.descend(s.decide())
}

func (s *Search) newestMark() *fd.Mark {
	if len(s.stack) == 0 {
		return &s.root
	}
	return &s.stack[len(s.stack)-1].mark
}

// descend makes a choice point for a decision, and tries it.
func (s *Search) descend(d fd.Decision, by *phase) bool {
	if s.projection != nil {
		s.projection.branch(&s.projected, d.Var)
	}
	s.stack = grow.Append(s.stack, choicePoint{s.position, s.store.Mark(), d, by, false})
	if s.learner != nil {
		s.learner.Descend()
	} else {
		s.noteStep(step{Decision: d})
	}
	if by != nil && by.choice == Impact {
		defer s.learnImpact(d.Var, by, s.logSpace(by))
	}
	return s.try(d, by)
}

// backtrack tries the next branch of the newest choice point. Its last branch
// needs no mark, so a chain of refutations takes no memory.
func (s *Search) backtrack() bool {
	top := &s.stack[len(s.stack)-1]
	s.position = top.position
	s.noteStep(step{top.tried, true})
	if s.restarts.due() && isValue(opposite(top.tried).Value) {
		return s.restart()
	}
	s.noteNarrowed(&top.mark)
	s.store.Undo(top.mark)
	d, last := s.nextBranch(top.tried, top.by)
	if last {
		s.stack = s.stack[:len(s.stack)-1]
	} else {
		top.mark, top.tried = s.store.Mark(), d
	}
	if !isValue(d.Value) {
		s.gaveUp = s.unbounded(d.Var)
		return false
	}
	return s.try(d, top.by)
}

// try makes one node, and reports whether the store is sound after it.
func (s *Search) try(d fd.Decision, by *phase) bool {
	if s.member != nil && !s.takes(d) {
		return false
	}
	s.depth++
	s.node = s.brancher.Open(s.node, s.rootDepth+s.depth, d)
	s.imposeBound()
	return s.close(d, by)
}

// close ends the node of a decision, and reports whether the store is sound.
func (s *Search) close(d fd.Decision, by *phase) bool {
	sound := s.sound()
	s.brancher.Close(sound && s.solved() && s.assumptionsHold() && len(s.held()) == 0)
	if s.conflicted = s.store.Failed(); s.conflicted {
		s.restarts.patience--
		s.learnFromFailure(d, by)
	}
	return sound
}

func (s *Search) noteSolution() {
	if s.member == nil || s.objective != nil { // Otherwise a team counts the one that wins.
		s.brancher.CountSolution()
	}
	s.learnFromSolution()
	s.hints = nil
	if s.onlyFirst {
		s.stack = s.stack[:0]
	}
	if o := s.objective; o != nil {
		o.improve()
		s.returnToStride()
		s.brancher.NoteBest(o.x)
	} else {
		s.restarts.limit = nil
	}
	if s.learner != nil {
		s.learnerNotesSolution()
	}
}
