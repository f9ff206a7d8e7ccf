package main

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
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

type prologProgram struct {
	*run
	file *source.File
	// consumed is what the program has read from standard input, which a later run reads again.
	consumed bytes.Buffer
	// created, unless nil, is given the machine of the next run.
	created func(*prolog.Machine)
	// synonyms, unless nil, gathers the other names of variables as the program runs.
	synonyms        map[string]string
	findsFailedGoal bool
}

func (*prologProgram) close() {}

// gatherSynonyms returns a map that every run from now on adds to.
func (r *prologProgram) gatherSynonyms() map[string]string {
	if r.synonyms == nil {
		r.synonyms = map[string]string{}
	}
	return r.synonyms
}

func (r *prologProgram) solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	r.enter("load")
	machine := prolog.New(ctx, prolog.Options{
		Dialect: r.dialect, Arguments: r.programArguments, Input: r.input(), Seed: r.seed, Replay: out == io.Discard, Output: out, Messages: r.messagesBeside(out), Solver: solver,
		Synonyms: r.synonyms, FindsFailedGoal: r.findsFailedGoal,
		Limits: prolog.Limits{MaxMemory: r.maxMemory, MaxNesting: int(r.maxNesting), MaxFileSize: r.fileSizeLimit(prologLanguage)},
	})
	defer machine.Close()
	if r.created != nil {
		r.created(machine)
	}
	outcome := r.answer(machine, r.file, out)
	if r.statistics {
		_ = printLine(machine, statistics(machine.Stats(), time.Since(r.started))) // The buffer keeps an error for Flush.
	}
	return machine.Stats(), outcome
}

// failedGoal runs a program that fails whatever its constraints are, and says where. It returns "" if that cannot be told.
func (r *prologProgram) failedGoal(ctx context.Context) string {
	var machine *prolog.Machine
	r.findsFailedGoal, r.created = true, func(m *prolog.Machine) { machine = m }
	defer func() { r.findsFailedGoal, r.created = false, nil }()
	// A constraint might fail first, and hide the goal. But a goal may also need one to fail, as under a negation.
	onlyDomains := func(c fd.Constraint) bool {
		return c.Term.Is("in", 2) || c.Term.Is("ins", 2) || c.Term.Is("in_set", 2) || c.Term.Is("domain", 3)
	}
	for _, admit := range []func(fd.Constraint) bool{onlyDomains, nil} {
		if _, err := r.solve(ctx, fd.Options{Admit: admit, SingleQueue: r.singleQueue}, io.Discard); errors.Is(err, errFailed) {
			return machine.FailedGoal()
		}
	}
	return ""
}

func (r *prologProgram) input() io.Reader {
	if r.stdin == nil {
		return nil
	}
	return io.MultiReader(strings.NewReader(r.consumed.String()), io.TeeReader(r.stdin, &r.consumed))
}

// answer loads a program and prints the answers of its goals. It returns errFailed if one has none.
func (r *run) answer(machine *prolog.Machine, file *source.File, out io.Writer) error {
	queries, err := r.queries(machine, file)
	for i := 0; i < len(queries) && (err == nil || errors.Is(err, errFailed)); i++ {
		if outcome := r.printAnswers(machine, queries[i], out); outcome != nil {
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
	r.log("read %s", file.Name)
	r.enter("post")
	if r.goal == "" {
		return machine.DefaultQueries()
	}
	query, err := machine.Query(r.goal)
	return []*prolog.Query{query}, err
}

func (r *run) printAnswers(machine *prolog.Machine, query *prolog.Query, out io.Writer) error {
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
			note(r.messagesBeside(out), "some constraints are undecided, so there may be no solution; label the variables to be sure")
		}
	}
	switch printed, _ := machine.Printed(); {
	case wasStopped(query.Err()) && machine.CutShort() == nil && machine.Running() != "":
		return fmt.Errorf("%w in %s", query.Err(), machine.Running())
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
