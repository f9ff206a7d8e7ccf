package sequence

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// TableTopic has the names and the manual entry of table.
func TableTopic() posting.Topic {
	tables, flatTables := new(tableCache), new(tableCache)
	return posting.Topic{
		Title:        "Table",
		Constructors: "Table",
		Definitions: []posting.Definition{
			{Functor: "tuples_in", Arity: 2, Post: tables.postTuples},
			{Functor: "table", Arity: 2, Post: tables.postTuples},
			{Functor: "table", Arity: 3, Post: tables.postTuples},
			{Functor: "relation", Arity: 3, Post: postRelation},
		},
		Predicates: []posting.Predicate{
			{Signature: "demonscope_table_int([var int], [int])", Post: flatTables.postFlat},
			{Signature: "demonscope_table_bool([var bool], [bool])", Post: flatTables.postFlat},
		},
		Consistency: "domain",
		Algorithm:   `Demeulenaere and others, "Compact-Table: efficiently filtering table constraints with reversible sparse bit-sets" (CP 2016).`,
		Demons:      []*fd.DemonType{tableType},
	}
}

// Table requires each of tuples to equal one of rows.
func Table[T fd.Operand](tuples [][]T, rows [][]int64) fd.Constraint {
	return posting.Define(new(tableCache).postTuples, "tuples_in", posting.ListOfLists(tuples), posting.ListOfLists(rows))
}

// postTuples posts tuples_in/2 and table/2,3, whose options only tune SICStus Prolog's own algorithm.
func (c *tableCache) postTuples(p *fd.Posting) {
	posting.ReadOptions(p, 3, "order(leftmost)", "order(id3)", "method(default)", "method(noaux)", "method(aux)", "consistency(domain)")
	tuples, rows := p.Arg(1).Items(), p.Arg(2)
	if !posting.RequireList(rows) || len(tuples) == 0 {
		return
	}
	width := len(tuples[0].Term().Args())
	table := c.get(rows.Term(), width, func() tableEntries { return readTableRows(p, rows, width) })
	for _, tuple := range tuples {
		if items := tuple.Items(); len(items) != width {
			tuple.Reject(fmt.Sprintf("a tuple of length %d", width))
		} else if width > 0 || len(rows.Term().Args()) == 0 {
			attachTable(p, items, table)
		}
	}
}

func readTableRows(p *fd.Posting, rows fd.Subterm, width int) tableEntries {
	entries := tableEntries{width: width}
	for i, row := range rows.Term().Args() {
		if row.Kind() != blocks.ListTerm || len(row.Args()) != width {
			rows.Arg(i + 1).Reject(fmt.Sprintf("a row of length %d", width))
		}
		for j, entry := range row.Args() {
			if entry.Kind() == blocks.IntTerm && posting.IsValue(entry.Int()) {
				entries.values = append(entries.values, entry.Int())
			} else {
				entries.addSet(arithmetic.ReadDomain(p, rows.Arg(i+1).Arg(j+1)))
			}
		}
	}
	if !p.OK() {
		return tableEntries{}
	}
	return entries
}

// postFlat posts a FlatZinc table, whose rows follow each other in one array.
func (c *tableCache) postFlat(p *fd.Posting) {
	tuple, rows := p.Arg(1).Items(), p.Arg(2)
	if len(tuple) == 0 || len(rows.Term().Args())%len(tuple) != 0 {
		p.Term().Reject("some variables, and whole rows with an entry for each")
		return
	}
	read := func() tableEntries { return tableEntries{width: len(tuple), values: posting.ReadValues(p, rows)} }
	attachTable(p, tuple, c.get(rows.Term(), len(tuple), read))
}

// postRelation posts relation(X, [Key-Range, ...], Y).
func postRelation(p *fd.Posting) {
	entries := tableEntries{width: 2}
	for _, pair := range p.Arg(2).Items() {
		if !pair.Term().Is("-", 2) {
			pair.Reject("a pair such as 1-(2..5)")
			return
		}
		entries.values = append(entries.values, posting.ReadValue(p, pair.Arg(1).Term()))
		entries.addSet(arithmetic.ReadDomain(p, pair.Arg(2)))
	}
	if p.OK() {
		attachTable(p, []fd.Subterm{p.Arg(1), p.Arg(3)}, compileTable(entries))
	}
}

// attachTable takes nil for a table without rows.
func attachTable(p *fd.Posting, tuple []fd.Subterm, table *compiledTable) {
	d, groups := &compactTable{table: table}, groupTableColumns(tuple)
	for _, group := range groups {
		d.xs = append(d.xs, tuple[group[0]].Occurrence())
	}
	if table == nil || table.rowCount == 0 {
		p.Fail()
	}
	if !p.OK() {
		return
	}
	if len(groups) < len(tuple) {
		d.table = compileTable(table.entries.merged(groups))
	}
	s := p.Store()
	d.rows, d.columns = newTableRows(s, table.rowCount), make([]tableColumnState, len(groups))
	for i, group := range groups {
		column := &d.table.columns[i]
		count := len(column.segments)
		d.columns[i] = tableColumnState{
			tableColumn: column, isConstant: tuple[group[0]].Term().Kind() == blocks.IntTerm,
			order: posting.FirstIndexes(count), live: s.NewCell(int64(count)), size: s.NewCell(0), residues: make([]int32, count),
		}
		p.Restrict(column.values, d.xs[i])
		if column.hasEmpty {
			d.rows.keep(s, column.supports, d.columns[i].order)
		}
	}
	if d.rows.isEmpty(s) {
		p.Fail()
	}
	p.AttachWith(fd.LazyReasons, tableType, d, fd.OnDom(d.xs...))
	for index := range int32(len(d.rows.order)) {
		d.posted = append(d.posted, d.rows.word(s, index))
	}
}

// groupTableColumns puts the columns of one variable together.
func groupTableColumns(tuple []fd.Subterm) (groups [][]int) {
	groupOf := map[blocks.Term]int{}
	for column, item := range tuple {
		if group, seen := groupOf[item.Term()]; seen && item.Term().Kind() == blocks.VarTerm {
			groups[group] = append(groups[group], column)
		} else {
			groupOf[item.Term()], groups = len(groups), append(groups, []int{column})
		}
	}
	return groups
}
