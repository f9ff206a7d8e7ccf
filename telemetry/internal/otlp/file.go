package otlp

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

// NewFileTransport returns a transport that takes requests in JSON, a line each.
func NewFileTransport(path string) Transport {
	old, err := os.Stat(path)
	f := &fileTransport{sparesOld: err == nil && old.Mode().IsRegular()}
	f.file, f.err = outfile.Create(path, 0o666)
	return f
}

func (f *fileTransport) Send(_ context.Context, line []byte) Reply {
	if f.err == nil {
		_, _ = f.file.Write(line) // Publish returns its error.
		f.sparesOld, f.err = false, f.file.Publish()
	}
	if f.err != nil {
		return Reply{Verdict: RequestRefused, Err: f.err}
	}
	return Reply{}
}

func (f *fileTransport) Close() error {
	switch {
	case f.file == nil:
		return f.err
	case f.sparesOld:
		f.file.Discard()
		return nil
	}
	return f.file.Close()
}
