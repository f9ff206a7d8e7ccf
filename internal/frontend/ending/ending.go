// Package ending tells apart the ways in which a run of a model ends, whatever its language.
package ending

import "errors"

// The endings that are no fault of the model. The first two are causes of a run's context.
var (
	ErrTimeLimit   = errors.New("the time limit was reached")
	ErrInterrupted = errors.New("interrupted")
	ErrFailed      = errors.New("the goal failed")
)

// WasStopped reports whether the time limit or the user has ended a run.
func WasStopped(outcome error) bool {
	return errors.Is(outcome, ErrTimeLimit) || errors.Is(outcome, ErrInterrupted)
}

// IsAnswer reports whether a run ended without an error of its own.
func IsAnswer(outcome error) bool {
	return outcome == nil || errors.Is(outcome, ErrFailed) || WasStopped(outcome)
}
