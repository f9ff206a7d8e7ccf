package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// AllDistinctExcept requires xs to take different values, except that any number of them may take those of except.
func AllDistinctExcept[T fd.Operand](xs []T, except blocks.Set) fd.Constraint {
	return posting.Define(postAllDistinctExcept, "all_distinct_except", fd.ListOf(xs), except.Expression())
}

var (
	allDifferentExceptType = &fd.DemonType{Name: "all_different_except", Cost: fd.Linear, Methods: allDifferentType.Methods}
	allDistinctExceptType  = &fd.DemonType{Name: "all_distinct_except", Cost: fd.Expensive, Methods: allDistinctType.Methods}
)

// readDistinctExcept reads the list and the exceptions, which are 0 unless the
// term gives them. A variable that is in the list twice must take one.
func readDistinctExcept(p *fd.Posting) (xs []fd.Occurrence, except blocks.Set) {
	xs, except = p.Arg(1).Occurrences(), blocks.Values(0)
	if len(p.Term().Term().Args()) > 1 {
		except = readCountedValues(p, p.Arg(2))
	}
	if _, repeats := splitRepeatedVariables(p.Arg(1), xs); len(repeats) > 0 {
		p.Restrict(except, repeats...)
	}
	return xs, except
}

func postAllDifferentExcept(p *fd.Posting) {
	xs, except := readDistinctExcept(p)
	attachAllDifferentExcept(p, xs, except)
}

func attachAllDifferentExcept(p *fd.Posting, xs []fd.Occurrence, except blocks.Set) {
	d := newAllDifferent(p.Store(), xs)
	d.except = except
	p.AttachWith(fd.LazyReasons, allDifferentExceptType, d, fd.OnVal(xs...))
}

func postAllDistinctExcept(p *fd.Posting) {
	xs, except := readDistinctExcept(p)
	d := &allDistinct{allDifferent: *newAllDifferent(p.Store(), xs), matching: newMatching(p.Store(), xs)}
	d.except, d.spare = except, except
	attachAllDifferentExcept(p, xs, except)
	p.AttachWith(fd.EagerReasons, allDistinctExceptType, d, fd.OnDom(xs...))
}
