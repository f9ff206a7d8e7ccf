package scheduling

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// For these rules the table's from is a time that some tasks of Θ cannot be done
// before, and its to is the deadline that they share.

// lastOfTheta returns the fewest last tasks of Θ that cannot be done before end,
// and the time that they start from. The subject counts only if it joins, and is never listed.
func (d *sequencing) lastOfTheta(end int64, joins bool) (members []int32, from int64) {
	total := int64(0)
	for _, entry := range slices.Backward(d.tree.order) {
		switch own := entry.task == d.subject; {
		case own && joins:
		case own || !d.tree.has(entry.task):
			continue
		default:
			members = append(members, entry.task)
		}
		if total += d.tasks[entry.task].duration; entry.time+total >= end {
			return members, entry.time
		}
	}
	return members, blocks.Inf
}

// claims names the tasks of the rule, with the subject last, and the window that they lie in.
func (d *sequencing) claims(method fd.Method) (claims []taskClaim, from, to int64) {
	end := d.from
	if method == sequencingOverload {
		end = d.to + 1
	}
	members, from := d.lastOfTheta(end, false)
	own, to := taskClaim{d.subject, blocks.Inf, blocks.Sup}, d.to
	switch method {
	case sequencingOverload, sequencingEdge:
		for _, i := range members {
			claims = append(claims, taskClaim{i, from, to - d.tasks[i].duration})
		}
		if method == sequencingEdge {
			// The tasks that crowd the subject out may be more than those that set its new bound.
			var crowd []int32
			crowd, own.from = d.lastOfTheta(to+1, true)
			for _, i := range crowd[min(len(members), len(crowd)):] {
				claims = append(claims, taskClaim{i, own.from, to - d.tasks[i].duration})
			}
			for k := range min(len(members), len(crowd)) {
				claims[k].from = max(from, own.from)
			}
			from = min(from, own.from)
		}
	case sequencingPrecedence:
		latest := int64(blocks.Inf)
		for _, i := range members {
			latest = max(latest, d.tasks[i].latest)
		}
		for _, i := range members {
			claims = append(claims, taskClaim{i, from, latest})
		}
		own.from, to = latest+1-d.tasks[d.subject].duration, end
	default:
		for _, i := range members {
			claims = append(claims, taskClaim{i, from, d.to})
		}
		own.to, to = end-1, end
	}
	slices.SortFunc(claims, func(a, b taskClaim) int { return cmp.Compare(a.task, b.task) })
	if d.subject != noTask {
		claims = append(claims, own)
	}
	return claims, from, to
}

func (d *sequencing) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	claims, _, _ := d.claims(action.Method)
	d.cite(claims, action, because)
}

func (d *sequencing) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	claims, from, to := d.claims(action.Method)
	d.describe(s, claims, from, to, info)
}
