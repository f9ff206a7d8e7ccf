package viewer

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

func TestThePageOpensOnTheFirstSolutionOrTheBest(t *testing.T) {
	for text, want := range map[string]int64{
		`X in 1..4, Y in 1..4, X #< Y, label([X,Y])`:                   2,
		`X in 1..4, Y in 1..4, X #< Y, labeling([maximize(Y)], [X,Y])`: 4,
	} {
		s := ran(t, New(goal(text), Options{}))
		node := s.report(known{}).Focus.Node
		kept, err := s.solution.detail()
		if err != nil {
			t.Fatal(err)
		}
		if y := blocks.Set(*kept.Variables[1].Domain); s.tree.result(node) != blocks.Solved || kept.Node != node || y.Min() != want {
			t.Errorf("%s: opens at node %d, and has kept Y = %v of node %d; want the solution with Y = %d", text, node, y, kept.Node, want)
		}
	}
}

func TestAStuckSearchOpensAtTheNodeThatItDoesNotLeave(t *testing.T) {
	failBelow := func(tree *tree, parent, times int) {
		for range times {
			tree.add(parent, decision{}, blocks.Failed, false)
		}
	}
	tree := newTree(0)
	tree.add(0, decision{}, blocks.Branched, false)
	failBelow(tree, 1, 5)
	tree.add(1, decision{}, blocks.Branched, false)
	const rut = 7
	if f := tree.focus(running); f != (focus{}) {
		t.Errorf("after five failures: %+v, want the root", f)
	}
	failBelow(tree, rut, 200)
	if f := tree.focus(stopped); f.Node != rut || *f.Stuck != (stuck{Below: rut, Choices: 2, Since: 2, Deepest: rut + 1}) {
		t.Errorf("after 200 more below node %d: %+v, %+v", rut, f, f.Stuck)
	}
	if f := tree.focus(unsolvable); f != (focus{}) {
		t.Errorf("once it has ended: %+v, want the root", f)
	}
	learnt := tree.size()
	tree.add(0, decision{}, blocks.Branched, true)
	failBelow(tree, learnt, 5000)
	if f := tree.focus(stopped); f.Node != rut+1 || f.Stuck.Below != 0 {
		t.Errorf("below a fact that a nogood demands: %+v, %+v; want the deepest node", f, f.Stuck)
	}
}
