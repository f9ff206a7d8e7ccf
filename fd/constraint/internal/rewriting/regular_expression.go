package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// A language is a regular expression, as an index into a table in which equal ones are shared.
type language int32

// The first two languages of a table.
const (
	noWord language = iota
	emptyWord
)

type languageKind uint8

const (
	constantLanguage languageKind = iota
	symbolLanguage
	sequenceLanguage
	unionLanguage
	intersectionLanguage
	differenceLanguage
	repetitionLanguage
)

type languageNode struct {
	kind        languageKind
	symbol      int64
	left, right language
	hasEmpty    bool
}

// A languageTable makes an automaton by Brzozowski's derivatives: a state is what may still follow.
type languageTable struct {
	rewriter
	nodes    []languageNode
	shared   map[languageNode]language
	alphabet []int64
}

// maxExpressionStates ends an expression whose automaton grows exponentially.
const maxExpressionStates = 1 << 16

// postRegularExpression posts SICStus Prolog's regular(Xs, Expression).
func postRegularExpression(r rewriter) {
	xs := operands(r.Arg(1))
	t := languageTable{rewriter: r, nodes: []languageNode{{}, {hasEmpty: true}}, shared: map[languageNode]language{}}
	start := t.read(r.Arg(2).Term())
	var transitions []sequence.Transition
	var finals []int
	seen := map[language]bool{start: true}
	for depth, states := 0, []language{start}; depth <= len(xs) && r.OK(); depth++ {
		if len(seen) > maxExpressionStates {
			r.Arg(2).Reject("an expression whose automaton has at most 65536 states")
		}
		var next []language
		for _, from := range states {
			if t.nodes[from].hasEmpty {
				finals = append(finals, int(from))
			}
			for _, symbol := range t.alphabet {
				if to := t.after(from, symbol); to != noWord {
					transitions = append(transitions, sequence.Transition{From: int(from), Symbol: symbol, To: int(to)})
					if !seen[to] {
						seen[to], next = true, append(next, to)
					}
				}
			}
		}
		states = next
	}
	r.post(sequence.Regular(xs, int(start), transitions, finals...))
}

func (t *languageTable) read(e blocks.Term) language {
	arg := func(i int) language { return t.read(e.Args()[i]) }
	switch {
	case e.Kind() == blocks.IntTerm:
		if !slices.Contains(t.alphabet, e.Int()) {
			t.alphabet = append(t.alphabet, e.Int())
		}
		return t.share(languageNode{kind: symbolLanguage, symbol: e.Int()})
	case e.Kind() == blocks.ListTerm:
		rest := emptyWord
		for i := len(e.Args()) - 1; i >= 0; i-- {
			rest = t.sequence(arg(i), rest)
		}
		return rest
	case e.Is("{}", 0):
		return noWord
	case e.Is("{}", 1):
		return arg(0)
	case e.Is(",", 2), e.Is(`\/`, 2):
		return t.union(arg(0), arg(1))
	case e.Is("+", 2):
		return t.sequence(arg(0), arg(1))
	case e.Is(`/\`, 2):
		return t.filter(intersectionLanguage, arg(0), arg(1))
	case e.Is(`\`, 2):
		return t.filter(differenceLanguage, arg(0), arg(1))
	case e.Is("?", 1):
		return t.union(emptyWord, arg(0))
	case e.Is("*", 1):
		return t.repetition(arg(0))
	case e.Is("+", 1):
		once := arg(0)
		return t.sequence(once, t.repetition(once))
	}
	t.Reject(&fd.ArgumentError{Expected: "a regular expression", Found: e})
	return noWord
}

func (t *languageTable) share(node languageNode) language {
	if _, known := t.shared[node]; !known {
		t.shared[node], t.nodes = language(len(t.nodes)), append(t.nodes, node)
	}
	return t.shared[node]
}

func (t *languageTable) repetition(a language) language {
	return t.share(languageNode{kind: repetitionLanguage, left: a, hasEmpty: true})
}

func (t *languageTable) sequence(a, b language) language {
	if a == noWord || b == noWord {
		return noWord
	} else if a == emptyWord {
		return b
	}
	return t.share(languageNode{kind: sequenceLanguage, left: a, right: b, hasEmpty: t.nodes[a].hasEmpty && t.nodes[b].hasEmpty})
}

// union keeps its alternatives sorted and apart, which is what makes the states finite.
func (t *languageTable) union(a, b language) language {
	var alternatives []language
	for _, rest := range []language{a, b} {
		for ; t.nodes[rest].kind == unionLanguage; rest = t.nodes[rest].right {
			alternatives = append(alternatives, t.nodes[rest].left)
		}
		alternatives = append(alternatives, rest)
	}
	slices.Sort(alternatives)
	whole := noWord
	for _, one := range slices.Compact(alternatives) {
		if whole == noWord {
			whole = one
		} else {
			whole = t.share(languageNode{kind: unionLanguage, left: one, right: whole, hasEmpty: t.nodes[one].hasEmpty || t.nodes[whole].hasEmpty})
		}
	}
	return whole
}

func (t *languageTable) filter(kind languageKind, a, b language) language {
	if a == noWord {
		return noWord
	}
	return t.share(languageNode{kind: kind, left: a, right: b, hasEmpty: t.nodes[a].hasEmpty && t.nodes[b].hasEmpty == (kind == intersectionLanguage)})
}

// after returns what may follow symbol in a word of a.
func (t *languageTable) after(a language, symbol int64) language {
	switch node := t.nodes[a]; node.kind {
	case symbolLanguage:
		if node.symbol == symbol {
			return emptyWord
		}
	case sequenceLanguage:
		rest := t.sequence(t.after(node.left, symbol), node.right)
		if t.nodes[node.left].hasEmpty {
			return t.union(rest, t.after(node.right, symbol))
		}
		return rest
	case unionLanguage:
		return t.union(t.after(node.left, symbol), t.after(node.right, symbol))
	case intersectionLanguage, differenceLanguage:
		return t.filter(node.kind, t.after(node.left, symbol), t.after(node.right, symbol))
	case repetitionLanguage:
		return t.sequence(t.after(node.left, symbol), a)
	}
	return noWord
}
