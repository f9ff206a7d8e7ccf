package prolog

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// readMore waits for one more line, and reports whether anything came.
func (m *Machine) readMore(s *stream) bool {
	if s.more == nil {
		return false
	}
	m.userOutput.flush() // It may be a prompt.
	reader, arrived := s.more, make(chan string, 1)
	s.more = nil // A read that is given up on may still be using it.
	go func() {
		line, _ := reader.ReadSlice('\n') // An error is the end.
		arrived <- string(line)
	}()
	select {
	case line := <-arrived:
		m.reserveText(len(s.text))
		if line != "" {
			s.text, s.more = s.text+line, reader
		}
	case <-m.ctx.Done():
		m.poll()
	}
	return s.more != nil
}

func (m *Machine) atEnd(s *stream) bool { return s.text == "" && !m.readMore(s) }

func (s *stream) consume(bytes int) string {
	taken := s.text[:bytes]
	s.text, s.line = s.text[bytes:], s.line+strings.Count(taken, "\n")
	return taken
}

// reader defines a built-in that reads, and its twin that takes a stream first.
func (m *Machine) reader(name string, arity int, action func(m *Machine, in *stream, args []Term) bool) {
	m.library(name, arity, func(m *Machine, args []Term) bool { return action(m, m.input, args) })
	m.library(name, arity+1, func(m *Machine, args []Term) bool { return action(m, m.needInput(args[0]), args[1:]) })
}

func defineInput(m *Machine) {
	for _, verb := range []string{"get", "peek"} {
		for _, unit := range []string{"char", "code", "byte"} {
			m.reader(verb+"_"+unit, 1, func(m *Machine, in *stream, args []Term) bool {
				item, size := m.peek(in, unit)
				if verb == "get" {
					in.consume(size)
				}
				return m.unify(args[0], item)
			})
		}
	}
	m.reader("at_end_of_stream", 0, func(m *Machine, in *stream, _ []Term) bool { return m.atEnd(in) })
	m.reader("read_term", 2, func(m *Machine, in *stream, args []Term) bool { return m.unifyRead(m.readFrom(in), args[0], args[1]) })
	m.library("$read_text", 3, func(m *Machine, args []Term) bool {
		text := m.countText(needText(args[0]))
		if strings.TrimSpace(text) == "" {
			return m.unifyRead(nil, args[1], args[2])
		}
		node, err := m.newReader(text).Only()
		m.raiseSyntax(err)
		return m.unifyRead(node, args[1], args[2])
	})
	m.library("$read_until", 4, readUntil)
	m.library("read_string", 3, readString)
}

func (m *Machine) peek(in *stream, unit string) (item Term, size int) {
	switch atEnd := m.atEnd(in); {
	case atEnd && unit == "char":
		return atomEndOfFile, 0
	case atEnd:
		return Int(-1), 0
	case unit == "byte":
		return Int(in.text[0]), 1
	}
	if !utf8.FullRuneInString(in.text) {
		m.readMore(in)
	}
	r, size := utf8.DecodeRuneInString(in.text)
	if unit == "char" {
		return atom(string(r)), size
	}
	return Int(r), size
}

// readFrom returns nil at the end of the stream.
func (m *Machine) readFrom(in *stream) *syntax.Node {
	for {
		reader := m.newReader(in.text)
		node, err := reader.Next()
		if reader.Offset() == len(in.text) && m.readMore(in) { // The term may go on.
			continue
		}
		in.consume(reader.Offset())
		if in.text != "" && strings.ContainsAny(in.text[:1], " \t\n") {
			in.consume(1)
		}
		if !errors.Is(err, io.EOF) {
			m.raiseSyntax(err)
		}
		return node
	}
}

func (m *Machine) raiseSyntax(err error) {
	if fault, isSyntax := errors.AsType[*syntax.Error](err); isSyntax {
		m.poll() // Cancelling looks like the end of the text.
		panic(isoError(compound("syntax_error", atom(fault.Message))))
	}
}

func (m *Machine) unifyRead(node *syntax.Node, result, options Term) bool {
	given, term, variables := needOptions(options), Term(atomEndOfFile), []namedVar(nil)
	if node != nil {
		b := termBuilder{machine: m, reading: &reading{doubleQuotes: m.doubleQuotes}}
		if quotes := given["double_quotes"]; quotes != nil {
			b.doubleQuotes = needAtom(quotes).String()
		}
		term = b.term(node)
		variables = b.variables
	}
	answers := func(option string, value func() Term) bool {
		return given[option] == nil || m.unify(given[option], value())
	}
	return answers("variables", func() Term { return listOf(m.variablesOf(term), func(v *Var) Term { return v }) }) &&
		answers("variable_names", func() Term { return bindingsOf(variables) }) &&
		answers("singletons", func() Term {
			return bindingsOf(slices.DeleteFunc(variables, func(v namedVar) bool { return v.repeated }))
		}) &&
		m.unify(result, term)
}

// readUntil is '$read_until'(Stream, Separators, Separator, Text). The separator is -1 at the end of the stream.
func readUntil(m *Machine, args []Term) bool {
	in, separators := m.needInput(args[0]), needText(args[1])
	end := strings.IndexAny(in.text, separators)
	for end < 0 && m.readMore(in) {
		end = strings.IndexAny(in.text, separators)
	}
	if end < 0 {
		end = len(in.text)
	}
	text := in.consume(end)
	separator, size := m.peek(in, "code")
	in.consume(size)
	return m.unify(args[2], separator) && m.unify(args[3], String(text))
}

func readString(m *Machine, args []Term) bool {
	in, count := m.needInput(args[0]), 0
	var text strings.Builder
	for ; !m.atEnd(in) && (isVar(args[1]) || count < needCount(args[1])); count++ {
		m.step()
		_, size := m.peek(in, "code")
		text.WriteString(in.consume(size))
	}
	return (!isVar(args[1]) || m.unify(args[1], Int(count))) && m.unify(args[2], String(text.String()))
}
