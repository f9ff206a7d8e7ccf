package prolog

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"unicode/utf8"
)

// A stream is an output that knows its column, or an input.
type stream struct {
	number int
	path   string

	out    io.Writer
	file   *os.File // Under out, if the program opened it.
	column int
	used   bool

	isInput bool
	text    string        // What has arrived and is not read yet. A file arrives whole.
	more    *bufio.Reader // Nil once everything has arrived.
	line    int           // How many have been read or written.
}

type streams struct {
	input, output                   *stream // The current ones.
	userInput, userOutput, messages *stream
	open                            map[int]*stream
	aliases                         map[Atom]*stream
	// drafts is nil unless files are to be left alone. It has what the program has written to each, or nil if it has deleted it.
	drafts map[string]*bytes.Buffer
	opened int
}

func newStreams(options Options) streams {
	s := streams{open: map[int]*stream{}}
	s.userInput, s.userOutput = s.addStream(&stream{isInput: true}), s.addStream(&stream{out: options.Output})
	s.messages, s.input, s.output = s.addStream(&stream{out: options.Messages}), s.userInput, s.userOutput
	s.aliases = map[Atom]*stream{atom("user_input"): s.userInput, atom("user_output"): s.userOutput, atom("user_error"): s.messages}
	if options.Replay {
		s.drafts = map[string]*bytes.Buffer{}
	}
	if options.Input != nil {
		s.userInput.more = bufio.NewReader(options.Input)
	}
	return s
}

func (s *streams) addStream(added *stream) *stream {
	added.number, s.open[s.opened] = s.opened, added
	s.opened++
	return added
}

var atomStream = atom("$stream")

func (s *stream) term() Term { return &Struct{atomStream, []Term{Int(s.number)}} }

func (s *stream) Write(text []byte) (int, error) {
	s.used, s.column, s.line = s.used || len(text) > 0, columnAfter(s.column, text), s.line+bytes.Count(text, []byte{'\n'})
	if s.out == nil {
		return len(text), nil
	}
	return s.out.Write(text)
}

func columnAfter(column int, text []byte) int {
	const tabWidth = 8
	if newline := bytes.LastIndexByte(text, '\n'); newline >= 0 {
		column, text = 0, text[newline+1:]
	}
	for tab := bytes.IndexByte(text, '\t'); tab >= 0; tab = bytes.IndexByte(text, '\t') {
		column, text = (column+utf8.RuneCount(text[:tab]))/tabWidth*tabWidth+tabWidth, text[tab+1:]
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

// findStream returns nil unless t is an open stream or the alias of one.
func (m *Machine) findStream(t Term) *stream {
	if args, isStream := match(t, atomStream, 1); isStream {
		if number, isInt := deref(args[0]).(Int); isInt {
			return m.open[int(number)]
		}
	}
	alias, _ := deref(t).(Atom)
	return m.aliases[alias]
}

func (m *Machine) needStream(t Term) *stream {
	s := m.findStream(needBound(t))
	if _, isStream := match(t, atomStream, 1); s == nil && !isStream && !isAtom(t) {
		panic(domainError("stream_or_alias", t))
	} else if s == nil {
		panic(existenceError("stream", t))
	}
	return s
}

func (m *Machine) needOutput(t Term) *stream {
	if deref(t) == Term(m.user.name) {
		return m.userOutput
	} else if m.needStream(t).isInput {
		panic(permissionError("output", "stream", t).saying("cannot write to an input stream"))
	}
	return m.needStream(t)
}

func (m *Machine) needInput(t Term) *stream {
	if deref(t) == Term(m.user.name) {
		return m.userInput
	} else if !m.needStream(t).isInput {
		panic(permissionError("input", "stream", t).saying("cannot read from an output stream"))
	}
	return m.needStream(t)
}

func (s *streams) closeStream(closed *stream) (err error) {
	if closed.number <= s.messages.number {
		return nil
	}
	delete(s.open, closed.number)
	for alias, other := range s.aliases {
		if other == closed {
			delete(s.aliases, alias)
		}
	}
	if s.input == closed {
		s.input = s.userInput
	} else if s.output == closed {
		s.output = s.userOutput
	}
	if closed.file != nil {
		err = errors.Join(closed.out.(*bufio.Writer).Flush(), closed.file.Close())
	}
	return err
}

func (s *streams) closeFiles() {
	for _, open := range s.open {
		if err := s.closeStream(open); err != nil {
			_, _ = io.WriteString(s.messages, "warning: "+err.Error()+"\n") // There is nowhere else to say it.
		}
	}
}
