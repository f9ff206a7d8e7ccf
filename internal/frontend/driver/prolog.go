package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

// Prolog runs a program on a new machine each time.
type Prolog struct {
	*Settings
	file *source.File
	// consumed is what the program has read from standard input, which a later run reads again.
	consumed bytes.Buffer
	// Created, unless nil, is given the machine of the next run.
	Created func(*prolog.Machine)
	// FindsFailedGoal has the machine keep what [prolog.Machine.FailedGoal] needs.
	FindsFailedGoal bool
	// synonyms, unless nil, gathers the other names of variables as the program runs.
	synonyms map[string]string
}

// Close implements [Driver].
func (*Prolog) Close() {}

// Synonyms returns a map that every run from now on adds to.
func (p *Prolog) Synonyms() map[string]string {
	if p.synonyms == nil {
		p.synonyms = map[string]string{}
	}
	return p.synonyms
}

// Solve implements [Driver].
func (p *Prolog) Solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	p.Enter("load")
	machine := prolog.New(ctx, prolog.Options{
		Dialect: p.Dialect, Arguments: p.ProgramArguments, Input: p.input(), Seed: p.Seed, Replay: out == io.Discard, Output: out, Messages: p.messagesBeside(out), Solver: p.configure(solver),
		Threads: p.threadsFor(solver), Learn: p.Learning == flatzinc.AlwaysLearning, Synonyms: p.synonyms, FindsFailedGoal: p.FindsFailedGoal, ReportDialect: p.reportDialect,
		Limits: prolog.Limits{MaxMemory: p.MaxMemory, MaxNesting: int(p.MaxNesting), MaxFileSize: p.FileSizeLimit(modelfile.Prolog)},
	})
	defer machine.Close()
	if p.Created != nil {
		p.Created(machine)
	}
	outcome := p.answer(machine, p.file, out)
	if p.Statistics {
		_ = printLine(machine, statistics(machine.Stats(), time.Since(p.Started))) // The buffer keeps an error for Flush.
	}
	return machine.Stats(), outcome
}

func (p *Prolog) input() io.Reader {
	if p.Stdin == nil {
		return nil
	}
	return io.MultiReader(strings.NewReader(p.consumed.String()), io.TeeReader(p.Stdin, &p.consumed))
}

// answer loads a program and prints the answers of its goals. It returns ending.ErrFailed if one has none.
func (p *Prolog) answer(machine *prolog.Machine, file *source.File, out io.Writer) error {
	queries, err := p.queries(machine, file)
	for i := 0; i < len(queries) && (err == nil || errors.Is(err, ending.ErrFailed)); i++ {
		if outcome := p.printAnswers(machine, queries[i], out); outcome != nil {
			err = outcome
		}
	}
	if halt, halted := errors.AsType[prolog.Halt](err); halted && halt.Status == 0 {
		err = nil
	}
	if cause := machine.CutShort(); cause != nil && (err == nil || ending.WasStopped(err)) {
		return fmt.Errorf("%w; labeling went on with the best solution so far, which is not proved optimal", cause)
	}
	return err
}

func (p *Prolog) queries(machine *prolog.Machine, file *source.File) ([]*prolog.Query, error) {
	if err := machine.Consult(file); err != nil {
		return nil, err
	}
	p.Log("read %s", file.Name)
	p.Enter("post")
	if p.Goal == "" {
		return machine.DefaultQueries()
	}
	query, err := machine.Query(p.Goal)
	return []*prolog.Query{query}, err
}

func (p *Prolog) printAnswers(machine *prolog.Machine, query *prolog.Query, out io.Writer) error {
	followed, err := p.follow(query)
	if err != nil {
		return err
	}
	var found int64
	for pending := false; found < p.answerLimit() && query.Next(); found++ {
		answer, err := query.Answer()
		if err == nil {
			err = followed.noteAnswer(strings.Join(answer.Bindings, ", "))
		}
		if err == nil && len(answer.Bindings) > 0 {
			err = printLine(machine, strings.Join(answer.Bindings, ", "))
		}
		if err != nil {
			return err
		}
		if answer.Pending && !pending {
			pending = true
			terminal.Note(p.messagesBeside(out), "some constraints are undecided, so there may be no solution; label the variables to be sure")
		}
	}
	followed.noteEnd(found < p.answerLimit() && query.Err() == nil)
	switch printed, _ := machine.Printed(); {
	case ending.WasStopped(query.Err()) && machine.CutShort() == nil && machine.Running() != "":
		return fmt.Errorf("%w in %s", query.Err(), machine.Running())
	case query.Err() != nil:
		return query.Err()
	case found == 0:
		return errors.Join(ending.ErrFailed, printLine(machine, "false"))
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
