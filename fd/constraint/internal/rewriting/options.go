package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/counting"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

// permutationOptions are SICStus Prolog's, for all_different/2. All but the first are for assignment/3, which has that one itself.
func permutationOptions() []sideOption {
	option := func(name string, tour func([]blocks.Term) fd.Constraint) sideOption {
		return sideOption{name, 1, func(r rewriter, option fd.Subterm) {
			if posting.ReadFlag(option) {
				r.post(tour(r.Arg(1).Term().Args()))
			}
		}}
	}
	return []sideOption{
		option("circuit", sequence.Circuit), option("subcircuit", sequence.Subcircuit), {"cost", 2, postCostMatrix},
		{string(posting.Equal), 2, func(r rewriter, option fd.Subterm) { r.require(option.Term()) }},
	}
}

func postCostMatrix(r rewriter, option fd.Subterm) {
	xs := operands(r.Arg(1))
	var costs []blocks.Term
	for i, row := range posting.ItemsOfLength(option.Arg(2), len(xs)) {
		costs = append(costs, r.lookUp("cost", xs[i], operands(row)))
	}
	r.post(Sum(costs, posting.Equal, operand(option.Arg(1))))
}

// amongFormula says of xs what the option among(Least,Most,Values) does.
func amongFormula(r rewriter, option fd.Subterm, xs blocks.Term) blocks.Term {
	count := r.variable("among")
	r.post(posting.Define(counting.PostAmong, "among", count, xs, option.Arg(3).Term()))
	return And(Ge(count, operand(option.Arg(1))), Le(count, operand(option.Arg(2)))).Term
}

func postAmongInEachVector(r rewriter, option fd.Subterm) {
	for _, vector := range r.Arg(1).Items() {
		r.require(amongFormula(r, option, vector.Term()))
	}
}

// scalarProductFormulas reads scalar_product/5 or scalar_product_reif/5,6. The sum comes first.
func scalarProductFormulas(r rewriter, argument int) (formulas []blocks.Term, strength posting.Strength) {
	args := r.Term().Term().Args()
	formulas = []blocks.Term{blocks.Compound("scalar_product", args[:4:4]...)}
	for _, option := range posting.OptionsAt(r.Posting, argument) {
		if option.Term().Is("among", 3) {
			formulas = append(formulas, amongFormula(r, option, args[1]))
		} else if !posting.ReadStrength(option, &strength) {
			option.Reject("the option among/3 or consistency/1")
		}
	}
	return formulas, strength
}

func postScalarProductWithOptions(r rewriter) {
	formulas, strength := scalarProductFormulas(r, 5)
	if args := formulas[0].Args(); strength == posting.ByDomain && args[2].Is(string(posting.Equal), 0) && posting.IsAtomic(args[3]) && posting.HasAtomicArgs(args[1]) {
		r.post(fd.Constraint{Term: formulas[0], Post: arithmetic.PostDomainEquation})
		formulas = formulas[1:]
	}
	for _, formula := range formulas {
		r.require(formula)
	}
}

func postReifiedScalarProduct(r rewriter) {
	formulas, _ := scalarProductFormulas(r, 6)
	if len(formulas) > 1 {
		formulas[0] = r.all(formulas...)
	}
	r.post(Iff(operand(r.Arg(5)), formulas[0]))
}

// A placementAxis is one dimension of disjoint1/2 or disjoint2/2.
type placementAxis struct {
	circumference int64 // 0 unless it wraps around.
	margins       map[[2]string]blocks.Term
}

// withSpacing posts disjoint1/2 or disjoint2/2, pair by pair if there is a wrap or a margin.
func withSpacing(post func(*fd.Posting), dimensions int) func(*fd.Posting) {
	isSpacing := func(option blocks.Term) bool {
		return option.Is("wrap", 2*dimensions) || option.Is("margin", 2+dimensions)
	}
	return func(p *fd.Posting) {
		term := p.Term().Term()
		if !slices.ContainsFunc(term.Args()[1].Args(), isSpacing) {
			post(p)
			return
		}
		r, others := rewriter{p}, slices.DeleteFunc(slices.Clone(term.Args()[1].Args()), isSpacing)
		r.post(posting.Define(post, term.Name(), term.Args()[0], blocks.List(others...)))
		if p.OK() {
			postSpacing(r, term.Args()[0].Args(), readPlacementAxes(r, dimensions))
		}
	}
}

