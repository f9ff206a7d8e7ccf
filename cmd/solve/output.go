package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/profiler"
)

// An answerBuffer is flushed at each line for a terminal or a pipe, where someone may be waiting.
type answerBuffer struct {
	*bufio.Writer
	byLine bool
}

func newAnswerBuffer(out io.Writer) answerBuffer {
	buffer := answerBuffer{Writer: bufio.NewWriter(out)}
	_, buffer.byLine = out.(*profiler.StatusLine)
	if file, isFile := out.(*os.File); isFile {
		info, err := file.Stat()
		buffer.byLine = file == os.Stderr || err == nil && !info.Mode().IsRegular()
	}
	return buffer
}

func (b answerBuffer) Write(text []byte) (int, error) {
	n, err := b.Writer.Write(text)
	if err == nil && b.byLine && bytes.IndexByte(text, '\n') >= 0 {
		err = b.Flush()
	}
	return n, err
}

// refuseToReplace keeps an output, such as the "page", from taking the place of one of the inputs or of any model.
func refuseToReplace(path, output, input string, inputs []string) error {
	switch {
	case slices.ContainsFunc(inputs, func(other string) bool { return outfile.Same(other, path) }):
		return fmt.Errorf("%q is %s, so it cannot also take the %s", path, input, output)
	case modelfile.IsSource(path):
		return fmt.Errorf("%q is a model's source, so it cannot take the %s", path, output)
	}
	return nil
}
