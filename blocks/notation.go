package blocks

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// notation reads and writes terms with the operators of a trace.
type notation struct {
	operators  *syntax.Operators
	fact, text syntax.Writer[Term]
}

var traceNotation = sync.OnceValue(func() *notation {
	operators := syntax.StandardOperators()
	operators.Define(syntax.Operator{Priority: 100, Type: "fy", Name: "#"})
	operators.Define(syntax.Operator{Priority: 600, Type: "xfx", Name: `\`})
	return &notation{
		operators: operators,
		fact:      syntax.Writer[Term]{Operators: operators, Quoted: true, Inspect: shapeWith(Term.identifier)},
		text:      syntax.Writer[Term]{Operators: operators, Quoted: true, Spaced: true, Inspect: shapeWith(Term.Name)},
	}
})

func shapeWith(variableName func(Term) string) func(Term, int) syntax.Shape[Term] {
	return func(t Term, _ int) syntax.Shape[Term] {
		switch t.kind {
		case IntTerm:
			return syntax.Shape[Term]{Kind: syntax.Integer, Int: t.number}
		case VarTerm:
			return syntax.Shape[Term]{Kind: syntax.Variable, Name: variableName(t)}
		case AtomTerm:
			return syntax.Shape[Term]{Kind: syntax.Atom, Name: t.node.name}
		case ListTerm:
			return syntax.Shape[Term]{Kind: syntax.List, Args: t.node.args}
		}
		return syntax.Shape[Term]{Kind: syntax.Compound, Name: t.node.name, Args: t.node.args}
	}
}

func (t Term) appendFact(text []byte) []byte {
	return traceNotation().fact.Append(text, t, syntax.MaxPriority)
}

// String writes t as it stands in a fact: "fdvar_1#<fdvar_2".
func (t Term) String() string { return string(t.appendFact(nil)) }

// Text writes t with the source's variable names: "X #< Y".
func (t Term) Text() string { return string(traceNotation().text.Append(nil, t, syntax.MaxPriority)) }

// ParseTerm reads a term as [Term.String] writes it.
func ParseTerm(text string) (Term, error) { return parseTerm(text, nil) }

// parseTerm gives each variable the name that names has for its identifier.
func parseTerm(text string, names map[string]string) (Term, error) {
	node, err := syntax.Parse(text, traceNotation().operators)
	if err != nil {
		return Term{}, err
	}
	return termFromNode(node, func(node *syntax.Node) (Term, error) {
		if node.Kind != syntax.Atom {
			return Term{}, &syntax.Error{Position: node.Position, Message: "expected an atom, an integer, a list or a compound term"}
		}
		if id, isVariable := variableID(node.Name); isVariable {
			return Variable(id, names[node.Name]), nil
		}
		return Atom(node.Name), nil
	})
}

func variableID(name string) (int64, bool) {
	digits, hasPrefix := strings.CutPrefix(name, variablePrefix)
	id, err := strconv.ParseInt(digits, 10, 64)
	return id, hasPrefix && err == nil
}

// termFromNode converts integers and structure, and leaves the rest to leaf.
func termFromNode(node *syntax.Node, leaf func(*syntax.Node) (Term, error)) (Term, error) {
	switch {
	case node.Kind == syntax.Integer:
		return Int(node.Int), nil
	case node.Is(syntax.EmptyList, 0):
		return List(), nil
	case node.Kind != syntax.Compound && node.Kind != syntax.List:
		return leaf(node)
	}
	convert := func(node *syntax.Node) (Term, error) { return termFromNode(node, leaf) }
	args, err := convertAll(node.Args, convert)
	switch {
	case err != nil:
		return Term{}, err
	case node.Kind == syntax.Compound:
		return Compound(node.Name, args...), nil
	case node.Tail == nil:
		return List(args...), nil
	}
	term, err := convert(node.Tail)
	for i := len(args) - 1; i >= 0; i-- {
		term = Compound(pairFunctor, args[i], term)
	}
	return term, err
}

func convertAll[From, To any](items []From, convert func(From) (To, error)) ([]To, error) {
	var converted []To
	for _, item := range items {
		to, err := convert(item)
		if err != nil {
			return nil, err
		}
		converted = append(converted, to)
	}
	return converted, nil
}

// parseAs reads text as a term, and the term as a T.
func parseAs[T any](text string, convert func(Term) (T, error)) (T, error) {
	term, err := ParseTerm(text)
	if err != nil {
		var none T
		return none, err
	}
	return convert(term)
}

func expected(what string, found Term) error {
	return fmt.Errorf("expected %s, found %s", what, found.Text())
}

func itemsOf[T any](list Term, convert func(Term) (T, error)) ([]T, error) {
	if list.kind != ListTerm {
		return nil, expected("a list", list)
	}
	return convertAll(list.Args(), convert)
}

// SetFromTerm reads a set in the paper's notation, as [Set.Term] gives it.
func SetFromTerm(t Term) (Set, error) {
	ranges, err := itemsOf(t, func(pair Term) (Range, error) {
		if !pair.Is(pairFunctor, 2) {
			return Range{}, expected("a range [Min|Max]", pair)
		}
		return RangeFromTerms(pair.Args()[0], pair.Args()[1])
	})
	return Normalize(ranges), err
}

// RangeFromTerms reads the ends of a range, as [Bound] gives them.
func RangeFromTerms(low, high Term) (Range, error) {
	bounds, err := convertAll([]Term{low, high}, func(t Term) (int64, error) {
		switch {
		case t.Is("inf", 0):
			return Inf, nil
		case t.Is("sup", 0):
			return Sup, nil
		case t.kind != IntTerm:
			return 0, expected("an integer, inf or sup", t)
		case t.number <= Inf || t.number >= Sup:
			return 0, fmt.Errorf("%d is too large to be in a set", t.number)
		}
		return t.number, nil
	})
	if err != nil {
		return Range{}, err
	}
	return Range{bounds[0], bounds[1]}, nil
}
