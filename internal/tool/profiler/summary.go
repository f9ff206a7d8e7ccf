package profiler

// The sentences that close a profile. Each has a threshold, so that only what stands out is said.

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/telemetry/profile"
)

const (
	// timedRun is how long a run must be for its times to be spoken of.
	timedRun = 100 * time.Millisecond
	// The shares from which something is worth a sentence.
	largeShare, noticeableShare, smallShare = 0.25, 0.15, 0.05
	// mostlyIdle is the share of wake-ups that neither prune nor fail, from which a constraint earns little.
	mostlyIdle = 0.9
	// fewWakeups are too few to say how a constraint behaves.
	fewWakeups = 1000
	// fewRejections may all be those of a loop's arithmetic, which Prolog posts for its first few hundred turns.
	fewRejections = 500
	// creepingWakeups for each node are more than the demons of most models could use up.
	creepingWakeups = 1_000_000
)

type summary struct {
	*profile.Profile
	text        modelText
	total       profile.Cost
	constraints []*profile.Entry
	searches    []*profile.Entry
	learning    []*profile.Entry
	timed       bool
	quoted      map[string]bool // The places whose text has been given.
	sentences   []string
}

func byTime(c profile.Cost) int64     { return int64(c.Time) }
func byWakeups(c profile.Cost) int64  { return c.Wakeups }
func byFailures(c profile.Cost) int64 { return c.Failures }

// whatStandsOut returns a sentence on each line. It takes how many demons the run has attached.
func whatStandsOut(p *profile.Profile, demons int64) string {
	s := &summary{Profile: p, text: modelText{p.Model, map[string]*quotedFile{}}, total: p.Total(), quoted: map[string]bool{}}
	s.timed = s.total.Time >= timedRun
	for i := range p.Entries {
		switch e := &p.Entries[i]; {
		case e.Demon == "":
			s.searches = append(s.searches, e)
		case p.Learning != nil && isLearning(e):
			s.learning = append(s.learning, e)
		default:
			s.constraints = append(s.constraints, e)
		}
	}
	if s.timed {
		s.besidePropagation()
		s.learningTime()
	}
	s.costliest()
	if p.Learning == nil {
		s.failures()
	}
	s.lateConstraints()
	s.idleness(demons)
	if perNode := s.total.Wakeups / (p.Nodes + 1); perNode >= creepingWakeups {
		s.say("There are %s wake-ups for each node, which often means that bounds move in small steps through wide domains.", humanize.Comma(perNode))
	}
	if p.Learning != nil {
		s.conflicts()
	}
	return strings.Join(s.sentences, "")
}

func (s *summary) say(format string, args ...any) {
	sentence := fmt.Sprintf(format, args...)
	if strings.HasPrefix(sentence, "line") {
		sentence = "L" + sentence[1:]
	}
	s.sentences = append(s.sentences, terminal.Safe(sentence)+"\n")
}

// name quotes a passage the first time that it comes up.
func (s *summary) name(p *passage) string {
	place := s.text.place(p)
	if s.quoted[place] {
		return place
	}
	s.quoted[place] = true
	switch name, text := s.text.quote(p); {
	case name != "" && p.first < p.last:
		return fmt.Sprintf(`%s ("%s")`, place, name)
	case name != "":
		return fmt.Sprintf("%s (`%s`, in \"%s\")", place, text, name)
	case text != "":
		return fmt.Sprintf("%s (`%s`)", place, text)
	}
	return fmt.Sprintf("%s (%s)", place, p.entries[0].Constraint)
}

// does makes a verb agree with a passage.
func (p *passage) does(verb string) string {
	if p.first < p.last {
		return verb
	}
	return verb + "s"
}

func (s *summary) share(part profile.Cost, by measure) float64 {
	return float64(by(part)) / float64(max(by(s.total), 1))
}

func (s *summary) timeShare(took time.Duration) float64 {
	return s.share(profile.Cost{Time: took}, byTime)
}

