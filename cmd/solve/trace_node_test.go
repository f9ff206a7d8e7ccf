package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestTheNodesOfARunMakeUpItsTrace(t *testing.T) {
	// Ids count recorded events, an undo between two nodes belongs to neither, and each trace begins with its dialect.
	unnumbered := regexp.MustCompile(`(?m)^.*(undo|dialect).*\n|^ *\d+`)
	for _, goal := range []string{"count(5)", "[X,Y] ins 1..3, indomain(X), Y #> X, indomain(Y), fail"} {
		model := []string{"trace", examples + "queens.pl", "--format", "text", "-g", goal}
		whole, _ := solve(t, model...)
		var joined strings.Builder
		for node := range strings.Count(whole, "end of node") + 1 {
			part, messages := solve(t, append(model, "--node", fmt.Sprint(node))...)
			joined.WriteString(part)
			if messages != "" {
				t.Errorf("the replay of node %d is not muted: %q", node, messages)
			}
		}
		if got, want := unnumbered.ReplaceAllString(joined.String(), ""), unnumbered.ReplaceAllString(whole, ""); got != want {
			t.Errorf("%s: the nodes give\n%s\nand the whole trace is\n%s", goal, got, want)
		}
	}
}
