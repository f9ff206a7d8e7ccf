package sequence

import (
	"slices"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// tableEntries are the entries of a table, row by row.
type tableEntries struct {
	width  int
	values []int64
	sets   map[int]blocks.Set // Replaces values where an entry is not an integer.
}

func (e *tableEntries) addSet(set blocks.Set) {
	if e.sets == nil {
		e.sets = map[int]blocks.Set{}
	}
	e.sets[len(e.values)] = set
	e.values = append(e.values, 0)
}

// at returns an entry, in buffer if it is an integer.
func (e *tableEntries) at(row, column int, buffer *[1]blocks.Range) blocks.Set {
	i := row*e.width + column
	if set, isSet := e.sets[i]; isSet {
		return set
	}
	buffer[0] = blocks.Range{Min: e.values[i], Max: e.values[i]}
	return buffer[:]
}

// merged makes one column of each group, with what all of the group's entries allow.
func (e *tableEntries) merged(groups [][]int) tableEntries {
	merged := tableEntries{width: len(groups)}
	var first, other [1]blocks.Range
	for row := range len(e.values) / e.width {
		for _, group := range groups {
			set := e.at(row, group[0], &first)
			for _, column := range group[1:] {
				set = set.Intersect(e.at(row, column, &other))
			}
			if set.Size() == 1 {
				merged.values = append(merged.values, set.Min())
			} else {
				merged.addSet(slices.Clone(set))
			}
		}
	}
	return merged
}

// A compiledTable never changes, so that any number of demons can share it.
type compiledTable struct {
	entries  tableEntries
	rowCount int
	columns  []tableColumn
}

// A tableColumn is cut into segments: ranges whose values are all in the same rows.
type tableColumn struct {
	values   blocks.Set
	segments []blocks.Range
	supports []tableSupport
	// sharesRows says that some row allows several segments.
	sharesRows bool
	hasEmpty   bool // An entry allows no value.
}

func compileTable(entries tableEntries) *compiledTable {
	t := &compiledTable{entries: entries, rowCount: len(entries.values) / entries.width}
	for column := range entries.width {
		t.columns = append(t.columns, t.compileColumn(column))
	}
	return t
}

func (t *compiledTable) compileColumn(column int) (c tableColumn) {
	var buffer [1]blocks.Range
	cuts := make([]int64, 0, 2*t.rowCount)
	for row := range t.rowCount {
		for _, r := range t.entries.at(row, column, &buffer) {
			cuts = append(cuts, r.Min, r.Max+1)
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	supports := make([]tableSupport, len(cuts))
	for row := range t.rowCount {
		count := 0
		for _, r := range t.entries.at(row, column, &buffer) {
			for i, _ := slices.BinarySearch(cuts, r.Min); cuts[i] <= r.Max; i++ {
				supports[i].add(row)
				count++
			}
		}
		c.sharesRows, c.hasEmpty = c.sharesRows || count > 1, c.hasEmpty || count == 0
	}
	for i, support := range supports {
		if len(support.words) > 0 {
			support.spreadIfDense((t.rowCount + 63) / 64)
			c.segments, c.supports = append(c.segments, blocks.Range{Min: cuts[i], Max: cuts[i+1] - 1}), append(c.supports, support)
		}
	}
	c.values = blocks.Normalize(slices.Clone(c.segments))
	return c
}

func (c *tableColumn) meets(s *fd.Store, x fd.Occurrence, segment int) bool {
	if r := c.segments[segment]; r.Min == r.Max {
		return s.Contains(x, r.Min)
	}
	return s.Intersects(x, c.segments[segment:segment+1])
}

// A tableCache has the tables that one front end used last, since a model tends
// to post a few tables many times.
type tableCache struct {
	mutex  sync.Mutex
	recent []cachedTable
}

type cachedTable struct {
	source blocks.Term
	table  *compiledTable
}

// get returns the table that source stands for, or nil if read fails or finds no rows.
func (c *tableCache) get(source blocks.Term, width int, read func() tableEntries) *compiledTable {
	const capacity = 32
	c.mutex.Lock()
	defer c.mutex.Unlock()
	found := cachedTable{source: source}
	if i := slices.IndexFunc(c.recent, func(old cachedTable) bool {
		return old.table.entries.width == width && sameTableTerm(old.source, source)
	}); i >= 0 {
		found.table = c.recent[i].table
		c.recent = slices.Delete(c.recent, i, i+1)
	} else if entries := read(); len(entries.values) > 0 {
		found.table = compileTable(entries)
	} else {
		return nil
	}
	c.recent = slices.Insert(c.recent[:min(len(c.recent), capacity-1)], 0, found)
	return found.table
}

func sameTableTerm(a, b blocks.Term) bool {
	return a == b || a.Kind() == b.Kind() && a.Int() == b.Int() && a.Name() == b.Name() && slices.EqualFunc(a.Args(), b.Args(), sameTableTerm)
}
