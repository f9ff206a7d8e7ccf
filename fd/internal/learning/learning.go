// Package learning has what the kernel's learner and package search share, and users are not to see.
package learning

// A Key unlocks the kernel's learner. Only packages under fd can name it.
type Key struct{ _ struct{} }

// An Outcome is what the analysis of a conflict has found.
type Outcome struct {
	// Level is the deepest whose decisions the conflict needs. At 0 it needs none.
	Level int
	// Learnt says that there is a nogood, which narrows a variable once the search is back at level Target.
	Learnt bool
	Target int
	// Levels counts those that the nogood spans. Fewer is better.
	Levels int
}
