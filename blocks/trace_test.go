package blocks_test

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

// storedTrace was written by format version 1, and has every kind of event. It must never be edited.
const storedTrace = "testdata/version1.jsonl"

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func replayStored(t *testing.T, handler blocks.Handler) {
	t.Helper()
	for event, err := range blocks.ReadJSON(bytes.NewReader(readFile(t, storedTrace))) {
		if err == nil {
			err = handler.Handle(event)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// withoutWording drops the fields that are for people, which a release may reword.
func withoutWording(trace []byte) []byte {
	return regexp.MustCompile(`"text":"(\\.|[^"\\])*"`).ReplaceAll(trace, nil)
}

func TestAStoredTraceOpensWhole(t *testing.T) {
	for format, path := range map[blocks.Format]string{blocks.JSON: storedTrace, blocks.Facts: "testdata/version1.facts"} {
		var written bytes.Buffer
		writer, _ := blocks.NewWriter(&written, format)
		replayStored(t, writer)
		if err := writer.Flush(); err != nil || !bytes.Equal(withoutWording(written.Bytes()), withoutWording(readFile(t, path))) {
			t.Errorf("written again as %s, it differs from %s: %v", format, path, err)
		}
	}
	var log blocks.Log
	replayStored(t, &log)
	kinds := map[blocks.Kind]bool{}
	for _, event := range log.Events {
		kinds[event.Kind] = true
	}
	if len(kinds) != 19+5 {
		t.Errorf("it has %d kinds of event, not the paper's 19 and our 5", len(kinds))
	}
}

func TestReadJSONNamesTheLine(t *testing.T) {
	const header = `{"format":"demonscope-trace","version":1}` + "\n"
	for text, want := range map[string]string{
		"": "line 1: this is not a Demonscope trace in JSON",
		`{"format":"demonscope-trace","version":2}`: "line 1: the trace has format version 2, and this release reads up to 1",
		header + `{"id":1,"event":"dance"}`:         `line 2: unknown event "dance"`,
		header + `{"id":1,"event":"prune"}`:         "line 2: prune has no constraint",
		header + "\n" + `{"id":1,"ev`:               "line 3: unexpected end of JSON input",
	} {
		var got error
		for _, got = range blocks.ReadJSON(strings.NewReader(text)) {
			continue
		}
		if got == nil || got.Error() != want {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

// The stored trace starts with the paper's first example.
func TestSelectors(t *testing.T) {
	for text, want := range map[string]string{
		`53`:                             "53",
		`9..11`:                          "9..11",
		`prune`:                          "5,17,29,39,45,53",
		`prune and variable(X)`:          "5,17,29,53",
		`prune, variable(fdvar_2)`:       "5,17,39,45",
		`variable('V1') and not 1..8`:    "9..10,14..19",
		`constraint(ctr_in_1)`:           "25..32",
		`constraint(all_different)`:      "9..22",
		`line(4) and begin_method`:       "35,49",
		`block(49)`:                      "49..56",
		`block(method)`:                  "12..20,35..56",
		`block(constraint(element))`:     "23..58",
		`block(23) and not block(prune)`: "23..25,32..35,48..49,56..58",
		`new_demon ; \+ (2..sup)`:        "1,10,33",
		`1 or 2 and 3`:                   "1",
		`block(10) or variable(V)`:       "{}",
	} {
		selector, err := blocks.ParseSelector(fmt.Sprintf("(%s), 1..58", text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		var picked blocks.Log
		replayStored(t, selector.Filter(&picked))
		var ids []int64
		for _, event := range picked.Events {
			ids = append(ids, event.ID)
		}
		if got := blocks.Values(ids...).String(); got != want {
			t.Errorf("%s picks %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "prunes", "variable(1)", "1..a", "block(x)", "prune and"} {
		if _, err := blocks.ParseSelector(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
