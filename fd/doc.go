// Package fd is the kernel of a finite-domain constraint solver that shows its work.
//
// To solve a model, make a [Store], declare variables with [Store.Int], post
// constraints from package constraint, and call search.Solve.
// Pass a handler in [Options] to get the trace. [Store.Stats] counts wake-ups
// and prunings whether or not anything is recorded.
//
// To write a constraint, give a [Constraint] a source term and a function that
// reads that term through a [Posting] and attaches a [Demon]. Package fdtest
// checks the result.
//
// # Design
//
// State that changes during search is saved on a trail, at most once between
// two marks, and [Store.Undo] restores it. Whatever was created after the mark
// (variables, constraints, cells) is dropped, but identifiers are never reused.
//
// A narrowing takes effect at once. When its demon returns, the variables that
// changed wake their watchers, which wait first in, first out within their cost class.
//
// A demon passes a [Method] with each narrowing. While nothing is recorded that
// only picks a counter. While recording, the kernel hands it back to the demon's
// Explain just before the narrowing, so filtering code never mentions tracing.
//
// # Traps
//
// The bounds of an open domain are [blocks.Inf] and [blocks.Sup]. One value can
// be added to them safely; anything more needs a check.
//
// A [Var] lasts until an Undo goes back to before it was made, and a [Mark] serves
// for one Undo. Using either for longer panics.
//
// A Store is for one goroutine. Separate stores share nothing.
package fd
