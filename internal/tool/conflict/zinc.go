package conflict

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

// zincParts is a MiniZinc model that runs with the parts of its source that a trial admits.
type zincParts struct {
	*driver.Zinc
	selector *minizinc.Selector
	// offered has the parts as a trial is asked about them, and choice what the latest has admitted.
	offered []fd.Constraint
	choice  minizinc.Choice
	// whole is the ordinary compilation of the model as it stands, which has the last word on whether there is a solution.
	whole *flatzinc.Model
	// latest is the last choice that was compiled by itself.
	latest struct {
		minizinc.Choice
		flat *flatzinc.Model
	}
}

// diagnoseSource blames declarations only if the model fails without any of its constraints.
func diagnoseSource(ctx context.Context, z *driver.Zinc, options explain.ConflictOptions) (diagnosis *explain.Diagnosis, _ driver.Driver, err error) {
	var parts *zincParts
	for _, grain := range []minizinc.Grain{minizinc.Clauses, minizinc.ClausesAndDomains} {
		if parts, err = inParts(ctx, z, minizinc.SelectorOptions{Grain: grain, Movable: options.Repair, Log: z.Log}); err == nil {
			diagnosis, err = parts.diagnose(ctx, parts.withOwnPlaces(options))
		}
		if err != nil || diagnosis.Satisfiable || len(diagnosis.Conflicts[0].Constraints) > 0 || ctx.Err() != nil {
			return diagnosis, parts, err
		}
	}
	z.Close()
	return diagnosis, parts, z.Prepare(ctx) // For the compiler's warning, which may say where.
}

// withOwnPlaces lets any line of an item stand for the constraints in it.
func (p *zincParts) withOwnPlaces(options explain.ConflictOptions) explain.ConflictOptions {
	keep, weights := options.Keep, options.Weights
	options.Keep, options.Weights = nil, map[string]int64{}
	for _, key := range keep {
		options.Keep = append(options.Keep, p.selector.PlacesFor(key)...)
	}
	for _, key := range slices.Sorted(maps.Keys(weights)) {
		for _, place := range p.selector.PlacesFor(key) {
			options.Weights[place] = cmp.Or(weights[place], weights[key])
		}
	}
	return options
}

// diagnose starts again without switches if the compiler finds a solution to a conflict that they have given.
func (p *zincParts) diagnose(ctx context.Context, options explain.ConflictOptions) (*explain.Diagnosis, error) {
	diagnosis, err := explain.Conflict(ctx, driver.Muted(p), options)
	if err != nil || p.examine(ctx, diagnosis) || !p.selector.Switches() {
		return diagnosis, err
	}
	p.Log("compiled by itself, the conflict has a solution; each trial is now compiled by itself")
	p.selector.StopSwitching()
	return p.diagnose(ctx, options)
}

// inParts falls back on whole items if the compiler does not take the finer parts.
func inParts(ctx context.Context, z *driver.Zinc, options minizinc.SelectorOptions) (*zincParts, error) {
	p, model := &zincParts{Zinc: z}, z.Source(ctx)
	compiled := make(chan error, 1)
	go func() {
		var err error
		p.whole, _, err = compile(ctx, model)
		compiled <- err
	}()
	selector, err := minizinc.NewSelector(ctx, model, options)
	if wholeErr := <-compiled; wholeErr != nil {
		z.Close()
		return nil, cmp.Or(z.Prepare(ctx), wholeErr) // That reports a fault of the model's own with its lines.
	}
	if err != nil && !ending.WasStopped(err) {
		z.Log("the compiler does not take the model in parts: %v", err)
		options.Grain = minizinc.Items
		selector, err = minizinc.NewSelector(ctx, model, options)
	}
	if ending.WasStopped(err) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("the model's constraints cannot be taken apart: %s", err.Error())
	}
	p.selector = selector
	for i, part := range selector.Parts {
		p.offered = append(p.offered, p.offer(i, part))
	}
	z.Log("compiled %s in %d parts", z.Main().Name, len(p.offered))
	return p, nil
}

// offer gives a part a term that has its index. If it has a limit, the term compares with 0, and is posted only to move that.
func (p *zincParts) offer(index int, part minizinc.Part) fd.Constraint {
	c, relation := part.Constraint, "#>="
	c.Term = blocks.Compound("part", blocks.Int(int64(index)))
	if part.Limit == "" {
		return c
	} else if part.Rises {
		relation = "#=<"
	}
	c.Term = blocks.Compound(relation, c.Term, blocks.Int(0))
	c.Post = func(posting *fd.Posting) {
		to := posting.Arg(2).Term().Int()
		p.choice.Moves[index] = max(to, -to)
	}
	return c
}

