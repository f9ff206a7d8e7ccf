package sequence

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// RegularTopic has the names and the manual entry of regular.
func RegularTopic() posting.Topic {
	return posting.Topic{
		Title:        "Regular",
		Constructors: "Regular",
		Definitions: []posting.Definition{
			{Functor: "automaton", Arity: 3, Post: postAutomaton},
		},
		Predicates: []posting.Predicate{
			{Signature: "demonscope_regular([var int], int, set, [int], int, set)", Post: postFlatRegular},
			{Signature: "demonscope_regular_nfa([var int], int, set, [set], int, set)", Post: postFlatRegular},
		},
		Consistency: "domain",
		Algorithm: `Pesant, "A regular language membership constraint for finite sequences of variables" (CP 2004), ` +
			`explained as in Gange, Stuckey and Szymanek, "MDD propagators with explanation" (Constraints 2011).`,
		Demons: []*fd.DemonType{regularType},
	}
}

// A Transition lets an automaton go from one state to another by reading a symbol.
type Transition struct {
	From   int
	Symbol int64
	To     int
}

// Regular requires xs to spell a word that takes an automaton from the state start to one of finals.
func Regular[T fd.Operand](xs []T, start int, transitions []Transition, finals ...int) fd.Constraint {
	ends := []blocks.Term{blocks.Compound("source", fd.TermOf(start))}
	for _, final := range finals {
		ends = append(ends, blocks.Compound("sink", fd.TermOf(final)))
	}
	arcs := make([]blocks.Term, len(transitions))
	for i, t := range transitions {
		arcs[i] = blocks.Compound("arc", fd.TermOf(t.From), fd.TermOf(t.Symbol), fd.TermOf(t.To))
	}
	return posting.Define(postAutomaton, "automaton", fd.ListOf(xs), blocks.List(ends...), blocks.List(arcs...))
}

// postAutomaton posts automaton/3, where any ground term names a state.
func postAutomaton(p *fd.Posting) {
	a, numbers := &regularAutomaton{}, map[string]int{}
	number := func(name blocks.Term) int {
		for range name.Variables() {
			p.Reject(&fd.ArgumentError{Expected: "a state without variables", Found: name})
		}
		key := name.String()
		if _, known := numbers[key]; !known {
			numbers[key], a.names = len(a.names), append(a.names, name)
		}
		return numbers[key]
	}
	for _, end := range p.Arg(2).Items() {
		switch t := end.Term(); {
		case t.Is("source", 1):
			a.starts = append(a.starts, int32(number(t.Args()[0])))
		case t.Is("sink", 1):
			a.finals = append(a.finals, int32(number(t.Args()[0])))
		default:
			end.Reject("source(State) or sink(State)")
		}
	}
	var transitions []Transition
	for _, arc := range p.Arg(3).Items() {
		if !arc.Term().Is("arc", 3) {
			arc.Reject("arc(From,Integer,To)")
			return
		}
		args := arc.Term().Args()
		transitions = append(transitions, Transition{number(args[0]), posting.ReadValue(p, args[1]), number(args[2])})
	}
	attachRegular(p, a, transitions)
}

// postFlatRegular posts demonscope_regular(Xs, States, Symbols, Next, Start, Finals). Next has a
// row for each of the states 1..States, with a state, 0 or a set of states for each symbol.
func postFlatRegular(p *fd.Posting) {
	count, symbols, next := p.Arg(2).Int(), arithmetic.ReadDomain(p, p.Arg(3)), p.Arg(4)
	entries := next.Term().Args()
	if size := int64(len(entries)); count < 1 || size == 0 || size%count != 0 || size/count != symbols.Size() {
		next.Reject("an entry for each state and symbol")
		return
	}
	a, alphabet := &regularAutomaton{}, slices.Collect(symbols.All())
	for state := range count {
		a.names = append(a.names, blocks.Int(state+1))
	}
	readStates := func(t fd.Subterm) (states []int32) {
		set := arithmetic.ReadDomain(p, t)
		if len(set) > 0 && (set.Min() < 1 || set.Max() > count) {
			t.Reject(fmt.Sprintf("states in 1..%d", count))
			return nil
		}
		for state := range set.All() {
			states = append(states, int32(state-1))
		}
		return states
	}
	a.starts, a.finals = readStates(p.Arg(5)), readStates(p.Arg(6))
	var transitions []Transition
	for i, entry := range entries {
		from, symbol := i/len(alphabet), alphabet[i%len(alphabet)]
		if to := entry.Int(); entry.Kind() != blocks.IntTerm || to < 0 || to > count {
			for _, state := range readStates(next.Arg(i + 1)) {
				transitions = append(transitions, Transition{from, symbol, int(state)})
			}
		} else if to > 0 {
			transitions = append(transitions, Transition{from, symbol, int(to - 1)})
		}
	}
	attachRegular(p, a, transitions)
}

func attachRegular(p *fd.Posting, a *regularAutomaton, transitions []Transition) {
	s, xs := p.Store(), p.Arg(1).Occurrences()
	if len(xs) == 0 {
		if isFinal := a.members(a.finals); !slices.ContainsFunc(a.starts, func(state int32) bool { return isFinal[state] }) {
			p.Fail()
		}
		return
	}
	a.index(transitions)
	p.Restrict(a.alphabet, xs...)
	if !p.OK() {
		return
	}
	layers := a.unroll(s, xs)
	for i, item := range p.Arg(1).Term().Args() {
		layers[i].isConstant = item.Kind() == blocks.IntTerm
	}
	p.AttachWith(fd.LazyReasons, regularType, &regular{
		regularAutomaton: a, xs: xs, layers: layers, first: s.NewCell(0),
		previous: make([]uint64, len(a.names)), current: make([]uint64, len(a.names)), words: make([]uint64, len(a.windows)),
	}, fd.OnDom(xs...))
	for i := range layers {
		layers[i].posted = int(s.Get(layers[i].live))
	}
}
