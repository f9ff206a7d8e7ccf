package arithmetic

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// A condition is a demon that can be reified.
type condition interface {
	fd.Demon
	// violated reports whether the condition can no longer hold. It narrows
	// nothing, and may miss a violation until its variables are fixed.
	violated(s *fd.Store) bool
	explainViolation(s *fd.Store, because *fd.Because)
}

// The methods of all conditions share one numbering, so that a reified demon can run any.
const (
	raiseMin fd.Method = iota
	lowerMax
	refute
	excludeValue
	matchDomain
	keepMembers
	deduceTrue
	deduceFalse
)

func conditionType(name string, cost fd.Cost, methods ...fd.Method) *fd.DemonType {
	rules := [...]fd.Rule{
		raiseMin:     {Name: "raise_min", Sentence: "A variable must be large enough to meet the relation with the others at their best bounds."},
		lowerMax:     {Name: "lower_max", Sentence: "A variable must be small enough to meet the relation with the others at their best bounds."},
		refute:       {Name: "refute", Sentence: "The relation fails even with every variable at its best bound."},
		excludeValue: {Name: "exclude_value", Sentence: "The last free variable cannot take the value that makes both sides equal."},
		matchDomain:  {Name: "match_domain", Sentence: "A value needs its partner, a fixed distance away, in the other variable."},
		keepMembers:  {Name: "keep_members", Sentence: "Once the truth is known, the variable keeps only the values that agree with it."},
		deduceTrue:   {Name: "deduce_true", Sentence: "The truth is 1 when the domains leave no way to break the condition."},
		deduceFalse:  {Name: "deduce_false", Sentence: "The truth is 0 when the domains leave no way to meet the condition."},
	}
	demonType := &fd.DemonType{Name: name, Cost: cost, Methods: make([]fd.Rule, slices.Max(methods)+1)}
	for _, method := range methods {
		demonType.Methods[method] = rules[method]
	}
	return demonType
}

var (
	binaryEqualType     = conditionType("binary_eq", fd.Cheap, matchDomain)
	binaryNotEqualType  = conditionType("binary_ne", fd.Cheap, excludeValue)
	binaryLessEqualType = conditionType("binary_le", fd.Cheap, raiseMin, lowerMax)
	ternaryEqualType    = conditionType("ternary_eq", fd.Cheap, raiseMin, lowerMax, refute)
	linearEqualType     = conditionType("linear_eq", fd.Linear, raiseMin, lowerMax, refute)
	linearNotEqualType  = conditionType("linear_ne", fd.Linear, excludeValue, refute)
	linearLessEqualType = conditionType("linear_le", fd.Linear, raiseMin, lowerMax, refute)
)

// Unify requires two variables or integers to be equal.
func Unify[A, B fd.Operand](a A, b B) fd.Constraint {
	return fd.Constraint{Term: posting.Binary("=", a, b), Post: func(p *fd.Posting) {
		postLinear(p, readDifference(p, p.Term()).form(posting.Equal))
	}}
}

// PostLinearComparison posts a comparison, sum/3 or scalar_product/4 whose expressions are linear.
func PostLinearComparison(p *fd.Posting) { postLinear(p, readComparison(p, p.Term())) }

func postLinear(p *fd.Posting, f linearForm) {
	if !p.OK() || attachAsClause(p, f) || attachBooleanSum(p, f) || attachLongSum(p, f) {
		return
	}
	demon, demonType := f.choose(p.Store())
	switch unary, isUnary := demon.(*member); {
	case isUnary:
		p.Restrict(unary.set, unary.x)
	case len(f.addends) > 0:
		p.AttachWith(fd.LazyReasons, demonType, demon, f.watches(demonType)...)
		if p.Style() == posting.SWIStyle {
			attachLinearImage(p, f)
		}
	case demon.violated(p.Store()):
		p.Fail()
	}
}

// choose picks the cheapest demon for f. A member has no type.
func (f linearForm) choose(s *fd.Store) (condition, *fd.DemonType) {
	if len(f.addends) == 1 && posting.IsValue(f.total) {
		return newMember(f.addends[0].x, f.unarySet()), nil
	}
	if len(f.addends) == 2 && f.addends[0].coefficient == -f.addends[1].coefficient && posting.IsValue(f.total) {
		return f.chooseBinary()
	}
	fast, demonType := f.chooseUnchecked(s)
	if f.fitsMachineWords(s) {
		return fast, demonType
	}
	return &checkedLinear{linearForm: f, fast: fast, fits: s.NewCell(0)}, demonType
}

// unarySet solves a form whose one coefficient is 1 or -1.
func (f linearForm) unarySet() blocks.Set {
	sign := f.addends[0].coefficient
	switch value := f.total * sign; {
	case f.relation == posting.Equal:
		return blocks.Interval(value, value)
	case f.relation == posting.NotEqual:
		return blocks.Interval(value, value).Complement()
	case sign > 0:
		return blocks.Interval(blocks.Inf, value)
	default:
		return blocks.Interval(value, blocks.Sup)
	}
}

func (f linearForm) chooseBinary() (condition, *fd.DemonType) {
	pair := offsetPair{x: f.addends[0].x, y: f.addends[1].x, offset: f.total}
	if f.addends[0].coefficient < 0 {
		pair.x, pair.y = pair.y, pair.x
	}
	switch f.relation {
	case posting.Equal:
		return &binaryEqual{offsetPair: pair}, binaryEqualType
	case posting.NotEqual:
		return &binaryNotEqual{pair}, binaryNotEqualType
	}
	return &binaryLessEqual{pair}, binaryLessEqualType
}

func (f linearForm) chooseUnchecked(s *fd.Store) (condition, *fd.DemonType) {
	if ternary := newTernaryEqual(f); ternary != nil {
		return ternary, ternaryEqualType
	}
	sum := runningSum{linearForm: f, free: s.NewCell(int64(len(f.addends))), rest: s.NewCell(f.total)}
	switch f.relation {
	case posting.Equal:
		return &linearEqual{sum}, linearEqualType
	case posting.NotEqual:
		return &linearNotEqual{sum}, linearNotEqualType
	}
	return &linearLessEqual{sum}, linearLessEqualType
}

func (f linearForm) watches(demonType *fd.DemonType) []fd.Watch {
	switch {
	case demonType == binaryEqualType:
		return []fd.Watch{fd.OnDom(f.occurrences()...)}
	case f.relation == posting.Equal:
		return []fd.Watch{fd.OnMinMax(f.occurrences()...)}
	case f.relation == posting.NotEqual:
		return []fd.Watch{fd.OnVal(f.occurrences()...)}
	}
	var positive, negative []fd.Occurrence
	for _, a := range f.addends {
		if a.coefficient > 0 {
			positive = append(positive, a.x)
		} else {
			negative = append(negative, a.x)
		}
	}
	return []fd.Watch{fd.OnMin(positive...), fd.OnMax(negative...)}
}
