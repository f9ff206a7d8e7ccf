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
	if s.threads < 0 {
		s.reject(fmt.Errorf("search.Threads takes a count of 0 or more, not %d", s.threads))
	}
	if s.misuse != nil {
		return fmt.Errorf("%v: %w", s.origin, s.misuse)
	}
	return nil
}

// checkVacancy returns an error if the store is as another search has left it. Only [Solve] objects to one that is at a solution.
func (s *Search) checkVacancy() error {
	switch other, occupied, ended := s.brancher.Occupant(); {
	case ended:
		return fmt.Errorf("%v: the search at %v has ended, and left the store at its last node; undo the store to a mark from before it", s.origin, other)
	case occupied && s.solving:
		return fmt.Errorf("%v: the search at %v is still at a solution; leave its loop, or undo the store to a mark from before it", s.origin, other)
	}
	return nil
}

func (s *Search) noteEnd() {
	if s.finished && s.random != nil { // One that never got under way has changed nothing.
		s.brancher.Occupy(true)
	}
}
