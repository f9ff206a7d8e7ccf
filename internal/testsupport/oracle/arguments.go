package oracle

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// arguments are those of a compound or the items of a list, counted from 1.
type arguments struct {
	*judge
	name  string
	terms []blocks.Term
}

func (j *judge) argumentsOf(t blocks.Term) arguments { return arguments{j, t.Name(), t.Args()} }

func (a arguments) term(i int) blocks.Term { return a.terms[i-1] }
func (a arguments) int(i int) int64        { return a.number(a.term(i)) }
func (a arguments) truth(i int) bool       { return a.holds(a.term(i)) }
func (a arguments) ints(i int) []int64     { return each(a.items(i), a.number) }

func (a arguments) items(i int) []blocks.Term { return a.itemsOf(a.term(i)) }

func (j *judge) itemsOf(list blocks.Term) []blocks.Term {
	j.unknown = j.unknown || list.Kind() != blocks.ListTerm
	return list.Args()
}

// rows reads a list of lists of numbers.
func (a arguments) rows(i int) [][]int64 {
	return each(a.items(i), func(row blocks.Term) []int64 { return each(a.itemsOf(row), a.number) })
}

// records reads a list of compounds.
func (a arguments) records(i int) []arguments { return each(a.items(i), a.argumentsOf) }

func column(records []arguments, field int) []int64 {
	return each(records, func(record arguments) int64 { return record.int(field) })
}

// withID returns the record whose field is written as id.
func withID(records []arguments, field int, id blocks.Term) arguments {
	return records[slices.IndexFunc(records, func(record arguments) bool { return record.term(field).String() == id.String() })]
}

// options returns the options with a name among those in argument i, if there is such an argument.
func (a arguments) options(i int, name string) []arguments {
	if i > len(a.terms) {
		return nil
	}
	return slices.DeleteFunc(a.records(i), func(option arguments) bool { return option.name != name })
}

// hasOption reports whether argument i has the option name(value).
func (a arguments) hasOption(i int, name, value string) bool {
	return slices.ContainsFunc(a.options(i, name), func(option arguments) bool { return option.term(1).Is(value, 0) })
}
