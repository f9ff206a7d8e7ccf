package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/demonscope/demonscope/internal/prolog"
	"github.com/demonscope/demonscope/internal/source"
)

// answer loads a program and prints the answers of its goals. It returns errFailed if one has none.
func (r *run) answer(machine *prolog.Machine, file *source.File) error {
	queries, err := r.queries(machine, file)
	for i := 0; i < len(queries) && (err == nil || errors.Is(err, errFailed)); i++ {
		if outcome := r.printAnswers(machine, queries[i]); outcome != nil {
			err = outcome
		}
	}
	if halt, halted := errors.AsType[prolog.Halt](err); halted && halt.Status == 0 {
		err = nil
	}
	if cause := machine.CutShort(); cause != nil && (err == nil || wasStopped(err)) {
		return fmt.Errorf("%w; labeling went on with the best solution so far, which is not proved optimal", cause)
	}
	return err
}

func (r *run) queries(machine *prolog.Machine, file *source.File) ([]*prolog.Query, error) {
	if err := machine.Consult(file); err != nil {
		return nil, err
	}
	if r.goal == "" {
		return machine.DefaultQueries()
	}
	query, err := machine.Query(r.goal)
	return []*prolog.Query{query}, err
}

func (r *run) printAnswers(machine *prolog.Machine, query *prolog.Query) error {
	var found int64
	for pending := false; found < r.answerLimit() && query.Next(); found++ {
		answer, err := query.Answer()
		if err == nil && len(answer.Bindings) > 0 {
			err = printLine(machine, strings.Join(answer.Bindings, ", "))
		}
		if err != nil {
			return err
		}
		if answer.Pending && !pending {
			pending = true
			note(r.stderr, "some constraints are undecided, so there may be no solution; label the variables to be sure")
		}
	}
	switch printed, _ := machine.Printed(); {
	case query.Err() != nil:
		return query.Err()
	case found == 0:
		return errors.Join(errFailed, printLine(machine, "false"))
	case !printed:
		return printLine(machine, "true")
	}
	return nil
}

// printLine starts on a fresh line, whatever the program printed.
func printLine(machine *prolog.Machine, line string) error {
	if _, midLine := machine.Printed(); midLine {
		line = "\n" + line
	}
	_, err := io.WriteString(machine.Output(), line+"\n")
	return err
}

// printStatistics uses FlatZinc's form and names. To Prolog the lines are comments.
func printStatistics(machine *prolog.Machine, elapsed time.Duration) {
	stats := machine.Stats()
	total, prunings := stats.Total(), int64(0)
	for _, count := range total.Prunings {
		prunings += count
	}
	var text strings.Builder
	for _, stat := range []struct {
		name  string
		value any
	}{
		{"nodes", stats.Nodes}, {"failures", total.Failures}, {"solutions", stats.Solutions}, {"peakDepth", stats.PeakDepth},
		{"variables", stats.Variables}, {"propagators", stats.Demons}, {"propagations", total.Wakeups}, {"prunings", prunings},
		{"solveTime", fmt.Sprintf("%.3f", elapsed.Seconds())},
	} {
		fmt.Fprintf(&text, "%%%%%%mzn-stat: %s=%v\n", stat.name, stat.value)
	}
	_ = printLine(machine, text.String()+"%%%mzn-stat-end") // The buffer keeps an error for Flush.
}

// An answerBuffer is flushed at each line for a terminal or a pipe, where someone may be waiting.
type answerBuffer struct {
	*bufio.Writer
	byLine bool
}

func newAnswerBuffer(out io.Writer) answerBuffer {
	buffer := answerBuffer{Writer: bufio.NewWriter(out)}
	if file, isFile := out.(*os.File); isFile {
		info, err := file.Stat()
		buffer.byLine = file == os.Stderr || err == nil && !info.Mode().IsRegular()
	}
	return buffer
}

func (b answerBuffer) Write(text []byte) (int, error) {
	n, err := b.Writer.Write(text)
	if err == nil && b.byLine && bytes.IndexByte(text, '\n') >= 0 {
		err = b.Flush()
	}
	return n, err
}
