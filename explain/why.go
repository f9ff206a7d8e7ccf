package explain

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/branch"
)

var (
	// ErrUnknownVariable says that a claim names no variable of the model.
	ErrUnknownVariable = errors.New("no variable is called")
	// ErrUnknownNode says that the search ends before a node.
	ErrUnknownNode = errors.New("there is no node")

	errSeenEnough = errors.New("the run has gone far enough")
)

// Why runs a model and judges a claim at the end of a search node. For node 0 it
// does so just before the search, or if there is none, at the end of the run.
func Why(ctx context.Context, model Model, claim Claim, node int64) (*Answer, error) {
	j := &judge{claim: claim, target: node}
	failed, err := j.run(ctx, model)
	if err != nil {
		return nil, err
	}
	return j.verdict(failed)
}

// run takes a model as far as the moment of judgement, and reports whether it has failed before.
func (j *judge) run(ctx context.Context, model Model) (failed bool, err error) {
	if j.target > 0 {
		nodes, last, err := branch.Find(ctx, model.run, j.target)
		if err != nil && !isFailure(err) {
			return false, err
		} else if nodes == nil {
			return false, fmt.Errorf("%w %d: the search ends after %d", ErrUnknownNode, j.target, last)
		}
		j.branch = nodes
	}
	ctx, j.cancel = context.WithCancelCause(ctx)
	defer j.cancel(nil)
	err = model.run(ctx, fd.Options{Handler: j})
	if j.err != nil || err != nil && !isFailure(err) && j.when == "" {
		return false, cmp.Or(j.err, err)
	}
	return isFailure(err), nil
}

// A judge records the way to the moment at which a claim is judged.
type judge struct {
	history        History
	claim          Claim
	target, latest int64
	branch         map[int64]bool
	when           string // Set at that moment.
	// awaitsAnalysis puts that moment after the analysis of the node's failure.
	awaitsAnalysis bool
	result         blocks.Result // Of the node.
	// held are the undos that nothing has followed yet. A run ends with undos, and the claim is about what they take back.
	held []int64

	cancel context.CancelCauseFunc
	err    error
}

func (j *judge) Enabled(node int64) bool {
	opens := node > j.latest
	j.latest = node
	if j.awaitsAnalysis && node > j.target && j.when == "" {
		j.when = "after the node"
		j.cancel(errSeenEnough)
	}
	return j.when == "" && (!opens || j.target == 0 || j.branch[node])
}

// Handle ends the run through its context too, since a Prolog program may catch an error.
func (j *judge) Handle(e blocks.Event) error {
	if j.err == nil && j.when == "" {
		j.err = j.record(e)
	}
	if j.err == nil && j.when == "" {
		return nil
	}
	j.cancel(errSeenEnough)
	return errSeenEnough
}

func (j *judge) record(e blocks.Event) error {
	if e.Kind == blocks.Undo {
		j.held = append(j.held, e.ToEvent)
		return nil
	}
	for _, event := range j.held {
		j.history.undo(event)
	}
	j.held = j.held[:0]
	switch {
	case e.Kind == blocks.BeginNode && j.target == 0:
		j.when = "before the search"
		return nil
	case e.Kind == blocks.EndNode && e.Node == j.target && j.awaitsAnalysis:
		j.result = e.Result
	case e.Kind == blocks.EndNode && e.Node == j.target:
		j.when = fmt.Sprintf("at node %d", e.Node)
	}
	return j.history.Handle(e)
}

func (j *judge) verdict(failed bool) (*Answer, error) {
	searches := j.target == 0 && j.when != ""
	if j.when == "" {
		j.when = "at the end of the run"
		for i := 0; i < len(j.held) && !failed && j.outlives(j.held[i]); i++ {
			j.history.undo(j.held[i])
		}
	}
	answer, err := j.history.Why(j.claim)
	if err != nil {
		return nil, err
	}
	answer.When = j.when
	switch {
	case answer.Holds || j.claim.Variable != "":
	case searches:
		answer.Notes = append(answer.Notes, "It takes a search to tell whether there is a solution. Ask at a node that fails, or ask for a conflict.")
	case failed && j.target == 0:
		answer.Notes = append(answer.Notes, "The run fails, but no constraint does: the cause is in the program around them.")
	}
	return answer, nil
}

// outlives reports whether what the claim is about is still there after an undo.
func (j *judge) outlives(event int64) bool {
	if j.claim.Variable == "" {
		return len(j.history.made) > 0 && j.history.made[0].event <= event
	}
	found := j.history.named(j.claim.Variable)
	return len(found) > 0 && found[0].event <= event
}
