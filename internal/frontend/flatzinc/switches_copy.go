package flatzinc

import (
	"cmp"
	"slices"
)

// A copier writes what is left of a switched model into a new one, which has only the variables that it needs.
type copier struct {
	*selection
	to *Model
	// variables and arrays have each one's new index, plus one.
	variables, arrays []int32
}

// build adds a false constraint for the impossible setting, unless that is nil.
func (t *selection) build(impossible *Setting) (*Model, error) {
	from := t.model
	to := &Model{file: from.file, sets: from.sets, predicates: from.predicates, goal: goal{sense: "satisfy"}}
	c := &copier{t, to, make([]int32, len(from.variables)), make([]int32, len(from.arrays))}
	if impossible != nil {
		no := value{kind: boolKind}
		to.constraints = append(to.constraints, item{predicate: from.predicates["bool_not"][0], args: []value{no, no}, path: impossible.Path})
	}
	c.copyVariables()
	var undecided []string
	for i, original := range from.constraints {
		if t.dropped[i] {
			continue
		}
		copied := c.constraint(original)
		to.constraints = append(to.constraints, copied)
		if copied.predicate.Post == nil {
			undecided = append(undecided, t.plain[copied.predicate].name)
		}
	}
	if undecided != nil {
		return nil, &UndecidedError{slices.Compact(slices.Sorted(slices.Values(undecided)))}
	}
	to.goal.annotations = c.values(from.goal.annotations)
	return to, nil
}

func (c *copier) copyVariables() {
	for i, v := range c.model.variables {
		isUsed := slices.ContainsFunc(c.usesOf[i], func(user int32) bool { return !c.dropped[user] })
		if isUsed && c.fixed[i] == nil || len(c.model.sets[v.domain]) == 0 {
			v.name, v.place = cmp.Or(c.families[i], v.name), place{}
			c.to.variables = append(c.to.variables, v)
			c.variables[i] = int32(len(c.to.variables))
		}
	}
}

func (c *copier) constraint(original item) item {
	copied := item{predicate: original.predicate, args: original.args, hint: original.hint}
	for _, arg := range original.args {
		c.model.eachVariable(arg, func(x int) {
			if c.fixed[x] != nil {
				copied.path = cmp.Or(c.fixed[x].Path, copied.path)
			}
		})
	}
	last := len(original.args) - 1
	if truth, isKnown := c.known(original.args[last]); isKnown && truth == 1 && c.plain[original.predicate] != nil {
		copied.predicate, copied.args = c.plain[original.predicate], original.args[:last]
	}
	copied.args = c.values(copied.args)
	if original.defines > 0 {
		copied.defines = c.variables[original.defines-1]
	}
	return copied
}

func (c *copier) values(originals []value) []value {
	copies := make([]value, len(originals))
	for i, v := range originals {
		copies[i] = c.value(v)
	}
	return copies
}

// value puts a constant for a variable that is gone. Only the search can still mention one that is not fixed.
func (c *copier) value(v value) value {
	switch {
	case v.isVar && c.variables[v.number] > 0:
		v.number = int64(c.variables[v.number] - 1)
	case v.isVar:
		v.number, _ = c.known(v)
		v.isVar = false
	case v.kind == callKind:
		original := c.model.calls[v.number]
		copied := call{original.name, c.values(original.args)}
		v.number, c.to.calls = int64(len(c.to.calls)), append(c.to.calls, copied)
	case v.kind == arrayKind:
		if c.arrays[v.number] == 0 {
			c.copyArray(v.number)
		}
		v.number = int64(c.arrays[v.number] - 1)
	}
	return v
}

func (c *copier) copyArray(index int64) {
	a := c.model.arrays[index]
	if a.hasVar || a.kinds&(1<<callKind|1<<arrayKind) != 0 {
		a.items = c.values(a.items)
		a.hasVar = slices.ContainsFunc(a.items, func(item value) bool { return item.isVar })
	}
	c.to.arrays = append(c.to.arrays, a)
	c.arrays[index] = int32(len(c.to.arrays))
}
