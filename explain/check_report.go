package explain

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// CheckCounts say what became of some explanations.
type CheckCounts struct {
	Verified int64 `json:"verified"`
	Refuted  int64 `json:"refuted"`
	// Skipped ones are true, but were neither proved sufficient nor refuted.
	Skipped int64 `json:"skipped"`
}

// A CheckReport is the result of [Check].
type CheckReport struct {
	CheckCounts
	// Rewrites counts the inner constraints that were posted on no condition. They are not judged.
	Rewrites int64 `json:"rewrites"`
	// Nodes is the size of the search, and LastNode the latest that had an explanation checked.
	Nodes    int64 `json:"nodes"`
	LastNode int64 `json:"last_node"`
	// Rows has one row for each method of each kind of constraint.
	Rows []CheckRow `json:"methods"`
	// Nogoods counts those of a search that learns, apart from the explanations. One is refuted if a step
	// of its derivation is, or if the steps do not lead from its facts to a contradiction.
	Nogoods CheckCounts `json:"nogoods,omitzero"`
	// FirstNogoodSkip says which nogood was the first to be skipped, and why.
	FirstNogoodSkip string `json:"first_nogood_skip,omitempty"`
	// Refutations has the first of each row, and of the refuted nogoods the first for each method.
	Refutations []Refutation `json:"refutations"`
}

// A CheckRow has the counts of one method. Demon and Method are empty for what posting does itself.
type CheckRow struct {
	Constraint string `json:"constraint"` // The functor.
	Demon      string `json:"demon,omitempty"`
	Method     string `json:"method,omitempty"`
	CheckCounts
	// FirstSkip says which explanation was the first to be skipped, and why.
	FirstSkip string `json:"first_skip,omitempty"`
}

type checkedMethod struct{ constraint, demon, method string }

// A Refutation is an explanation or a nogood that is wrong.
type Refutation struct {
	// Event is the prune_because, fail_because or new_ctr_because, or for a nogood its learn, its
	// backjump or a step of its analysis. Its id counts only the events that were sampled.
	Event blocks.Event
	Node  int64
	// Claim has the action and its explanation in words, and Fault what is wrong with that.
	Claim, Fault string
	// Counterexample satisfies the constraint and the explanation, and contradicts the action.
	// For an explanation that is not true, it is a value in a domain that the explanation denies.
	Counterexample []Assignment
}

// An Assignment gives a variable a value.
type Assignment struct {
	Variable string `json:"variable"`
	Value    int64  `json:"value,string"`
}

func (c *checker) count(method checkedMethod, a *checkedAction, outcome checkOutcome) {
	row := c.rows[method]
	if row == nil {
		row = &CheckRow{Constraint: method.constraint, Demon: method.demon, Method: method.method}
		c.rows[method] = row
	}
	c.report.LastNode = c.sampler.node
	switch {
	case outcome.fault != "":
		if row.Refuted++; row.Refuted == 1 {
			c.report.Refutations = append(c.report.Refutations, a.refutation(c.sampler.node, outcome))
		}
	case outcome.skipped != "":
		if row.Skipped++; row.Skipped == 1 {
			row.FirstSkip = fmt.Sprintf("%v, node %d: %s", a.because.Constraint.Origin, c.sampler.node, outcome.skipped)
		}
	default:
		row.Verified++
	}
}

func (a *checkedAction) refutation(node int64, outcome checkOutcome) Refutation {
	refutation := Refutation{Event: *a.because, Node: node, Claim: a.claim(), Fault: "the explanation " + outcome.fault}
	for _, binding := range outcome.counterexample {
		refutation.Counterexample = append(refutation.Counterexample, Assignment{binding.Variable.Name(), binding.Value})
	}
	return refutation
}

func (a *checkedAction) claim() string {
	if a.inAnalysis() {
		return a.because.Text()
	}
	action := "fail"
	if a.inner != nil {
		action = "post " + a.inner.Term.Text()
	} else if a.before != nil {
		action = (&blocks.Event{Kind: blocks.BeginPrune, Constraint: a.because.Constraint, Path: a.because.Path, Pruning: a.removed}).Text()
	}
	return action + " " + a.because.Text()
}

