package debugger

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

const prompt = "(debug) "

// A console reads commands: with editing, history and completion from a terminal, and plainly from a pipe.
type console struct {
	editor     *term.Terminal // Nil for a pipe.
	descriptor int
	lines      *bufio.Reader
	out        io.Writer
}

func newConsole(in io.Reader, out io.Writer, complete func(before []string) []string) *console {
	c := &console{out: out}
	file, isFile := in.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		c.lines = bufio.NewReader(in)
		return c
	}
	c.descriptor = int(file.Fd())
	c.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{keyboard{in}, out}, prompt)
	c.editor.AutoCompleteCallback = func(line string, cursor int, key rune) (string, int, bool) {
		if key != '\t' {
			return "", 0, false
		}
		start := strings.LastIndexByte(line[:cursor], ' ') + 1
		word := c.choose(line[start:cursor], complete(strings.Fields(line[:start])))
		return line[:start] + word + line[cursor:], start + len(word), true
	}
	return c
}

func (c *console) isTerminal() bool { return c.editor != nil }

// keyboard makes Ctrl-C clear the line, where the editor would take it for the end of the input.
type keyboard struct{ io.Reader }

func (k keyboard) Read(keys []byte) (int, error) {
	const interrupt, eraseLine = 3, 21
	n, err := k.Reader.Read(keys)
	copy(keys, bytes.ReplaceAll(keys[:n], []byte{interrupt}, []byte{eraseLine}))
	return n, err
}

// choose extends a word as far as its completions agree, and lists them if that is no further.
func (c *console) choose(word string, candidates []string) string {
	candidates = slices.DeleteFunc(candidates, func(candidate string) bool {
		return !strings.HasPrefix(candidate, word) || terminal.Safe(candidate) != candidate
	})
	slices.Sort(candidates)
	switch candidates = slices.Compact(candidates); len(candidates) {
	case 0:
		return word
	case 1:
		return candidates[0] + " "
	}
	shared, last := candidates[0], candidates[len(candidates)-1]
	for !strings.HasPrefix(last, shared) {
		shared = strings.ToValidUTF8(shared[:len(shared)-1], "")
	}
	if shared == word {
		_, _ = io.WriteString(c.editor, strings.Join(candidates[:min(len(candidates), maxListed)], "  ")+"\n")
	}
	return shared
}

// readLine echoes a line from a pipe, so that the output reads as a session.
func (c *console) readLine() (string, error) {
	if !c.isTerminal() {
		line, err := c.lines.ReadString('\n')
		if line == "" {
			return "", err
		}
		line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
		_, err = io.WriteString(c.out, prompt+terminal.Safe(line)+"\n")
		return line, err
	}
	// The terminal is raw only at the prompt, so that Ctrl-C interrupts a command.
	state, err := term.MakeRaw(c.descriptor)
	if err != nil {
		return "", err
	}
	if width, height, err := term.GetSize(c.descriptor); err == nil && width > 0 {
		_ = c.editor.SetSize(width, height)
	}
	line, err := c.editor.ReadLine()
	if errors.Is(err, term.ErrPasteIndicator) {
		err = nil
	}
	return line, errors.Join(err, term.Restore(c.descriptor, state))
}
