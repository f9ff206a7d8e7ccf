package debugger

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A Port is a step of a Prolog program: Call, Exit, Redo, Fail or Exception.
type Port struct {
	Name      string
	Predicate string // name/arity
	Depth     int
	Origin    blocks.Origin
	// Goal writes the goal with its bindings of the moment. It is valid only while the program waits at the port.
	Goal func() string
}

func (p *Port) enters() bool { return p.Name == "Call" || p.Name == "Redo" }

// A position is the same in every run, whatever is recorded: the latest search node, and how many events and ports have passed since it began.
type position struct {
	node, offset int64
}

func (p position) compare(other position) int {
	return cmp.Or(cmp.Compare(p.node, other.node), cmp.Compare(p.offset, other.offset))
}

// A moment is an event, or if it has a port, that.
type moment struct {
	position
	event blocks.Event
	port  Port
	// number is the event's id in a trace of just its node.
	number int64
	// firstRun says that the event begins the run that a demon has when it is made.
	firstRun bool
}

func (m *moment) isPort() bool { return m.port.Name != "" }

// address is what goto takes.
func (m *moment) address() string {
	if m.node == 0 {
		return fmt.Sprint(m.number)
	}
	return fmt.Sprintf("%d:%d", m.node, m.number)
}

func (m *moment) String() string {
	if m.isPort() && m.port.Origin.Line == 0 {
		return fmt.Sprintf("%s: (%d) %s", m.port.Name, m.port.Depth, m.port.Goal())
	} else if m.isPort() {
		return fmt.Sprintf("%s: (%d) %s  (%v)", m.port.Name, m.port.Depth, m.port.Goal(), m.port.Origin)
	}
	return fmt.Sprintf("[%s] %s%s", m.address(), strings.Repeat("  ", m.event.Depth), m.event.Text())
}

func (m *moment) origin() blocks.Origin {
	if m.event.Constraint != nil {
		return m.event.Constraint.Origin
	}
	return m.port.Origin
}

// learntAt reports whether the moment is about a nogood, and gives the node that it comes from.
func (m *moment) learntAt() (node int64, isLearnt bool) {
	if m.event.Constraint == nil {
		return 0, false
	}
	return m.event.Constraint.LearntAt()
}

// pruned returns the variables that the moment narrows.
func (m *moment) pruned() []blocks.Term {
	if m.event.Kind != blocks.Prune {
		return nil
	}
	variables, _ := m.event.Path.Resolve(m.event.Constraint.Term)
	return variables
}

func (m *moment) fails() bool {
	return m.event.Kind == blocks.Fail || m.event.Kind == blocks.Prune && m.event.Result == blocks.Failed
}