func (c *checker) finish() *CheckReport {
	r := c.report
	if c.store != nil {
		r.Nodes = c.store.Work().Nodes
	}
	for _, row := range c.rows {
		r.Rows = append(r.Rows, *row)
		r.CheckCounts = CheckCounts{r.Verified + row.Verified, r.Refuted + row.Refuted, r.Skipped + row.Skipped}
	}
	slices.SortFunc(r.Rows, func(a, b CheckRow) int {
		return cmp.Or(cmp.Compare(a.Constraint, b.Constraint), cmp.Compare(a.Demon, b.Demon), cmp.Compare(a.Method, b.Method))
	})
	return &r
}

// String gives the refutations, a table of the methods, and last the totals.
func (r *CheckReport) String() string {
	var text strings.Builder
	line := func(format string, args ...any) { text.WriteString(terminal.Safe(fmt.Sprintf(format, args...)) + "\n") }
	for _, refutation := range r.Refutations {
		e := &refutation.Event
		line("%v: refuted at node %d: %s", e.Constraint.Origin, refutation.Node, refutation.Fault)
		line("  constraint:     %s", e.Constraint.Term.Text())
		if e.Method != "" {
			line("  method:         %s of %s", e.Method, e.Demon.Type)
		}
		line("  event:          %v", e)
		line("  claim:          %s", refutation.Claim)
		var values []string
		for _, assignment := range refutation.Counterexample {
			values = append(values, fmt.Sprintf("%s = %d", assignment.Variable, assignment.Value))
		}
		if len(values) > 0 {
			line("  counterexample: %s", strings.Join(values, ", "))
		}
		line("")
	}
	if len(r.Rows) > 0 {
		r.writeTable(&text)
		line("")
	}
	for _, row := range r.Rows {
		if row.Skipped > 0 {
			line("The first skip of %s is at %s.", strings.TrimSuffix(row.Constraint+", "+row.Method, ", "), row.FirstSkip)
		}
	}
	if r.FirstNogoodSkip != "" {
		line("The first skip of a nogood is at %s.", r.FirstNogoodSkip)
	}
	if r.Nodes > 0 {
		line("The checks reach node %d of %d.", r.LastNode, r.Nodes)
	}
	if r.Rewrites > 0 {
		line("Inner constraints that rest on no condition are not judged; there were %d.", r.Rewrites)
	}
	if n := r.Nogoods; n != (CheckCounts{}) {
		line("Of the nogoods, %d were verified, %d refuted and %d skipped. Of the explanations:", n.Verified, n.Refuted, n.Skipped)
	}
	line("%d verified, %d refuted, %d skipped", r.Verified, r.Refuted, r.Skipped)
	return text.String()
}

func (r *CheckReport) writeTable(text *strings.Builder) {
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "constraint\tdemon\tmethod\tverified\trefuted\tskipped")
	for _, row := range r.Rows {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%8d\t%7d\t%7d\n", terminal.Safe(row.Constraint), terminal.Safe(cmp.Or(row.Demon, "-")),
			terminal.Safe(cmp.Or(row.Method, "post")), row.Verified, row.Refuted, row.Skipped)
	}
	_ = table.Flush() // A Builder never fails.
}

// MarshalJSON adds the name and version of the format.
func (r *CheckReport) MarshalJSON() ([]byte, error) {
	type fields CheckReport
	all := struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
		fields
	}{"demonscope-check", 1, fields(*r)}
	all.Rows, all.Refutations = append([]CheckRow{}, r.Rows...), append([]Refutation{}, r.Refutations...)
	return json.Marshal(all)
}

// MarshalJSON gives the event as a fact, with its constraint and method.
func (r Refutation) MarshalJSON() ([]byte, error) {
	c := r.Event.Constraint
	return json.Marshal(struct {
		File           string       `json:"file"`
		Line           int          `json:"line"`
		Node           int64        `json:"node"`
		Constraint     string       `json:"constraint"`
		Demon          string       `json:"demon,omitempty"`
		Method         string       `json:"method,omitempty"`
		Event          string       `json:"event"`
		Claim          string       `json:"claim"`
		Fault          string       `json:"fault"`
		Counterexample []Assignment `json:"counterexample,omitempty"`
	}{c.Origin.File, c.Origin.Line, r.Node, c.Term.Text(), r.Event.Demon.Type, r.Event.Method, r.Event.String(), r.Claim, r.Fault, r.Counterexample})
}
