// Package posting has what all families of constraints share: the [Topic] that
// gives a constraint its names and its manual entry, readers for arguments and
// options, and small helpers for filtering and citing. It has no demon.
//
// A family imports only those before it: logic, arithmetic, counting, sequence,
// scheduling, rewriting.
package posting
