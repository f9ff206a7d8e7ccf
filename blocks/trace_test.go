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

// The stored traces are of format version 1, and between them have every kind of event. They must never be edited.
const (
	storedTrace    = "testdata/version1.jsonl"
	storedLearning = "testdata/version1_learning.jsonl"
)

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func replayStored(t *testing.T, stored string, handler blocks.Handler) {
	t.Helper()
	for event, err := range blocks.ReadJSON(bytes.NewReader(readFile(t, stored))) {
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
	var log blocks.Log
	for _, stored := range []string{storedTrace, storedLearning} {
		for format, path := range map[blocks.Format]string{blocks.JSON: stored, blocks.Facts: strings.Replace(stored, ".jsonl", ".facts", 1)} {
			var written bytes.Buffer
			writer, _ := blocks.NewWriter(&written, format)
			replayStored(t, stored, writer)
			if err := writer.Flush(); err != nil || !bytes.Equal(withoutWording(written.Bytes()), withoutWording(readFile(t, path))) {
				t.Errorf("written again as %s, it differs from %s: %v", format, path, err)
			}
		}
		replayStored(t, stored, &log)
	}
	kinds := map[blocks.Kind]bool{}
	for _, event := range log.Events {
		kinds[event.Kind] = true
	}
	if len(kinds) != 19+5+9 {
		t.Errorf("they have %d kinds of event, not the paper's 19, our 5 for search and our 9 for learning", len(kinds))
	}
}

func TestTheEventsOfLearningArePickedAndWorded(t *testing.T) {
	for text, want := range map[string]string{
		`learn`:                       `^260155 +learn a nogood: it cannot be that p0 is at most 3, p1 is at most 4, p2 is 4, p3 cannot be 3, .*\n$`,
		`resolve and variable(p1)`:    `^260153 +at node 4323, nogood\(.*\)  \(learnt at node 4214\) removes inf..3 from p1 because p0 is at most 3, .*\n$`,
		`constraint(ctr_nogood_4323)`: `^260155 .*\n260158 +jump from node 4323 back to node 4321\n$`,
		`line(3)`:                     `^260152 +int_ne\(p1,p2\)  \(pigeons.fzn:3\) fails because p1 is 4 and p2 is 4\n$`,
		`block(analysis) and not line(3) and not constraint(nogood)`: `^260151 .*\n260156 .*\n.*\n.* blame all decisions up to node 9000\n.*\n$`,
		`forget or begin_node`: `^260159 .*: the nogood demands p2 #\\= 4\n279392 +forget 598 nogoods\n$`,
	} {
		selector, err := blocks.ParseSelector(text)
		if err != nil {
			t.Fatal(err)
		}
		var written bytes.Buffer
		writer, _ := blocks.NewWriter(&written, blocks.Text)
		replayStored(t, storedLearning, selector.Filter(writer))
		if err := writer.Flush(); err != nil || !regexp.MustCompile(want).Match(written.Bytes()) {
			t.Errorf("%s picks\n%s%v", text, &written, err)
		}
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
		replayStored(t, storedTrace, selector.Filter(&picked))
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
