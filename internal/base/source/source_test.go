package source_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/demonscope/demonscope/internal/base/source"
)

func TestFilesLoadAsPeopleSaveThem(t *testing.T) {
	const text = "% Ågren\nmain.\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Latin-1": charmap.ISO8859_1,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE without a mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-32LE":                utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", newline))
			if err != nil {
				t.Fatal(err)
			}
			if file, err := source.Load(t.Context(), "-", strings.NewReader(saved), 1000); err != nil || file.Text != text {
				t.Errorf("%s with %q: %+v, %v", name, newline, file, err)
			}
		}
	}
}

type endless struct{}

func (endless) Read(buffer []byte) (int, error) { return len(buffer), nil }

func TestEndlessInputIsRefused(t *testing.T) {
	if _, err := source.Load(t.Context(), "-", endless{}, 1000); !errors.Is(err, source.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestAStalledPipeDoesNotOutlastTheContext(t *testing.T) {
	stalled, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := source.Load(ctx, "-", stalled, 1000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestErrorShowsThePlaceAndNoControlCharacters(t *testing.T) {
	err := &source.Error{File: &source.File{Name: "m.pl", Text: "a.\n\té('\x1b') b.\n"}, Line: 2, Column: 9, Message: "wrong"}
	want := "m.pl:2:9: wrong\n" +
		"     é('\\x1b') b.\n" +
		"               ^"
	if err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestNearest(t *testing.T) {
	names := []string{"label", "labeling", "all_different", "is"}
	for name, want := range map[string]string{"labelling": "labeling", "alldifferent": "all_different", "lable": "label", "foo": "", "x": ""} {
		if got := source.Nearest(name, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}
