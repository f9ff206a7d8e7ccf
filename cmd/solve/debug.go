package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/debugger"
	"github.com/demonscope/demonscope/internal/tool/whynot"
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
			q.connect(nil, command.OutOrStdout(), command.ErrOrStderr())
			return q.debug(command.Context(), args, command.InOrStdin())
		},
	}
	q.register(command, "time-limit")
	return command
}

func (q *question) debug(ctx context.Context, paths []string, commands io.Reader) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	q.guardMemory(ctx, cancel)
	m, err := q.load(ctx, paths)
	if err != nil {
		return err
	}
	front := driver.New(&q.Settings, m)
	defer front.Close()
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	defer exitOnHangUp(front)()
	options := debugger.OptionsFor(ctx, &q.Settings, front, m.Language)
	options.WhyNot = whynot.Asker(&q.Settings, m)
	options.Input, options.Output, options.Interrupts = commands, q.answers, interrupts
	return q.conclude(debugger.Run(ctx, options), nil)
}

// exitOnHangUp removes the model's temporary files first. The session itself may be waiting for a line.
func exitOnHangUp(front driver.Driver) (release func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		if _, came := <-signals; came {
			if zinc, isZinc := front.(*driver.Zinc); isZinc {
				zinc.RemoveFiles()
			}
			os.Exit(statusError)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
