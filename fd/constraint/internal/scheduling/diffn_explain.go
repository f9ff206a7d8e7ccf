package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

func (d *noOverlap) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	i, j := d.subject, d.obstacle
	if across := 1 - d.axis; across < len(d.axes) {
		for _, pair := range [][2]int{{i, j}, {j, i}} {
			origin, other := d.axes[across].origins[pair[0]], &d.sides[pair[1]][across]
			if !d.literals[origin] {
				because.AtLeast(origin, d.sides[pair[0]][across].earliest)
				because.AtMost(origin, other.earliest+other.size-1)
			}
			d.citeSize(pair[0], across, because)
		}
	}
	axis, own, other := d.axes[d.axis], &d.sides[i][d.axis], &d.sides[j][d.axis]
	because.AtLeast(axis.origins[j], other.earliest)
	because.AtMost(axis.origins[j], other.latest)
	d.citeSize(j, d.axis, because)
	if action.Method == noOverlapOrigin {
		d.citeSize(i, d.axis, because)
		return
	}
	because.AtLeast(axis.origins[i], own.earliest)
	because.AtMost(axis.origins[i], other.earliest+other.size-1)
	if !d.strict && !own.mayVanish && other.latest < own.earliest {
		because.NotEqual(axis.sizes[i], 0)
	}
}

func (d *noOverlap) citeSize(i, axis int, because *fd.Because) {
	size, least := d.axes[axis].sizes[i], d.sides[i][axis].size
	if d.literals[size] {
		return
	}
	because.AtLeast(size, least)
	if !d.strict && least < 0 {
		because.NotEqual(size, 0)
	}
}

// Info gives each of the two boxes as its bounds on each axis, and what the subject must stay out of.
func (d *noOverlap) Info(_ *fd.Store, action fd.Action, info *fd.Info) {
	origins := d.axes[d.axis].origins
	for _, i := range []int{d.obstacle, d.subject} {
		var sides []blocks.Term
		for _, side := range d.sides[i][:len(d.axes)] {
			sides = append(sides, infoTerm("side", side.earliest, side.latest, side.size))
		}
		info.Add("box", blocks.List(sides...), origins[i])
	}
	if action.Method == noOverlapOrigin {
		info.Add("forbidden_region", blocks.Set(d.forbidden[:]).Term(), origins[d.subject])
	}
}
