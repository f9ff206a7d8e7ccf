package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/internal/base/source"
)

// A grammar translates the rules of definite clause grammars. The goals that it makes keep the rule's lines.
type grammar struct {
	machine *Machine
	file    *source.File
}

func (t *grammar) rule(rule goal) Term {
	start, end := t.machine.newVar(), t.machine.newVar()
	head := rule.arg(0)
	if !head.is(",", 2) {
		return compound(":-", t.nonterminal(head, start, end, 0), t.body(rule.arg(1), start, end, 0))
	}
	middle := t.machine.newVar()
	return compound(":-", t.nonterminal(head.arg(0), start, end, 0),
		conjunction(t.body(rule.arg(1), start, middle, 0), t.terminals(head.arg(1), end, middle)))
}

func (t *grammar) nonterminal(g goal, start, end Term, depth int) Term {
	t.machine.descend(depth)
	if g.is(":", 2) {
		return compound(":", g.arg(0).term, t.nonterminal(g.arg(1), start, end, depth+1))
	}
	key, args := needCallable(g.term)
	return rewritten(g, t.file, key.name, append(slices.Clip(args), start, end)...)
}

func (t *grammar) terminals(g goal, start, end Term) Term {
	if text, isString := g.term.(String); isString {
		g.term = textTerm(string(text), "codes")
	}
	return rewritten(g, t.file, atom("="), start, listBefore(needList(g.term), end))
}

func (t *grammar) body(g goal, start, end Term, depth int) Term {
	m := t.machine
	m.descend(depth)
	part := func(i int, start, end Term) Term { return t.body(g.arg(i), start, end, depth+1) }
	key, _, _ := split(g.term)
	switch {
	case isVar(g.term):
		return rewritten(g, t.file, atom("phrase"), g.term, start, end)
	case g.is(",", 2), g.is("->", 2), g.is("*->", 2):
		middle := m.newVar()
		return rewritten(g, t.file, key.name, part(0, start, middle), part(1, middle, end))
	case g.is(";", 2), g.is("|", 2):
		return rewritten(g, t.file, atom(";"), part(0, start, end), part(1, start, end))
	case g.is(`\+`, 1):
		return conjunction(compound(`\+`, part(0, start, m.newVar())), compound("=", start, end))
	case g.is(":", 2):
		return compound(":", g.arg(0).term, part(1, start, end))
	case g.is("{}", 1):
		return conjunction(g.arg(0).term, compound("=", start, end))
	case g.is("!", 0):
		return conjunction(atomCut, compound("=", start, end))
	case g.is("{}", 0):
		return compound("=", start, end)
	case g.term == Term(atomNil), g.is(atomCons.String(), 2), is[String](g.term):
		return t.terminals(g, start, end)
	}
	return t.nonterminal(g, start, end, depth)
}
