package conflict

import (
	"context"
	"errors"
	"io"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tracing/declaration"
)

// failedGoal runs a program that fails whatever its constraints are, and says where. It returns "" if that cannot be told.
func failedGoal(ctx context.Context, program *driver.Prolog) string {
	var machine *prolog.Machine
	program.FindsFailedGoal, program.Created = true, func(m *prolog.Machine) { machine = m }
	defer func() { program.FindsFailedGoal, program.Created = false, nil }()
	// A constraint might fail first, and hide the goal. But a goal may also need one to fail, as under a negation.
	onlyDomains := func(c fd.Constraint) bool { return declaration.Is(c.Term) }
	for _, admit := range []func(fd.Constraint) bool{onlyDomains, nil} {
		if _, err := program.Solve(ctx, fd.Options{Admit: admit}, io.Discard); errors.Is(err, ending.ErrFailed) {
			return machine.FailedGoal()
		}
	}
	return ""
}
