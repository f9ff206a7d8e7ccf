package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// checkAll solves each instance in both ways that a user can, as they compile it differently.
func (b *bench) checkAll(out io.Writer, instances []instance) error {
	wrong := 0
	for _, row := range instances {
		started, verdict := time.Now(), "right"
		for _, command := range [][]string{{b.solve}, {"minizinc", "--solver", b.ours()}} {
			if err := b.checkOne(row, command); err != nil {
				verdict = fmt.Sprintf("WRONG: %s: %v", filepath.Base(command[0]), err)
				wrong++
				break
			}
		}
		if _, err := fmt.Fprintf(out, "%-48s %6.1f s  %s\n", row.name, time.Since(started).Seconds(), verdict); err != nil {
			return err
		}
	}
	if wrong > 0 {
		return fmt.Errorf("%d of %d instances are not right", wrong, len(instances))
	}
	_, err := fmt.Fprintf(out, "all %d instances are right, and Gecode has verified each solution\n", len(instances))
	return err
}

func (b *bench) checkOne(row instance, command []string) error {
	output, err := printed(slices.Concat(command, []string{"-s", "-t", b.milliseconds(), "--output-mode", "dzn"}, row.files))
	if err != nil {
		return err
	}
	if err := row.judgeStatus(output, lastValue(output, "%%%mzn-stat: objective=")); err != nil || row.answer == "unsat" {
		return err
	}
	solution, _, _ := strings.Cut(output, "----------")
	return b.verify(row, solution)
}

const objectivePrefix = "_objective = "

func (b *bench) verify(row instance, solution string) error {
	output, err := b.giveToGecode(row, solution, "solution")
	if err == nil {
		err = row.judgeStatus(output, lastValue(output, objectivePrefix))
	}
	if err != nil {
		return fmt.Errorf("given the solution, Gecode: %w", err)
	}
	return nil
}

// giveToGecode solves the model with a solution as further data, in a file with the given name.
func (b *bench) giveToGecode(row instance, solution, name string) (output string, err error) {
	data := filepath.Join(b.work, name+".dzn")
	if err := os.WriteFile(data, []byte(solution), 0o644); err != nil {
		return "", err
	}
	command := []string{"minizinc", "--solver", b.gecode(), "-t", "60000", "--output-mode", "dzn", "--output-objective", "--allow-multiple-assignments", data}
	output, err = printed(append(command, row.files...))
	if strings.Contains(output, "=====UNSATISFIABLE=====") { // Its own cumulative refuses some tasks of no duration, which MiniZinc's definition allows.
		return printed(append(append(command, "-G", "std"), row.files...))
	}
	return output, err
}

// printed returns a command's standard output alone, without MiniZinc's warnings.
func printed(command []string) (string, error) {
	var messages strings.Builder
	run := exec.Command(command[0], command[1:]...)
	run.Stderr = &messages
	output, err := run.Output()
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, &messages)
	}
	return string(output), nil
}
