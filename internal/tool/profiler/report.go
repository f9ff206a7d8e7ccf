// Package profiler is what solve profile adds to a [profile.Profile]: a line of progress during the run, and
// sentences below the table that say what stands out, with quotations from the model.
package profiler

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// A Report says what to make of a run's profile.
type Report struct {
	Output  string // The file to save it in, if any.
	Against string // The saved profile to compare it with, if any.
	Rows    int64  // Zero for all.
	before  *profile.Profile
}

// ReadEarlier reads the profile to compare with. Call it before the run has taken its time.
func (r *Report) ReadEarlier() error {
	if r.Against == "" {
		return nil
	}
	file, err := os.Open(r.Against)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if r.before, err = profile.Read(file); err != nil {
		return fmt.Errorf("%s: %w", r.Against, err)
	}
	return nil
}

// Write prints the table, the sentences and the comparison, and saves the profile.
// It takes how many demons the run has attached, and how it has ended.
func (r *Report) Write(out io.Writer, now *profile.Profile, demons int64, outcome error) error {
	sentences := whatStandsOut(now, demons)
	if ending.WasStopped(outcome) && now.Outside > now.Total().Time/2 { // The table has no line for that time, and the outcome names a goal.
		sentences += terminal.Safe(fmt.Sprintf("The run was stopped: %v.", outcome)) + "\n"
	}
	err := now.WriteTable(out, int(r.Rows))
	if err == nil && sentences != "" {
		_, err = fmt.Fprintf(out, "\n%s", sentences)
	}
	if err == nil && r.before != nil {
		_, err = fmt.Fprintf(out, "\nAgainst %s:\n\n", r.Against)
		err = errors.Join(err, now.WriteComparison(out, r.before, int(r.Rows)))
	}
	return errors.Join(err, r.Save(now))
}

// Save writes the profile to Output, if there is one.
func (r *Report) Save(p *profile.Profile) error {
	if r.Output == "" {
		return nil
	}
	var stored bytes.Buffer
	err := p.WritePprof(&stored)
	if err == nil {
		err = outfile.Write(r.Output, stored.Bytes(), 0o644)
	}
	if err != nil {
		return fmt.Errorf("the profile was not saved: %w", err)
	}
	return nil
}
