package profiler

import (
	"cmp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// fewConflicts are too few to say which lines are behind them.
const fewConflicts = 20

// New is [profile.New], with the values in its nogoods as the model writes them.
func New(model string, stats fd.Stats, members phrase.Members) *profile.Profile {
	p := profile.New(model, stats)
	for i, n := range stats.BusiestNogoods {
		p.Learning.Busiest[i].Text = members.Nogood(n.Term)
	}
	return p
}

func isLearning(e *profile.Entry) bool {
	return e.Constraint == profile.Nogoods && (e.Demon == profile.Nogoods || e.Demon == profile.Analysis)
}

func (s *summary) learningTime() {
	took := map[string]time.Duration{}
	for _, e := range s.learning {
		took[e.Demon] += e.Time
	}
	analysis, nogoods := s.timeShare(took[profile.Analysis]), s.timeShare(took[profile.Nogoods])
	if analysis+nogoods >= largeShare {
		s.say("Learning takes %s of the time: %s to analyse conflicts, and %s to propagate nogoods.", roughly(analysis+nogoods), roughly(analysis), roughly(nogoods))
	}
}

// conflicts takes the place of failures in a run that learns, where a nogood finds many of those on behalf of other lines.
func (s *summary) conflicts() {
	l := s.Learning
	if l.Conflicts < fewConflicts {
		return
	}
	shares := map[blocks.Origin]float64{}
	for _, line := range l.Lines {
		shares[blocks.Origin{File: line.File, Line: line.Line}] = float64(line.Conflicts) / float64(l.Conflicts)
	}
	by, whole := s.cost()
	var involved []involvement
	for _, item := range s.text.items(s.constraints, by) {
		of := func(line *passage) float64 { return shares[blocks.Origin{File: line.file, Line: line.first}] }
		line := slices.MaxFunc(linesOf(item.entries, by), func(a, b *passage) int { return cmp.Compare(of(a), of(b)) })
		if !s.isSearchsOwn(line) {
			involved = append(involved, involvement{item, line, of(line)})
		}
	}
	aside := slices.IndexFunc(involved, func(i involvement) bool { return i.share == 0 && s.share(i.item.Cost, by) >= smallShare })
	if aside >= 0 {
		p := involved[aside].item.narrowed(by)
		s.say("No conflict goes through %s, which has %s of %s.", s.name(p), roughly(s.share(p.Cost, by)), whole)
	}
	slices.SortStableFunc(involved, func(a, b involvement) int { return cmp.Compare(b.share, a.share) })
	for _, i := range involved[:min(3, len(involved))] {
		if i.share >= largeShare {
			s.say("%s takes part in %s of the %s.", s.name(i.line), roughly(i.share), wording.Counted(l.Conflicts, "conflict"))
		}
	}
	if len(l.Busiest) > 0 {
		s.say("To see how the busiest nogood was derived, run solve trace on the same model and flags, with --format text --node %d.", l.Busiest[0].Node)
	}
}

// isSearchsOwn reports whether a line has only the sums that a free search adds to raise the objective's bound.
func (s *summary) isSearchsOwn(line *passage) bool {
	return slices.ContainsFunc(s.searches, func(e *profile.Entry) bool { return e.Origin == line.entries[0].Origin }) &&
		!slices.ContainsFunc(line.entries, func(e *profile.Entry) bool { return e.Demon != profile.Posting && e.Constraint != "scalar_product" })
}

// An involvement is an item, and that of its lines which takes part in the greatest share of the conflicts.
type involvement struct {
	item, line *passage
	share      float64
}
