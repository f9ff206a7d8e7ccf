package blocks

import (
	"fmt"
	"slices"
)

// A Path picks positions in a constraint's term. In element(X,[2,4,3,8],Y):
//
//	[[1,3]]           X and Y
//	[2,#[1,2]]        2 and 4
//	[2,#[*]]\[2,#1]   4, 3 and 8
//	[2]/length        4
type Path struct {
	Steps    []Step
	Except   *Path    // Positions to leave out.
	Function Function // Applied to each entity that remains.
}

// A Step goes one level into a term.
type Step struct {
	InList    bool  // Written "#": the positions are items of a list, not arguments.
	All       bool  // Written "[*]".
	Positions []int // Counted from 1.
}

// A Function maps what a path picks to an integer.
type Function string

// The functions of a path. The empty Function leaves entities as they are.
const (
	Minimum Function = "min"
	Maximum Function = "max"
	Length  Function = "length"
)

// Domains gives the domain that a variable has at some point of a run.
type Domains func(variable Term) Set

// of returns the values that a variable or an integer can take.
func (d Domains) of(entity Term) (Set, error) {
	switch entity.kind {
	case IntTerm:
		return Interval(entity.number, entity.number), nil
	case VarTerm:
		return d(entity), nil
	}
	return nil, expected("a variable or an integer", entity)
}

// ParsePath reads a path in the paper's notation.
func ParsePath(text string) (Path, error) { return parseAs(text, pathFromTerm) }

func pathFromTerm(t Term) (Path, error) {
	if !t.Is("/", 2) {
		return positionsFromTerm(t)
	}
	path, err := positionsFromTerm(t.Args()[0])
	function := t.Args()[1]
	path.Function = Function(function.Name())
	if function.kind != AtomTerm || !slices.Contains([]Function{Minimum, Maximum, Length}, path.Function) {
		return Path{}, expected("min, max or length", function)
	}
	return path, err
}

func positionsFromTerm(t Term) (Path, error) {
	if !t.Is(`\`, 2) {
		steps, err := itemsOf(t, stepFromTerm)
		return Path{Steps: steps}, err
	}
	steps, err := itemsOf(t.Args()[0], stepFromTerm)
	if err != nil {
		return Path{}, err
	}
	except, err := positionsFromTerm(t.Args()[1])
	return Path{Steps: steps, Except: &except}, err
}

func stepFromTerm(t Term) (step Step, err error) {
	if step.InList = t.Is("#", 1); step.InList {
		t = t.Args()[0]
	}
	if t.kind != ListTerm {
		t = List(t)
	}
	if step.All = len(t.Args()) == 1 && t.Args()[0].Is("*", 0); step.All {
		return step, nil
	}
	step.Positions, err = itemsOf(t, func(position Term) (int, error) {
		if position.kind != IntTerm || position.number < 1 {
			return 0, expected("a position from 1 up", position)
		}
		return int(position.number), nil
	})
	return step, err
}

// Term returns the path in the paper's notation.
func (p Path) Term() Term {
	term := listOf(p.Steps, Step.term)
	if p.Except != nil {
		term = Compound(`\`, term, p.Except.Term())
	}
	if p.Function != "" {
		term = Compound("/", term, Atom(string(p.Function)))
	}
	return term
}

func (s Step) term() Term {
	var term Term
	switch {
	case s.All:
		term = List(Atom("*"))
	case len(s.Positions) == 1:
		term = Int(int64(s.Positions[0]))
	default:
		term = listOf(s.Positions, func(position int) Term { return Int(int64(position)) })
	}
	if s.InList {
		return Compound("#", term)
	}
	return term
}

func (p Path) String() string { return p.Term().String() }

// An entity is a subterm with the place where a path found it.
type entity struct {
	Term
	route  []int
	inList bool
}

// Resolve returns the subterms of constraint that p picks, before its function is applied.
func (p Path) Resolve(constraint Term) ([]Term, error) {
	entities, err := p.entities(constraint)
	terms := make([]Term, len(entities))
	for i, e := range entities {
		terms[i] = e.Term
	}
	return terms, err
}

func (p Path) entities(constraint Term) ([]entity, error) {
	entities := []entity{{Term: constraint}}
	for _, step := range p.Steps {
		var inner []entity
		for _, outer := range entities {
			var err error
			if inner, err = step.descend(inner, outer); err != nil {
				return nil, fmt.Errorf("path %v: %w", p, err)
			}
		}
		entities = inner
	}
	if p.Except == nil {
		return entities, nil
	}
	unwanted, err := p.Except.entities(constraint)
	if err != nil {
		return nil, err
	}
	byRoute := func(a, b entity) int { return slices.Compare(a.route, b.route) }
	slices.SortFunc(unwanted, byRoute)
	return slices.DeleteFunc(entities, func(e entity) bool {
		_, found := slices.BinarySearchFunc(unwanted, e, byRoute)
		return found
	}), nil
}

func (s Step) descend(found []entity, outer entity) ([]entity, error) {
	if s.InList && outer.kind != ListTerm {
		return nil, expected("a list", outer.Term)
	} else if !s.InList && outer.kind != CompoundTerm {
		return nil, expected("a compound term", outer.Term)
	}
	args, positions := outer.Args(), s.Positions
	if s.All {
		positions = make([]int, len(args))
		for i := range positions {
			positions[i] = i + 1
		}
	}
	for _, position := range positions {
		if position < 1 || position > len(args) {
			return nil, fmt.Errorf("%s has no position %d", outer.Text(), position)
		}
		found = append(found, entity{args[position-1], append(slices.Clip(outer.route), position), s.InList})
	}
	return found, nil
}

// Evaluate returns what p picks in constraint, with its function applied.
func (p Path) Evaluate(constraint Term, domains Domains) ([]Term, error) {
	terms, err := p.Resolve(constraint)
	if err != nil || p.Function == "" {
		return terms, err
	}
	return convertAll(terms, func(t Term) (Term, error) { return p.Function.apply(t, domains) })
}

func (f Function) apply(t Term, domains Domains) (Term, error) {
	if f == Length {
		if t.kind != ListTerm {
			return Term{}, expected("a list", t)
		}
		return Int(int64(len(t.Args()))), nil
	}
	domain, err := domains.of(t)
	switch {
	case err != nil:
		return Term{}, err
	case len(domain) == 0:
		return Term{}, fmt.Errorf("%s has no values, so no %s", t.Text(), f)
	case f == Minimum:
		return Int(domain.Min()), nil
	case f == Maximum:
		return Int(domain.Max()), nil
	}
	return Term{}, fmt.Errorf("unknown path function %q", string(f))
}
