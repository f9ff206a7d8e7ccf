package sequence

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// InverseTopic has the names and the manual entry of inverse.
func InverseTopic() posting.Topic {
	return posting.Topic{
		Title:        "Inverse",
		Constructors: "Inverse",
		Definitions: []posting.Definition{
			{Functor: "assignment", Arity: 2, Post: PostAssignment},
		},
		Predicates: []posting.Predicate{
			{Signature: "demonscope_inverse([var int], [var int], int, int)", Post: postFlatInverse, PostDomain: postFlatInverseDomain},
		},
		Consistency: "domain; in FlatZinc only channelling, unless marked `:: domain`",
		Algorithm:   `Hnich, Smith and Walsh, "Dual modelling of permutation and injection problems" (JAIR 2004), beside [all different](#all-different).`,
		Demons:      []*fd.DemonType{inverseType},
	}
}

// Inverse requires xs and ys to be permutations of 1..len(xs) that undo each other.
func Inverse[X, Y fd.Operand](xs []X, ys []Y) fd.Constraint {
	return posting.Define(PostAssignment, "assignment", fd.ListOf(xs), fd.ListOf(ys))
}

// InverseFrom links two lists whose indexes count from first. Unlike [Inverse], it only channels.
func InverseFrom(xs, ys []blocks.Term, first int64) fd.Constraint {
	return posting.Define(postFlatInverse, "demonscope_inverse", blocks.List(xs...), blocks.List(ys...), blocks.Int(first), blocks.Int(first))
}

const (
	inverseFix fd.Method = iota
	inverseRemove
)

var inverseType = &fd.DemonType{Name: "inverse", Cost: fd.Linear, Methods: []fd.Rule{
	inverseFix:    {Name: "fix_partner", Sentence: "If variable i of one list is j, then variable j of the other is i."},
	inverseRemove: {Name: "prune_partner", Sentence: "If variable i of one list cannot be j, then variable j of the other cannot be i."},
}}

// PostAssignment posts assignment/2,3. The demons always wake on any change, whatever on/1 says.
func PostAssignment(p *fd.Posting) {
	options := posting.ReadOptions(p, 3, "consistency(domain)", "consistency(global)", "consistency(bounds)", "consistency(bound)",
		"consistency(value)", "consistency(local)", "circuit(true)", "circuit(false)", "on(dom)", "on(min)", "on(max)", "on(minmax)", "on(val)")
	attachAssignment(p)
	distinct := counting.PostAllDistinct
	if options["consistency(value)"] || options["consistency(local)"] {
		distinct = counting.PostAllDifferent
	}
	if options["circuit(true)"] {
		circuitKind{distinct: distinct}.post(p)
	} else {
		distinct(p)
	}
}

// attachAssignment links the two lists of a Prolog term.
func attachAssignment(p *fd.Posting) {
	xs, ys := p.Arg(1).Occurrences(), p.Arg(2).Occurrences()
	if len(xs) != len(ys) {
		p.Arg(2).Reject(fmt.Sprintf("a list of length %d", len(xs)))
	}
	attachInverse(p, inverseSide{xs: xs, first: 1}, inverseSide{xs: ys, first: 1})
}

// postFlatInverse posts demonscope_inverse(Xs, Ys, FirstIndexOfXs, FirstIndexOfYs).
func postFlatInverse(p *fd.Posting) {
	attachInverse(p,
		inverseSide{xs: p.Arg(1).Occurrences(), first: posting.ReadValue(p, p.Arg(3).Term())},
		inverseSide{xs: p.Arg(2).Occurrences(), first: posting.ReadValue(p, p.Arg(4).Term())})
}

func postFlatInverseDomain(p *fd.Posting) {
	postFlatInverse(p)
	counting.PostAllDistinct(p)
}

