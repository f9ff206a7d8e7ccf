package sequence

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Info pairs each value that can occur before the target with the earliest position for it.
func (d *precede) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	var earliest []blocks.Term
	for i, x := range d.xs[:action.Payload] {
		if rank := len(earliest) + 1; d.canTake(s, x, rank) {
			earliest = append(earliest, blocks.Compound("-", blocks.Int(d.value(rank)), fd.TermOf(i+1)))
		}
	}
	info.Add("earliest_positions", blocks.List(earliest...), d.xs[action.Payload])
}

func (d *precede) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == precedeTooEarly {
		d.explainAbsence(s, d.rank-1, action.Payload, because)
	} else {
		d.explainAbsence(s, d.rank, action.Payload, because)
		d.explainNeed(s, d.rank, action.Payload+1, because)
	}
}

// explainAbsence says why a rank cannot occur before a position. Where a variable
// could take it, the rank before must be absent until there.
func (d *precede) explainAbsence(s *fd.Store, rank, position int, because *fd.Because) {
	for i := position - 1; i+1 >= rank; i-- {
		if d.canTake(s, d.xs[i], rank) {
			rank--
		} else {
			because.NotEqual(d.xs[i], d.value(rank))
		}
	}
}

// explainNeed says why a rank must occur before a position. Where a variable could
// take it, the next rank must be needed from there on.
func (d *precede) explainNeed(s *fd.Store, rank, position int, because *fd.Because) {
	for _, x := range d.xs[position:] {
		switch {
		case d.leastRank(s, x) > rank && d.values == nil:
			because.AtLeast(x, int64(rank+1))
			return
		case d.leastRank(s, x) > rank:
			because.In(blocks.Values(d.values[rank:]...), x)
			return
		case d.canTake(s, x, rank):
			rank++
		default:
			because.NotEqual(x, d.value(rank))
		}
	}
}
