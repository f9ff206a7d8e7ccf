package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// scorePoints plays solve against the peer, by the rules of the MiniZinc Challenge.
func (b *bench) scorePoints(out io.Writer, instances []instance) error {
	sides, err := b.contestants()
	if err != nil {
		return err
	}
	const columns = "%-44.44s %28v %28v %6s  %s\n"
	_, _ = fmt.Fprintf(out, columns, "instance", sides[0].name, sides[1].name, "points", "")
	var points float64
	var scored, unchecked int
	var proved, unanswered, wrong [2]int
	for _, row := range instances {
		results, err := b.duel(row, sides)
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		unchecked += b.referee(row, &results)
		share, counts := pointsOf(results[0], results[1])
		shown := "-"
		if counts {
			points, scored, shown = points+share, scored+1, fmt.Sprintf("%.2f", share)
		}
		for i, r := range results {
			proved[i], unanswered[i], wrong[i] = proved[i]+count(r.finished), unanswered[i]+count(!r.answers()), wrong[i]+count(r.wrong)
		}
		_, _ = fmt.Fprintf(out, columns, row.name, results[0], results[1], shown, strings.TrimSpace(results[0].remark+" "+results[1].remark))
	}
	_, _ = fmt.Fprintf(out, "\npoints: %.1f%% (%.2f of %d)\nproved: %d against %d\nno answer: %d against %d\nwrong: %d against %d\n"+
		"solutions that Gecode could not check: %d\n%v each, %q against %q; %s\n", 100*points/float64(max(scored, 1)), points, scored,
		proved[0], proved[1], unanswered[0], unanswered[1], wrong[0], wrong[1], unchecked, b.limit, b.flags, b.peerFlags, machine())
	if wrong[0] > 0 {
		return fmt.Errorf("%d of our answers are wrong", wrong[0])
	}
	return nil
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func (r result) answers() bool { return r.solved || r.finished }

// beats reports whether r has a solution that is better than any of other's.
func (r result) beats(other result) bool {
	return r.solved && (!other.solved || r.sense*cmp.Compare(r.objective, other.objective) > 0)
}

// pointsOf returns our share of an instance's point. An instance on which neither has anything does not count.
func pointsOf(ours, peers result) (share float64, counts bool) {
	switch {
	case !ours.answers() && !peers.answers():
		return 0, false
	case ours.finished && peers.finished:
		const tick = 0.001 // So that two times of 0 share alike.
		return (peers.seconds + tick) / (ours.seconds + peers.seconds + 2*tick), true
	case ours.finished || !peers.finished && ours.beats(peers):
		return 1, true
	case peers.finished || peers.beats(ours):
		return 0, true
	}
	return 0.5, true
}

// referee takes away each solution that Gecode refutes, and each proof that the other side's solution does.
// It returns how many solutions Gecode could not judge.
func (b *bench) referee(row instance, results *[2]result) (unchecked int) {
	var judged [2]bool
	_ = onBothSides(func(i int) error {
		if r := &results[i]; r.solved {
			judged[i], r.wrong = b.judgeSolution(row, *r, i)
		}
		return nil
	})
	for i, other := range [2]result{results[1], results[0]} {
		r := &results[i]
		if r.solved && !judged[i] {
			unchecked, r.remark = unchecked+1, "unchecked"
		}
		if r.wrong || r.finished && !other.wrong && other.beats(*r) {
			*r = result{wrong: true}
		}
	}
	return unchecked
}

// judgeSolution allows Gecode a better objective, since a model need not print all of its variables.
func (b *bench) judgeSolution(row instance, r result, side int) (judged, wrong bool) {
	output, err := b.giveToGecode(row, r.solution, "solution"+strconv.Itoa(side))
	checked := result{sense: r.sense, solved: strings.Contains(output, "----------")}
	checked.objective, _ = strconv.ParseInt(lastValue(output, objectivePrefix), 10, 64)
	switch {
	case err == nil && !r.beats(checked):
		return true, false
	case strings.Contains(output, "=====UNSATISFIABLE=====") || strings.Contains(output, "=========="):
		return true, true
	}
	return false, false
}

// comparePace gives the ratio of the times where both solvers finish, and otherwise that of their times for a node.
func (b *bench) comparePace(out io.Writer, instances []instance) error {
	sides, err := b.contestants()
	if err != nil {
		return err
	}
	const columns = "%-44.44s %28v %28v %6s  %s\n"
	_, _ = fmt.Fprintf(out, columns, "instance", sides[0].name, sides[1].name, "ratio", "of")
	var logRatios [2]float64
	var rows [2]int
	for _, row := range instances {
		r, err := b.duel(row, sides)
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		if r[0].finished && r[1].beats(r[0]) || r[1].finished && r[0].beats(r[1]) {
			return fmt.Errorf("%s: %v contradicts %v", row.name, r[0], r[1])
		}
		ratio, kind := r[0].seconds/r[1].seconds, 0
		if !r[0].finished || !r[1].finished {
			ratio, kind = ratio*float64(r[1].nodes)/float64(r[0].nodes), 1
		}
		if ratio == 0 || math.IsInf(ratio, 0) || math.IsNaN(ratio) {
			_, _ = fmt.Fprintf(out, columns, row.name, r[0], r[1], "-", "left out: one has made no node. "+r[0].remark+r[1].remark)
			continue
		}
		logRatios[kind], rows[kind] = logRatios[kind]+math.Log(ratio), rows[kind]+1
		_, _ = fmt.Fprintf(out, columns, row.name, r[0], r[1], fmt.Sprintf("%.2f", ratio), []string{"times", "times for a node"}[kind])
	}
	mean := func(sum float64, rows int) string {
		return fmt.Sprintf("%.2f on %d rows", math.Exp(sum/float64(max(rows, 1))), rows)
	}
	_, err = fmt.Fprintf(out, "\ngeometric mean: %s\nwhere both finish: %s\nfor a node elsewhere: %s\nCPU time, at most %v each; %s\n",
		mean(logRatios[0]+logRatios[1], rows[0]+rows[1]), mean(logRatios[0], rows[0]), mean(logRatios[1], rows[1]), b.limit, machine())
	return err
}
