package telemetry

import (
	"context"
	"os"

	"github.com/demonscope/demonscope/internal/base/outfile"
)

// A fileTransport writes each request as it comes, so that a killed run leaves them all.
type fileTransport struct {
	file *outfile.File
	err  error
	// sparesOld says that an older file is there, and nothing has been written to replace it with.
	sparesOld bool
}

func newFileTransport(path string) *fileTransport {
	old, err := os.Stat(path)
	f := &fileTransport{sparesOld: err == nil && old.Mode().IsRegular()}
	f.file, f.err = outfile.Create(path, 0o666)
	return f
}

func (f *fileTransport) send(_ context.Context, line []byte) reply {
	if f.err == nil {
		_, _ = f.file.Write(line) // Publish returns its error.
		f.sparesOld, f.err = false, f.file.Publish()
	}
	if f.err != nil {
		return reply{verdict: requestRefused, err: f.err}
	}
	return reply{}
}

func (f *fileTransport) close() error {
	switch {
	case f.file == nil:
		return f.err
	case f.sparesOld:
		f.file.Discard()
		return nil
	}
	return f.file.Close()
}
