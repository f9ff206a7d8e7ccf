package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/ending"
)

// No built-in explanation is wrong, so a script cannot reach this.
func TestARefutedExplanationIsAnErrorEvenAtTheTimeLimit(t *testing.T) {
	for _, outcome := range []error{nil, ending.ErrTimeLimit} {
		var stdout, stderr strings.Builder
		var q question
		q.connect(nil, &stdout, &stderr)
		report := &explain.CheckReport{CheckCounts: explain.CheckCounts{Verified: 3, Refuted: 1}}
		err, _ := errors.AsType[statusErr](q.conclude(concludeCheck(&q, report, outcome), nil))
		if err.status != statusError || stdout.String() != "3 verified, 1 refuted, 0 skipped\n" {
			t.Errorf("after %v: status %d, and %q", outcome, err.status, &stdout)
		}
	}
}

func TestARefutedNogoodIsAnError(t *testing.T) {
	var stdout, stderr strings.Builder
	var q question
	q.connect(nil, &stdout, &stderr)
	report := &explain.CheckReport{Nogoods: explain.CheckCounts{Verified: 3, Refuted: 1}}
	if err := concludeCheck(&q, report, nil); !errors.Is(err, errRefuted) || !strings.Contains(stdout.String(), "nogoods, 3 were verified, 1 refuted") {
		t.Errorf("got %v and %q", err, &stdout)
	}
}
