package scheduling

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Disjunctive requires that no two tasks run at the same time.
func Disjunctive[S, D fd.Operand](starts []S, durations []D) fd.Constraint {
	return posting.Define(postDisjunctive, "disjunctive", fd.ListOf(starts), fd.ListOf(durations))
}

// DisjunctiveStrict is [Disjunctive], except that a task of duration 0 cannot lie inside another.
func DisjunctiveStrict[S, D fd.Operand](starts []S, durations []D) fd.Constraint {
	return posting.Define(postSerialized, "serialized", fd.ListOf(starts), fd.ListOf(durations))
}

func postDisjunctive(p *fd.Posting) {
	literals := writtenIntegers{}
	attachDisjunctive(p, literals.readLists(p, 2), literals, false)
}

func postSerialized(p *fd.Posting) {
	literals := writtenIntegers{}
	lists := literals.readLists(p, 2)
	posting.AcceptHints(posting.OptionsAt(p, 3), "edge_finder, static_sets, path_consistency, decomposition or bounds_only, with true or false",
		"edge_finder", "static_sets", "path_consistency", "decomposition", "bounds_only")
	attachDisjunctive(p, lists, literals, true)
}

// PostDisjoint1 posts disjoint1/1,2 without a wrap or a margin.
func PostDisjoint1(p *fd.Posting) {
	literals := writtenIntegers{}
	lists := literals.readRecords(p.Arg(1), 2, "a line such as line(Start,Length)")
	posting.AcceptHints(posting.OptionsAt(p, 2), "global(Boolean) or decomposition(Boolean)", "global", "decomposition")
	attachDisjunctive(p, lists, literals, false)
}

// attachDisjunctive takes the starts and the durations.
func attachDisjunctive(p *fd.Posting, lists [][]fd.Occurrence, literals writtenIntegers, strict bool) {
	r := taskResource{kind: unaryResource, starts: lists[0], durations: lists[1], literals: literals}
	p.Restrict(blocks.Interval(0, blocks.Sup), r.durations...)
	if len(r.starts) < 2 || !p.OK() {
		return
	}
	// The time-table cannot see a task of duration 0.
	if strict && slices.ContainsFunc(r.durations, func(x fd.Occurrence) bool { return p.Store().Min(x) == 0 }) {
		attachNoOverlap(p, []diffnAxis{{r.starts, r.durations}}, literals, strict)
	} else {
		attachTimeTable(p, r)
	}
	attachSequencing(p, r)
}
