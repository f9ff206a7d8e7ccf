package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

func whyCommand() *cobra.Command {
	var q question
	var node int64
	command := &cobra.Command{
		Use:   "why MODEL CLAIM",
		Short: "Show the chain of prunings behind a claim",
		Long: `Show the chain of prunings behind a claim, with the rule and the line of each.

A claim is "fail", or one variable against a number or a set, written as in Prolog
or MiniZinc: 'X \= 4', 'q[3] >= 5', 'X in 1..3'. It is judged just before the
search, or at the end of the goal if there is none, or at the end of --node N.`,
		Example: `  solve why examples/trace_me.pl 'X \= 4'
  solve why examples/queens.mzn -D n=8 'queen[3] != 3' --node 1
  solve why examples/timetable.mzn fail
  solve why examples/timetable.mzn fail --otlp localhost:4317 --span-names words`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) == 1 && !command.Flags().Changed("goal") {
				return errors.New(`give a model and a claim, such as: solve why examples/trace_me.pl 'X \= 4'`)
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			paths, text := args[:len(args)-1], args[len(args)-1]
			return q.ask(command, paths, func(ctx context.Context, front frontEnd) error {
				answer, err := judgeClaim(ctx, front, text, func(claim explain.Claim) (*explain.Answer, error) {
					q.enter("explain")
					q.enterPhase = nil // The runs that explain are not the trace's.
					return explain.Why(ctx, q.modelOf(front), claim, node)
				})
				if wasStopped(err) {
					return fmt.Errorf("%w before the claim could be judged", err)
				} else if err != nil {
					return err
				}
				if q.observation != nil {
					q.observation.Explain(answer)
				}
				return q.print(answer)
			})
		},
	}
	q.register(command)
	q.registerFormat(command)
	q.spanFlags.register(command.Flags())
	command.Flags().Var(integerFlag(&node, 0, math.MaxInt64), "node", "judge the claim at the end of search node `N`; 0 is before the search")
	return command
}

type claimJudge func(explain.Claim) (*explain.Answer, error)

// judgeClaim reads a claim in the words of the model's language.
func judgeClaim(ctx context.Context, front frontEnd, text string, judge claimJudge) (*explain.Answer, error) {
	if zinc, isZinc := front.(*zincModel); isZinc {
		return zinc.judgeClaim(ctx, text, judge)
	}
	claim, err := explain.ParseClaim(text)
	if err != nil {
		return nil, usageErr{err}
	}
	synonyms := synonymsOf(front)
	var machine *prolog.Machine
	if program, isProlog := front.(*prologProgram); isProlog && program.created == nil {
		program.created = func(m *prolog.Machine) {
			machine = m
			m.AskAbout(claim.Variable)
		}
		defer func() { program.created = nil }()
	}
	answer, err := judge(claim)
	if machine != nil && (err == nil || errors.Is(err, explain.ErrUnknownVariable)) {
		// The goal's own names come before those that its clauses have given.
		switch name, inGoal := machine.Asked(); {
		case name != "" && name != source.Squeezed(claim.Variable):
			if answer, err = judge(explain.Claim{Variable: name, Values: claim.Values}); err == nil {
				answer.Claim = claim
				answer.Notes = append(answer.Notes, fmt.Sprintf("The goal's %s is called %s in the trace, after the clause that first constrained it.", claim.Variable, name))
			}
			return answer, err
		case inGoal && name == "" && err == nil:
			answer.Notes = append(answer.Notes, fmt.Sprintf("The goal's %s is no domain variable at this point. This is about a clause's variable of that name.", claim.Variable))
		}
	}
	if other := source.Squeezed(claim.Variable); errors.Is(err, explain.ErrUnknownVariable) && synonyms[other] != "" {
		claim.Variable = synonyms[other]
		if answer, err = judge(claim); err == nil {
			answer.Notes = append(answer.Notes, fmt.Sprintf("%s is %s.", other, claim.Variable))
		}
	}
	return answer, err
}

// synonymsOf gives the trace's name for a variable by its other names.
func synonymsOf(front frontEnd) map[string]string {
	if program, isProlog := front.(*prologProgram); isProlog {
		return program.gatherSynonyms()
	}
	names := map[string]string{}
	if zinc, isZinc := front.(*zincModel); isZinc && zinc.flat != nil {
		for _, s := range zinc.flat.Synonyms(zinc.provenance) {
			if s.Of != "" {
				names[source.Squeezed(s.Name)] = s.Of
			}
		}
	}
	return names
}

// A usageErr is wrong usage that shows only once the model is read.
type usageErr struct{ error }
