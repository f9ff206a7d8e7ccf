package explain

import (
	"context"
	"errors"

	"github.com/demonscope/demonscope/fd"
)

// A Model makes one store with the options, posts its constraints and searches,
// the same way each time that it is called. It returns nil if it finds a solution,
// [search.ErrNoSolution] if there is none, and otherwise what stopped it.
type Model func(ctx context.Context, options fd.Options) error

// ErrIgnoredOptions says that a [Model] has not passed its options on to [fd.NewStore], so nothing can be told of its run.
var ErrIgnoredOptions = errors.New("the model must make its store with the options that it is given: call fd.NewStore(options) inside it")

// run refuses the outcome of a model that has shown no sign of using its options.
func (m Model) run(ctx context.Context, options fd.Options) error {
	given, used := options, false
	options.Created = func(store *fd.Store) {
		used = true
		if given.Created != nil {
			given.Created(store)
		}
	}
	if given.Admit != nil {
		options.Admit = func(c fd.Constraint) bool {
			used = true
			return given.Admit(c)
		}
	}
	err := m(ctx, options)
	if !used && (err == nil || isFailure(err)) {
		return ErrIgnoredOptions
	}
	return err
}
