package sequence

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/internal/relax"
)

// Relax gives the kernel the chain's links, for when bounds creep round a cycle through it.
func (d *increasing) Relax(*fd.Store) (rows []relax.Row[fd.Occurrence]) {
	for i := 1; i < len(d.xs); i++ {
		rows = append(rows, relax.Difference(d.xs[i-1], d.xs[i], -d.gap))
	}
	return rows
}
