package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A contestant is a MiniZinc solver with its flags.
type contestant struct {
	name, configuration, executable string
	flags                           []string
}

func (c contestant) hasThreads() bool {
	return slices.ContainsFunc(c.flags, func(flag string) bool { return strings.HasPrefix(flag, "-p") || strings.HasPrefix(flag, "--parallel") })
}

// A result is what one solver has made of one instance within the limit.
type result struct {
	sense            int // 1 to maximise, -1 to minimise, 0 to satisfy.
	solved, finished bool
	objective, nodes int64
	seconds          float64 // Of CPU, or of the clock if a side has threads.
	solution         string  // As MiniZinc data.
	wrong            bool
	remark           string
}

// contestants returns solve, and the peer: Gecode, unless a configuration is given.
func (b *bench) contestants() (both [2]contestant, err error) {
	peer := b.peer
	if peer == "" {
		peer = b.gecode()
	}
	for i, side := range [2][2]string{{b.ours(), b.flags}, {peer, b.peerFlags}} {
		var described struct{ Name, Executable string }
		text, err := os.ReadFile(side[0])
		if err == nil {
			err = json.Unmarshal(text, &described)
		}
		if err != nil {
			return both, fmt.Errorf("the solver configuration %s: %w", side[0], err)
		}
		if strings.Contains(described.Executable, "/") && !filepath.IsAbs(described.Executable) {
			described.Executable = filepath.Join(filepath.Dir(side[0]), described.Executable)
		}
		name, _, _ := strings.Cut(described.Name, " (")
		both[i] = contestant{name, side[0], described.Executable, strings.Fields(side[1])}
	}
	return both, nil
}

// duel compiles a row for both solvers, and only then runs them, side by side so that a slow spell of the machine hits both.
// If one has threads they take turns, so that it has the cores.
func (b *bench) duel(row instance, sides [2]contestant) (results [2]result, err error) {
	flat := func(i int) string { return filepath.Join(b.work, "side"+strconv.Itoa(i)) }
	err = onBothSides(func(i int) error {
		flags := []string{"--solver", sides[i].configuration, "--compile", "--output-mode", "dzn", "--output-objective", "--fzn", flat(i) + ".fzn", "--ozn", flat(i) + ".ozn"}
		_, _, err := execute("minizinc", append(flags, row.files...)...)
		return err
	})
	if err != nil {
		return results, err
	}
	var outputs [2]string
	threaded := sides[0].hasThreads() || sides[1].hasThreads()
	play := func(i int) (err error) {
		began := time.Now()
		results[i], outputs[i], err = b.play(sides[i], flat(i)+".fzn")
		if threaded {
			results[i].seconds = time.Since(began).Seconds()
		}
		return err
	}
	if threaded {
		err = errors.Join(play(0), play(1))
	} else {
		err = onBothSides(play)
	}
	if err != nil {
		return results, err
	}
	return results, onBothSides(func(i int) error { return results[i].read(outputs[i], flat(i)+".ozn") })
}

func onBothSides(do func(side int) error) error {
	var failures [2]error
	var running sync.WaitGroup
	for side := range failures {
		running.Go(func() { failures[side] = do(side) })
	}
	running.Wait()
	return errors.Join(failures[:]...)
}

var solveItem = regexp.MustCompile(`\b(satisfy|minimize|maximize)\b[^;]*;\s*$`)

// play interrupts the solver at the limit, so that reading the model counts for all solvers alike.
func (b *bench) play(side contestant, flat string) (r result, output string, err error) {
	const grace, tail = 2 * time.Second, 400
	model, err := os.ReadFile(flat)
	if err != nil {
		return r, "", err
	}
	args := append(slices.Clone(side.flags), "-s")
	if goal := solveItem.FindSubmatch(model[max(len(model)-tail, 0):]); goal != nil && string(goal[1]) != "satisfy" {
		r.sense, args = map[string]int{"minimize": -1, "maximize": 1}[string(goal[1])], append(args, "-a")
	}
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	var printed, messages bytes.Buffer
	run := exec.CommandContext(ctx, side.executable, append(args, flat)...)
	run.Stdout, run.Stderr, run.WaitDelay = &printed, &messages, grace
	run.Cancel = func() error { return run.Process.Signal(os.Interrupt) }
	err = run.Run()
	if run.ProcessState == nil {
		return r, "", err
	}
	if err != nil && ctx.Err() == nil {
		r.remark, _, _ = strings.Cut(side.name+" has failed: "+messages.String(), "\n")
	}
	r.seconds = (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds()
	return r, printed.String(), nil
}

// read takes the status from a solver's output, and has MiniZinc word its last solution.
func (r *result) read(output, outputModel string) error {
	const separator = "----------\n"
	solutions := strings.Split(output, separator)
	r.solved = len(solutions) > 1
	r.finished = strings.Contains(output, "=====UNSATISFIABLE=====") || strings.Contains(output, "==========") || r.solved && r.sense == 0
	r.nodes, _ = strconv.ParseInt(lastValue(output, "%%%mzn-stat: nodes="), 10, 64)
	if !r.solved {
		return nil
	}
	wording := exec.Command("minizinc", "--ozn-file", outputModel)
	wording.Stdin = strings.NewReader(solutions[len(solutions)-2] + separator)
	worded, err := wording.Output()
	if err != nil {
		return fmt.Errorf("MiniZinc cannot read a solution: %w", err)
	}
	r.solution, _, _ = strings.Cut(string(worded), separator)
	if r.sense == 0 {
		return nil
	}
	objective := lastValue(r.solution, objectivePrefix)
	r.solution = strings.Replace(r.solution, objectivePrefix+objective+";", "", 1)
	r.objective, err = strconv.ParseInt(objective, 10, 64)
	return err
}

func (r result) String() string {
	switch {
	case r.wrong:
		return "WRONG"
	case !r.solved && r.finished:
		return fmt.Sprintf("unsat in %.1f s", r.seconds)
	case !r.solved:
		return "none"
	case r.sense == 0:
		return fmt.Sprintf("sat in %.1f s", r.seconds)
	case r.finished:
		return fmt.Sprintf("%d proved in %.1f s", r.objective, r.seconds)
	}
	return strconv.FormatInt(r.objective, 10)
}
