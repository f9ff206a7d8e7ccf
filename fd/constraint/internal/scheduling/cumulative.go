package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// CumulativeTopic has the names and the manual entry of cumulative and disjunctive.
func CumulativeTopic() posting.Topic {
	return posting.Topic{
		Title:        "Cumulative and disjunctive",
		Constructors: "Cumulative Disjunctive DisjunctiveStrict",
		Definitions: []posting.Definition{
			{Functor: "cumulative", Arity: 4, Post: postCumulative},
			{Functor: "disjunctive", Arity: 2, Post: postDisjunctive},
			{Functor: "serialized", Arity: 2, Post: postSerialized},
			{Functor: "serialized", Arity: 3, Post: postSerialized},
			{Functor: "disjoint1", Arity: 1, Post: PostDisjoint1},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_cumulative([var int], [var int], [var int], var int)", Post: postCumulative},
			{Signature: "fzn_disjunctive([var int], [var int])", Post: postDisjunctive},
			{Signature: "fzn_disjunctive_strict([var int], [var int])", Post: postSerialized},
		},
		Consistency: "the rules below, on bounds",
		Algorithm: `The time-table of compulsory parts. For tasks that run one at a time, Vilím, "Global Constraints in Scheduling" (thesis, Charles University, 2007). ` +
			`For others, Vilím, "Timetable edge finding filtering algorithm for discrete cumulative resources" (CPAIOR 2011), ` +
			`in the form of Schutt, Feydy and Stuckey, "Explaining time-table-edge-finding propagation for the cumulative resource constraint" (CPAIOR 2013).`,
		Demons: []*fd.DemonType{timeTableType, sequencingType, energyType},
	}
}

// Cumulative requires that the tasks running at any one time demand no more than capacity.
func Cumulative[S, D, R, C fd.Operand](starts []S, durations []D, demands []R, capacity C) fd.Constraint {
	return posting.Define(postCumulative, "cumulative", fd.ListOf(starts), fd.ListOf(durations), fd.ListOf(demands), fd.TermOf(capacity))
}

func postCumulative(p *fd.Posting) {
	literals := writtenIntegers{}
	lists := literals.readLists(p, 3)
	attachCumulative(p, true, taskResource{
		kind: limitedResource, starts: lists[0], durations: lists[1], demands: lists[2],
		limit: literals.read(p.Arg(4)), literals: literals,
	})
}

func attachCumulative(p *fd.Posting, global bool, r taskResource) {
	if len(r.starts) == 0 || !p.OK() {
		return
	}
	natural := blocks.Interval(0, blocks.Sup)
	p.Restrict(natural, r.durations...)
	p.Restrict(natural, r.demands...)
	if r.kind == limitedResource {
		p.Restrict(natural, r.limit)
	}
	attachTimeTable(p, r)
	if global && len(r.starts) > 1 {
		attachEnergy(p, r)
	}
}

// AttachCumulativeTasks reads cumulative(Tasks) and cumulative(Tasks, Options). It returns the
// equations that the ends and the precedences add, for the caller to post.
func AttachCumulativeTasks(p *fd.Posting) (implied []blocks.Term) {
	r, global := taskResource{kind: unitResource, literals: writtenIntegers{}}, true
	tasks := p.Arg(1).Items()
	for _, task := range tasks {
		if !task.Term().Is("task", 5) {
			task.Reject("task(Start,Duration,End,Demand,Id)")
			return nil
		}
		r.starts = append(r.starts, r.literals.read(task.Arg(1)))
		r.durations = append(r.durations, r.literals.read(task.Arg(2)))
		task.Arg(3).Occurrence() // Only to check it.
		r.demands = append(r.demands, r.literals.read(task.Arg(4)))
		fields := task.Term().Args()
		implied = append(implied, posting.Binary(string(posting.Equal), arithmetic.Add(fields[0], fields[1]), fields[2]))
	}
	for _, option := range posting.OptionsAt(p, 2) {
		switch term := option.Term(); {
		case term.Is("limit", 1) && r.kind == unitResource:
			r.kind, r.limit = limitedResource, r.literals.read(option.Arg(1))
		case term.Is("global", 1):
			global = posting.ReadFlag(option)
		case term.Is("precedences", 1):
			implied = append(implied, cumulativePrecedences(option.Arg(1), tasks)...)
		default:
			option.Reject("one limit(Capacity), global(Boolean) or precedences(List)")
		}
	}
	attachCumulative(p, global, r)
	return implied
}

// cumulativePrecedences reads each I-J #= Distance as an equation on the starts
// of the tasks with those identifiers.
func cumulativePrecedences(list fd.Subterm, tasks []fd.Subterm) (equations []blocks.Term) {
	starts := map[string]blocks.Term{}
	for _, task := range tasks {
		starts[task.Term().Args()[4].String()] = task.Term().Args()[0]
	}
	for _, precedence := range list.Items() {
		if term := precedence.Term(); !term.Is(string(posting.Equal), 2) || !term.Args()[0].Is("-", 2) {
			precedence.Reject("Id-Id #= Distance")
			return nil
		}
		var pair [2]blocks.Term
		for k := range pair {
			id := precedence.Arg(1).Arg(k + 1)
			start, known := starts[id.Term().String()]
			pair[k] = start
			if !known {
				id.Reject("the identifier of a task")
				return nil
			}
		}
		equations = append(equations, posting.Binary(string(posting.Equal), arithmetic.Sub(pair[0], pair[1]), precedence.Term().Args()[1]))
	}
	return equations
}
