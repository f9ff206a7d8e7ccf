package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

// The writer takes short cuts past the terms and sentences that define the two forms.
func TestTheWriterAgreesWithTheDefinitions(t *testing.T) {
	for _, model := range [][]string{
		queens("count(5)"), {examples + "golomb.pl", "-g", "shortest(5)"}, {examples + "explain_me.pl"}, {examples + "trace_me.pl"}, {examples + "meetings.pl"},
		queens(`[X,Y] ins -300..300, X*X + 3 #= Y - 2*Z, Z #> -9, B #<==> X #\= 4, element(I, [X,-7,Y], Z), all_distinct([X,Y,Z,3]), labeling([max(Y)], [B,I,X,Y,Z])`),
	} {
		traces := map[string]string{}
		for _, format := range []string{"json", "facts", "text"} {
			traces[format], _ = solve(t, append([]string{"trace", "--format", format}, model...)...)
		}
		facts, words := strings.Split(traces["facts"], "\n"), strings.Split(traces["text"], "\n")[1:] // Past the dialect's line.
		for e, err := range blocks.ReadJSON(strings.NewReader(traces["json"])) {
			if err != nil {
				t.Fatal(err)
			}
			indent, text := strings.Repeat("  ", e.Depth), e.Text()
			if e.Kind == blocks.PruneBecause || e.Kind == blocks.FailBecause || e.Kind == blocks.NewCtrBecause {
				text = "because " + e.Explanation.Text(e.Constraint.Term)
			}
			if got := facts[e.ID-1]; got != indent+e.String()+"." {
				t.Fatalf("the fact %s is written as %s", &e, got)
			}
			if got := words[e.ID-1]; got != fmt.Sprintf("%4d  %s%s", e.ID, indent, text) {
				t.Fatalf("%q is written as %q", text, got)
			}
		}
	}
}
