package fd

// The bounds on a learner's memory.
const (
	MaxEvents, MaxFacts           = maxEvents, maxFacts
	MaxNogoods, MaxNogoodLiterals = maxNogoods, maxNogoodLiterals
)

// LearnerSizes are the lengths of the lists that those bound.
type LearnerSizes struct{ Events, Facts, Nogoods, Words int }

func (s *Store) LearnerSizes() LearnerSizes {
	l := s.learner
	if l == nil {
		return LearnerSizes{}
	}
	return LearnerSizes{len(l.events), len(l.facts), len(l.nogoods), len(l.arena)}
}
