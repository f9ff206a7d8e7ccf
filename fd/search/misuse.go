package search

import (
	"cmp"
	"fmt"
)

// reject keeps the first mistake in the call, for the search to end with.
func (s *Search) reject(mistake error) { s.misuse = cmp.Or(s.misuse, mistake) }

// checkUse returns the mistake in the call, if there is one.
func (s *Search) checkUse() error {
	if s.onlyForSolve != "" && !s.solving {
		s.reject(fmt.Errorf("search.%s is an option of search.Solve alone", s.onlyForSolve))
	}
	if s.misuse != nil {
		return fmt.Errorf("%v: %w", s.origin, s.misuse)
	}
	return nil
}
