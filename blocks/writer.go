package blocks

import (
	"cmp"
	"fmt"
	"io"
	"sync"

	"github.com/demonscope/demonscope/internal/base/terminal"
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
	batchEvents = 2048
	bufferSize  = 512 << 10
)

// A Writer is a [Handler] that streams events in constant memory. Call Flush when the run ends.
//
// While the solver fills one batch of events, another goroutine turns the one
// before into text. Only the caller's goroutine writes.
type Writer struct {
	out     io.Writer
	err     error
	filling []Event
	dialect *Dialect // It waits for the next event.
	working sync.WaitGroup
	encoder *encoder // Apart, so that the two goroutines share no cache line.
}

type encoder struct {
	format Format
	batch  []Event
	done   int // How many of the batch are in text, or were.
	text   []byte
	err    error
	scribe scribe
	meant  map[int64]bool // The variables whose meanings the JSON has.
	_      [64]byte
}

// NewWriter returns a writer of the given format.
func NewWriter(out io.Writer, format Format) (*Writer, error) {
	w := &Writer{out: out, encoder: &encoder{format: format, meant: map[int64]bool{}, scribe: scribe{known: map[*Constraint]*spelling{}, layouts: new([128]knownLayout)}}}
	switch format {
	case Facts, Text:
	case JSON:
		w.encoder.text = fmt.Appendf(nil, "{\"format\":%q,\"version\":%d}\n", jsonFormatName, jsonFormatVersion)
	default:
		return nil, fmt.Errorf("unknown format %q: choose %s, %s or %s", format, Facts, JSON, Text)
	}
	return w, nil
}

// Enabled always reports true.
func (w *Writer) Enabled(int64) bool { return true }

// SetDialect reports the dialect of the events from now on. In [JSON] it is a field of the
// next event, and in [Text] a line before it. [Facts] keeps to the paper's form, and leaves it out.
func (w *Writer) SetDialect(d Dialect) { w.dialect = &d }

// Handle writes one event.
func (w *Writer) Handle(e Event) error { return w.handle(&e) }

func (w *Writer) handle(e *Event) error {
	w.filling = append(w.filling, *e)
	if w.dialect != nil {
		w.filling[len(w.filling)-1].Dialect, w.dialect = w.dialect, nil
	}
	if len(w.filling) == batchEvents {
		w.turn()
		w.working.Go(w.encoder.encode)
	}
	return w.err
}

// Flush writes every event so far.
func (w *Writer) Flush() error {
	w.turn()
	w.turn()
	return w.err
}

// turn writes the encoder's batch, and gives it the one that was being filled.
func (w *Writer) turn() {
	w.working.Wait()
	e := w.encoder
	for e.encode(); len(e.text) > 0 && w.err == nil; e.encode() {
		_, w.err = w.out.Write(e.text)
		e.text = e.text[:0]
	}
	w.err = cmp.Or(w.err, e.err)
	e.batch, e.done, w.filling = w.filling, 0, e.batch[:0]
}

// encode stops when the buffer is full, because events can be of any size.
func (c *encoder) encode() {
	text, done := c.text, c.done
	for ; done < len(c.batch) && len(text) < bufferSize && c.err == nil; done++ {
		switch e := &c.batch[done]; c.format {
		case Facts:
			text = append(c.scribe.appendFact(indent(text, e.Depth), e), ".\n"...)
		case Text:
			text = c.scribe.appendTextLine(text, e)
		default:
			text, c.err = appendJSONLine(text, e, c.meant)
		}
	}
	c.text, c.done = text, done
}

func indent(line []byte, depth int) []byte {
	for range depth {
		line = append(line, indentation...)
	}
	return line
}

func (s *scribe) appendTextLine(line []byte, e *Event) []byte {
	const idWidth = 4
	if e.Dialect != nil {
		line = fmt.Appendf(line, "%*s%s%s\n", idWidth, "", indentation, terminal.Safe(e.Dialect.String()))
	}
	id := s.digits(e.ID)
	for range idWidth - len(id) {
		line = append(line, ' ')
	}
	line = indent(append(line, id...), e.Depth+1)
	start := len(line)
	if line = s.appendWords(line, e); !terminal.IsSafe(line[start:]) {
		line = append(line[:start], terminal.Safe(string(line[start:]))...)
	}
	return append(line, '\n')
}
