package debugger

import (
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tool/why"
)

// OptionsFor connects a session to a user's model. The caller adds the input, the output and the interrupts.
func OptionsFor(ctx context.Context, settings *driver.Settings, front driver.Driver, language modelfile.Language) Options {
	return Options{
		Model: debuggable(settings, front), Describe: describeOutcome, Raw: settings.Raw,
		Why: func(claim string, judge func(explain.Claim) (*explain.Answer, error)) (*explain.Answer, error) {
			return why.Ask(ctx, front, claim, judge)
		},
		Numbered: func(solution string) string {
			if zinc, isZinc := front.(*driver.Zinc); isZinc {
				return zinc.Enums().Numbered(solution)
			}
			return solution
		},
		Synonyms: sync.OnceValue(front.Synonyms),
		Read: func(path string) (string, error) {
			file, err := source.Load(ctx, path, nil, settings.FileSizeLimit(language))
			if err != nil {
				return "", err
			}
			return file.Text, nil
		},
	}
}

// debuggable gives the model's warnings on its first run only.
func debuggable(settings *driver.Settings, front driver.Driver) Model {
	runs := 0
	return func(ctx context.Context, solver fd.Options, port func(Port) bool, out io.Writer) error {
		runs++
		settings.Warned = runs > 1
		if program, isProlog := front.(*driver.Prolog); isProlog {
			program.Synonyms() // From now on they are gathered.
			program.Created = func(machine *prolog.Machine) { reportPorts(machine, port) }
		}
		_, err := front.Solve(ctx, solver, out)
		return err
	}
}

func reportPorts(machine *prolog.Machine, port func(Port) bool) {
	if port == nil {
		return
	}
	machine.OnPort(func(p prolog.Passage) error {
		if p.Depth == 1 { // No line of the program has made the call.
			p.Origin = blocks.Origin{}
		}
		name := strings.ToUpper(string(p.Port[:1])) + string(p.Port[1:])
		if !port(Port{Name: name, Predicate: p.Name + "/" + strconv.Itoa(p.Arity), Depth: p.Depth, Origin: p.Origin, Goal: p.Goal}) {
			machine.OnPort(nil)
		}
		return nil
	})
}

func describeOutcome(outcome error) (text string, fault error) {
	switch {
	case outcome == nil:
		return "The run has ended.", nil
	case errors.Is(outcome, ending.ErrFailed):
		return `The run has ended without a solution. "why fail" explains its last failure.`, nil
	}
	return "The run has ended with an error: " + outcome.Error(), outcome
}
