package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
)

// timeInstances has MiniZinc compile each row for each solver, and times the solvers alone on their FlatZinc.
func (b *bench) timeInstances(out io.Writer, instances []instance) error {
	instances = slices.DeleteFunc(instances, func(row instance) bool { return !row.speed })
	if len(instances) == 0 {
		return errors.New("no row is marked speed")
	}
	const columns = "%-36s %9s %9s %6s %10s %10s %8s %8s %8s\n"
	_, _ = fmt.Fprintf(out, columns, "instance", "solve", "Gecode", "ratio", "nodes", "Gecode's", "memory", "Gecode's", "limit")
	logRatios, worst, tooLarge := 0.0, 0.0, 0
	for _, row := range instances {
		commands, err := b.compile(row)
		if err != nil {
			return err
		}
		var nodes [2]string
		took, err := b.measure(b.runs, func(solver int, output string) error {
			nodes[solver] = lastValue(output, "%%%mzn-stat: nodes=")
			if solver == 1 { // Gecode 6.2 prints no objective.
				return row.judgeStatus(output, row.answer)
			}
			return row.judgeStatus(output, lastValue(output, "%%%mzn-stat: objective="))
		}, commands...)
		if err != nil {
			return err
		}
		ours, peer := took[0], took[1]
		ratio, limit := ours.seconds/peer.seconds, measure{peak: 2*peer.peak + 30}
		logRatios, worst = logRatios+math.Log(ratio), max(worst, ratio)
		if ours.peak > limit.peak {
			tooLarge++
		}
		_, _ = fmt.Fprintf(out, columns, row.name, ours.time(), peer.time(), fmt.Sprintf("%.2f", ratio),
			nodes[0], nodes[1], ours.memory(), peer.memory(), limit.memory())
	}
	_, err := fmt.Fprintf(out, "\ngeometric mean of the ratios: %.2f\nhighest ratio: %.2f\nrows over the limit on memory: %d\n"+
		"%s on compiled FlatZinc, median of %d runs; %s\n",
		math.Exp(logRatios/float64(len(instances))), worst, tooLarge, b.clock(), b.runs, machine())
	return err
}

// compile returns the commands that solve a row: ours, then Gecode's.
func (b *bench) compile(row instance) (commands [][]string, err error) {
	for _, solver := range [][2]string{{b.ours(), b.solve}, {b.gecode(), "fzn-gecode"}} {
		flat, err := b.flatten(row, solver[0], solver[1])
		if err != nil {
			return nil, err
		}
		commands = append(commands, []string{solver[1], "-s", "-t", b.milliseconds(), flat})
	}
	return commands, nil
}

// flatten returns the path of a row's FlatZinc for one solver.
func (b *bench) flatten(row instance, configuration, program string) (string, error) {
	flat := filepath.Join(b.work, filepath.Base(program))
	flags := []string{"--solver", configuration, "--compile", "--fzn", flat + ".fzn", "--ozn", flat + ".ozn"}
	_, _, err := execute("minizinc", append(flags, row.files...)...)
	return flat + ".fzn", err
}