// indexOf is the inverse of offer.
func indexOf(c blocks.Constraint) int {
	term := c.Term
	for term.Kind() != blocks.IntTerm {
		term = term.Args()[0]
	}
	return int(term.Int())
}

// compile also returns what the compiler has said.
func compile(ctx context.Context, model *minizinc.Model) (*flatzinc.Model, string, error) {
	workspace, err := model.NewWorkspace(ctx)
	if err != nil {
		return nil, "", err
	}
	defer workspace.Close()
	var messages bytes.Buffer
	flat, _, err := workspace.Compile(minizinc.Options{Detail: minizinc.Bare, Messages: &messages, Reading: func() {}})
	if errors.Is(err, minizinc.ErrReported) {
		_, cause, _ := strings.Cut(messages.String(), "rror: ")
		err = errors.New("MiniZinc: " + cause)
	}
	return flat, messages.String(), err
}

func (p *zincParts) sourceOf(ctx context.Context, choice minizinc.Choice) *minizinc.Model {
	return p.Source(ctx).With(p.selector.Inputs(choice))
}

// flatten prefers the switched model for a recorded run, since its constraints lead to their parts.
func (p *zincParts) flatten(ctx context.Context, choice minizinc.Choice, recorded bool) (flat *flatzinc.Model, err error) {
	isWhole := len(choice.Moves) == 0 && !slices.Contains(choice.Kept, false)
	if !isWhole || recorded {
		flat, err = p.selector.Select(ctx, choice)
	}
	switch {
	case flat != nil || err != nil:
		return flat, err
	case isWhole:
		return p.whole, nil
	case p.latest.flat == nil || !slices.Equal(choice.Kept, p.latest.Kept) || !maps.Equal(choice.Moves, p.latest.Moves):
		p.latest.Choice = choice
		p.latest.flat, _, err = compile(ctx, p.sourceOf(ctx, choice))
	}
	return p.latest.flat, err
}

func (p *zincParts) Solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	p.choice = minizinc.Choice{Kept: make([]bool, len(p.offered)), Moves: map[int]int64{}}
	for i, c := range p.offered {
		p.choice.Kept[i] = solver.Admit(c)
		p.choice.Kept[i] = p.choice.Kept[i] || p.choice.Moves[i] > 0
	}
	solver.Admit = nil
	if out != io.Discard { // Only an ordinary compilation can print.
		defer func(learning flatzinc.Learning) { p.Learning = learning }(p.Learning)
		p.Learning = cmp.Or(p.Learning, flatzinc.AlwaysLearning)
		if err := p.Compile(ctx, p.sourceOf(ctx, p.choice), minizinc.Options{Detail: minizinc.Bare, Messages: io.Discard, Output: out}); err != nil {
			return fd.Stats{}, err
		}
		return p.Zinc.Solve(ctx, solver, out)
	}
	flat, err := p.flatten(ctx, p.choice, solver.Handler != nil)
	if err != nil {
		return fd.Stats{}, err
	}
	started := time.Now()
	stats, err := p.try(ctx, flat, solver)
	p.Log("a trial took %v and %d nodes, and found %d solutions", time.Since(started).Round(time.Millisecond), stats.Nodes, stats.Solutions)
	return stats, err
}

// search runs some version of the model. Its own order learns too, since a trial is over at the first solution.
func (p *zincParts) search(ctx context.Context, flat *flatzinc.Model, solver fd.Options) (fd.Stats, error) {
	settings := driver.Settings{FreeSearch: p.FreeSearch, Learning: cmp.Or(p.Learning, flatzinc.AlwaysLearning), Seed: p.Seed, SingleQueue: p.SingleQueue}
	relabel := func(path string, c *fd.Constraint) {
		if part := p.selector.PartAt(path); part != nil {
			c.Origin, c.Label = part.Origin, part.Label
		}
	}
	trial := &driver.Zinc{Settings: &settings, Files: p.Files, Flat: flat, Provenance: flatzinc.Provenance{Relabel: relabel}, FirstOnly: true}
	return trial.Solve(ctx, solver, io.Discard)
}
