package wish

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// An Addend is an objective or a term of one, and the terms that it is the sum of. An objective may have no text.
type Addend struct {
	Text  string
	Term  blocks.Term
	Parts []Addend
}

// An Amount is an [Addend] in one solution.
type Amount struct {
	Text  string
	Value int64
	Parts []Amount
}

// amountOf returns nil if the addend is not fixed. It gives the parts only if they do add up.
func (s *Scene) amountOf(a Addend) *Amount {
	value, fixed := s.valueOf(a.Term)
	if !fixed {
		return nil
	}
	amount, rest := &Amount{Text: a.Text, Value: value}, value
	for _, part := range a.Parts {
		if inner := s.amountOf(part); inner != nil {
			amount.Parts, rest = append(amount.Parts, *inner), rest-inner.Value
		}
	}
	if rest != 0 || len(amount.Parts) < len(a.Parts) {
		amount.Parts = nil
	}
	return amount
}

// valueOf has a store of its own work an expression out, so that its arithmetic is the solver's.
func (s *Scene) valueOf(term blocks.Term) (value int64, fixed bool) {
	ground, fixed := s.substituted(term)
	if !fixed || ground.Kind() == blocks.IntTerm {
		return ground.Int(), fixed
	}
	if args := ground.Args(); ground.Is("*", 2) && args[0].Kind() == blocks.IntTerm && args[1].Kind() == blocks.IntTerm {
		return args[0].Int() * args[1].Int(), true // By far the most common.
	}
	scratch := fd.NewStore(fd.Options{})
	result := scratch.NewVar("")
	holds := scratch.Post(constraint.Eq(result, ground))
	return result.Min(), holds && result.Fixed()
}

func (s *Scene) substituted(term blocks.Term) (_ blocks.Term, fixed bool) {
	if term.Kind() == blocks.VarTerm {
		x, known := s.Store.VarOf(term)
		if !known || !x.Fixed() {
			return blocks.Int(0), false
		}
		return blocks.Int(x.Min()), true
	}
	args := slices.Clone(term.Args())
	for i := range args {
		if args[i], fixed = s.substituted(args[i]); !fixed {
			return blocks.Int(0), false
		}
	}
	switch term.Kind() {
	case blocks.ListTerm:
		return blocks.List(args...), true
	case blocks.CompoundTerm:
		return blocks.Compound(term.Name(), args...), true
	}
	return term, true
}

// maxDepth is how many named sums deep an objective is taken apart.
const maxDepth = 2

// Itemize takes an objective apart, by the equations of a store that define it and its terms as sums.
func Itemize(store *fd.Store, objective blocks.Term, maximize bool) *Addend {
	d, penalized := definitions{}, false
	for term := range store.Constraints() {
		d.note(term)
		if args := term.Args(); term.Is("with_penalties", 2) {
			d[args[0]], penalized = []weighted{{1, args[1]}}, true
		}
	}
	whole := &Addend{Term: objective}
	if objective.Kind() == blocks.VarTerm && IsNamed(objective) && objective.Name() != "objective" {
		whole.Text = objective.Name()
	}
	whole.Parts = d.partsOf(1, objective, 1)
	if penalized {
		whole.Parts = append(whole.Parts, penalties(store, maximize)...)
	} else if len(whole.Parts) == 1 && whole.Text == "" {
		whole.Text, whole.Parts = whole.Parts[0].Text, whole.Parts[0].Parts
	}
	return whole
}

// penalties has a term for each name of soft constraints.
func penalties(store *fd.Store, maximize bool) (parts []Addend) {
	index := map[string]int{}
	for p := range store.Penalties() {
		if maximize {
			p.Weight = -p.Weight
		}
		due := constraint.Mul(p.Weight, p.Broken)
		if i, known := index[p.Name]; known {
			parts[i].Term = constraint.Add(parts[i].Term, due)
		} else {
			index[p.Name], parts = len(parts), append(parts, Addend{Text: p.Name, Term: due})
		}
	}
	return parts
}

// A weighted is a term times a factor.
type weighted struct {
	factor int64
	term   blocks.Term
}

// definitions have, for a variable, the first sum that it is said to equal.
type definitions map[blocks.Term][]weighted

func (d definitions) note(c blocks.Term) {
	define := func(x blocks.Term, sum ...weighted) {
		if x.Kind() == blocks.VarTerm && d[x] == nil {
			d[x] = sum
		}
	}
	switch args := c.Args(); {
	case c.Is("#=", 2):
		define(args[0], weighted{1, args[1]})
		if args[0].Kind() != blocks.VarTerm {
			define(args[1], weighted{1, args[0]})
		}
	case c.Is("sum", 3) && args[1].Name() == "#=":
		define(args[2], products(nil, args[0].Args())...)
	case c.Is("scalar_product", 4) && args[2].Name() == "#=":
		define(args[3], products(args[0].Args(), args[1].Args())...)
	case c.Is("int_lin_eq", 3) && args[2].Kind() == blocks.IntTerm:
		sum := products(args[0].Args(), args[1].Args())
		for _, at := range []int{0, len(sum) - 1} { // Where compilers put the variable that the equation defines.
			if len(sum) > 1 && sum[at].factor*sum[at].factor == 1 {
				define(sum[at].term, solvedFor(at, sum, args[2])...)
			}
		}
	}
}

func products(factors, terms []blocks.Term) []weighted {
	sum := make([]weighted, len(terms))
	for i, term := range terms {
		sum[i] = weighted{1, term}
		if i < len(factors) {
			sum[i].factor = factors[i].Int()
		}
	}
	return sum
}

func solvedFor(at int, sum []weighted, total blocks.Term) []weighted {
	others := []weighted{{sum[at].factor, total}}
	for i, w := range sum {
		if i != at {
			others = append(others, weighted{-w.factor * sum[at].factor, w.term})
		}
	}
	return others
}

// partsOf uses each definition once, so it ends also where they form a cycle.
func (d definitions) partsOf(factor int64, x blocks.Term, depth int) (parts []Addend) {
	sum := d[x]
	delete(d, x)
	for _, w := range sum {
		parts = d.appendParts(parts, factor*w.factor, w.term, depth)
	}
	return parts
}

func (d definitions) appendParts(parts []Addend, factor int64, t blocks.Term, depth int) []Addend {
	switch args := t.Args(); {
	case factor == 0 || t == blocks.Int(0):
		return parts
	case t.Is("+", 2):
		return d.appendParts(d.appendParts(parts, factor, args[0], depth), factor, args[1], depth)
	case t.Is("-", 2):
		return d.appendParts(d.appendParts(parts, factor, args[0], depth), -factor, args[1], depth)
	case t.Is("-", 1):
		return d.appendParts(parts, -factor, args[0], depth)
	case t.Is("*", 2) && args[0].Kind() == blocks.IntTerm:
		return d.appendParts(parts, factor*args[0].Int(), args[1], depth)
	case t.Is("*", 2) && args[1].Kind() == blocks.IntTerm:
		return d.appendParts(parts, factor*args[1].Int(), args[0], depth)
	case d[t] != nil && (!IsNamed(t) || strings.Contains(t.Name(), "#")): // A running total, such as Sum#2 of a recursion, says nothing by itself.
		return append(parts, d.partsOf(factor, t, depth)...)
	}
	part := Addend{Term: t}
	if factor != 1 {
		part.Term = blocks.Compound("*", blocks.Int(factor), t)
	}
	part.Text = part.Term.Text()
	if depth < maxDepth {
		part.Parts = d.partsOf(factor, t, depth+1)
	}
	return append(parts, part)
}
