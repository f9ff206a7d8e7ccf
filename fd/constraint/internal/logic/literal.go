package logic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A Literal is a Boolean variable or its negation.
type Literal struct {
	x       fd.Occurrence
	falseAt int32 // The value of x that makes it false.
}

// LiteralOf returns x, or its negation.
func LiteralOf(x fd.Occurrence, negated bool) Literal {
	if negated {
		return Literal{x: x, falseAt: 1}
	}
	return Literal{x: x}
}

// A truthValue is twice the mean of a literal's bounds.
type truthValue int64

const (
	knownFalse truthValue = iota
	undecided
	knownTrue
)

func (l Literal) truth(s *fd.Store) truthValue {
	sum := s.Min(l.x) + s.Max(l.x)
	if l.falseAt != 0 {
		sum = 2 - sum
	}
	return truthValue(sum)
}

func (l Literal) negated() Literal { return Literal{l.x, 1 - l.falseAt} }

func (l Literal) makeTrue(s *fd.Store, method fd.Method) bool {
	return s.Remove(l.x, int64(l.falseAt), method)
}

// cite says that the literal has the truth that it has.
func (l Literal) cite(s *fd.Store, because *fd.Because) { because.Equal(l.x, s.Min(l.x)) }

// onFalse returns the watch for when the literal at the start of x turns false.
func (l Literal) onFalse(x []fd.Occurrence) fd.Watch {
	if l.falseAt == 0 {
		return fd.OnMax(x...)
	}
	return fd.OnMin(x...)
}

// watchesOnFalse returns the watches for when any of literals turns false.
func watchesOnFalse(literals []Literal) [2]fd.Watch {
	var byFalseAt [2][]fd.Occurrence
	for _, l := range literals {
		byFalseAt[l.falseAt] = append(byFalseAt[l.falseAt], l.x)
	}
	return [2]fd.Watch{fd.OnMax(byFalseAt[0]...), fd.OnMin(byFalseAt[1]...)}
}

func literalOccurrences(literals []Literal) []fd.Occurrence {
	xs := make([]fd.Occurrence, len(literals))
	for i, l := range literals {
		xs[i] = l.x
	}
	return xs
}

func negations(literals []Literal) []Literal {
	negated := make([]Literal, len(literals))
	for i, l := range literals {
		negated[i] = l.negated()
	}
	return negated
}

// readLiteral reads X or #\X, and keeps X within 0..1.
func readLiteral(p *fd.Posting, t fd.Subterm) Literal {
	if t.Term().Is(Negation, 1) {
		return readLiteral(p, t.Arg(1)).negated()
	}
	x := t.Occurrence()
	RestrictToBoolean(p, x)
	return Literal{x: x}
}

func readLiterals(p *fd.Posting, list fd.Subterm) []Literal {
	items := list.Items()
	literals := make([]Literal, len(items))
	for i, item := range items {
		literals[i] = readLiteral(p, item)
	}
	return literals
}

// IsBoolean reports whether x lies within 0..1.
func IsBoolean(s *fd.Store, x fd.Occurrence) bool { return s.Min(x) >= 0 && s.Max(x) <= 1 }

// RestrictToBoolean keeps x within 0..1.
func RestrictToBoolean(p *fd.Posting, x fd.Occurrence) {
	if !IsBoolean(p.Store(), x) {
		p.Restrict(blocks.Interval(0, 1), x)
	}
}
