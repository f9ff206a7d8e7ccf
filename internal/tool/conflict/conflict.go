// Package conflict runs [explain.Conflict] on a user's model. It leaves out parts of a MiniZinc model's source
// rather than of its FlatZinc, names the goal of a Prolog program that fails whatever its constraints are, and
// shows the solution that a repair gives.
package conflict

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// Find returns all that solve conflict prints. An error beside a report is that of the repaired model's run.
// The settings must be the model's own.
func Find(ctx context.Context, settings *driver.Settings, model driver.Driver, options Options) (*Report, error) {
	options.Progress = func(suspects int) { settings.Log("%d constraints are under suspicion", suspects) }
	if options.ProgressEvery > 0 {
		defer showProgress(settings.Stderr, &options.ConflictOptions, options.ProgressEvery)()
	}
	if !options.Instances {
		options.Effort = usualEffort
	}
	if zinc, isZinc := model.(*driver.Zinc); isZinc && len(options.Required) > 0 {
		defer require(zinc, &options)()
	}
	diagnosis, model, err := diagnose(ctx, settings, model, options.ConflictOptions)
	if ending.WasStopped(err) {
		return nil, fmt.Errorf("%w before it was known whether the model has a solution", err)
	} else if err != nil {
		return nil, err
	}
	if options.Conflicts > 1 && len(diagnosis.Conflicts) == options.Conflicts {
		diagnosis.Notes = append(diagnosis.Notes, "There may be more conflicts; -n raises the limit.")
	}
	isUnproved := slices.ContainsFunc(diagnosis.Conflicts, func(set explain.ConflictSet) bool { return !set.Minimal })
	if isUnproved && !options.Instances && ctx.Err() == nil && len(diagnosis.Notes) == 0 { // A note may give another reason.
		diagnosis.Notes = append(diagnosis.Notes, "With --instances, the search goes on until the conflict is minimal, and lists it in full.")
	}
	if program, isProlog := model.(*driver.Prolog); isProlog && len(diagnosis.Conflicts) > 0 && len(diagnosis.Conflicts[0].Constraints) == 0 {
		if failed := failedGoal(ctx, program); failed != "" {
			diagnosis.Notes = append(diagnosis.Notes, failed)
		}
	}
	var solution bytes.Buffer
	if diagnosis.Repair != nil {
		settings.Warned = true
		err = printSolution(ctx, model, diagnosis.Repair.Options(), &solution)
	}
	return &Report{diagnosis, solution.String(), options.Instances}, err
}

// require adds the required expressions to the model until release is called.
func require(z *driver.Zinc, options *Options) (release func()) {
	added, own := &source.File{Name: RequiredFile}, z.Sources
	options.Keep = slices.Clone(options.Keep)
	for i, expression := range options.Required {
		added.Text += "constraint " + minizinc.OnOneLine(expression) + ";\n"
		options.Keep = append(options.Keep, fmt.Sprintf("%s:%d", RequiredFile, i+1))
	}
	z.Sources = append(slices.Clip(own), added)
	return func() { z.Sources = own }
}

// Diagnose finds one conflict. It has a driver of its own, so other runs of the model may go on beside it.
func Diagnose(ctx context.Context, settings driver.Settings, files modelfile.Files) (*explain.Diagnosis, error) {
	model := driver.New(&settings, files)
	defer model.Close()
	diagnosis, _, err := diagnose(ctx, &settings, model, explain.ConflictOptions{Effort: usualEffort})
	return diagnosis, err
}

// diagnose also returns the driver that the diagnosis is of.
func diagnose(ctx context.Context, settings *driver.Settings, model driver.Driver, options explain.ConflictOptions) (*explain.Diagnosis, driver.Driver, error) {
	settings.Solutions, settings.AllSolutions = 0, false
	zinc, isZinc := model.(*driver.Zinc)
	if isZinc {
		zinc.FirstOnly = true
	}
	if isZinc && zinc.Language == modelfile.MiniZinc {
		return diagnoseSource(ctx, zinc, options)
	}
	diagnosis, err := explain.Conflict(ctx, driver.Muted(model), options)
	return diagnosis, model, err
}
