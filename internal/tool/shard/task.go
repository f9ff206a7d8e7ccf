package shard

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/release"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/tool/profiler"
)

// A Task is one run's part in a cluster's work. Without a shard in its settings, it is an ordinary run.
type Task struct {
	Folder string // Where its result goes, if anywhere.
	Sweep  string // The file that its arguments come from, if any.

	settings *driver.Settings
	header   header
	file     *fileWriter
	kept     int64
	stopped  string
}

// Arguments returns the further arguments that a sweep gives the run, which then searches all of its own model.
func (t *Task) Arguments(settings *driver.Settings) (arguments []string, err error) {
	t.settings = settings
	t.header = header{Format: formatName, Version: formatVersion, Release: release.Version, Index: settings.Shard.Index, Count: max(settings.Shard.Count, 1)}
	if t.Sweep == "" {
		return nil, nil
	}
	arguments, t.header.Sweep, err = readSweep(t.Sweep, settings.Shard)
	t.header.Arguments, settings.Shard = terminal.CommandLine(arguments), driver.Shard{}
	return arguments, err
}

// Begin follows Arguments. It finds out whether the result can be written, before the search has taken its time.
func (t *Task) Begin() (err error) {
	s := t.settings
	switch {
	case t.Sweep != "" && s.Shard.Count > 0:
		return fmt.Errorf("a run of %s cannot have a --shard of its own", t.Sweep)
	case t.Folder == "":
		return nil
	case t.Sweep == "" && s.Shard.Count == 0:
		return errors.New("--results is for a run with --shard")
	case t.Sweep == "" && slices.Contains(s.Printing, "--json-stream"):
		return errors.New("shards with --json-stream cannot be merged; --output-mode json prints each solution as JSON")
	}
	if err = os.MkdirAll(t.Folder, 0o755); err == nil {
		t.file, err = createFile(t.path(), &t.header)
	}
	if err != nil {
		return FileError{fmt.Errorf("--results: %w", err)}
	}
	s.Result, s.NamesNogoods = &driver.Result{}, t.Sweep != ""
	if t.Sweep == "" {
		s.Result.Keep = t.keep
	}
	return nil
}

// A FileError is a task's fault that is no wrong usage, so that a retry may mend it.
type FileError struct{ error }

func (t *Task) path() string { return filepath.Join(t.Folder, t.header.fileName()) }

func (t *Task) keep(solution string) {
	t.kept++
	t.file.write(record{Solution: &solution})
}

// Report writes the result of a run that has ended without an error.
func (t *Task) Report(model string, stats fd.Stats, outcome error) error {
	s := summary{Result: *t.settings.Result, Milliseconds: time.Since(t.settings.Started).Milliseconds(), Demons: stats.Demons}
	if s.Keep != nil && t.kept != s.Solutions {
		return fmt.Errorf("the result was not saved: %d solutions were found, but %d printed", s.Solutions, t.kept)
	}
	if errors.Is(outcome, ending.ErrInterrupted) {
		t.stopped = interrupted
	} else if ending.WasStopped(outcome) {
		t.stopped = outOfTime
	}
	s.Stopped = t.stopped
	if stats.Optimized {
		s.Objective = &stats.Objective
	}
	if stats.Bounded {
		s.Bound = &stats.Bound
	}
	p := profiler.New(model, stats, t.settings.ValueName)
	p.Stopped = s.Stopped != ""
	var stored bytes.Buffer
	if err := p.WritePprof(&stored); err != nil {
		return err
	}
	s.Profile = stored.Bytes()
	if t.isOutdone(&s) {
		terminal.Note(t.settings.Stderr, "%s stays as it is, since an earlier attempt has got further", t.path())
		return nil
	}
	if err := t.file.close(&s); err != nil {
		return fmt.Errorf("the result was not saved: %w", err)
	}
	return nil
}

// isOutdone reports whether this attempt was stopped, and another at the same task has left a better result.
// A scheduler may run a task twice at once, and stop the slower.
func (t *Task) isOutdone(s *summary) bool {
	if s.Stopped == "" {
		return false
	}
	earlier, err := readFile(t.path(), func(string) {})
	switch {
	case err != nil || earlier.header != t.header:
		return false
	case s.Model == "": // It cannot tell whether that is of its own model, and has nothing to put in its place.
		return s.Stopped == interrupted
	case earlier.Model != s.Model || earlier.Wanted != s.Wanted || cmp.Or(s.Split, earlier.Split) != earlier.Split:
		return false
	case earlier.Stopped == "":
		return true
	case s.Sense == driver.Satisfy:
		return earlier.Solutions > s.Solutions
	}
	return earlier.Objective != nil && (s.Objective == nil || isBetter(s.Sense, *earlier.Objective, *s.Objective))
}

// End takes the run's error. It makes an interruption one too, since only then does a scheduler try the task again.
func (t *Task) End(err error) error {
	if t.file != nil {
		t.file.file.Discard()
	}
	if shard := t.settings.Shard; err == nil && shard.Count > 1 {
		terminal.Note(t.settings.Stderr, "this answer is for shard %v alone; solve merge joins the --results of all", shard)
	}
	if err == nil && t.stopped == interrupted {
		return FileError{errors.New("the shard has not ended; run it again")}
	}
	return err
}