func attachInverse(p *fd.Posting, one, other inverseSide) {
	count := len(one.xs)
	if len(other.xs) != count {
		p.Fail()
	}
	restrictToIndexes(p, one.xs, other.first, count)
	restrictToIndexes(p, other.xs, one.first, count)
	if !p.OK() {
		return
	}
	d := &inverse{sides: []inverseSide{one, other}, words: (count + 63) / 64}
	if one.first == other.first && slices.EqualFunc(one.xs, other.xs, fd.Occurrence.Same) {
		d.sides = d.sides[:1] // A list that is its own inverse is its own other side.
	}
	var watches []fd.Watch
	for k := range d.sides {
		side := &d.sides[k]
		side.other, side.order, side.live = &d.sides[len(d.sides)-1-k], posting.FirstIndexes(count), p.Store().NewCell(int64(count))
		for range count {
			side.seen = append(side.seen, p.Store().NewCell(0))
			for word := range d.words {
				p.Store().NewCell(int64(^uint64(0) >> max(0, 64*(word+1)-count)))
			}
		}
		watches = append(watches, fd.OnDom(side.xs...))
	}
	p.AttachWith(fd.LazyReasons, inverseType, d, watches...)
}

// inverse channels two lists, as in Hnich, Smith and Walsh, "Dual modelling of permutation and
// injection problems" (JAIR 2004). It remembers each domain, and passes on only what is new.
type inverse struct {
	sides []inverseSide
	words int // In the copy of one domain.
}

type inverseSide struct {
	xs    []fd.Occurrence
	first int64 // The index of xs[0], as the other side's values have it.
	other *inverseSide
	order []int32 // The variables that were not fixed when last seen come first.
	live  fd.Cell
	// seen has the size of each domain when last seen. The cells after it have its values as bits.
	seen []fd.Cell
}

func (d *inverse) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		changed := false
		for k := range d.sides {
			sideChanged, ok := d.sweep(s, k)
			changed = changed || sideChanged
			if !ok {
				return fd.Fail
			}
		}
		if !changed {
			return posting.EntailOrDelay(s.Get(d.sides[0].live) == 0)
		}
	}
	return fd.Again
}

func (d *inverse) sweep(s *fd.Store, sideNumber int) (changed, ok bool) {
	side := &d.sides[sideNumber]
	live := s.Get(side.live)
	for k := live - 1; k >= 0; k-- {
		i := side.order[k]
		size := s.Size(side.xs[i])
		if size == s.Get(side.seen[i]) {
			continue
		}
		s.Set(side.seen[i], size)
		changed = true
		if size == 1 {
			live--
			side.order[k], side.order[live] = side.order[live], i
			s.Set(side.live, live)
		}
		if !d.passOn(s, 2*int(i)+sideNumber) {
			return true, false
		}
	}
	return changed, true
}

// source returns the variable that a payload stands for.
func (d *inverse) source(payload int) (side *inverseSide, i int) {
	return &d.sides[payload%2], payload / 2
}

func (d *inverse) passOn(s *fd.Store, payload int) bool {
	side, i := d.source(payload)
	x, index, other := side.xs[i], side.first+int64(i), side.other
	if s.Fixed(x) && !s.Fix(other.xs[s.Min(x)-other.first], index, inverseFix.With(payload)) {
		return false
	}
	for word := range d.words {
		cell, now := side.seen[i]+1+fd.Cell(word), s.Bits(x, other.first+64*int64(word))
		lost := uint64(s.Get(cell)) &^ now
		if lost != 0 {
			s.Set(cell, int64(now))
		}
		for ; lost != 0; lost &= lost - 1 {
			if !s.Remove(other.xs[64*word+bits.TrailingZeros64(lost)], index, inverseRemove.With(payload)) {
				return false
			}
		}
	}
	return true
}

func (d *inverse) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	side, i := d.source(action.Payload)
	info.Add("partners", s.Domain(side.xs[i]).Term(), side.xs[i])
}

func (d *inverse) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	side, i := d.source(action.Payload)
	x, partner := side.xs[i], side.other.first+int64(s.Rank(action.Targets[0])-1)
	if action.Method == inverseFix {
		because.Equal(x, partner)
	} else {
		because.NotEqual(x, partner)
	}
}
