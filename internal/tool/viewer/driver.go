package viewer

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/conflict"
	"github.com/demonscope/demonscope/internal/tool/whynot"
)

// A viewedModel can be replayed while its first run, and other replays, go on.
type viewedModel struct {
	files    modelfile.Files
	settings driver.Settings
	first    driver.Driver

	mutex    sync.Mutex
	consumed []byte // What the first run has read from standard input.
}

// ForFiles returns a session for a user's model, and a function that removes its temporary files.
func ForFiles(settings driver.Settings, files modelfile.Files, options Options) (session *Session, closeModel func()) {
	options.Workers, options.Worker = int(settings.Threads), int(settings.Worker)
	settings.Worker = 0 // Each run names its own.
	m := &viewedModel{files: files, settings: settings}
	m.settings.Stderr, m.settings.Verbose, m.settings.TimeLimit = io.Discard, false, 0
	settings.Stdin, settings.AdmitsAll = io.TeeReader(settings.Stdin, m), true
	settings.DialectWatchers = []func(blocks.Dialect){func(d blocks.Dialect) { session.setDialect(d) }}
	m.first = driver.New(&settings, files)
	options.Sources = files.Sources
	if zinc, isZinc := m.first.(*driver.Zinc); isZinc {
		options.Enums = zinc.Enums
		options.Synonyms = sync.OnceValue(func() []flatzinc.Synonym { return zinc.Flat.Synonyms(zinc.Provenance) })
	}
	options.Diagnose = func(ctx context.Context) (*explain.Diagnosis, error) { return conflict.Diagnose(ctx, m.again(), files) }
	options.WhyNot = func(ctx context.Context, wish string, near map[string]int64) (*explain.Verdict, error) {
		settings := m.again()
		settings.Stdin = nil // Its runs cannot share a reader.
		return whynot.Ask(ctx, settings, files, whynot.Question{Wish: []string{wish}, From: near})
	}
	return New(m.solve, options), m.first.Close
}

// Write takes what the first run reads.
func (m *viewedModel) Write(input []byte) (int, error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.consumed = append(m.consumed, input...)
	return len(input), nil
}

// again returns the settings of a further run, which shares nothing that changes.
func (m *viewedModel) again() driver.Settings {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	settings := m.settings
	settings.Stdin = bytes.NewReader(m.consumed)
	return settings
}

// solve lets the replays of a MiniZinc model share what the first run has compiled.
func (m *viewedModel) solve(ctx context.Context, options fd.Options, out io.Writer) (fd.Stats, error) {
	front := m.first
	if out == io.Discard && m.files.Language == modelfile.Prolog {
		settings := m.again()
		settings.AdmitsAll = true
		front = driver.New(&settings, m.files)
		defer front.Close()
	}
	stats, err := front.Solve(ctx, options, out)
	if errors.Is(err, ending.ErrFailed) {
		err = search.ErrNoSolution
	}
	return stats, err
}
