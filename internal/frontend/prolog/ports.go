package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A Port is a way into or out of a goal.
type Port string

// The ports. A goal that exits with no alternatives left is passed over by backtracking, without Redo or Fail.
const (
	Call      Port = "call"
	Exit      Port = "exit"
	Redo      Port = "redo"
	Fail      Port = "fail"
	Exception Port = "exception"
)

// A Passage is a call of one of the program's own predicates going through a port.
type Passage struct {
	Port       Port
	Name       string
	Arity      int
	Depth      int           // The outermost goal has 1.
	Invocation int64         // Counts calls from 1.
	Origin     blocks.Origin // Of the goal that made the call.

	machine *Machine
	box     *box
}

// OnPort has hook called at every port from now on, or with nil at none. An
// error from it ends the query. While it is set, last calls keep their memory.
func (m *Machine) OnPort(hook func(Passage) error) { m.onPort = hook }

// Goal writes the goal as it stands now, with the solver's names for domain variables. It shortens a large one.
func (p Passage) Goal() string {
	const room = 200
	return p.machine.showWithNames(shorten(p.box.goal, room, func(v *Var) Term { return v }))
}

// showWithNames writes a small term with the solver's names for domain variables.
func (m *Machine) showWithNames(t Term) string {
	options := writeOptions{quoted: true}
	writer := syntax.Writer[Term]{Quoted: true, Operators: m.operators, Inspect: func(t Term, _ int) syntax.Shape[Term] {
		if v, isVar := t.(*Var); isVar && v.hasDomain() && m.store.Has(v.attributes.domain) {
			return syntax.Shape[Term]{Kind: syntax.Variable, Name: v.attributes.domain.Name()}
		}
		return options.shapeOf(t)
	}}
	return string(writer.Append(nil, t, syntax.MaxPriority))
}

// Goals returns the calls that are running, the innermost first. It knows those that began while a hook was set.
func (m *Machine) Goals() (goals []Passage) {
	for b := m.box; b != nil; b = b.parent {
		goals = append(goals, m.passage(Call, b))
	}
	return goals
}

// A box is a call whose ports are reported. It is a Term only so that it can sit in a slot.
type box struct {
	goal       Term
	site       *site
	parent     *box
	depth      int
	invocation int64
	choice     int // The index of its failPortChoice.
}

func (*box) isTerm() {}

type ports struct {
	onPort      func(Passage) error
	box         *box
	invocations int64
}

func (m *Machine) passage(port Port, b *box) Passage {
	key, _, _ := split(b.goal)
	p := Passage{Port: port, Name: key.name.String(), Arity: key.arity, Depth: b.depth, Invocation: b.invocation, machine: m, box: b}
	if b.site != nil {
		p.Origin = b.site.origin()
	}
	return p
}

func (m *Machine) pass(port Port, b *box) {
	if m.onPort == nil {
		return
	}
	if err := m.onPort(m.passage(port, b)); err != nil {
		panic(stop{err})
	}
}

// enterBox returns a continuation that leaves the box on its way to after.
func (m *Machine) enterBox(key indicator, args []Term, after continuation) continuation {
	m.invocations++
	b := &box{goal: join(key.name, slices.Clone(args)), site: m.at.site, parent: m.box, depth: 1, invocation: m.invocations, choice: len(m.choices)}
	if b.parent != nil {
		b.depth += b.parent.depth
	}
	m.pushChoice(failPortChoice, after)
	m.saved, m.box = append(m.saved, b), b
	m.pass(Call, b)
	return continuation{&frame{slots: []Term{b}, after: after, caller: callSite{site: m.at.site}, floor: pinned}, m.stubs.toExit}
}

func (m *Machine) exitBox(b *box) {
	m.pass(Exit, b)
	m.box = b.parent
	if b.choice == len(m.choices)-1 {
		m.popChoice()
		return
	}
	m.pushChoice(redoPortChoice, continuation{})
	m.saved = append(m.saved, b)
}

func (m *Machine) backtrackBox(b *box, kind choiceKind) {
	m.box = b
	if kind == redoPortChoice {
		m.pass(Redo, b)
		return
	}
	m.pass(Fail, b)
	m.box = b.parent
}

// unwindBoxes leaves the boxes that began after a choice point.
func (m *Machine) unwindBoxes(choice int) {
	for ; m.box != nil && m.box.choice > choice; m.box = m.box.parent {
		m.pass(Exception, m.box)
	}
}
