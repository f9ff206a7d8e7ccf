package shard

// A result file has a JSON object on each line: a header, the solutions, a summary, and a checksum of all before it.

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"

	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/frontend/driver"
)

const (
	formatName    = "demonscope-result"
	formatVersion = 1
	// filePattern matches every [header.fileName].
	filePattern = "shard-*-of-*.jsonl"
)

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Release string `json:"release"`
	Index   int    `json:"shard"`
	Count   int    `json:"shards"`
	// Sweep is a digest of the sweep that the task is a run of, and Arguments are that run's own.
	Sweep     string `json:"sweep,omitempty"`
	Arguments string `json:"arguments,omitempty"`
}

func (h *header) fileName() string { return fmt.Sprintf("shard-%d-of-%d.jsonl", h.Index, h.Count) }

// Why a task was stopped.
const (
	outOfTime   = "out of time"
	interrupted = "interrupted"
)

type summary struct {
	driver.Result
	Stopped      string `json:"stopped,omitempty"`
	Objective    *int64 `json:"objective,omitempty"` // Of the last solution.
	Bound        *int64 `json:"bound,omitempty"`
	Milliseconds int64  `json:"milliseconds"`
	Demons       int64  `json:"demons"`
	Profile      []byte `json:"profile"` // As solve profile -o writes it.
}

// A record is a line after the header. It has one of its fields.
type record struct {
	Solution *string  `json:"solution,omitempty"`
	Summary  *summary `json:"summary,omitempty"`
	Checksum string   `json:"sha256,omitempty"`
}

// A fileWriter keeps its first error for close.
type fileWriter struct {
	file   *outfile.File
	buffer *bufio.Writer
	hash   hash.Hash
	lines  *json.Encoder
}

func createFile(path string, h *header) (*fileWriter, error) {
	file, err := outfile.Create(path, 0o644)
	if err != nil {
		return nil, err
	}
	w := &fileWriter{file: file, buffer: bufio.NewWriter(file), hash: sha256.New()}
	w.lines = json.NewEncoder(io.MultiWriter(w.buffer, w.hash))
	w.lines.SetEscapeHTML(false)
	_ = w.lines.Encode(h)
	return w, nil
}

func (w *fileWriter) write(r record) { _ = w.lines.Encode(r) }

// close puts the file in its place, unless something could not be written.
func (w *fileWriter) close(s *summary) error {
	w.write(record{Summary: s})
	w.write(record{Checksum: hex.EncodeToString(w.hash.Sum(nil))})
	if err := w.buffer.Flush(); err != nil {
		return err
	}
	return w.file.Close()
}

// A result is a file that has been found whole.
type result struct {
	path, checksum string
	header
	summary
}

var (
	errNotAResult = errors.New("is not a result that solve --results has written")
	errTruncated  = errors.New("is truncated; run that shard again")
	errDamaged    = errors.New("is damaged; run that shard again")
)

// readFile checks a whole file, and on the way gives each solution to visit.
func readFile(path string, visit func(solution string)) (*result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	r := &result{path: path}
	if err := r.read(bufio.NewReader(file), visit); err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	return r, nil
}

func (r *result) read(in *bufio.Reader, visit func(solution string)) error {
	line, err := r.readHeader(in)
	hash, summarised := sha256.New(), false
	for err == nil && r.checksum == "" {
		hash.Write(line)
		var next record
		switch line, err = in.ReadBytes('\n'); {
		case errors.Is(err, io.EOF):
			err = errTruncated
		case err != nil:
			err = fmt.Errorf("cannot be read: %w", err)
		case json.Unmarshal(line, &next) != nil:
			err = errDamaged
		case next.Solution != nil:
			visit(*next.Solution)
		case next.Summary != nil:
			r.summary, summarised = *next.Summary, true
		default:
			r.checksum = next.Checksum
		}
	}
	if err != nil {
		return err
	}
	if _, err := in.ReadByte(); err == nil || !summarised || r.checksum != hex.EncodeToString(hash.Sum(nil)) {
		return errDamaged
	}
	return nil
}

func (r *result) readHeader(in *bufio.Reader) ([]byte, error) {
	const opening = `{"format":"` + formatName + `"`
	start, err := in.Peek(len(opening)) // So that a large file of another kind is not read.
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("cannot be read: %w", err)
	} else if string(start) != opening[:len(start)] {
		return nil, errNotAResult
	}
	line, err := in.ReadBytes('\n')
	malformed := json.Unmarshal(line, &r.header)
	switch {
	case err != nil:
		return nil, errTruncated
	case r.Version > formatVersion:
		return nil, fmt.Errorf("has format version %d, and this release reads up to %d", r.Version, formatVersion)
	case malformed != nil || r.Index < 0 || r.Index >= r.Count || r.Count > maxShards:
		return nil, errDamaged
	}
	return line, nil
}
