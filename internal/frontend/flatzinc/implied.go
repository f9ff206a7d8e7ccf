package flatzinc

import "strings"

// Half reification turns "x < y \/ z = 1" into "a \/ b", "a -> x < y" and "b -> z = 1". If both comparisons hold,
// nothing fixes a or b. Branching on them would cost two nodes each at every solution, and find nothing new.
//
// A Boolean is called implied if the search may leave it open. Once all other variables are fixed and propagation
// has ended, making every open one true must satisfy each constraint. That is so for these uses:
//
//   - the control of an _imp constraint, which propagation has made false if the condition is;
//   - a literal of a clause with at most one implied negative literal, since an undecided clause has two open literals;
//   - a part of a conjunction or disjunction whose result is implied, and can be made false by nothing but its parts.

// findImplied says of each variable whether it is implied.
func (m *Model) findImplied() []bool {
	f := implications{Model: m, implied: make([]bool, len(m.variables)), denials: make([]int32, len(m.variables)), parts: map[int64][]value{}}
	for i, v := range m.variables {
		f.implied[i] = v.introduced && v.kind == boolKind && m.sets[v.domain].Contains(1)
	}
	for _, o := range m.outputs {
		f.search(o.value)
	}
	f.search(m.goal.objective)
	for _, annotation := range m.goal.annotations {
		f.search(annotation)
	}
	for i := range m.constraints {
		f.noteUses(&m.constraints[i])
	}
	for i := range m.constraints {
		if c := &m.constraints[i]; c.predicate.name == "bool_clause" && f.countImplied(c.args[1]) > 1 {
			f.search(c.args[1])
		}
	}
	f.searchPartsOfFalsifiable()
	return f.implied
}

type implications struct {
	*Model
	implied []bool
	// denials counts the constraints that can make a variable false.
	denials []int32
	// parts has the lists of which a variable is the conjunction or disjunction.
	parts map[int64][]value
}

// search takes every variable in a value or an annotation from the implied ones.
func (f *implications) search(v value) {
	switch {
	case v.isVar:
		f.implied[v.number] = false
	case v.kind == callKind:
		for _, arg := range f.calls[v.number].args {
			f.search(arg)
		}
	case v.kind == arrayKind && (f.arrays[v.number].hasVar || !f.isDiscreteArray(v)):
		for _, item := range f.items(v) {
			f.search(item)
		}
	}
}

func (f *implications) noteUses(c *item) {
	deny := func(v value) { f.eachVariable(v, func(i int) { f.denials[i]++ }) }
	searched, last := c.args, len(c.args)-1
	switch name := c.predicate.name; {
	case name == "bool_clause":
		searched = nil
		deny(c.args[1])
	case name == "array_bool_or" && last == 1 && !c.args[1].isVar && c.args[1].number == 1:
		searched = nil
	case (name == "array_bool_and" || name == "array_bool_or") && last == 1 && c.args[1].isVar:
		searched, f.parts[c.args[1].number] = nil, append(f.parts[c.args[1].number], c.args[0])
		deny(c.args[1])
	case strings.HasSuffix(name, "_imp") && name != "array_bool_xor_imp": // That one has a variable of its own.
		searched = c.args[:last]
		deny(c.args[last])
	}
	for _, arg := range searched {
		f.search(arg)
	}
}

func (f *implications) countImplied(list value) (count int) {
	f.eachVariable(list, func(i int) {
		if f.implied[i] {
			count++
		}
	})
	return count
}

// searchPartsOfFalsifiable deals with the results that can be required to be false, and so need false parts.
func (f *implications) searchPartsOfFalsifiable() {
	var pending []int64
	for result := range f.parts {
		if !f.implied[result] || f.denials[result] > 1 {
			pending = append(pending, result)
		}
	}
	for len(pending) > 0 {
		result := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, list := range f.parts[result] {
			f.eachVariable(list, func(i int) {
				if f.implied[i] {
					f.implied[i], pending = false, append(pending, int64(i))
				}
			})
		}
	}
}
