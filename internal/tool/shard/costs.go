package shard

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/profiler"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// writeCosts prints the table of tasks and the profiles, as far as they are asked for, and saves their sum.
func (m *Merge) writeCosts(out io.Writer, results []*result) error {
	profiles, demons, isSweep := make([]*profile.Profile, len(results)), int64(0), results[0].Sweep != ""
	for i, r := range results {
		p, err := profile.Read(bytes.NewReader(r.Profile))
		if err != nil {
			return fmt.Errorf("%s: %w", r.path, err)
		}
		profiles[i], demons = p, max(demons, r.Demons)
	}
	if m.Profile || isSweep {
		writeTasks(out, results, profiles)
	}
	if m.Profile && !isSweep {
		_, _ = fmt.Fprintln(out)
		return m.Report.Write(out, profile.Sum(profiles...), demons, nil)
	}
	for i := 0; m.Profile && i < len(results); i++ { // The runs of a sweep differ, so each has its own table.
		_, _ = fmt.Fprintf(out, "\nRun %d: %s\n\n", i, terminal.Safe(results[i].Arguments))
		if err := (&profiler.Report{Rows: m.Rows}).Write(out, profiles[i], results[i].Demons, nil); err != nil {
			return err
		}
	}
	return m.Save(profile.Sum(profiles...))
}

func writeTasks(out io.Writer, results []*result, profiles []*profile.Profile) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	kind, arguments := "shard", ""
	if results[0].Sweep != "" {
		kind, arguments = "run", "  arguments"
	}
	_, _ = fmt.Fprintf(table, "%s\tending\tsolutions\tobjective\tbound\tnodes\tfailures\ttime\t%s\n", kind, arguments)
	for i, r := range results {
		if r.Arguments != "" {
			arguments = "  " + terminal.Safe(r.Arguments)
		}
		p := profiles[i]
		_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\t%s\t%s\t%s ms\t%s\n", i, r.ending(), humanize.Comma(p.Solutions), optional(r.Objective), optional(r.Bound),
			humanize.Comma(p.Nodes), humanize.Comma(p.Total().Failures), humanize.Comma(r.Milliseconds), arguments)
	}
	_ = table.Flush()
}

func optional(value *int64) string {
	if value == nil {
		return "-"
	}
	return strconv.FormatInt(*value, 10)
}

func (s *summary) ending() string {
	switch {
	case s.Stopped != "" && !s.Complete:
		return s.Stopped
	case !s.Complete:
		return "solved"
	case s.Solutions == 0:
		return "no solution"
	case s.Sense == driver.Satisfy:
		return "all solutions"
	}
	return "optimal"
}
