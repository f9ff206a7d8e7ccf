package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

type decisions struct {
	made   []string
	failed int
	stop   func()
}

func (*decisions) Solution() {}

func (*decisions) Improvement(fd.Var) {}

func (d *decisions) Step(step *fd.Step) {
	decision := step.Decision
	d.made = append(d.made, fmt.Sprint(decision.Var.Name(), decision.Relation, decision.Value))
	if step.Result == blocks.Failed {
		d.failed++
	}
	if step.Node == 400 {
		d.stop()
	}
}

func TestARankingPicksWhatAScanDoes(t *testing.T) {
	for _, choice := range []VariableChoice{FirstFail, SmallestMin, LargestMax, MostValues, MaxRegret, WeightedDegree, Adaptive} {
		var runs [2]decisions
		for variant := range runs {
			random, s := rand.New(rand.NewPCG(1, 0)), fd.NewStore(fd.Options{})
			xs := s.Ints("x", 100, 1, 4)
			for range 430 {
				i := random.IntN(len(xs))
				s.Post(constraint.Ne(xs[i], xs[(i+1+random.IntN(len(xs)-1))%len(xs)]))
			}
			s.Monitor(&runs[variant])
			run := New(s, append(xs, xs[:9]...), choice, Restarts(Luby(20)))
			runs[variant].stop = func() { run.err = context.Canceled }
			if variant == 1 {
				p := &run.phases[0]
				p.ranking = newRanking(run.vars, run.meritFor(choice), run.indexBound())
				run.rankings = append(run.rankings, p.ranking)
			}
			for run.Next(context.Background()) {
			}
		}
		if runs[0].failed == 0 || fmt.Sprint(runs[0].made) != fmt.Sprint(runs[1].made) {
			t.Errorf("choice %d, with %d failures: a scan decides\n%v\nand a ranking\n%v", choice, runs[0].failed, runs[0].made, runs[1].made)
		}
	}
}
