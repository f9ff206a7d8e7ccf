package prolog

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/syntax"
)

// A stream is an output that knows its column.
type stream struct {
	out    io.Writer
	column int
	used   bool
}

func (s *stream) Write(text []byte) (int, error) {
	s.used, s.column = s.used || len(text) > 0, columnAfter(s.column, text)
	if s.out == nil {
		return len(text), nil
	}
	return s.out.Write(text)
}

func columnAfter(column int, text []byte) int {
	if newline := bytes.LastIndexByte(text, '\n'); newline >= 0 {
		column, text = 0, text[newline+1:]
	}
	return column + utf8.RuneCount(text)
}

func (s *stream) print(text []byte) {
	if _, err := s.Write(text); err != nil {
		panic(stop{err})
	}
}

func (s *stream) flush() {
	if buffered, is := s.out.(interface{ Flush() error }); is {
		if err := buffered.Flush(); err != nil {
			panic(stop{err})
		}
	}
}

func (m *Machine) needStream(t Term) *stream {
	switch needBound(t) {
	case Term(atom("user_output")), Term(atom("user")):
		return m.output
	case Term(atom("user_error")):
		return m.messages
	}
	panic(isoError(compound("existence_error", atom("stream"), t)))
}

// printer defines a built-in that prints, and its twin that takes a stream first.
func (m *Machine) printer(name string, arity int, action func(m *Machine, out *stream, args []Term)) {
	m.library(name, arity, func(m *Machine, args []Term) bool {
		action(m, m.output, args)
		return true
	})
	m.library(name, arity+1, func(m *Machine, args []Term) bool {
		action(m, m.needStream(args[0]), args[1:])
		return true
	})
}

func defineOutput(m *Machine) {
	writer := func(options writeOptions, end string) func(*Machine, *stream, []Term) {
		options.priority = syntax.MaxPriority
		return func(m *Machine, out *stream, args []Term) { out.print(append(m.write(nil, args[0], options), end...)) }
	}
	m.printer("write", 1, writer(writeOptions{}, ""))
	m.printer("writeln", 1, writer(writeOptions{}, "\n"))
	m.printer("writeq", 1, writer(writeOptions{quoted: true}, ""))
	m.printer("print", 1, writer(writeOptions{quoted: true}, ""))
	m.printer("write_canonical", 1, writer(writeOptions{quoted: true, canonical: true}, ""))
	m.printer("nl", 0, func(_ *Machine, out *stream, _ []Term) { out.print([]byte("\n")) })
	m.printer("flush_output", 0, func(_ *Machine, out *stream, _ []Term) { out.flush() })
	m.printer("put_char", 1, func(_ *Machine, out *stream, args []Term) {
		out.print(utf8.AppendRune(nil, needCharacter(needAtom(args[0]))))
	})
	m.printer("tab", 1, func(m *Machine, out *stream, args []Term) {
		out.print(m.repeat(nil, ' ', int(m.evaluate(args[0], 0).asInt())))
	})
	m.library("format", 1, func(m *Machine, args []Term) bool { return m.formatTo(atom("user_output"), args[0], atomNil) })
	m.library("format", 2, func(m *Machine, args []Term) bool { return m.formatTo(atom("user_output"), args[0], args[1]) })
	m.library("format", 3, func(m *Machine, args []Term) bool { return m.formatTo(args[0], args[1], args[2]) })
}

// formatTo prints to a stream, or makes text for atom(A), string(S), codes(C) or chars(C).
func (m *Machine) formatTo(sink, template, args Term) bool {
	for _, form := range []string{"atom", "string", "codes", "chars"} {
		if result, is := match(sink, atom(form), 1); is {
			return m.unify(result[0], textTerm(string(m.format(template, args, 0)), form))
		}
	}
	out := m.needStream(sink)
	out.print(m.format(template, args, out.column))
	return true
}

func (m *Machine) repeat(text []byte, r rune, count int) []byte {
	m.reserveText(count)
	return append(text, bytes.Repeat(utf8.AppendRune(nil, r), max(count, 0))...)
}
