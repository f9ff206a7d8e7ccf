package telemetry

// What tells most about some blocks is how they came to fail. So the failure is shown first,
// then the prunings that it rests on, and only then the others. Each pruning brings along the
// shortest row of causes back to a decision, so that its links lead somewhere.

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

type failure struct {
	pieces []piece
	// actions are those that may be shown, in order.
	actions []*record
	chains  map[*record]causalChain
}

// A causalChain leads from an action towards a decision or an assertion, or else towards a pruning without a cause.
type causalChain struct {
	next   *record
	length int
}

// undecided is added to the length of a chain that ends at no decision.
const undecided = 1 << 30

// newFoldingChooser is for pieces whose causes are traced.
func newFoldingChooser(w *writer, room *size, pieces []piece) *chooser {
	c := &chooser{writer: w, room: room, folds: true, failure: failure{pieces: pieces, chains: map[*record]causalChain{}}}
	for _, p := range pieces {
		p.walk(func(r *record) bool {
			if r.isAction() {
				c.actions, c.chains[r] = append(c.actions, r), c.shortestChain(r)
			}
			return true
		})
	}
	return c
}

func (f *failure) shortestChain(action *record) causalChain {
	if action.outer != nil && action.outer.isDecision() && action.Method == "" || action.isAssertion() {
		return causalChain{}
	}
	best := causalChain{length: undecided}
	for _, cause := range action.causes {
		if further, mayShow := f.chains[cause]; mayShow && (best.next == nil || further.length+1 < best.length) {
			best = causalChain{cause, further.length + 1}
		}
	}
	return best
}

// showWithChain reports whether there was room for an action and its causal chain. It begins at
// the far end, so that if the room runs out, no action is left without its link.
func (c *chooser) showWithChain(action *record) bool {
	var unshown []*record
	for ; action != nil && !c.isExplained(action); action = c.chains[action].next {
		unshown = append(unshown, action)
	}
	for _, each := range slices.Backward(unshown) {
		if !c.show(each) {
			return false
		}
	}
	return true
}

// isExplained is false for a block that holds a failure and is shown only for what else it holds.
func (c *chooser) isExplained(action *record) bool {
	return action.shownBy == c && action.Kind == blocks.BeginPrune
}

// failed returns the action that the last of the pieces ends in, or nil if that is no failure.
func (f *failure) failed() *record {
	if len(f.actions) == 0 {
		return nil
	}
	last := f.actions[len(f.actions)-1]
	if last.end.result != blocks.Failed || last.outermost() != f.pieces[len(f.pieces)-1].record {
		return nil
	}
	return last
}

// showFailure goes back from the failure for as long as there is room.
func (c *chooser) showFailure() {
	for action := c.failed(); action != nil && c.show(action); {
		action = c.chains[action].next
	}
}

// showCone takes the failure's causes, then theirs, and so on.
func (c *chooser) showCone() {
	if c.failed() == nil {
		return
	}
	seen := map[*record]bool{}
	for work := []*record{c.failed()}; len(work) > 0 && c.showWithChain(work[0]); work = work[1:] {
		for _, cause := range slices.Backward(work[0].causes) {
			if _, mayShow := c.chains[cause]; mayShow && !seen[cause] {
				seen[cause], work = true, append(work, cause)
			}
		}
	}
}

// showLastNodes takes each node with its decision.
func (c *chooser) showLastNodes() {
	for _, action := range slices.Backward(c.actions) {
		if c.chains[action] == (causalChain{}) && !c.show(action) {
			return
		}
	}
}

func (c *chooser) showInOrder() {
	for _, action := range c.actions {
		if !c.show(action) {
			return
		}
	}
}

// showExamples takes one posting of each line.
func (c *chooser) showExamples() {
	shown := map[*line]bool{}
	for _, p := range c.pieces {
		shown[p.line] = shown[p.line] || c.show(p.record)
	}
}

// showByLine takes the lines' prunings in turn.
func (c *chooser) showByLine() {
	lineOf, turns, taken := map[*record]*line{}, map[*record]int{}, map[*line]int{}
	for _, p := range c.pieces {
		lineOf[p.record] = p.line
	}
	for _, action := range c.actions {
		l := lineOf[action.outermost()]
		turns[action] = taken[l]
		taken[l]++
	}
	for _, action := range slices.SortedStableFunc(slices.Values(c.actions), func(a, b *record) int { return cmp.Compare(turns[a], turns[b]) }) {
		if !c.showWithChain(action) {
			return
		}
	}
}
