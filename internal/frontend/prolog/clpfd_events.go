package prolog

import (
	"errors"

	"github.com/demonscope/demonscope/blocks"
)

// needsTrace reports whether name is that of a predicate which reads the trace so far.
func needsTrace(name string) bool {
	return name == "get_events" || name == "get_why" || name == "print_why"
}

// An eventLog keeps the trace for get_events/2 and get_why/2. That costs time and memory, so it
// only starts once the program or the goal has been seen to mention one.
type eventLog struct {
	blocks.Log
	wanted   bool
	watchdog *watchdog
}

func (l *eventLog) Enabled(int64) bool { return l.wanted }

func (l *eventLog) Handle(e blocks.Event) error {
	switch {
	case !l.wanted:
		return nil
	case len(l.Events)%stepsPerPoll == 0 && l.watchdog.outOfMemory():
		return errors.New("keeping the trace for get_events/2: " + l.watchdog.memoryMessage())
	}
	return l.Log.Handle(e)
}

func defineEvents(m *Machine) {
	defineExplanations(m)
	defineWishes(m)
	m.library("get_events", 2, func(m *Machine, args []Term) bool {
		selector, err := blocks.SelectorFromTerm(m.toTraceTerm(args[0]))
		if err != nil {
			panic(domainError("selector", args[0]).saying("get_events/2: " + err.Error()))
		}
		var picked blocks.Log
		m.replayTrace(selector.Filter(&picked))
		return m.unify(args[1], listOf(picked.Events, func(e blocks.Event) Term {
			m.step()
			return fromTraceTerm(e.Term())
		}))
	})
}

func (m *Machine) replayTrace(handler blocks.Handler) {
	if !m.events.wanted {
		panic(permissionError("access", "trace", atom("events")).saying("no trace was kept, because the program's text never mentions get_events or get_why"))
	}
	for _, e := range m.events.Events {
		m.step()
		m.raise(handler.Handle(e))
	}
}
