package oracle

// goOnly has the constraints that neither Prolog nor FlatZinc has.
func goOnly(indicator string) meaning {
	switch indicator {
	case "any_of/1":
		return func(a arguments) bool { return count(a.items(1), a.holds) > 0 }
	case "all_of/1":
		return func(a arguments) bool { return count(a.items(1), a.holds) == int64(len(a.items(1))) }
	case "element0/3":
		return func(a arguments) bool {
			index, list := a.int(1), a.ints(2)
			return 0 <= index && index < int64(len(list)) && list[index] == a.int(3)
		}
	case "circuit0/1", "subcircuit0/1":
		return func(a arguments) bool { return isTour(a.ints(1), 0, a.name == "subcircuit0") }
	case "inverse0/2":
		return func(a arguments) bool { return areInverse(a.ints(1), a.ints(2), 0, 0) }
	case "no_overlap/1", "no_overlap/2":
		return noOverlap
	case "cumulative_tasks/3":
		return cumulativeOfPresent
	}
	return nil
}

// isPresent reads task(Start,Duration) or task(Start,Duration,Present).
func isPresent(task arguments) bool { return len(task.terms) == 2 || task.truth(3) }

func isWellFormed(task arguments) bool {
	return task.int(2) >= 0 && (isPresent(task) || task.int(3) == 0)
}

func noOverlap(a arguments) bool {
	tasks := a.records(1)
	precedes := func(i, j int) bool {
		gap := int64(0)
		if len(a.terms) == 2 {
			gap = a.rows(2)[i][j]
		}
		return tasks[i].int(1)+tasks[i].int(2)+gap <= tasks[j].int(1)
	}
	for j := range tasks {
		for i := range j {
			if isPresent(tasks[i]) && isPresent(tasks[j]) && !precedes(i, j) && !precedes(j, i) {
				return false
			}
		}
	}
	return all(tasks, isWellFormed)
}

func cumulativeOfPresent(a arguments) bool {
	tasks, demands := a.records(1), a.ints(2)
	for i, task := range tasks {
		if demands[i] < 0 {
			return false
		}
		demands[i] *= bit(isPresent(task))
	}
	return all(tasks, isWellFormed) && a.int(3) >= 0 && withinCapacity(spansAt(tasks, 1), demands, a.int(3))
}
