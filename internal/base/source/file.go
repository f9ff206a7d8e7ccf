// Package source loads model files as people save them, and reports errors
// that point into them.
package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// ErrTooLarge is wrapped by the error for a file past its size limit.
var ErrTooLarge = errors.New("the file is too large")

// A File is decoded text: UTF-8, with "\n" ending its lines.
type File struct {
	Name string
	Text string
}

// Load reads the file at path, or stdin when path is "-". It gives up when ctx
// is done, since a pipe may never end.
func Load(ctx context.Context, path string, stdin io.Reader, maxBytes int64) (*File, error) {
	var file *File
	loaded := make(chan error, 1)
	go func() {
		var err error
		file, err = load(path, stdin, maxBytes)
		loaded <- err
	}()
	select {
	case err := <-loaded:
		return file, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func load(path string, stdin io.Reader, maxBytes int64) (*File, error) {
	if path == "-" {
		return read("<stdin>", stdin, 0, maxBytes)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, describe(path, err)
	}
	defer func() { _ = file.Close() }()
	var size int64
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	if size > maxBytes {
		return nil, describe(path, ErrTooLarge)
	}
	return read(path, file, size, maxBytes)
}

func read(name string, r io.Reader, size, maxBytes int64) (*File, error) {
	text, err := readAll(r, size, maxBytes)
	if err == nil {
		text, err = decode(text)
	}
	if err != nil {
		return nil, describe(name, err)
	}
	return &File{Name: name, Text: text}, nil
}

// readAll holds a file whose size is known in memory only once, and any other at most twice. One
// growing buffer would leave several times its size behind, which a cap on memory has no room for.
func readAll(r io.Reader, size, maxBytes int64) (string, error) {
	const blockBytes = 256 << 10
	var blocks []string
	for total, room := int64(0), size+1; ; room = blockBytes {
		var block strings.Builder
		block.Grow(int(room))
		read, err := io.CopyN(&block, r, room)
		blocks, total = append(blocks, block.String()), total+read
		switch {
		case total > maxBytes:
			return "", ErrTooLarge
		case errors.Is(err, io.EOF):
			return strings.Join(blocks, ""), nil
		case err != nil:
			return "", err
		}
	}
}

// describe names the file once, without the system call that failed.
func describe(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", terminal.Safe(name), err)
}

func decode(data string) (string, error) {
	if wide := wideEncoding([]byte(data[:min(len(data), 4)])); wide != nil {
		var err error
		if data, err = wide.NewDecoder().String(data); err != nil {
			return "", err
		}
	}
	text := strings.TrimPrefix(repairLegacyBytes(data), "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // The DOS end-of-file mark.
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their byte-order mark, and
// UTF-16 also by the zero byte beside a first character in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
		return nil
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// repairLegacyBytes reads each byte that is not UTF-8 as Windows-1252, which
// covers the printable characters of Latin-1.
func repairLegacyBytes(data string) string {
	if utf8.ValidString(data) {
		return data
	}
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRuneInString(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// Line returns line number n, counted from 1, or "" if there is none.
func (f *File) Line(n int) string {
	for line := range strings.Lines(f.Text) {
		if n--; n == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}
