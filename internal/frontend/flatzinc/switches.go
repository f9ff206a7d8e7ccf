package flatzinc

// A tool that tries many subsets of a model's constraints can have it compiled once, with each constraint C written as
// "switch -> C". The compiler then concludes nothing from any of them. Setting the switches gives plain FlatZinc back: what a
// switch requires loses its reification, and what only served the others is dropped.

import (
	"context"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// ControlPredicate marks a variable that is set from outside. Its arguments are the three numbers of a [Control], and the variable.
const ControlPredicate = "demonscope_control"

// A Control is a Boolean or an integer variable that is set from outside. What its numbers mean is the caller's affair.
type Control [3]int64

// A Switched model has controls, and may have a reified form of any global constraint.
type Switched struct {
	Controls []Control

	model    *Model
	values   []value   // By control.
	usesOf   [][]int32 // By variable, the constraints, each as often as it has the variable.
	defines  []int32   // By constraint, a variable for which it leaves some value whatever the others are, or -1.
	plain    map[*predicate]*predicate
	families []string // By variable, the name of the model's array that it is in.
}

// ReadSwitched is [Read] for a model with controls.
func ReadSwitched(ctx context.Context, file *source.File, maxNesting int) (*Switched, error) {
	known, number := newPredicates(), parameter{kind: intKind}
	for name, forms := range newPredicates() {
		if known[name+"_reif"] == nil && len(forms) == 1 {
			known[name+"_reif"] = []*predicate{{name: name + "_reif", parameters: append(slices.Clip(forms[0].parameters), parameter{kind: boolKind, isVar: true})}}
		}
	}
	for suffix, k := range map[string]kind{"_bool": boolKind, "_int": intKind} {
		known[ControlPredicate+suffix] = []*predicate{{name: ControlPredicate, parameters: []parameter{number, number, number, {kind: k, isVar: true}}}}
	}
	m, err := readWith(ctx, file, maxNesting, known)
	if err != nil {
		return nil, err
	}
	s := &Switched{model: m, usesOf: make([][]int32, len(m.variables)), plain: plainForms(known), families: m.families()}
	m.constraints = slices.DeleteFunc(m.constraints, func(c item) bool {
		if c.predicate.name == ControlPredicate {
			s.Controls, s.values = append(s.Controls, Control{c.args[0].number, c.args[1].number, c.args[2].number}), append(s.values, c.args[3])
		}
		return c.predicate.name == ControlPredicate
	})
	for i := range m.constraints {
		for _, arg := range m.constraints[i].args {
			m.eachVariable(arg, func(x int) { s.usesOf[x] = append(s.usesOf[x], int32(i)) })
		}
		s.defines = append(s.defines, s.freeResult(&m.constraints[i]))
	}
	return s, nil
}

// plainForms has, for each reified predicate, the one that it comes to if its Boolean is true.
func plainForms(known predicates) map[*predicate]*predicate {
	plain := map[*predicate]*predicate{}
	for name, forms := range known {
		for _, form := range forms {
			for _, p := range known[strings.TrimSuffix(strings.TrimSuffix(name, "_reif"), "_imp")] {
				if p.name != name && slices.Equal(p.parameters, form.parameters[:len(form.parameters)-1]) {
					plain[form] = p
				}
			}
		}
	}
	return plain
}

func (m *Model) families() []string {
	names := make([]string, len(m.variables))
	for _, a := range m.arrays {
		for i := 0; a.hasVar && isUsersName(a.name) && i < len(a.items); i++ {
			if x := a.items[i]; x.isVar && names[x.number] == "" {
				names[x.number] = a.name
			}
		}
	}
	return names
}

// freeResult returns the variable that a constraint only gives a value to, or -1.
func (s *Switched) freeResult(c *item) int32 {
	m, result, reach := s.model, c.args[len(c.args)-1], blocks.Interval(0, 1)
	switch name := c.predicate.name; {
	case s.plain[c.predicate] != nil, name == "bool2int", name == "bool_not", isGate(c):
	case name == "int_lin_eq" && c.defines > 0:
		result = value{isVar: true, number: int64(c.defines - 1)}
		reach = m.reachOf(result, c)
	default:
		return -1
	}
	if !result.isVar || reach == nil || len(reach.Minus(m.sets[m.variables[result.number].domain])) > 0 {
		return -1
	}
	return int32(result.number)
}

func isGate(c *item) bool {
	return len(c.args) == 2 && (c.predicate.name == "array_bool_and" || c.predicate.name == "array_bool_or")
}

// reachOf returns the values that an equation may need for a variable with the weight 1 or -1. It is nil if that is not known.
func (m *Model) reachOf(x value, equation *item) blocks.Set {
	const safe = 1 << 24 // Sums of products of such numbers fit.
	weights, addends, total := m.items(equation.args[0]), m.items(equation.args[1]), equation.args[2].number
	if len(weights) != len(addends) || len(addends) > 1<<12 || max(total, -total) > safe {
		return nil
	}
	low, high, own := total, total, int64(0)
	for i, y := range addends {
		w, bounds := weights[i].number, m.boundsOf(y)
		if y.isVar && y.number == x.number {
			own += w
			continue
		} else if max(w, -w) > safe || bounds.Min < -safe || bounds.Max > safe {
			return nil
		}
		low, high = low-max(w*bounds.Min, w*bounds.Max), high-min(w*bounds.Min, w*bounds.Max)
	}
	if own != 1 && own != -1 {
		return nil
	}
	return blocks.Interval(min(own*low, own*high), max(own*low, own*high))
}

func (m *Model) valuesOf(v value) blocks.Set {
	if !v.isVar {
		return blocks.Values(v.number)
	}
	return m.sets[m.variables[v.number].domain]
}

// boundsOf has no ends for an empty domain, so that nothing is concluded from one.
func (m *Model) boundsOf(v value) blocks.Range {
	if domain := m.valuesOf(v); len(domain) > 0 {
		return blocks.Range{Min: domain.Min(), Max: domain.Max()}
	}
	return blocks.Range{Min: blocks.Inf, Max: blocks.Sup}
}

// A Setting is the value of a control, and the path that the constraints get which it requires.
type Setting struct {
	Value int64
	Path  string
}

// An UndecidedError names the global constraints that the model itself has reified.
type UndecidedError struct{ Predicates []string }

func (e *UndecidedError) Error() string {
	return "the switches leave open whether these must hold: " + strings.Join(e.Predicates, ", ")
}

// Select returns a model that has a solution just if this one has with the settings, of which there is one for each control.
// It has no objective and prints nothing.
func (s *Switched) Select(settings []Setting) (*Model, error) {
	m := s.model
	t := &selection{Switched: s, fixed: make([]*Setting, len(m.variables)), dropped: make([]bool, len(m.constraints))}
	var impossible *Setting
	for i, x := range s.values {
		if !m.valuesOf(x).Contains(settings[i].Value) && settings[i].Value > 0 { // The compiler has found the constraint false.
			impossible = &settings[i]
		} else if x.isVar {
			t.fixed[x.number], t.pending = &settings[i], append(t.pending, x.number)
		}
	}
	t.propagate()
	t.dropUnused()
	return t.build(impossible)
}

// A selection works out what some settings leave of a model.
type selection struct {
	*Switched
	fixed   []*Setting // By variable.
	pending []int64
	dropped []bool // By constraint.
}

// known returns the value of a constant, or of a variable that the settings fix.
func (t *selection) known(v value) (int64, bool) {
	if !v.isVar {
		return v.number, true
	} else if setting := t.fixed[v.number]; setting != nil {
		return setting.Value, true
	}
	return 0, false
}

// force fixes a Boolean that the compiler has introduced. The model's own are left to the solver, which can say why.
func (t *selection) force(x value, truth int64, path string) {
	if _, isKnown := t.known(x); !isKnown && t.model.variables[x.number].introduced && t.model.valuesOf(x).Contains(truth) {
		t.fixed[x.number], t.pending = &Setting{truth, path}, append(t.pending, x.number)
	}
}

// propagate follows the settings down through clauses and conjunctions, and drops those that then hold.
func (t *selection) propagate() {
	for ; len(t.pending) > 0; t.pending = t.pending[1:] {
		x := t.pending[0]
		for _, i := range t.usesOf[x] {
			if !t.dropped[i] {
				t.dropped[i] = t.settle(&t.model.constraints[i], t.fixed[x].Path)
			}
		}
	}
}

// settle reports whether a constraint is sure to hold.
func (t *selection) settle(c *item, path string) bool {
	m := t.model
	result, isKnown := t.known(c.args[len(c.args)-1])
	required := isKnown && result == 1
	switch name := c.predicate.name; {
	case name == "bool_clause" || name == "bool_clause_reif" && required:
		return t.settleClause(m.items(c.args[0]), m.items(c.args[1]), path)
	case isGate(c) && required && name == "array_bool_or":
		return t.settleClause(m.items(c.args[0]), nil, path)
	case isGate(c) && required:
		holds := true
		for _, x := range m.items(c.args[0]) {
			t.force(x, 1, path)
			truth, isKnown := t.known(x)
			holds = holds && isKnown && truth == 1
		}
		return holds
	}
	return isKnown && result == 0 && strings.HasSuffix(c.predicate.name, "_imp")
}

func (t *selection) settleClause(positive, negative []value, path string) (holds bool) {
	var last value
	open, lastTruth := 0, int64(0)
	for wanted, literals := range [][]value{negative, positive} {
		for _, x := range literals {
			if truth, isKnown := t.known(x); !isKnown {
				open, last, lastTruth = open+1, x, int64(wanted)
			} else if truth == int64(wanted) {
				return true
			}
		}
	}
	if open != 1 {
		return false
	}
	t.force(last, lastTruth, path)
	return t.fixed[last.number] != nil
}

// dropUnused drops each constraint that only gives a value to a variable which nothing else asks for.
func (t *selection) dropUnused() {
	uses := make([]int32, len(t.usesOf))
	var lonely []int
	for x, users := range t.usesOf {
		for _, i := range users {
			if !t.dropped[i] {
				uses[x]++
			}
		}
		if uses[x] == 1 {
			lonely = append(lonely, x)
		}
	}
	for ; len(lonely) > 0; lonely = lonely[1:] {
		x := lonely[0]
		at := slices.IndexFunc(t.usesOf[x], func(i int32) bool { return !t.dropped[i] })
		if at < 0 || t.fixed[x] != nil || t.defines[t.usesOf[x][at]] != int32(x) {
			continue
		}
		i := t.usesOf[x][at]
		t.dropped[i] = true
		for _, arg := range t.model.constraints[i].args {
			t.model.eachVariable(arg, func(y int) {
				if uses[y]--; uses[y] == 1 {
					lonely = append(lonely, y)
				}
			})
		}
	}
}
