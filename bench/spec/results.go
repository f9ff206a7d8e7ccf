package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/demonscope/demonscope/internal/base/outfile"
)

// A verdict says how one way of running a test has fared.
type verdict string

const (
	listed      verdict = "listed"
	verified    verdict = "verified"
	unsupported verdict = "unsupported"
	failed      verdict = "FAILED"
	wrong       verdict = "WRONG"
)

type finding struct {
	Verdict verdict `json:"verdict"`
	Detail  string  `json:"detail,omitempty"`
}

func (f finding) isFault() bool { return f.Verdict == failed || f.Verdict == wrong }

// heading is the finding's row in the summary.
func (f finding) heading() string {
	if f.Verdict == unsupported {
		return f.String()
	}
	return string(f.Verdict)
}

func (f finding) String() string {
	if f.Detail == "" {
		return string(f.Verdict)
	}
	return fmt.Sprintf("%s (%s)", f.Verdict, f.Detail)
}

type result struct {
	Solve    finding `json:"solve"`
	MiniZinc finding `json:"minizinc"`
}

func (r result) hasFault() bool {
	return r.Solve.isFault() || r.MiniZinc.isFault() || r.Solve.Verdict == unsupported && r.MiniZinc.Verdict != unsupported
}

func (r result) String() string {
	if r.Solve == r.MiniZinc {
		return r.Solve.String()
	}
	return fmt.Sprintf("through solve %v; through minizinc %v", r.Solve, r.MiniZinc)
}

// results are by the test's name.
type results map[string]result

func loadResults(path string) (results, error) {
	all := results{}
	text, err := os.ReadFile(path)
	if path == "" || errors.Is(err, fs.ErrNotExist) {
		return all, nil
	} else if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &all); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return all, nil
}

func (all results) save(path string) error {
	if path == "" {
		return nil
	}
	text, err := json.MarshalIndent(all, "", " ")
	if err != nil {
		return err
	}
	return outfile.Write(path, text, 0o644)
}

// summarise returns an error unless every test has run without a fault.
func (all results) summarise(out io.Writer, tests []*test) error {
	counts := map[string][2]int{string(listed): {}, string(verified): {}, string(failed): {}, string(wrong): {}}
	faulty, waiting := 0, 0
	for _, t := range tests {
		r, hasRun := all[t.name]
		if !hasRun {
			waiting++
			continue
		}
		if r.hasFault() {
			faulty++
		}
		for way, f := range []finding{r.Solve, r.MiniZinc} {
			count := counts[f.heading()]
			count[way]++
			counts[f.heading()] = count
		}
	}
	_, _ = fmt.Fprintf(out, "\n| of %d tests | `solve` | `minizinc` |\n| --- | --- | --- |\n", len(tests))
	for _, heading := range slices.Sorted(maps.Keys(counts)) {
		_, _ = fmt.Fprintf(out, "| %s | %d | %d |\n", heading, counts[heading][0], counts[heading][1])
	}
	if faulty+waiting > 0 {
		return fmt.Errorf("%d tests have a fault, and %d have yet to run", faulty, waiting)
	}
	return nil
}
