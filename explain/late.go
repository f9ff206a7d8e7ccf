package explain

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// noteLateConstraints tells of the members of a conflict that are posted only after a search has fixed their
// variables. It reports whether they have rejected each of its solutions, so that the program has no part in that.
func (d *diagnoser) noteLateConstraints(t *trial) (rejectsAll bool) {
	if t.solutions == 0 {
		return false
	}
	late := map[blocks.Origin]bool{}
	for u, m := range t.members {
		late[u.Origin] = late[u.Origin] || m.late
	}
	var searches []string
	var rejecting []blocks.Origin
	rejected := int64(0)
	for _, c := range t.store.Stats().Counts {
		switch {
		case c.Search && !slices.Contains(searches, c.Origin.String()):
			searches = append(searches, c.Origin.String())
		case late[c.Origin] && c.Failures > 0:
			rejecting, rejected = append(rejecting, c.Origin), rejected+c.Failures
		}
	}
	if len(searches) == 0 { // Propagation has left the labeling nothing to decide.
		return false
	}
	for _, origin := range rejecting {
		d.note("The constraint at %v only rejects what %s has labelled, one solution at a time. Post it before the labeling.", origin, strings.Join(searches, " or "))
	}
	return rejected == int64(t.solutions)
}
