package sequence

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// LexTopic has the names and the manual entry of lexicographic order.
func LexTopic() posting.Topic {
	return posting.Topic{
		Title:        "Lexicographic order",
		Constructors: "LexChain",
		Definitions: []posting.Definition{
			{Functor: "lex_chain", Arity: 1, Post: PostLexChain},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_lex_less_int([var int], [var int])", Post: postLexLess},
			{Signature: "fzn_lex_less_bool([var bool], [var bool])", Post: postLexLess},
			{Signature: "fzn_lex_lesseq_int([var int], [var int])", Post: postLexLessEqual},
			{Signature: "fzn_lex_lesseq_bool([var bool], [var bool])", Post: postLexLessEqual},
		},
		Consistency: "domain, for each pair of neighbours",
		Algorithm:   `Frisch, Hnich, Kiziltan, Miguel and Walsh, "Global constraints for lexicographic orderings" (CP 2002).`,
		Demons:      []*fd.DemonType{lexType},
	}
}

// LexChain requires each of lists to stand in a lexicographic relation to the next.
func LexChain[T fd.Operand](lists [][]T, relation posting.Relation) fd.Constraint {
	return posting.Define(PostLexChain, "lex_chain", posting.ListOfLists(lists), blocks.List(blocks.Compound("op", blocks.Atom(string(relation)))))
}

const (
	lexLower fd.Method = iota
	lexRaise
	lexTie
)

var lexType = &fd.DemonType{Name: "lex", Cost: fd.Linear, Methods: []fd.Rule{
	lexLower: {Name: "lower_first_open", Sentence: "At the first position that is not tied, X is at most Y, and less if a tie there would be lost later."},
	lexRaise: {Name: "raise_first_open", Sentence: "At the first position that is not tied, Y is at least X, and more if a tie there would be lost later."},
	lexTie:   {Name: "all_tied", Sentence: "The lists cannot be tied throughout, if the order is strict or the first is longer."},
}}

// PostLexChain posts lex_chain/1,2. It orders neighbours, whatever global/1 says.
func PostLexChain(p *fd.Posting) {
	options := posting.ReadOptions(p, 2, "op(#=<)", "op(#<)", "increasing", "global(true)", "global(false)")
	var previous []fd.Occurrence
	for i, list := range p.Arg(1).Items() {
		xs := list.Occurrences()
		if options["increasing"] {
			attachIncreasing(p, list, posting.Less)
		}
		if i > 0 {
			attachLex(p, previous, xs, options["op(#<)"])
		}
		previous = xs
	}
}

func postLexLess(p *fd.Posting) { attachLex(p, p.Arg(1).Occurrences(), p.Arg(2).Occurrences(), true) }

func postLexLessEqual(p *fd.Posting) {
	attachLex(p, p.Arg(1).Occurrences(), p.Arg(2).Occurrences(), false)
}

func attachLex(p *fd.Posting, xs, ys []fd.Occurrence, strict bool) {
	d := &lex{strict: len(xs) > len(ys) || len(xs) == len(ys) && strict, open: p.Store().NewCell(0)}
	for i := range min(len(xs), len(ys)) {
		if !xs[i].Same(ys[i]) {
			d.xs, d.ys = append(d.xs, xs[i]), append(d.ys, ys[i])
		}
	}
	p.AttachWith(fd.EagerReasons, lexType, d, fd.OnMin(d.xs...), fd.OnMax(d.ys...))
}

// lex keeps xs before ys, after Frisch, Hnich, Kiziltan, Miguel and Walsh, "Global constraints
// for lexicographic orderings" (CP 2002). The lists have one length, and no position
// that is tied by its very terms.
type lex struct {
	xs, ys []fd.Occurrence
	strict bool
	open   fd.Cell // The first position that is not tied: the paper's alpha.
	// losing is where a tie at the open position would be lost, or 0: the end of the paper's beta.
	losing int
}

func (d *lex) Filter(s *fd.Store) fd.Result {
	for i := int(s.Get(d.open)); i < len(d.xs); i++ {
		x, y := d.xs[i], d.ys[i]
		if s.Max(x) < s.Min(y) {
			return fd.Entail
		}
		// A tie that is lost later fails there, with no need to look ahead from each one.
		d.losing = 0
		if s.Min(x) < s.Max(y) {
			d.losing = d.findLoss(s, i+1)
		}
		gap := d.gap()
		if !lowerBeforeNeighbour(s, x, y, gap, lexLower.With(i)) || !raiseAfterNeighbour(s, x, y, gap, lexRaise.With(i)) {
			return fd.Fail
		}
		if s.Min(x) < s.Max(y) {
			return posting.EntailOrDelay(s.Max(x) < s.Min(y))
		}
		s.Set(d.open, int64(i+1))
	}
	if d.strict {
		return s.Fail(lexTie.With(len(d.xs)))
	}
	return fd.Entail
}

// findLoss returns the position by which xs must be after ys if they are tied before from, or 0.
func (d *lex) findLoss(s *fd.Store, from int) int {
	for i := from; i < len(d.xs); i++ {
		if low, high := s.Min(d.xs[i]), s.Max(d.ys[i]); low > high {
			return i
		} else if low < high {
			return 0
		}
	}
	if d.strict {
		return len(d.xs)
	}
	return 0
}

func (d *lex) gap() int64 { return int64(min(d.losing, 1)) }

// Info gives positions as the source counts them.
func (d *lex) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	show := func(name string, i int) { info.Add(name, fd.TermOf(s.Rank(d.xs[i])), d.xs[i]) }
	if action.Method == lexTie {
		return
	}
	show("first_open", action.Payload)
	if 0 < d.losing && d.losing < len(d.xs) {
		show("tie_lost_at", d.losing)
	}
}

func (d *lex) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	notLess := func(i int, gap int64) {
		because.AtLeast(d.xs[i], s.Max(d.ys[i])+gap)
		because.AtMost(d.ys[i], s.Max(d.ys[i]))
	}
	open := action.Payload
	for i := range open {
		notLess(i, 0)
	}
	switch action.Method {
	case lexTie:
		return
	case lexLower:
		because.AtMost(d.ys[open], s.Max(d.ys[open]))
	case lexRaise:
		because.AtLeast(d.xs[open], s.Min(d.xs[open]))
	}
	for i := open + 1; i < d.losing; i++ {
		notLess(i, 0)
	}
	if 0 < d.losing && d.losing < len(d.xs) {
		notLess(d.losing, 1)
	}
}
