package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/observe"
	"github.com/demonscope/demonscope/internal/tool/why"
	"github.com/demonscope/demonscope/internal/tool/whynot"
	"github.com/demonscope/demonscope/telemetry"
)

// A question is a command that runs a model several times, and prints what it finds out.
type question struct {
	run
	json  bool
	files modelfile.Files // Once they are read.
	// observation is nil unless a flag asks for spans.
	observation *observe.Observation
}

// register leaves out the flags that report on one run, and any others that are named.
func (q *question) register(command *cobra.Command, without ...string) {
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	q.runFlags.register(all)
	q.parsed = command.Flags()
	all.VisitAll(func(flag *pflag.Flag) {
		switch first, _, _ := strings.Cut(flag.Name, "-"); first {
		case "otlp", "spans", "span", "run", "metrics", "statistics", "intermediate", "json", "trace", "ui":
		default:
			if !slices.Contains(without, flag.Name) && flag.Name != "output-time" {
				command.Flags().AddFlag(flag)
			}
		}
	})
}

func (q *question) registerFormat(command *cobra.Command) {
	command.Flags().Var(&valueFlag{"text", func(text string) error {
		if q.json = text == "json"; !q.json && text != "text" {
			return errors.New("expected text or json")
		}
		return nil
	}}, "format", "print as `FORM`: text or json")
}

// ask loads the model for a function that answers the question.
func (q *question) ask(command *cobra.Command, paths []string, answer func(context.Context, driver.Driver) error) error {
	q.connect(command.InOrStdin(), command.OutOrStdout(), command.ErrOrStderr())
	ctx, release := q.context()
	defer release()
	m, err := q.load(ctx, paths)
	if err != nil {
		return err
	}
	q.files = m
	if q.telemetry.Destinations != (telemetry.Destinations{}) { // The environment alone does not ask for this.
		if q.observation, err = q.observe(m, false); err != nil {
			return err
		}
	}
	front := driver.New(&q.Settings, m)
	defer front.Close()
	err = answer(ctx, front)
	var lost error
	if q.observation != nil {
		lost = q.observation.Finish(err)
	}
	if isMisuse(err) {
		return err
	}
	return q.conclude(err, lost)
}

// isMisuse reports whether a question does not fit its model.
func isMisuse(err error) bool {
	_, isNoClaim := errors.AsType[why.ClaimError](err)
	_, isNoWish := errors.AsType[whynot.WishError](err)
	known := []error{explain.ErrUnknownVariable, explain.ErrUnknownNode, explain.ErrUnknownConstraint, explain.ErrNothingLearnt}
	return isNoClaim || isNoWish || slices.ContainsFunc(known, func(kind error) bool { return errors.Is(err, kind) })
}

func (q *question) print(answer fmt.Stringer) error {
	if !q.json {
		_, err := io.WriteString(q.answers, answer.String())
		return err
	}
	encoder := json.NewEncoder(q.answers)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(answer)
}
