package viewer

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

// Each step must lead to the event that made it, and an exported page must have every step that the server gives.
func TestEveryChainLeadsToItsEvents(t *testing.T) {
	for name, model := range models() {
		t.Run(name, func(t *testing.T) {
			s, nodes := ran(t, New(model, Options{})), wholeTrace(t, model)
			all := make([]int, len(nodes))
			for node := range all {
				all[node] = node
			}
			exported, err := s.steps(t.Context(), all)
			if err != nil {
				t.Fatal(err)
			}
			for node, events := range nodes {
				var held []wireStep
				for _, above := range s.tree.branch(node) {
					held = append(held, exported.steps[above]...)
				}
				for i, e := range events {
					if e.Kind == blocks.Prune || e.Kind == blocks.Fail {
						checkChain(t, must[seenChain](t, s, fmt.Sprintf("why?node=%d&event=%d%s", node, i+1, claimOf(t, &e))), nodes, held)
					}
				}
			}
		})
	}
}

// claimOf asks about a value that the event removes, or else about its failure.
func claimOf(t *testing.T, e *blocks.Event) string {
	if e.Kind == blocks.Fail || e.Result == blocks.Failed {
		return ""
	}
	variables, err := e.Path.Resolve(e.Constraint.Term)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("&variable=%d&value=%d", variables[0].ID(), e.Domains[0].Intersect(e.Pruning).Intersect(blocks.Interval(-1000, 1000)).Min())
}

func checkChain(t *testing.T, chain seenChain, nodes [][]blocks.Event, exported []wireStep) {
	t.Helper()
	if len(chain.Because) == 0 {
		t.Fatal("the chain is empty")
	}
	for _, step := range chain.Steps {
		text, _ := json.Marshal(step)
		if step.Event > len(nodes[step.Node]) {
			t.Fatalf("%s has no event", text)
		}
		e := nodes[step.Node][step.Event-1]
		pruned, _ := e.Path.Resolve(e.Constraint.Term)
		if e.Kind != blocks.Prune && e.Kind != blocks.Fail ||
			step.Variable != 0 && !slices.ContainsFunc(pruned, func(v blocks.Term) bool { return v.ID() == step.Variable }) {
			t.Fatalf("%s leads to %v", text, &e)
		}
		if !slices.ContainsFunc(exported, func(w wireStep) bool { return w.Key == step.Key && slices.Equal(w.Premises, step.Premises) }) {
			t.Fatalf("an exported page would lack %s", text)
		}
	}
}
