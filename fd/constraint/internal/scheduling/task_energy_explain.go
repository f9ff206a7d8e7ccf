package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// inside returns for how long a task must run within the action's window.
func (d *taskEnergy) inside(i int32) int64 {
	task := &d.tasks[i]
	return min(task.duration, d.to-d.from, task.earliestEnd()-d.from, d.to-task.latest)
}

// windowClaims names the tasks that use up the window's energy, and last the subject.
func (d *taskEnergy) windowClaims() []taskClaim {
	var shares []taskShare
	for index, task := range d.tasks {
		if i := int32(index); task.active && i != d.subject && d.inside(i) > 0 {
			inside := d.inside(i)
			shares = append(shares, taskShare{taskClaim{i, d.from + inside - task.duration, d.to - inside}, inside * task.demand})
		}
	}
	claims := fewestTasks(shares, d.allowed)
	if d.subject != noTask {
		claims = append(claims, taskClaim{d.subject, d.from, blocks.Sup})
	}
	return claims
}

func (d *taskEnergy) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method < sequencingMethods {
		d.sequencing.Explain(s, action, because)
	} else {
		d.cite(d.windowClaims(), action, because)
	}
}

func (d *taskEnergy) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if action.Method < sequencingMethods {
		d.sequencing.Info(s, action, info)
		return
	}
	claims := d.windowClaims()
	d.describe(s, claims, d.from, d.to, info)
	for _, claim := range claims {
		if i := claim.task; i != d.subject {
			info.Add("energy", blocks.Int(d.inside(i)*d.tasks[i].demand), d.starts[i])
		}
	}
}
