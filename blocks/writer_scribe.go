package blocks

import (
	"strconv"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// maxSpellingBytes bounds what a scribe remembers. It then starts afresh.
const maxSpellingBytes = 8 << 20

// A scribe writes events as words or facts. It remembers how constraints are spelt,
// since a trace mentions each again and again. The zero scribe remembers only the latest.
type scribe struct {
	known      map[*Constraint]*spelling
	knownBytes int
	latest     *spelling

	id      int64
	idText  []byte
	names   []string
	named   []Term // What the names are of.
	values  Set
	layouts *[128]knownLayout // Only a scribe of facts has them.
}

type knownLayout struct {
	kind   Kind
	layout []attribute
}

// A spelling has a constraint's written forms. Each is "" until it is needed.
type spelling struct {
	of                *Constraint
	id, fact, located string
	kept              bool // It is among the known.
}

func (s *scribe) spell(e *Event) *spelling {
	const overhead = 400 // For the entry, and the constraint that it keeps alive.
	c := e.Constraint
	if s.latest != nil && s.latest.of == c {
		return s.latest
	}
	if s.latest = s.known[c]; s.latest != nil {
		return s.latest
	}
	// Only a constraint with a demon comes up again. A decision does not.
	s.latest = (&spelling{of: c})
	if s.known != nil && e.Demon.ID != "" {
		if s.knownBytes += overhead; s.knownBytes > maxSpellingBytes {
			clear(s.known)
			s.knownBytes = 0
		}
		s.known[c], s.latest.kept = s.latest, true
	}
	return s.latest
}

func (s *scribe) count(spelt *spelling, text string) {
	if spelt.kept {
		s.knownBytes += len(text)
	}
}

func (s *scribe) located(e *Event) string {
	spelt := s.spell(e)
	if spelt.located == "" {
		spelt.located = spelt.of.located()
		s.count(spelt, spelt.located)
	}
	return spelt.located
}

func (s *scribe) asArguments(e *Event) *spelling {
	spelt := s.spell(e)
	if spelt.fact == "" {
		spelt.id, spelt.fact = syntax.QuoteAtom(spelt.of.ID), string(appendArgument(nil, spelt.of.Term))
		s.count(spelt, spelt.fact)
	}
	return spelt
}

// digits writes an event's id, which is mostly one more than the last.
func (s *scribe) digits(id int64) []byte {
	if last := len(s.idText) - 1; id == s.id+1 && id > 1 && last >= 0 && s.idText[last] != '9' {
		s.idText[last]++
	} else {
		s.idText = appendInt(s.idText[:0], id)
	}
	s.id = id
	return s.idText
}

func add(text []byte, parts ...string) []byte {
	for _, part := range parts {
		text = append(text, part...)
	}
	return text
}

func appendInt(text []byte, value int64) []byte {
	switch {
	case value < 0 || value > 99:
		return strconv.AppendInt(text, value, 10)
	case value < 10:
		return append(text, '0'+byte(value))
	}
	return append(text, '0'+byte(value/10), '0'+byte(value%10))
}
