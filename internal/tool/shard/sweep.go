package shard

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/mattn/go-shellwords"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/internal/frontend/driver"
)

const maxSweepBytes = 64 << 20

// readSweep returns the arguments of one run of a sweep, and a digest of all its runs. The file has a run
// on each line, quoted as for a shell. Every line is read, so that all tasks refuse a faulty file at once.
func readSweep(path string, task driver.Shard) (arguments []string, digest string, _ error) {
	file, err := source.Load(context.Background(), path, nil, maxSweepBytes)
	if err != nil {
		return nil, "", err
	}
	var runs [][]string
	hash := sha256.New()
	for i, line := range strings.Split(file.Text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		parser := &shellwords.Parser{}
		words, err := parser.Parse(line)
		if err != nil || parser.Position >= 0 {
			return nil, "", &source.Error{File: file, Line: i + 1, Column: 1, Message: "a quote is not closed, or one of ( ) ; & | < > stands outside quotes"}
		}
		runs = append(runs, words)
		_, _ = fmt.Fprintln(hash, terminal.CommandLine(words))
	}
	if len(runs) != task.Count {
		return nil, "", fmt.Errorf("%s has %s, so --sweep needs --shard I/%d", path, wording.Counted(int64(len(runs)), "run"), len(runs))
	}
	return runs[task.Index], hex.EncodeToString(hash.Sum(nil)), nil
}
