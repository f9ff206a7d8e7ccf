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
// while any of them is, so one may get events that it did not ask for.
func Tee(handlers ...Handler) Handler {
	if len(handlers) == 1 {
		return handlers[0]
	}
	return tee(handlers)
}

type tee []Handler

func (t tee) Enabled(node int64) bool {
	enabled := false
	for _, handler := range t {
		enabled = handler.Enabled(node) || enabled
	}
	return enabled
}

func (t tee) Handle(e Event) (err error) {
	for _, handler := range t {
		err = errors.Join(err, handler.Handle(e))
	}
	return err
}
