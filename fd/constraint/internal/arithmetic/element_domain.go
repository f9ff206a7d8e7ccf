package arithmetic

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ElementDomain is [Element] with domain consistency, after Van Hentenryck and Carillon, "Generality versus specificity" (AAAI 1988).
func ElementDomain[X, E, Y fd.Operand](x X, list []E, y Y) fd.Constraint {
	options := blocks.List(blocks.Compound("consistency", blocks.Atom("domain")))
	return posting.Define(postElementWithOptions, "element", fd.TermOf(x), fd.ListOf(list), fd.TermOf(y), options)
}

const (
	dropIndex fd.Method = iota
	keepPickable
	matchEntry
)

func domainElementRules() []fd.Rule {
	return []fd.Rule{
		dropIndex:    {Name: "drop_index", Sentence: "The index cannot pick an entry that shares no value with the result."},
		keepPickable: {Name: "keep_pickable", Sentence: "A value of the result must be a value of an entry that the index can still pick."},
		matchEntry:   {Name: "match_entry", Sentence: "Once the index is fixed, its entry keeps only values of the result."},
	}
}

var (
	constantElementType = &fd.DemonType{Name: "element_constant", Cost: fd.Linear, Methods: domainElementRules()[:matchEntry]}
	variableElementType = &fd.DemonType{Name: "element_domain", Cost: fd.Linear, Methods: domainElementRules()}
)

func postElementWithOptions(p *fd.Posting) {
	post := postElement
	for _, option := range p.Arg(4).Items() {
		switch option.Term().String() {
		case "consistency(domain)":
			post = postElementDomain
		case "consistency(bound)", "consistency(bounds)":
			post = postElement
		default:
			option.Reject("consistency(domain) or consistency(bound)")
		}
	}
	post(p)
}

func postElementDomain(p *fd.Posting) {
	x, list, y := p.Arg(1).Occurrence(), p.Arg(2), p.Arg(3).Occurrence()
	entries := list.Term().Args()
	isOther := func(t blocks.Term) bool { return t.Kind() != blocks.IntTerm || !posting.IsValue(t.Int()) }
	if list.Term().Kind() == blocks.ListTerm && !slices.ContainsFunc(entries, isOther) {
		p.Restrict(blocks.Interval(1, int64(len(entries))), x)
		attachConstantElement(p, x, entries, y)
		return
	}
	d := &variableElement{x: x, y: y, entries: list.Occurrences(), resultSize: p.Store().NewCell(0)}
	p.Restrict(blocks.Interval(1, int64(len(entries))), x)
	p.AttachWith(fd.LazyReasons, variableElementType, d, fd.OnDom(d.entries...), fd.OnDom(x, y))
}

// variableElement unites the domains of the entries that the index can pick: in
// words where the result is narrow, and in ranges elsewhere.
type variableElement struct {
	x, y     fd.Occurrence
	entries  []fd.Occurrence
	equality binaryEqual // Between one entry and the result.
	covered  blocks.Set
	result   blocks.Set

	changed    posting.Stretch // Of the indexes whose entries have changed.
	resultSize fd.Cell         // When all entries were last seen to meet a narrow result.
	lastUseful int64           // The index that last completed the cover of the result.
}

// Advise ignores the entries that the index cannot pick.
func (d *variableElement) Advise(s *fd.Store, index int) bool {
	if index >= len(d.entries) {
		return true
	} else if !s.Contains(d.x, int64(index+1)) {
		return false
	}
	d.changed.Add(index + 1)
	return true
}

