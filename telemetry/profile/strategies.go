package profile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/fd"
)

// A Strategy is what one worker of a search has done in one way; see [fd.StrategyCounts].
type Strategy struct {
	Worker    int    `json:"worker"`
	Name      string `json:"strategy"`
	Runs      int64  `json:"runs"`
	Nodes     int64  `json:"nodes"`
	Failures  int64  `json:"failures"`
	Effort    int64  `json:"effort"`
	Solutions int64  `json:"solutions"`
	Bounds    int64  `json:"bounds"`
}

// A Finding is a better solution or bound, and who has found it; see [fd.Finding].
type Finding struct {
	Worker   int    `json:"worker"`
	Strategy string `json:"strategy"`
	IsBound  bool   `json:"is_bound,omitempty"`
	Value    *int64 `json:"value,omitempty"` // Nil for a solution without an objective.
	// From, unless nil, is the objective of the solution that a neighbourhood has started from.
	From  *int64        `json:"from,omitempty"`
	Node  int64         `json:"node"`
	After time.Duration `json:"nanoseconds"` // Since the search began.
}

func strategiesOf(stats *fd.Stats) (strategies []Strategy) {
	for _, s := range stats.Strategies {
		if s.Nodes+s.Solutions+s.Bounds > 0 {
			strategies = append(strategies, Strategy{s.Worker, s.Strategy, s.Runs, s.Nodes, s.Failures, s.Effort, s.Solutions, s.Bounds})
		}
	}
	return strategies
}

func findingsOf(stats *fd.Stats) (findings []Finding) {
	for _, f := range stats.Findings {
		finding := Finding{Worker: f.Worker, Strategy: f.Strategy, IsBound: f.IsBound, Node: f.Node}
		if f.IsBound || stats.Optimized {
			finding.Value = new(f.Value)
		}
		if f.Relaxed+f.Kept > 0 {
			finding.From = new(f.From)
		}
		if !stats.SearchStarted.IsZero() && !f.Found.IsZero() {
			finding.After = f.Found.Sub(stats.SearchStarted)
		}
		findings = append(findings, finding)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.After, b.After) }) // The store has each round worker by worker.
	return findings
}

func addStrategies(sum, more []Strategy) []Strategy {
	for _, s := range more {
		i := slices.IndexFunc(sum, func(other Strategy) bool { return other.Worker == s.Worker && other.Name == s.Name })
		if i < 0 {
			sum = append(sum, s)
			continue
		}
		t := sum[i]
		sum[i] = Strategy{s.Worker, s.Name, t.Runs + s.Runs, t.Nodes + s.Nodes, t.Failures + s.Failures, t.Effort + s.Effort, t.Solutions + s.Solutions, t.Bounds + s.Bounds}
	}
	return sum
}

// strategyTables has at most limit findings, unless that is 0.
func (p *Profile) strategyTables(limit int) string {
	if len(p.Strategies) < 2 { // One has done it all.
		return ""
	}
	var effort int64
	for _, s := range p.Strategies {
		effort += s.Effort
	}
	t := table{numbers: [2]int{0, 7}, rows: [][]string{{"work", "runs", "nodes", "failures", "solutions", "bounds", "worker", "strategy"}}}
	for _, s := range slices.SortedStableFunc(slices.Values(p.Strategies), func(a, b Strategy) int {
		return cmp.Or(cmp.Compare(a.Worker, b.Worker), cmp.Compare(b.Effort, a.Effort))
	}) {
		t.add(percent(s.Effort, effort), humanize.Comma(s.Runs), humanize.Comma(s.Nodes), humanize.Comma(s.Failures),
			humanize.Comma(s.Solutions), humanize.Comma(s.Bounds), strconv.Itoa(s.Worker), s.Name)
	}
	return "\nThe strategies that the search has taken turns between:\n\n" + t.String() +
		p.findingTable("The better solutions", "objective", false, limit) + p.findingTable("The better bounds on the objective", "bound", true, limit)
}

func (p *Profile) findingTable(title, heading string, ofBounds bool, limit int) string {
	findings := slices.DeleteFunc(slices.Clone(p.Findings), func(f Finding) bool { return f.IsBound != ofBounds || f.Value == nil })
	if len(findings) == 0 {
		return ""
	}
	t := table{numbers: [2]int{0, 4}, rows: [][]string{{"after", heading, "node", "worker", "strategy"}}}
	if earlier := len(findings) - limit; limit > 0 && earlier > 0 {
		t.add("", "", "", "", fmt.Sprintf("(%s earlier)", humanize.Comma(int64(earlier))))
		findings = findings[earlier:]
	}
	for _, f := range findings {
		strategy := f.Strategy
		if f.From != nil {
			strategy += fmt.Sprintf(", from %d", *f.From)
		}
		t.add(milliseconds(f.After), strconv.FormatInt(*f.Value, 10), strconv.FormatInt(f.Node, 10), strconv.Itoa(f.Worker), strategy)
	}
	return "\n" + title + ", and who found them:\n\n" + t.String()
}
