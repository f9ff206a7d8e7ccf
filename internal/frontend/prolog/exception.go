package prolog

import "github.com/demonscope/demonscope/blocks"

// An exception is a term on its way to a catch/3.
type exception struct {
	ball Term
	// origin is where to report it, if not at the goal that threw it.
	origin   blocks.Origin
	callers  []caller
	prepared bool
}

var (
	atomError   = atom("error")
	atomContext = atom("context")
)

// isoError leaves the context for Machine.prepare to fill in.
func isoError(formal Term) *exception {
	return &exception{ball: &Struct{atomError, []Term{formal, nil}}}
}

// saying replaces the standard wording of an ISO error.
func (e *exception) saying(message string) *exception {
	e.ball.(*Struct).args[1] = &Struct{atomContext, []Term{nil, atom(message)}}
	return e
}

func instantiationError() *exception { return isoError(atom("instantiation_error")) }

func typeError(expected string, found Term) *exception {
	return isoError(compound("type_error", atom(expected), found))
}

func domainError(domain string, found Term) *exception {
	return isoError(compound("domain_error", atom(domain), found))
}

func evaluationError(what string) *exception {
	return isoError(compound("evaluation_error", atom(what)))
}

func permissionError(action, kind string, culprit Term) *exception {
	return isoError(compound("permission_error", atom(action), atom(kind), culprit))
}

func resourceError(resource, message string) *exception {
	return isoError(compound("resource_error", atom(resource))).saying(message)
}

func existenceError(kind string, culprit Term) *exception {
	return isoError(compound("existence_error", atom(kind), culprit))
}

func representationError(limit string) *exception {
	return isoError(compound("representation_error", atom(limit)))
}

// prepare notes where an exception was thrown, and copies it out of reach of backtracking.
func (m *Machine) prepare(e *exception) {
	if e.prepared {
		return
	}
	e.prepared = true
	culprit := Term(m.newVar())
	if at := m.at.site; at != nil {
		if at.goal != (indicator{}) {
			culprit = at.goal.term()
		}
		if e.origin == (blocks.Origin{}) {
			e.origin = at.origin()
		}
		if e.callers == nil {
			e.callers = m.callers()
		}
	}
	if ball, isError := match(e.ball, atomError, 2); isError && ball[1] == nil {
		ball[1] = &Struct{atomContext, []Term{culprit, m.newVar()}}
	} else if isError {
		if context, hasContext := match(ball[1], atomContext, 2); hasContext && context[0] == nil {
			context[0] = culprit
		}
	}
	// What is too large or cyclic to copy is cut down, so that the error can still be caught.
	if m.guard(func() { e.ball = m.copyTerm(e.ball) }) != nil {
		e.ball = m.abridge(e.ball)
		m.steps = 0 // If a cancellation cut the copy short, the next step must see it, or a loop of errors might never.
	}
}

// guard runs work, and returns the *exception or the stop that ended it, if any.
func (m *Machine) guard(work func()) (thrown any) {
	defer func() {
		switch thrown = recover(); thrown.(type) {
		case nil, *exception, stop:
		default:
			panic(thrown)
		}
	}()
	work()
	return nil
}

// attempt runs work outside any query, where nothing can catch what it throws.
func (m *Machine) attempt(work func()) error {
	switch thrown := m.guard(work).(type) {
	case stop:
		return thrown.err
	case *exception:
		m.prepare(thrown)
		return m.report(thrown)
	}
	return nil
}
