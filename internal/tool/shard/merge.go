package shard

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/profiler"
)

// A Merge says what to make of the results of all tasks.
type Merge struct {
	// Profile prints what the tasks have cost instead of their answer.
	Profile bool
	profiler.Report
}

// Write reads the results in some folders and files. It prints nothing unless all are there, whole, and of one search or sweep.
func (m *Merge) Write(out, stderr io.Writer, paths []string) error {
	results, err := gather(paths)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(out)
	if err := m.writeCosts(buffer, results); err != nil {
		return err
	}
	if m.Profile || results[0].Sweep != "" {
		return buffer.Flush()
	}
	a := newAnswer(buffer, results)
	err = cmp.Or(a.write(), buffer.Flush())
	if caveat := a.caveat(); err == nil && caveat != "" {
		terminal.Note(stderr, "%s", caveat)
	}
	return err
}

// An answer is that of a whole search, as one run would have printed it.
type answer struct {
	out     *bufio.Writer // It keeps an error for Flush.
	results []*result
	driver.Result
	best    *result // Nil without an objective or a solution.
	printed bool    // Some answer of a Prolog goal has bindings.
}

func newAnswer(out *bufio.Writer, results []*result) *answer {
	a := &answer{out: out, results: results}
	a.Complete = true
	for _, r := range results {
		a.Language, a.Sense, a.Wanted = cmp.Or(a.Language, r.Language), cmp.Or(a.Sense, r.Sense), cmp.Or(a.Wanted, r.Wanted)
		a.Complete = a.Complete && r.Complete
		if r.Sense != driver.Satisfy && r.Objective != nil && (a.best == nil || isBetter(r.Sense, *r.Objective, *a.best.Objective)) {
			a.best = r
		}
	}
	return a
}

func isBetter(sense string, objective, than int64) bool {
	return sense == "minimize" && objective < than || sense == "maximize" && objective > than
}

func (a *answer) write() (err error) {
	if a.best != nil {
		err = a.writeBest()
	} else {
		err = a.writeAll()
	}
	if err == nil {
		_, _ = a.out.WriteString(a.status())
	}
	return err
}

func (a *answer) writeBest() error {
	var last string
	err := a.best.readAgain(func(solution string) { last = solution })
	if err == nil {
		a.Solutions++
		a.writeSolution(last)
	}
	return err
}

// writeAll prints a text of a MiniZinc model only once, as MiniZinc does if the output item hides how solutions differ.
func (a *answer) writeAll() error {
	seen := map[[sha256.Size]byte]bool{}
	visit := func(solution string) {
		if a.Solutions == a.Wanted {
			return
		}
		a.Solutions++
		if a.Language == modelfile.MiniZinc {
			digest := sha256.Sum256([]byte(solution))
			if seen[digest] {
				return
			}
			seen[digest] = true
		}
		a.writeSolution(solution)
	}
	for _, r := range a.results {
		if err := r.readAgain(visit); err != nil {
			return err
		}
	}
	a.Complete = a.Complete && a.Solutions < a.Wanted
	return nil
}

// readAgain spares keeping the solutions of all shards in memory.
func (r *result) readAgain(visit func(solution string)) error {
	again, err := readFile(r.path, visit)
	if err == nil && again.checksum != r.checksum {
		return fmt.Errorf("%s has changed while it was read; merge again", r.path)
	}
	return err
}

func (a *answer) writeSolution(solution string) {
	if a.Language != modelfile.Prolog {
		_, _ = a.out.WriteString(solution + flatzinc.SolutionEnd)
	} else if solution != "" {
		_, _ = a.out.WriteString(solution + "\n")
		a.printed = true
	}
}

func (a *answer) status() string {
	isProlog := a.Language == modelfile.Prolog
	switch {
	case isProlog && a.Solutions > 0 && !a.printed:
		return "true\n"
	case isProlog && a.Solutions == 0 && a.Complete:
		return "false\n"
	case isProlog || a.Solutions > 0 && !a.Complete:
		return ""
	case a.Solutions > 0:
		return flatzinc.SearchEnd
	case a.Complete:
		return flatzinc.Unsatisfiable
	}
	return flatzinc.Unknown
}

// caveat names the shards that keep the answer from being final.
func (a *answer) caveat() string {
	var stopped []string
	for _, r := range a.results {
		if r.Stopped != "" && !r.Complete {
			stopped = append(stopped, fmt.Sprintf("%s (%s)", r.path, r.Stopped))
		}
	}
	if len(stopped) == 0 || a.best == nil && a.Solutions > 0 && a.Solutions == a.Wanted {
		return ""
	}
	if len(stopped) > listed {
		stopped = append(stopped[:listed], fmt.Sprintf("and %d more", len(stopped)-listed))
	}
	doubt := "there may be solutions that no shard has found"
	if a.best != nil {
		doubt = fmt.Sprintf("the objective %d is not proved optimal", *a.best.Objective)
		if bound, known := a.bound(); known {
			doubt += fmt.Sprintf(", and its bound is %d", bound)
		}
	}
	return doubt + "; these shards have not ended: " + strings.Join(stopped, ", ")
}

// bound is the best that any shard may still reach.
func (a *answer) bound() (int64, bool) {
	bound := *a.best.Objective
	for _, r := range slices.DeleteFunc(slices.Clone(a.results), func(r *result) bool { return r.Complete }) {
		if r.Bound == nil {
			return 0, false
		} else if isBetter(a.Sense, *r.Bound, bound) {
			bound = *r.Bound
		}
	}
	return bound, true
}
