package blocks

import "errors"

// A Log is a [Handler] that keeps every event in memory.
type Log struct {
	Events []Event
}

// Enabled always reports true.
func (l *Log) Enabled(int64) bool { return true }

// Handle appends the event.
func (l *Log) Handle(e Event) error {
	l.Events = append(l.Events, e)
	return nil
}

// Tee returns a handler that passes each event to all of handlers. It is enabled
// while any of them is, so one that has ever been enabled may get events that it did not ask for.
func Tee(handlers ...Handler) Handler {
	if len(handlers) == 1 {
		return handlers[0]
	}
	t := make(tee, len(handlers))
	for i, handler := range handlers {
		t[i] = branch{Handler: handler, handle: InPlace(handler)}
	}
	return t
}

type tee []branch

type branch struct {
	Handler
	handle           func(*Event) error
	asked, hasWanted bool
}

func (t tee) Enabled(node int64) bool {
	enabled := false
	for i := range t {
		t[i].asked = true
		if t[i].Enabled(node) {
			t[i].hasWanted, enabled = true, true
		}
	}
	return enabled
}

func (t tee) Handle(e Event) error { return t.handle(&e) }

func (t tee) handle(e *Event) (err error) {
	for i := range t {
		if b := &t[i]; b.hasWanted || !b.asked {
			if failure := b.handle(e); failure != nil {
				err = errors.Join(err, failure)
			}
		}
	}
	return err
}

// InPlace returns h.Handle as a function of a pointer, which it does not keep or
// write through. That spares this package's handlers the copying of each event.
func InPlace(h Handler) func(*Event) error {
	switch h := h.(type) {
	case *Writer:
		return h.handle
	case tee:
		return h.handle
	case filter:
		next := InPlace(h.Handler)
		return func(e *Event) error {
			if !h.match(e) {
				return nil
			}
			return next(e)
		}
	}
	return func(e *Event) error { return h.Handle(*e) }
}