func readPlacementAxes(r rewriter, dimensions int) []placementAxis {
	axes := make([]placementAxis, dimensions)
	for k := range axes {
		axes[k].margins = map[[2]string]blocks.Term{}
		for _, option := range r.Arg(2).Items() {
			switch t := option.Term(); {
			case t.Name() == "margin":
				margin := option.Arg(3 + k)
				if !margin.Term().Is("sup", 0) {
					margin.Int()
				}
				axes[k].margins[[2]string{t.Args()[0].String(), t.Args()[1].String()}] = margin.Term()
			case t.Name() == "wrap" && (!t.Args()[2*k].Is("inf", 0) || !t.Args()[2*k+1].Is("sup", 0)):
				low, high := posting.ReadValue(r.Posting, option.Arg(2*k+1).Term()), posting.ReadValue(r.Posting, option.Arg(2*k+2).Term())
				axes[k].circumference = high - low
				for _, item := range r.Arg(1).Term().Args() {
					r.post(arithmetic.In(item.Args()[2*k], blocks.Interval(low, high-1)))
				}
			}
		}
	}
	return axes
}

func postSpacing(r rewriter, items []blocks.Term, axes []placementAxis) {
	typeOf := func(item blocks.Term) string {
		if len(item.Args()) > 2*len(axes) {
			return item.Args()[2*len(axes)].String()
		}
		return "0"
	}
	// precedes says that along axis k, a ends a margin before b begins.
	precedes := func(k int, a, b blocks.Term) blocks.Term {
		margin, distance := axes[k].margins[[2]string{typeOf(a), typeOf(b)}], arithmetic.Sub(b.Args()[2*k], a.Args()[2*k])
		if margin.Kind() != blocks.IntTerm {
			return blocks.Int(0)
		} else if axes[k].circumference > 0 {
			distance = arithmetic.Mod(distance, axes[k].circumference)
		}
		return Ge(distance, arithmetic.Add(a.Args()[2*k+1], margin)).Term
	}
	for i := 0; i < len(items) && r.OK(); i++ {
		for _, b := range items[:i] {
			a := items[i]
			var apart []blocks.Term
			for k, axis := range axes {
				if axis.circumference > 0 {
					apart = append(apart, And(precedes(k, a, b), precedes(k, b, a)).Term)
				} else {
					apart = append(apart, precedes(k, a, b), precedes(k, b, a))
				}
			}
			if len(axes) == 1 { // A line of length 0 can go anywhere.
				apart = append(apart, Eq(a.Args()[1], 0).Term, Eq(b.Args()[1], 0).Term)
			}
			r.require(r.some(apart...))
		}
	}
}

func postCardinalityWithOptions(p *fd.Posting) {
	for _, option := range counting.AttachCardinalityPairs(p) {
		keys := mapTerms(p.Arg(2).Term().Args(), func(pair blocks.Term) blocks.Term { return pair.Args()[0] })
		postCardinalityCost(p, blocks.List(keys...), option.Term())
	}
}

// postCardinalityCost looks up each variable's cost in its row, and adds them up.
func postCardinalityCost(p *fd.Posting, keys, option blocks.Term) {
	if !p.OK() {
		return
	}
	var costs []fd.Var
	for i, x := range p.Arg(1).Term().Args() {
		column, cost := p.Store().NewVar(""), p.Store().NewVar("")
		p.Post(arithmetic.Element(column, keys.Args(), x), nil)
		p.Post(arithmetic.Element(column, option.Args()[1].Args()[i].Args(), cost), nil)
		costs = append(costs, cost)
	}
	p.Post(Sum(costs, posting.Equal, option.Args()[0]), nil)
}
