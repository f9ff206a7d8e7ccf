package profile

import (
	"slices"
	"strings"
)

// Sum adds up the profiles of several runs, such as the shards of one search. It leaves out
// what is named by a node, since each run numbers its own: the busiest nogoods, and the findings.
func Sum(profiles ...*Profile) *Profile {
	b := newBuilder(&Profile{})
	var models []string
	var learning []*Learning
	for _, p := range profiles {
		b.Nodes, b.Solutions, b.Outside, b.Stopped = b.Nodes+p.Nodes, b.Solutions+p.Solutions, b.Outside+p.Outside, b.Stopped || p.Stopped
		for i := range p.Entries {
			b.addEntry(&p.Entries[i])
		}
		if !slices.Contains(models, p.Model) {
			models = append(models, p.Model)
		}
		if p.Learning != nil {
			learning = append(learning, p.Learning)
		}
		b.Strategies = addStrategies(b.Strategies, p.Strategies)
	}
	b.Model, b.Learning = strings.Join(models, " "), sumOfLearning(learning)
	return b.finish()
}

func (b builder) addEntry(e *Entry) {
	at := place{e.Origin, e.Constraint, e.Demon}
	for _, m := range e.Methods {
		b.add(at, m.Name, m.Cost)
	}
	b.add(at, "", e.rest())
	b.addWatching(at, e.Watching)
}

func sumOfLearning(parts []*Learning) *Learning {
	if len(parts) == 0 {
		return nil
	}
	sum, byLine := &Learning{}, map[ConflictLine]int64{}
	for _, l := range parts {
		sum.Conflicts, sum.Nogoods, sum.Facts, sum.Forgotten = sum.Conflicts+l.Conflicts, sum.Nogoods+l.Nogoods, sum.Facts+l.Facts, sum.Forgotten+l.Forgotten
		for _, line := range l.Lines {
			byLine[ConflictLine{File: line.File, Line: line.Line}] += line.Conflicts
		}
	}
	sum.Lines = mostFrequentFirst(byLine)
	return sum
}
