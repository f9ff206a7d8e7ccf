package explain

import (
	"cmp"
	"slices"
)

// StepsAfter returns a step for each pruning that came after the event with that id and is still
// in force, oldest first, and then one for the failure if there is one. They share their premises.
func (h *History) StepsAfter(event int64) []*Step {
	var causes []cause
	seen := map[*variable]int{}
	for _, v := range slices.Backward(h.narrowed) {
		seen[v]++
		latest := v.narrowings[len(v.narrowings)-seen[v]]
		if latest.event <= event {
			break
		}
		causes = append(causes, cause{latest.action, v})
	}
	slices.SortStableFunc(causes, func(a, b cause) int { return cmp.Compare(a.event, b.event) })
	b := h.newBuilder(&Answer{})
	steps := b.stepsOf(causes)
	if h.failure != nil {
		steps = append(steps, b.failureStep())
	}
	b.finish()
	return merged(steps)
}
