package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
)

// simulatedWorkers is how many the gain in counted work is given for.
const simulatedWorkers = 8

func enumerations() []speedGoal {
	return []speedGoal{
		{"queens.pl", "count(14)", "365596"},
		{"costas.pl", "count(11)", "4368"},
		{"magic_square.pl", "count(4)", "7040"},
		{"langford.pl", "count(12)", "216288"},
	}
}

// timeThreads times enumerations on one thread and on two, and simulates more.
func (b *bench) timeThreads(out io.Writer, folder string, goals []speedGoal) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintf(table, "program\tgoal\tone thread\ttwo\tgain\t%d workers, simulated\t\n", simulatedWorkers)
	var logGains [2]float64
	for _, g := range goals {
		with := func(threads int) []string {
			return []string{b.solve, filepath.Join(folder, g.program), "-g", g.goal, "-p", strconv.Itoa(threads)}
		}
		took, err := b.measure(b.runs, printsExactly(g.prints), with(1), with(2))
		if err != nil {
			return err
		}
		simulated, err := simulatedGain(with(1), with(simulatedWorkers))
		if err != nil {
			return err
		}
		gain := took[0].seconds / took[1].seconds
		logGains[0], logGains[1] = logGains[0]+math.Log(gain), logGains[1]+math.Log(simulated)
		_, _ = fmt.Fprintf(table, "%s\t%s\t%.2f s\t%.2f s\t%.2f\t%.1f\t\n", g.program, g.goal, took[0].seconds, took[1].seconds, gain, simulated)
	}
	rows := float64(len(goals))
	_, _ = fmt.Fprintf(table, "geometric mean\t\t\t\t%.2f\t%.1f\t\n", math.Exp(logGains[0]/rows), math.Exp(logGains[1]/rows))
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(out, "\n%s, median of %d runs; %s\n", b.clock(), b.runs, machine())
	return err
}

// simulatedGain is the number of workers, less the wake-ups that they repeat and the part of the rounds that they wait.
func simulatedGain(alone, together []string) (float64, error) {
	var outputs [2]string
	for i, command := range [2][]string{alone, together} {
		output, _, err := execute(command[0], append(command[1:], "-s")...)
		if err != nil {
			return 0, err
		}
		outputs[i] = output
	}
	statistic := func(run int, name string) float64 {
		value, _ := strconv.ParseFloat(strings.TrimSpace(lastValue(outputs[run], "%%%mzn-stat: "+name+"=")), 64)
		return value
	}
	effort := statistic(1, "effort")
	if effort == 0 {
		return 0, fmt.Errorf("%s has used one thread", strings.Join(together[1:], " "))
	}
	return simulatedWorkers * statistic(0, "propagations") / statistic(1, "propagations") * effort / (effort + statistic(1, "waiting")), nil
}
