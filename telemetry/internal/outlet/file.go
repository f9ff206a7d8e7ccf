package outlet

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/common/expfmt"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// FileUpdater writes the text format to a file, or to a new file if path is a folder.
func FileUpdater(path string, id Identity, gatherer prometheus.Gatherer) *Updater {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		// node_exporter merges the files of a folder, so their series must differ.
		path, gatherer = filepath.Join(path, otlp.ServiceName+"-"+id.run+".prom"), id.Label(gatherer)
	}
	u := &Updater{loss: errors.New("the metrics were not written"), target: path, patience: answerPatience}
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() { // A device, a pipe or a link cannot be replaced.
		u.send = func(context.Context) error { return writeInPlace(path, gatherer) }
		return u
	}
	// It is replaced in one step, so that nobody reads half of it.
	u.send = func(context.Context) error { return prometheus.WriteToTextfile(path, gatherer) }
	u.interval = publishInterval
	return u
}

func writeInPlace(path string, gatherer prometheus.Gatherer) error {
	families, err := gatherer.Gather()
	var text bytes.Buffer
	for i := 0; err == nil && i < len(families); i++ {
		_, err = expfmt.MetricFamilyToText(&text, families[i])
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o644)
}
