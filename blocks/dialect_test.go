package blocks_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

func TestTheNextEventReportsTheDialect(t *testing.T) {
	first := blocks.Dialect{Name: "sicstus3", Reason: "it calls domain/3", Origin: blocks.Origin{File: "a.pl", Line: 2, Column: 5}}
	second := blocks.Dialect{Name: "swi", Reason: "it was asked for"}
	write := func(format blocks.Format) string {
		var out bytes.Buffer
		writer, _ := blocks.NewWriter(&out, format)
		undo := func(id int64) error { return writer.Handle(blocks.Event{ID: id, Kind: blocks.Undo}) }
		writer.SetDialect(first)
		err := errors.Join(undo(1), undo(2))
		writer.SetDialect(second)
		if err := errors.Join(err, undo(3), writer.Flush()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if facts := write(blocks.Facts); facts != "undo(1,0).\nundo(2,0).\nundo(3,0).\n" {
		t.Errorf("the facts are\n%s", facts)
	}
	lines := strings.Split(write(blocks.Text), "\n")
	if len(lines) != 6 || lines[0] != "      the dialect is sicstus3, because it calls domain/3 (a.pl:2)" || lines[3] != "      the dialect is swi, because it was asked for" {
		t.Errorf("the text is %q", lines)
	}
	var read []blocks.Dialect
	for e, err := range blocks.ReadJSON(strings.NewReader(write(blocks.JSON))) {
		if err != nil {
			t.Fatal(err)
		}
		read = append(read, blocks.Dialect{})
		if e.Dialect != nil {
			read[e.ID-1] = *e.Dialect
		}
	}
	if !slices.Equal(read, []blocks.Dialect{first, {}, second}) {
		t.Errorf("the JSON reads back as %v", read)
	}
}
