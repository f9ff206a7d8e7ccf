// Package blame has only tests. They make random Prolog and MiniZinc models, ask the solve command
// why and conflict, and have a peer solver confirm that the right lines are blamed:
//
//   - The cited lines, with the declarations and the cited decisions, imply the claim or have no solution.
//   - No line of a minimal conflict can be left out, where each line is one constraint.
//   - A decoy is never cited. That is a line which mentions the subexpressions of others, and requires nothing of them.
//
// The peers are SWI-Prolog, and Gecode on MiniZinc's own decompositions. For a longer run:
//
//	go test ./internal/testsupport/blame -v -timeout 0 -seed 7 -prolog 1000 -minizinc 200 -current 20
package blame