func (d *variableElement) Filter(s *fd.Store) fd.Result {
	if !s.Fixed(d.x) {
		filter := d.filterWide
		if s.Max(d.y)-s.Min(d.y) < posting.WordSize {
			filter = d.filterNarrow
		}
		if !filter(s) {
			return fd.Fail
		} else if !s.Fixed(d.x) {
			return fd.Delay
		}
	}
	entry := d.entries[s.Min(d.x)-1]
	if !d.equality.follow(s, offsetPair{x: d.y, y: entry}, keepPickable) || !d.equality.follow(s, offsetPair{x: entry, y: d.y}, matchEntry) {
		return fd.Fail
	}
	return posting.EntailOrDelay(s.Fixed(d.y))
}

// filterNarrow looks at every entry only if the result has changed. Otherwise it looks at those
// that have changed, and then at others until each value of the result has one.
func (d *variableElement) filterNarrow(s *fd.Store) bool {
	first, last := d.changed.Take(1, len(d.entries))
	if s.Size(d.y) != s.Get(d.resultSize) {
		first, last = 1, len(d.entries)
	}
	low := s.Min(d.y)
	result := s.Bits(d.y, low)
	missing := result
	for base := s.Next(d.x, int64(first)); base <= int64(last); base = s.Next(d.x, base+posting.WordSize) {
		for word := s.Bits(d.x, base) & (2<<min(int64(last)-base, posting.WordSize-1) - 1); word != 0; word &= word - 1 {
			index := base + int64(bits.TrailingZeros64(word))
			shared := s.Bits(d.entries[index-1], low) & result
			missing &^= shared
			if shared == 0 && !s.Remove(d.x, index, dropIndex.With(int(index))) {
				return false
			}
		}
	}
	if last-first+1 < len(d.entries) {
		start := d.lastUseful
		missing = d.cover(s, low, d.cover(s, low, missing, start, blocks.MaxValue), 1, start-1)
	}
	s.Set(d.resultSize, int64(bits.OnesCount64(result&^missing)))
	return s.RemoveBits(d.y, low, missing, keepPickable)
}

// cover returns the missing values, in a word from low, that no entry has whose index is within first..last.
func (d *variableElement) cover(s *fd.Store, low int64, missing uint64, first, last int64) uint64 {
	for index := s.Next(d.x, first); index <= last && missing != 0; index = s.Next(d.x, index+1) {
		if missing &^= s.Bits(d.entries[index-1], low); missing == 0 {
			d.lastUseful = index
		}
	}
	return missing
}

func (d *variableElement) filterWide(s *fd.Store) bool {
	d.result, d.covered = s.AppendDomain(d.result[:0], d.y), d.covered[:0]
	whole := false // One entry covers all of the result.
	for index := s.Min(d.x); index != blocks.Sup; index = s.Next(d.x, index+1) {
		entry := d.entries[index-1]
		switch {
		case !s.Intersects(entry, d.result):
			if !s.Remove(d.x, index, dropIndex.With(int(index))) {
				return false
			}
		case !whole:
			first := len(d.covered)
			d.covered = s.AppendDomain(d.covered, entry)
			whole = d.covered[first].Min <= d.result.Min() && d.result.Max() <= d.covered[first].Max
		}
	}
	return whole || s.Restrict(d.y, blocks.Normalize(d.covered), keepPickable)
}

func (d *variableElement) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	switch {
	case action.Method == dropIndex:
		(&binaryEqual{offsetPair: offsetPair{x: d.entries[action.Payload-1], y: d.y}}).explainViolation(s, because)
	case action.Method == matchEntry:
		because.Equal(d.x, s.Min(d.x))
		because.NotIn(action.Values, d.y)
	case s.Fixed(d.x):
		because.Equal(d.x, s.Min(d.x))
		because.NotIn(action.Values, d.entries[s.Min(d.x)-1])
	default:
		explainUnpickable(s, d.x, d.entries, action.Values, because)
	}
}

func (d *variableElement) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if action.Method == keepPickable {
		var values blocks.Set
		for index := range s.Domain(d.x).All() {
			values = s.AppendDomain(values, d.entries[index-1])
		}
		info.Add("pickable", blocks.Normalize(values).Term(), d.y)
	}
}
