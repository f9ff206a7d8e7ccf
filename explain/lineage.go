package explain

// A nogood can rest on thousands of earlier ones, whose analyses are too many to keep. So the
// source lines behind each are worked out when it is learnt, from those of the earlier ones.

import (
	"cmp"
	"slices"
	"sort"

	"github.com/demonscope/demonscope/blocks"
)

// maxTrackedLines bounds what each nogood takes, in a FlatZinc file with a line for each constraint.
const maxTrackedLines = 1024

// The members of a lineSet that are no lines.
const (
	boundMember   = iota // The demand for a better solution.
	unknownMember        // Something that was not recorded or not explained.
	firstLineMember
)

// A lineSet has a bit for each line, by the number that its history has given it.
type lineSet []uint64

func (s lineSet) has(member int) bool { return member/64 < len(s) && s[member/64]>>(member%64)&1 != 0 }

func (s *lineSet) reserve(words int) {
	for len(*s) < words {
		*s = append(*s, 0)
	}
}

func (s *lineSet) add(member int) {
	if member >= firstLineMember+maxTrackedLines {
		member = unknownMember
	}
	s.reserve(member/64 + 1)
	(*s)[member/64] |= 1 << (member % 64)
}

func (s *lineSet) addAll(other lineSet) {
	s.reserve(len(other))
	for i, word := range other {
		(*s)[i] |= word
	}
}

// A lineage has the lines behind one nogood.
type lineage struct {
	own []int // Of its own analysis.
	// derived has those and the earlier nogoods'. background has what their root domains rest on.
	derived, background lineSet
}

// lineages is the part of a [History] that knows where nogoods come from.
type lineages struct {
	byNogood map[string]*lineage // By its id.
	lines    []blocks.Origin
	numbers  map[blocks.Origin]int
}

func (l *lineages) numberOf(origin blocks.Origin) int {
	origin.Column = 0
	if l.numbers[origin] == 0 {
		l.numbers[origin], l.lines = firstLineMember+len(l.lines), append(l.lines, origin)
	}
	return l.numbers[origin]
}

// linesOf returns those of the user's constraints behind a posting. The definition of a subexpression
// that lines share has none: it requires nothing, and the line that uses it has a step of its own.
func (h *History) linesOf(p *posting) (numbers []int) {
	for _, source := range append(p.sources(), p.outermost()) {
		if source.Label.SharedWith != "" || source.Origin.Line == 0 {
			continue
		}
		numbers = append(numbers, h.numberOf(source.Origin))
		if h.hasTellingCaller(source.Constraint) {
			numbers = append(numbers, h.numberOf(source.Label.Caller))
		}
	}
	return numbers
}

func (h *History) lineageOf(nogood *blocks.Constraint) *lineage {
	if known := h.byNogood[nogood.ID]; known != nil {
		return known
	}
	return &lineage{derived: lineSet{1 << unknownMember}}
}

func (h *History) keepLineage(a *analysis) {
	made, seen := &lineage{}, map[string]bool{}
	if a.guessed {
		made.derived.add(unknownMember)
	}
	for _, step := range a.used {
		c := step.event.Constraint
		if step.isFact() || seen[c.ID] {
			continue
		}
		seen[c.ID] = true
		if isLearnt(c) {
			earlier := h.lineageOf(c)
			made.derived.addAll(earlier.derived)
			made.background.addAll(earlier.background)
		} else {
			made.own = append(made.own, h.linesOf(h.postingOf(c))...)
		}
		h.addBackground(&made.background, step.event)
	}
	for _, p := range h.unified { // No explanation leads to them.
		h.addOwn(&made.background, p)
	}
	slices.Sort(made.own)
	made.own = slices.Clone(slices.Compact(made.own))
	for _, line := range made.own {
		made.derived.add(line)
	}
	h.byNogood[a.nogood.ID] = made
}

// addBackground adds what a step's root domains rest on, and why its constraint was posted if it is an inner one.
func (h *History) addBackground(to *lineSet, step *blocks.Event) {
	i := 0
	for x := range step.Constraint.Term.Variables() {
		if v := h.variables[x.ID()]; v != nil && i < len(step.Domains) {
			to.addAll(h.behindDomain(v, step.Domains[i]))
		}
		i++
	}
	if p := h.postingOf(step.Constraint); p.outer != nil {
		causes, whole := h.premises(&action{posting: p})
		to.addAll(h.behindAll(causes, whole))
	}
}

// behindDomain returns the lines that have brought a variable down to a domain.
func (h *History) behindDomain(v *variable, domain blocks.Set) lineSet {
	end := sort.Search(len(v.narrowings)+1, func(narrowings int) bool { return liesWithin(v.domainAfter(narrowings), domain) })
	if end == 0 {
		return nil
	} else if end > len(v.narrowings) {
		return lineSet{1 << unknownMember}
	}
	last := &v.narrowings[end-1]
	if last.behind == nil {
		last.behind = h.behindAll(v.cover(nil, last.left, last.event+1))
	}
	return last.behind
}

// behindAll returns the lines of some prunings and of all that they rest on. It keeps a list of work, since a chain can be millions long.
func (h *History) behindAll(causes []cause, whole bool) lineSet {
	for work := slices.Clone(causes); len(work) > 0; {
		a, waiting := work[len(work)-1].action, len(work)
		if a.lines != nil {
			work = work[:waiting-1]
			continue
		}
		premises, holds := h.premises(a)
		for _, premise := range premises {
			if premise.lines == nil {
				work = append(work, premise)
			}
		}
		if len(work) == waiting {
			a.lines = unite(premises, holds)
			h.addOwn(&a.lines, a.posting)
		}
	}
	return unite(causes, whole)
}

func unite(causes []cause, whole bool) lineSet {
	lines := lineSet{0}
	if !whole {
		lines.add(unknownMember)
	}
	for _, c := range causes {
		lines.addAll(c.lines)
	}
	return lines
}

func (h *History) addOwn(to *lineSet, p *posting) {
	ground := h.groundOf(p.outermost(), 0)
	if ground == Decision { // The search may have worked it out, by means that it does not trace.
		to.add(unknownMember)
	}
	switch ground {
	case Learnt:
		earlier := h.lineageOf(p.Constraint)
		to.addAll(earlier.derived)
		to.addAll(earlier.background)
	case ObjectiveBound:
		to.add(boundMember)
	default:
		for _, line := range h.linesOf(p) {
			to.add(line)
		}
	}
}

// lessonOf takes a nogood.
func (h *History) lessonOf(nogood *blocks.Constraint) *Lesson {
	l := h.lineageOf(nogood)
	lesson := &Lesson{Nogood: nogood.Term, NeedsBound: l.background.has(boundMember)}
	lesson.Node, _ = nogood.LearntAt()
	lesson.Incomplete = l.derived.has(unknownMember) || l.background.has(unknownMember)
	for _, line := range l.own {
		lesson.Lines = append(lesson.Lines, h.lines[line-firstLineMember])
	}
	for i, origin := range h.lines[:min(len(h.lines), maxTrackedLines)] {
		switch line := firstLineMember + i; {
		case slices.Contains(l.own, line):
		case l.derived.has(line):
			lesson.Inherited = append(lesson.Inherited, origin)
		case l.background.has(line):
			lesson.Background = append(lesson.Background, origin)
		}
	}
	for _, lines := range [][]blocks.Origin{lesson.Lines, lesson.Inherited, lesson.Background} {
		slices.SortFunc(lines, compareLines)
	}
	return lesson
}

func compareLines(a, b blocks.Origin) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
}