// roughly never rounds to none or all.
func roughly(share float64) string {
	switch {
	case 0 < share && share < 0.01:
		return "under 1%"
	case 0.99 < share && share < 1:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

func (s *summary) besidePropagation() {
	if share := s.timeShare(s.Outside); share >= largeShare {
		s.say("The run spends %s of its time outside the solver, on running or building the model and on printing.", roughly(share))
	}
	var posting time.Duration
	for _, e := range s.constraints {
		if e.Demon == profile.Posting {
			posting += e.Time
		}
	}
	if share := s.timeShare(posting); share >= largeShare {
		s.say("Posting the constraints takes %s of the time.", roughly(share))
	}
	if searches := linesOf(s.searches, byTime); len(searches) > 0 && s.timeShare(searches[0].Time) >= largeShare {
		s.say("The search at %s takes %s of the time itself, to choose and to undo its decisions.", s.text.place(searches[0]), roughly(s.timeShare(searches[0].Time)))
	}
}

// cost is time, unless the run is too short to tell.
func (s *summary) cost() (by measure, whole string) {
	if s.timed {
		return byTime, "the time"
	}
	return byWakeups, "the wake-ups"
}

func (s *summary) costliest() {
	by, whole := s.cost()
	items := s.text.items(s.constraints, by)
	if len(items) == 0 || s.share(items[0].Cost, by) == 0 {
		return
	}
	if first := items[0].narrowed(by); s.share(items[0].Cost, by) < noticeableShare {
		s.say("No constraint stands out: the costliest, at %s, takes %s of %s.", s.name(first), roughly(s.share(first.Cost, by)), whole)
		return
	}
	for _, item := range items[:min(3, len(items))] {
		if s.share(item.Cost, by) < noticeableShare {
			return
		}
		p := item.narrowed(by)
		sentence := fmt.Sprintf("%s %s %s of %s", s.name(p), p.does("take"), roughly(s.share(p.Cost, by)), whole)
		if s.timed && p.watching > p.Time/2 {
			sentence += ", mostly in watching variables between wake-ups"
		}
		s.say("%s.", sentence)
	}
}

func (s *summary) failures() {
	items := s.text.items(s.constraints, byFailures)
	if len(items) == 0 || s.share(items[0].Cost, byFailures) < largeShare {
		return
	}
	p, found := items[0].narrowed(byFailures), "the only failure"
	if s.total.Failures > 1 {
		found = roughly(s.share(p.Cost, byFailures)) + " of the " + wording.CountedOrNo(s.total.Failures, "failure")
	}
	s.say("%s %s %s.", s.name(p), p.does("find"), found)
}

// lateConstraints tells of a line that does nothing but fail as it is posted, about once for each solution of a search.
func (s *summary) lateConstraints() {
	searches := linesOf(s.searches, byTime)
	for _, p := range linesOf(s.constraints, byFailures) {
		rejected := float64(p.Failures) / float64(max(s.Solutions, 1))
		if len(searches) == 0 || p.Failures < fewRejections || p.Wakeups+p.Prunings > 0 || rejected < largeShare || rejected > 1 {
			continue
		}
		places := make([]string, len(searches))
		for i, search := range searches {
			places[i] = s.text.place(search)
		}
		s.say("%s rejects what %s has labelled: %s of its %s. Post it before the labeling, so that it can prune the search.",
			s.name(p), strings.Join(places, " or "), roughly(rejected), wording.CountedOrNo(s.Solutions, "solution"))
	}
}

// idleness tells of the costliest item that is woken in vain. A wake-up that fails without pruning is idle, but
// not in vain. Nor is a demon's first run, so there must be more idle wake-ups than demons.
func (s *summary) idleness(demons int64) {
	by, _ := s.cost()
	items := s.text.items(s.constraints, by)
	i := slices.IndexFunc(items, func(p *passage) bool {
		return p.Idle > max(fewWakeups, demons) && float64(p.Idle-p.Failures) >= mostlyIdle*float64(p.Wakeups) && s.share(p.Cost, by) >= smallShare
	})
	if i < 0 {
		return
	}
	p := items[i].narrowed(by)
	cost := ""
	if s.timed && !s.quoted[s.text.place(p)] {
		cost = fmt.Sprintf(" %s %s of the time, and", p.does("take"), roughly(s.timeShare(p.Time)))
	}
	s.say("%s%s mostly %s in vain: %s wake-ups give %s and %s.", s.name(p), cost, p.does("wake"),
		humanize.Comma(p.Wakeups), wording.CountedOrNo(p.Prunings, "pruning"), wording.CountedOrNo(p.Failures, "failure"))
}
