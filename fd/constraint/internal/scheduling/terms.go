package scheduling

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// writtenIntegers holds the occurrences that are written as integers, which
// an explanation need not cite.
type writtenIntegers map[fd.Occurrence]bool

func (l writtenIntegers) read(t fd.Subterm) fd.Occurrence {
	x := t.Occurrence()
	if t.Term().Kind() == blocks.IntTerm {
		l[x] = true
	}
	return x
}

// readLists reads the first count arguments, which are lists of one length.
func (l writtenIntegers) readLists(p *fd.Posting, count int) [][]fd.Occurrence {
	lists := make([][]fd.Occurrence, count)
	for k := range lists {
		list := p.Arg(k + 1)
		for _, item := range list.Items() {
			lists[k] = append(lists[k], l.read(item))
		}
		if len(lists[k]) != len(lists[0]) {
			list.Reject(fmt.Sprintf("a list of length %d", len(lists[0])))
		}
	}
	return lists
}

// readRecords reads a list of compounds that have count fields and perhaps a
// type, as one list for each field.
func (l writtenIntegers) readRecords(list fd.Subterm, count int, expected string) [][]fd.Occurrence {
	fields := make([][]fd.Occurrence, count)
	for _, item := range list.Items() {
		if arity := len(item.Term().Args()); item.Term().Kind() == blocks.ListTerm || arity != count && arity != count+1 {
			item.Reject(expected)
			break
		}
		for k := range fields {
			fields[k] = append(fields[k], l.read(item.Arg(k+1)))
		}
	}
	return fields
}

// infoTerm makes the value of an info event.
func infoTerm(functor string, values ...int64) blocks.Term {
	args := make([]blocks.Term, len(values))
	for i, value := range values {
		args[i] = blocks.Bound(value)
	}
	return blocks.Compound(functor, args...)
}
