package prolog

import (
	"context"
	"errors"
	"time"
)

type clocks struct {
	started time.Time
	// lastRead has what each clock showed when statistics/2 last asked.
	lastRead map[string]Int
}

func (c *clocks) elapsed() time.Duration { return time.Since(c.started) }

// A timeLimit is the cause with which the program's own time limit cancels a goal.
type timeLimit struct{ time.Duration }

func (l *timeLimit) Error() string { return "the goal's time limit of " + l.String() + " is over" }

func defineClocks(m *Machine) {
	m.library("statistics", 2, statistics)
	m.library("get_time", 1, func(m *Machine, args []Term) bool {
		return m.unify(args[0], Float(float64(time.Now().UnixMicro())/1e6))
	})
	m.library("sleep", 1, func(m *Machine, args []Term) bool {
		m.output.flush()
		select {
		case <-time.After(m.needSeconds(args[0])):
		case <-m.ctx.Done():
		}
		m.poll()
		return true
	})
	m.library("$within_time", 3, withinTime)
}

func (m *Machine) needSeconds(t Term) time.Duration {
	const century = 100 * 365 * 24 * 60 * 60
	return time.Duration(min(asFloat(m.evaluate(t, 0)), century) * float64(time.Second))
}

func statistics(m *Machine, args []Term) bool {
	sinceLast := func(key string, now Int) Term {
		if m.lastRead == nil {
			m.lastRead = map[string]Int{}
		}
		pair := list([]Term{now, now - m.lastRead[key]})
		m.lastRead[key] = now
		return pair
	}
	var value Term
	switch key := needAtom(args[0]).String(); key {
	case "runtime", "total_runtime", "walltime":
		value = sinceLast(key, Int(m.elapsed().Milliseconds()))
	case "real_time":
		value = list([]Term{Int(time.Now().Unix()), needList(sinceLast(key, Int(m.elapsed().Seconds())))[1]})
	case "cputime", "process_cputime":
		value = Float(m.elapsed().Seconds())
	case "epoch", "process_epoch":
		value = Float(float64(m.started.UnixMicro()) / 1e6)
	case "inferences":
		value = Int(m.inferences + int64(stepsPerPoll-m.steps))
	case "memory", "core", "program", "heap", "global_stack", "local_stack":
		value = list([]Term{Int(heapInUse()), Int(max(m.MaxMemory-heapInUse(), 0))})
	case "memory_used", "stack", "globalused", "localused", "heapused":
		value = Int(heapInUse())
	case "stack_limit":
		value = Int(m.MaxMemory)
	default:
		panic(domainError("statistics_key", args[0]))
	}
	return m.unify(args[1], value)
}

// withinTime is '$within_time'(Seconds, Goal, Result), which gives success or time_out, or fails with Goal.
func withinTime(m *Machine, args []Term) bool {
	limit, outer, succeeded := &timeLimit{m.needSeconds(args[0])}, m.ctx, false
	ctx, cancel := context.WithTimeoutCause(outer, limit.Duration, limit)
	defer cancel()
	m.releaseContext()
	m.watchContext(ctx)
	thrown := m.guard(func() { succeeded = m.once(args[1]) })
	if m.ctx == ctx { // Otherwise the whole run is in its grace time.
		m.releaseContext()
		m.watchContext(outer)
	}
	if ended, isStop := thrown.(stop); isStop && errors.Is(ended.err, limit) {
		return m.unify(args[2], atom("time_out"))
	} else if thrown != nil {
		panic(thrown)
	}
	return succeeded && m.unify(args[2], atom("success"))
}
