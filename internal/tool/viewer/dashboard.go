package viewer

import (
	"maps"
	"slices"
	"time"

	"github.com/demonscope/demonscope/fd"
)

// shownParts is how many parts of a breakdown have a series of their own on the dashboard.
const shownParts = 5

type wirePeriod struct {
	End       float64    `json:"end"`
	Nodes     int64      `json:"nodes"`
	Wakeups   int64      `json:"wakeups"`
	Idle      int64      `json:"idle"`
	Prunings  int64      `json:"prunings"`
	Objective *wireValue `json:"objective,omitempty"`
}

// A wireSeries is one part's count in each period, and in the whole run.
type wireSeries struct {
	Demon string `json:"demon,omitempty"`
	wirePlace
	Text   string  `json:"text,omitempty"`
	Total  int64   `json:"total"`
	Counts []int64 `json:"counts"`
}

type wireBreakdowns struct {
	Demon []wireSeries `json:"demon"`
	Line  []wireSeries `json:"line"`
}

type wireDashboard struct {
	Periods  []wirePeriod   `json:"periods"`
	Wakeups  wireBreakdowns `json:"wakeups"`
	Prunings wireBreakdowns `json:"prunings"`
}

// noteStats takes a snapshot of the first run, some time after its store was made.
func (s *Session) noteStats(stats fd.Stats, elapsed time.Duration, isLast bool) {
	p := periodBetween(&s.stats, &stats) // Only this goroutine writes them.
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stats = stats
	s.history.add(p, elapsed, isLast)
}

func (s *Session) dashboard() wireDashboard {
	s.mutex.Lock()
	stats, periods := s.stats, slices.Clone(s.history.periods)
	for i := range periods {
		for j, b := range periods[i].breakdowns {
			periods[i].breakdowns[j] = maps.Clone(b)
		}
	}
	s.mutex.Unlock()

	whole := periodBetween(&fd.Stats{}, &stats)
	seriesOf := func(which int) []wireSeries {
		all := []wireSeries{}
		for _, at := range whole.breakdowns[which].busiest(shownParts) {
			s.sources.mention(at.file)
			series := wireSeries{
				Demon: at.demon, wirePlace: wirePlace{File: at.file, Line: at.line}, Text: s.sources.excerpt(at.file, at.line), Total: whole.breakdowns[which][at],
			}
			for _, p := range periods {
				series.Counts = append(series.Counts, p.breakdowns[which][at])
			}
			all = append(all, series)
		}
		return all
	}
	w := wireDashboard{
		Periods:  []wirePeriod{},
		Wakeups:  wireBreakdowns{seriesOf(wakeupsByDemon), seriesOf(wakeupsByLine)},
		Prunings: wireBreakdowns{seriesOf(pruningsByDemon), seriesOf(pruningsByLine)},
	}
	for _, p := range periods {
		w.Periods = append(w.Periods, wirePeriod{p.end.Seconds(), p.nodes, p.wakeups, p.idle, p.prunings, p.objective})
	}
	return w
}
