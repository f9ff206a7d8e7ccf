// Package prolog is a Prolog engine whose variables can be those of an [fd.Store].
//
// Make a [Machine] with [New], load a program with [Machine.Consult], and ask a [Query] for its answers.
//
// # Design
//
// A clause is compiled to patterns for its head and a graph of instructions for its body. Terms and
// frames live on Go's heap, so recursion does not use Go's stack. A last call drops its frame, which is
// reused if no choice point leads back to it. Choice points are a stack, and a binding is trailed if its
// variable is older than the newest one.
//
// The store's trail hangs on Prolog's. Before the first change to the store after a choice point, a mark
// of the store goes on the Prolog trail, so backtracking undoes both.
//
// The machine always knows its site, which is the user's goal that is running, even deep in a library.
// That gives constraints and errors their lines, and the library its caller's module.
//
// # Files
//
// The engine, from the bottom up:
//
//   - Terms: term, list, numbers, integers, unify, copy, variant, read and write. A provenance is a
//     compound's place in the source, and a bag holds the copies that findall/3 makes.
//   - Loading: consult, files, conditional, module and default_goal. Clauses are rewritten in expand and
//     grammar. dialect_signs surveys a file before it is loaded, and dialect chooses by what that finds.
//   - Compiling: compile, compile_control, slots, pattern and instruction. Clauses are kept in database,
//     and found through index.
//   - Running: machine, query, answer, run, call, frame, choice, trail and attributes. nested lets a
//     built-in call Prolog. watchdog enforces the limits, and notices a cancellation. tabling has tables.
//   - Short cuts, which change no answer: last_call, and three kinds of clause that it looks for.
//     clause_precheck spares a choice point, clause_frameless a frame, and clause_chain_rule the moving
//     of arguments. lists_native and list_index answer the usual calls of library(lists).
//   - Errors: exception, report, unknown and failed_goal. ports has the debugger's call, exit, redo and fail.
//   - Built-ins: the builtins files, by topic, over arguments, arithmetic, functions, format and stream.
//     Those written in Prolog are in the folder library, which library.go indexes and compiles on demand.
//
// library(clpfd) is in the files whose names start with clpfd:
//
//   - A goal becomes a constraint in constraints, terms and posting, and store posts it. posted_in_prolog
//     has the few that need the library's help. admission.go lets a tool leave constraints out.
//   - arithmetic and big decide what needs no store, or does not fit in one.
//   - fixed, aliasing, names and asked tie the program's variables to the store's.
//   - labeling, options and degrees run the kernel's search. steps is for one that needs Prolog at each node.
//   - sets and residuals look at domains and constraints. events and explain answer get_events/2 and get_why/2.
//   - The demon files run filtering algorithms that are written in Prolog. mistakes words the common errors.
//
// # Traps
//
// A fixed domain variable is known by the address of its integer. The variable is bound to an Int that has
// an address of its own, so that a later constraint can still name it and an explanation can lead back to it.
// Pass such a Term on as it is. Taking the Int out and making a Term of it again yields an equal integer
// that belongs to no variable: answers stay right, but solve why loses its way. See clpfd_fixed.go.
//
// Domain variables never merge in the store. Unifying two binds one Prolog variable to the other, and posts
// an equality between their two store variables. See clpfd_aliasing.go.
//
// Built-ins throw by panicking with an *exception, and end the whole run by panicking with a stop. The run
// loop recovers both, so restore any state of the machine in a deferred call.
//
// A built-in's arguments are the machine's registers, which the next call overwrites. Copy the slice to keep them.
//
// Never append to a compound's arguments: its provenance may sit just past them.
//
// Call saveStore before changing the store other than through post, or backtracking will not undo the change.
//
// A term may be cyclic, or a million deep. A walk over one loops on the last argument, and calls follow or
// descend, which bound it and notice a cancellation. Any other long loop calls step.
//
// In the folder library, a clause must start at the beginning of a line and go on in indented lines, because
// those files are indexed without being parsed.
package prolog
