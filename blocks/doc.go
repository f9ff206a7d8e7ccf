// Package blocks is the vocabulary of Demonscope's traces, after Ågren,
// Szeredi, Beldiceanu and Carlsson, "Tracing and Explaining Execution of
// CLP(FD) Programs" (WLPE 2002).
//
// A trace is a stream of [Event] values that open and close nested blocks: a
// constraint is posted, its demon wakes, a method of that demon prunes. Events
// point into a constraint's [Term] with a [Path], so that two occurrences of one
// variable stay apart, and justify each action with an [Explanation].
//
// A [Handler] consumes events. [Writer] prints them as Prolog facts, JSON or
// text, a [Selector] picks among them, and [Replay] rebuilds the domains.
// This package knows nothing of the solver that makes the events.
package blocks
