package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// readCountedValues reads a list of integers, or a domain as in/2 takes it.
func readCountedValues(p *fd.Posting, values fd.Subterm) blocks.Set {
	if values.Term().Kind() != blocks.ListTerm {
		return arithmetic.ReadDomain(p, values)
	}
	var ranges []blocks.Range
	for _, item := range values.Items() {
		value := posting.ReadValue(p, item.Term())
		ranges = append(ranges, blocks.Range{Min: value, Max: value})
	}
	return blocks.Normalize(ranges)
}

// splitRepeatedVariables sets apart those of xs, the occurrences of list, whose variable came before.
func splitRepeatedVariables(list fd.Subterm, xs []fd.Occurrence) (firsts, repeats []fd.Occurrence) {
	seen := make(map[int64]bool, len(xs))
	for i, x := range xs {
		if item := list.Term().Args()[i]; item.Kind() == blocks.VarTerm {
			if seen[item.ID()] {
				repeats = append(repeats, x)
				continue
			}
			seen[item.ID()] = true
		}
		firsts = append(firsts, x)
	}
	return firsts, repeats
}
