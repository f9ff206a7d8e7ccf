package blocks

import (
	"bufio"
	"fmt"
	"io"

	"github.com/demonscope/demonscope/internal/terminal"
)

// Format is a written form of a trace.
type Format string

// The formats.
const (
	// Facts is the paper's form: one Prolog fact a line, indented by block.
	Facts Format = "facts"
	// JSON is a header line with the format's version, then one object a line.
	JSON Format = "json"
	// Text is for people: the source's names and lines, and conditions in words.
	Text Format = "text"
)

const (
	indentation = "  "
	bufferSize  = 64 << 10
)

// A Writer is a [Handler] that streams events in constant memory.
// Call Flush when the run ends.
type Writer struct {
	out    *bufio.Writer
	encode func(line []byte, e *Event) ([]byte, error)
	line   []byte
}

// NewWriter returns a writer of the given format.
func NewWriter(out io.Writer, format Format) (*Writer, error) {
	w := &Writer{out: bufio.NewWriterSize(out, bufferSize)}
	switch format {
	case Facts:
		w.encode = appendFactLine
	case Text:
		w.encode = appendTextLine
	case JSON:
		w.encode = appendJSONLine
		_, err := fmt.Fprintf(w.out, "{\"format\":%q,\"version\":%d}\n", jsonFormatName, jsonFormatVersion)
		return w, err
	default:
		return nil, fmt.Errorf("unknown format %q: choose %s, %s or %s", format, Facts, JSON, Text)
	}
	return w, nil
}

// Enabled always reports true.
func (w *Writer) Enabled(int64) bool { return true }

// Handle writes one event.
func (w *Writer) Handle(e Event) (err error) {
	if w.line, err = w.encode(w.line[:0], &e); err == nil {
		_, err = w.out.Write(w.line)
	}
	return err
}

// Flush writes what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }

func indent(line []byte, depth int) []byte {
	for range depth {
		line = append(line, indentation...)
	}
	return line
}

func appendFactLine(line []byte, e *Event) ([]byte, error) {
	return append(e.Term().appendFact(indent(line, e.Depth)), ".\n"...), nil
}

func appendTextLine(line []byte, e *Event) ([]byte, error) {
	line = indent(fmt.Appendf(line, "%4d  ", e.ID), e.Depth)
	return append(append(line, terminal.Safe(e.Text())...), '\n'), nil
}
