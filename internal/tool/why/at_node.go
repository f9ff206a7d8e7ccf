package why

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/tracing/branch"
)

// LastNode stands for whichever node a run ends with.
const LastNode = math.MaxInt64

// AtNode runs the model to judge a claim, or to derive the nogood, at the end of a search node. The settings must be the model's own.
func AtNode(ctx context.Context, settings *driver.Settings, model driver.Driver, text string, node int64) (*explain.Answer, error) {
	answer, err := atNode(ctx, settings, model, text, node)
	if ending.WasStopped(err) {
		return nil, fmt.Errorf("%w before the claim could be judged", err)
	}
	return answer, err
}

func atNode(ctx context.Context, settings *driver.Settings, front driver.Driver, text string, node int64) (*explain.Answer, error) {
	model := func() explain.Model {
		settings.Enter("explain")
		settings.EnterPhase = nil // The runs that explain are not the trace's.
		return driver.Muted(front)
	}
	if node == LastNode {
		_, last, err := branch.Find(ctx, model(), node)
		if err != nil && !errors.Is(err, search.ErrNoSolution) {
			return nil, err
		}
		node = last
	}
	if AsksForNogood(text) {
		answer, err := explain.Derive(ctx, model(), node)
		if err == nil && settings.Raw {
			answer.Unmerge()
		}
		return answer, err
	}
	return Ask(ctx, front, text, func(claim explain.Claim) (*explain.Answer, error) { return explain.Why(ctx, model(), claim, node) })
}
