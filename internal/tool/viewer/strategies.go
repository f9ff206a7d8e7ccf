package viewer

import (
	"cmp"
	"slices"
)

// wireStrategies says who has found what, in a search that takes turns between strategies or has several workers.
type wireStrategies struct {
	Strategies []wireStrategy `json:"strategies"` // The busiest first.
	Findings   []wireFinding  `json:"findings"`   // In the order of their times.
}

type wireStrategy struct {
	Worker    int    `json:"worker"`
	Name      string `json:"name"`
	Runs      int64  `json:"runs"`
	Nodes     int64  `json:"nodes"`
	Effort    int64  `json:"effort"`
	Solutions int64  `json:"solutions"`
	Bounds    int64  `json:"bounds"`
}

type wireFinding struct {
	Worker   int       `json:"worker"`
	Strategy string    `json:"strategy"`
	IsBound  bool      `json:"isBound,omitempty"`
	Value    wireValue `json:"value"`
	Node     int64     `json:"node"`
	Seconds  float64   `json:"seconds"`
	// A neighbourhood has Relaxed variables open in the solution whose objective is From.
	From    wireValue `json:"from"`
	Relaxed int       `json:"relaxed,omitempty"`
	Kept    int       `json:"kept,omitempty"`
}

func (s *Session) strategies() wireStrategies {
	s.mutex.Lock()
	stats := s.stats
	s.mutex.Unlock()
	w := wireStrategies{[]wireStrategy{}, []wireFinding{}}
	for _, c := range stats.Strategies {
		w.Strategies = append(w.Strategies, wireStrategy{c.Worker, c.Strategy, c.Runs, c.Nodes, c.Effort, c.Solutions, c.Bounds})
	}
	for _, f := range stats.Findings {
		seconds := max(f.Found.Sub(s.started).Seconds(), 0)
		w.Findings = append(w.Findings, wireFinding{f.Worker, f.Strategy, f.IsBound, wireValue(f.Value), f.Node, seconds, wireValue(f.From), f.Relaxed, f.Kept})
	}
	slices.SortStableFunc(w.Strategies, func(a, b wireStrategy) int { return cmp.Compare(b.Effort, a.Effort) })
	slices.SortStableFunc(w.Findings, func(a, b wireFinding) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return w
}
