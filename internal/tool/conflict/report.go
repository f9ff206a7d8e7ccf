package conflict

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
)

// A Report is a diagnosis with what the model prints once it is repaired.
type Report struct {
	*explain.Diagnosis
	Solution string
	detailed bool
}

func (r Report) String() string {
	text := r.Diagnosis.String()
	if r.detailed {
		text = r.Detailed()
	}
	if r.Solution == "" {
		return text
	}
	return text + "\n" + indented(r.Solution)
}

// indented keeps a model's output from passing for a line of the conflict.
func indented(text string) string {
	var out bytes.Buffer
	for line := range bytes.Lines([]byte(text)) {
		out.WriteString("  ")
		out.Write(line)
	}
	return out.String()
}

// MarshalJSON adds the solution to a diagnosis that has a repair.
func (r Report) MarshalJSON() ([]byte, error) {
	text, err := r.Diagnosis.MarshalJSON()
	if err != nil || r.Repair == nil {
		return text, err
	}
	solution, err := json.Marshal(r.Solution)
	return fmt.Appendf(text[:len(text)-1], `,"solution":%s}`, solution), err
}

// printSolution gives the values of the variables itself if the program prints nothing.
func printSolution(ctx context.Context, model driver.Driver, options fd.Options, out *bytes.Buffer) error {
	var store *fd.Store
	var values string
	created, solved := options.Created, options.Solved
	options.Created = func(s *fd.Store) { created(s); store = s }
	options.Solved = func() { solved(); values = valuesOf(store) }
	_, err := model.Solve(ctx, options, out)
	if out.String() == "true\n" && store != nil {
		out.Reset()
		out.WriteString(cmp.Or(values, valuesOf(store), "true\n"))
	}
	return err
}

func valuesOf(store *fd.Store) string {
	var text strings.Builder
	for x := range store.Vars() {
		switch {
		case x.Name() == x.Term().String(): // The program has no name for it.
		case x.Fixed():
			fmt.Fprintf(&text, "%s = %d\n", x.Name(), x.Min())
		default:
			fmt.Fprintln(&text, x)
		}
	}
	return text.String()
}
