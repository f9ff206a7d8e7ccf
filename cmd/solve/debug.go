package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tool/debugger"
)

func debugCommand() *cobra.Command {
	var q question
	command := &cobra.Command{
		Use:   "debug MODEL",
		Short: "Step through propagation, search and Prolog goals",
		Long: `Step through propagation, search and Prolog goals, forwards and backwards.
Commands come from the terminal or through a pipe; "help" lists them.`,
		Example: `  solve debug examples/trace_me.pl
  printf 'guard X = 4\ncontinue\nwhy\n' | solve debug examples/trace_me.pl`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error {
			if slices.Contains(args, "-") {
				return errors.New("the debugger reads its commands from standard input, so the model must be a file")
			}
			q.started, q.answers, q.stderr = time.Now(), command.OutOrStdout(), command.ErrOrStderr()
			return q.debug(command.Context(), args, command.InOrStdin())
		},
	}
	q.register(command, "time-limit")
	return command
}

func (q *question) debug(ctx context.Context, paths []string, commands io.Reader) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	q.fitMemoryCap().guard(ctx, cancel)
	m, err := q.load(ctx, paths)
	if err != nil {
		return err
	}
	front := q.frontEndFor(m)
	defer front.close()
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	defer exitOnHangUp(front)()
	return q.conclude(debugger.Run(ctx, debugger.Options{
		Input: commands, Output: q.answers, Interrupts: interrupts, Model: q.debuggable(front), Describe: describeOutcome,
		Why: func(claim string, judge func(explain.Claim) (*explain.Answer, error)) (*explain.Answer, error) {
			return judgeClaim(ctx, front, claim, judge)
		},
		Numbered: func(solution string) string {
			if zinc, isZinc := front.(*zincModel); isZinc {
				return zinc.enums().Numbered(solution)
			}
			return solution
		},
		Synonyms: sync.OnceValue(func() map[string]string { return synonymsOf(front) }),
		Read: func(path string) (string, error) {
			file, err := source.Load(ctx, path, nil, q.fileSizeLimit(m.language))
			if err != nil {
				return "", err
			}
			return file.Text, nil
		},
	}), nil)
}

// debuggable gives the model's warnings on its first run only.
func (q *question) debuggable(front frontEnd) debugger.Model {
	runs := 0
	return func(ctx context.Context, solver fd.Options, port func(debugger.Port) bool, out io.Writer) error {
		runs++
		q.warned, solver.SingleQueue = runs > 1, q.singleQueue
		if program, isProlog := front.(*prologProgram); isProlog {
			program.gatherSynonyms()
			program.created = func(machine *prolog.Machine) { reportPorts(machine, port) }
		}
		_, err := front.solve(ctx, solver, out)
		return err
	}
}

func reportPorts(machine *prolog.Machine, port func(debugger.Port) bool) {
	if port == nil {
		return
	}
	machine.OnPort(func(p prolog.Passage) error {
		if p.Depth == 1 { // No line of the program has made the call.
			p.Origin = blocks.Origin{}
		}
		name := strings.ToUpper(string(p.Port[:1])) + string(p.Port[1:])
		if !port(debugger.Port{Name: name, Predicate: p.Name + "/" + strconv.Itoa(p.Arity), Depth: p.Depth, Origin: p.Origin, Goal: p.Goal}) {
			machine.OnPort(nil)
		}
		return nil
	})
}

func describeOutcome(outcome error) (text string, fault error) {
	switch {
	case outcome == nil:
		return "The run has ended.", nil
	case errors.Is(outcome, errFailed):
		return `The run has ended without a solution. "why fail" explains its last failure.`, nil
	}
	return "The run has ended with an error: " + outcome.Error(), outcome
}

// exitOnHangUp removes the model's temporary files first. The session itself may be waiting for a line.
func exitOnHangUp(front frontEnd) (release func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		if _, came := <-signals; came {
			if zinc, isZinc := front.(*zincModel); isZinc && zinc.workspace != nil {
				zinc.workspace.Close()
			}
			os.Exit(statusError)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
