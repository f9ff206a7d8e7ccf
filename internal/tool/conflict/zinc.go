package conflict

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

// zincParts is a MiniZinc model that is compiled anew with the parts of its source that a run admits.
type zincParts struct {
	*driver.Zinc
	selector *minizinc.Selector
	// What is compiled.
	kept     []bool
	recorded bool
	// cannotHide says that the model has a constraint which the compiler takes only as it stands.
	cannotHide bool
}

// diagnoseSource blames declarations only if the model fails without any of its constraints.
func diagnoseSource(ctx context.Context, z *driver.Zinc, options explain.ConflictOptions) (diagnosis *explain.Diagnosis, _ driver.Driver, err error) {
	var parts *zincParts
	for _, grain := range []minizinc.Grain{minizinc.Clauses, minizinc.ClausesAndDomains} {
		if parts, err = inParts(ctx, z, grain); err == nil {
			diagnosis, err = explain.Conflict(ctx, driver.Muted(parts), options)
		}
		if err != nil || diagnosis.Satisfiable || len(diagnosis.Conflicts[0].Constraints) > 0 || ctx.Err() != nil {
			return diagnosis, parts, err
		}
	}
	z.Close()
	return diagnosis, parts, z.Prepare(ctx) // For the compiler's warning, which may say where.
}

// inParts falls back on whole items if the compiler does not take the finer parts.
func inParts(ctx context.Context, z *driver.Zinc, finest minizinc.Grain) (*zincParts, error) {
	var err error
	for _, grain := range []minizinc.Grain{finest, minizinc.Items} {
		z.Close()
		p := &zincParts{Zinc: z}
		if p.selector, err = minizinc.NewSelector(ctx, z.Source(ctx), grain); err == nil {
			err = p.compileWith(ctx, slices.Repeat([]bool{true}, len(p.selector.Parts)), false)
		}
		if err == nil || ending.WasStopped(err) || errors.Is(err, minizinc.ErrMissing) {
			return p, err
		}
		z.Log("the compiler does not take the model in parts: %v", err)
		z.Close()
		if grain == finest { // A fault of the model's own is reported with its own lines.
			if err := z.Prepare(ctx); err != nil {
				return nil, err
			}
		}
	}
	return nil, fmt.Errorf("the model's constraints cannot be taken apart: %s", err.Error())
}

// compileWith prepares a recorded run so that its explanations lead to the parts, and any other so that it compiles quickly.
func (p *zincParts) compileWith(ctx context.Context, kept []bool, recorded bool) error {
	if p.Flat != nil && slices.Equal(kept, p.kept) && recorded == p.recorded {
		return nil
	}
	p.kept, p.recorded = kept, recorded
	detail := minizinc.Bare
	if recorded {
		detail = minizinc.Traceable
	}
	var messages bytes.Buffer
	err := p.Compile(ctx, p.Source(ctx).With(p.selector.Inputs(kept, recorded && !p.cannotHide)), minizinc.Options{Detail: detail, Messages: &messages})
	p.Provenance.Described = nil // The parts have their own names and lines.
	p.Provenance.Relabel = p.selector.Relabel
	switch {
	case !errors.Is(err, minizinc.ErrReported):
		return err
	case recorded && !p.cannotHide:
		p.cannotHide = true
		return p.compileWith(ctx, kept, recorded)
	}
	_, cause, _ := strings.Cut(messages.String(), "rror: ")
	return errors.New("MiniZinc: " + cause)
}

func (p *zincParts) Solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	kept := make([]bool, len(p.selector.Parts))
	for i, part := range p.selector.Parts {
		kept[i] = solver.Admit(part.Constraint)
	}
	if err := p.compileWith(ctx, kept, solver.Handler != nil); err != nil {
		return fd.Stats{}, err
	}
	solver.Admit = nil
	return p.Zinc.Solve(ctx, solver, out)
}
