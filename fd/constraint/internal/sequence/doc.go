// Package sequence has the constraints on lists whose order matters, such as
// tables, automata, circuits, inverse permutations and orderings.
package sequence
