package posting

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// RequireList rejects anything but a list. Unlike Items, it makes no position for each item.
func RequireList(t fd.Subterm) bool {
	if t.Term().Kind() != blocks.ListTerm {
		t.Reject("a list")
		return false
	}
	return true
}

// ItemsOfLength returns the items of a list, or rejects it and returns none.
func ItemsOfLength(list fd.Subterm, length int) []fd.Subterm {
	items := list.Items()
	if len(items) != length {
		list.Reject(fmt.Sprintf("a list of length %d", length))
		return nil
	}
	return items
}

// ReadValue reads an integer that a variable could take.
func ReadValue(p *fd.Posting, t blocks.Term) int64 {
	switch {
	case t.Kind() != blocks.IntTerm:
		p.Reject(&fd.ArgumentError{Expected: "an integer", Found: t})
	case !IsValue(t.Int()):
		p.Reject(fmt.Errorf("%w: %d lies beyond ±%d", fd.ErrOverflow, t.Int(), int64(blocks.MaxValue)))
	default:
		return t.Int()
	}
	return 0
}

// ReadValues reads a list of them, or returns nil.
func ReadValues(p *fd.Posting, list fd.Subterm) []int64 {
	values := make([]int64, len(list.Term().Args()))
	for i, item := range list.Term().Args() {
		values[i] = ReadValue(p, item)
	}
	if !RequireList(list) || !p.OK() {
		return nil
	}
	return values
}
