package arithmetic

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// DomainTopic has the names and the manual entry of domains.
func DomainTopic() posting.Topic {
	return posting.Topic{
		Title:        "Domains",
		Constructors: "In AllIn",
		Definitions: []posting.Definition{
			{Functor: "in", Arity: 2, Post: PostMembership},
			{Functor: "in_set", Arity: 2, Post: PostMembership},
			{Functor: "ins", Arity: 2, Post: postIns},
			{Functor: "domain", Arity: 3, Post: postDomain},
			{Functor: "domain", Arity: 2, Post: postIns},
		},
		Predicates: posting.WithReifications("set_in", "var int, set",
			func(p *fd.Posting) { p.Restrict(ReadDomain(p, p.Arg(2)), p.Arg(1).Occurrence()) },
			func(p *fd.Posting, c posting.Control) {
				attachReifiedMember(p, c, newMember(p.Arg(1).Occurrence(), ReadDomain(p, p.Arg(2))))
			}),
		Consistency: "domain",
		Algorithm:   "Posting narrows at once, and leaves no demon.",
	}
}

// In keeps x within set.
func In[T fd.Operand](x T, set blocks.Set) fd.Constraint {
	return posting.Define(PostMembership, "in", fd.TermOf(x), set.Expression())
}

// AllIn keeps each of xs within set.
func AllIn[T fd.Operand](xs []T, set blocks.Set) fd.Constraint {
	return posting.Define(postIns, "ins", fd.ListOf(xs), set.Expression())
}

// IsMembership reports whether t is in/2 or in_set/2.
func IsMembership(t blocks.Term) bool { return t.Is("in", 2) || t.Is("in_set", 2) }

// PostMembership posts in/2 or in_set/2.
func PostMembership(p *fd.Posting) {
	x, set := readMembership(p, p.Term())
	p.Restrict(set, x)
}

func postIns(p *fd.Posting) {
	xs := p.Arg(1).Occurrences()
	p.Restrict(ReadDomain(p, p.Arg(2)), xs...)
}

func postDomain(p *fd.Posting) {
	xs := p.Arg(1).Occurrences()
	p.Restrict(blocks.Normalize([]blocks.Range{readRange(p, p.Arg(2).Term(), p.Arg(3).Term())}), xs...)
}

// readMembership reads an in/2 or in_set/2 term.
func readMembership(p *fd.Posting, t fd.Subterm) (fd.Occurrence, blocks.Set) {
	x, domain := t.Arg(1).Occurrence(), t.Arg(2)
	if t.Term().Name() == "in" {
		return x, ReadDomain(p, domain)
	}
	set, err := blocks.SetFromTerm(domain.Term())
	if err != nil {
		domain.Reject("a set such as [[1|3],[5|sup]]")
	}
	for _, r := range set {
		readRange(p, blocks.Bound(r.Min), blocks.Bound(r.Max))
	}
	return x, set
}

// ReadDomain reads 1..3\/5, or SICStus Prolog's {1,3}, intersection and complement.
func ReadDomain(p *fd.Posting, domain fd.Subterm) blocks.Set {
	return readRangeExpression(p, domain.Term())
}

func readRangeExpression(p *fd.Posting, domain blocks.Term) blocks.Set {
	var ranges []blocks.Range
	for pending := []blocks.Term{domain}; len(pending) > 0; {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case t.Is(`\/`, 2), t.Is("{}", 1), t.Is(",", 2):
			pending = append(pending, t.Args()...)
		case t.Is("..", 2):
			ranges = append(ranges, readRange(p, t.Args()[0], t.Args()[1]))
		case t.Is(`/\`, 2):
			ranges = append(ranges, readRangeExpression(p, t.Args()[0]).Intersect(readRangeExpression(p, t.Args()[1]))...)
		case t.Is(`\`, 1):
			ranges = append(ranges, readRangeExpression(p, t.Args()[0]).Complement()...)
		case t.Is("{}", 0):
		case t.Kind() == blocks.IntTerm:
			ranges = append(ranges, readRange(p, t, t))
		default:
			p.Reject(&fd.ArgumentError{Expected: `a domain such as 1..3\/5`, Found: t})
		}
	}
	return blocks.Normalize(ranges)
}

func readRange(p *fd.Posting, low, high blocks.Term) blocks.Range {
	return blocks.Range{Min: readBound(p, low, "inf", blocks.Inf), Max: readBound(p, high, "sup", blocks.Sup)}
}

func readBound(p *fd.Posting, t blocks.Term, openName string, openEnd int64) int64 {
	if t.Is(openName, 0) {
		return openEnd
	}
	value, isConstant := Evaluate(t)
	if !isConstant {
		p.Reject(&fd.ArgumentError{Expected: "an integer or " + openName, Found: t})
	} else if !posting.IsValue(value) {
		p.Reject(fmt.Errorf("%w: %d lies beyond ±%d", fd.ErrOverflow, value, int64(blocks.MaxValue)))
	}
	return value
}

// member keeps x in set. It is a demon only when reified: otherwise posting does all there is to do.
type member struct {
	x            fd.Occurrence
	set, outside blocks.Set
}

func newMember(x fd.Occurrence, set blocks.Set) *member {
	return &member{x: x, set: set, outside: set.Complement()}
}

func (d *member) Filter(s *fd.Store) fd.Result {
	return posting.EntailIf(s.RemoveSet([]fd.Occurrence{d.x}, d.outside, keepMembers))
}

func (d *member) Explain(*fd.Store, fd.Action, *fd.Because) {}

func (d *member) violated(s *fd.Store) bool { return !s.Intersects(d.x, d.set) }

func (d *member) explainViolation(_ *fd.Store, because *fd.Because) { because.NotIn(d.set, d.x) }
