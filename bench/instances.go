package main

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Debian's own configuration for Gecode fails on globals.mzn. This one keeps Gecode's native global constraints.
//
//go:embed gecode
var gecodeFiles embed.FS

// An instance is a row of a list. Its heading names the columns: model and data, and perhaps use and answer.
type instance struct {
	name   string
	speed  bool
	files  []string
	answer string // sat, unsat or the optimal objective.
}

// readInstances reads the list at path, whose files are in folder.
func readInstances(path, folder string, only *regexp.Regexp) (instances []instance, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(string(text), "\n")
	heading := strings.Split(strings.TrimSpace(lines[0]), "\t")
	for i, line := range lines[1:] {
		if strings.TrimSpace(line) == "" {
			continue
		}
		columns := map[string]string{}
		for k, value := range strings.Split(strings.TrimSpace(line), "\t") {
			if k < len(heading) {
				columns[heading[k]] = value
			}
		}
		model, data := columns["model"], columns["data"]
		if model == "" || data == "" {
			return nil, fmt.Errorf("%s:%d: expected a value in the columns model and data", path, i+2)
		}
		row := instance{model, columns["use"] == "speed", []string{filepath.Join(folder, model)}, columns["answer"]}
		if data != "-" {
			row.name, row.files = data, append(row.files, filepath.Join(folder, data))
		}
		if only.MatchString(model + " " + data) {
			instances = append(instances, row)
		}
	}
	if len(instances) == 0 {
		return nil, fmt.Errorf("%s has no such row", path)
	}
	return instances, nil
}

func (b *bench) installSolvers() error {
	if _, _, err := execute(b.solve, "minizinc-install", "--dir", b.work); err != nil {
		return err
	}
	return os.CopyFS(b.work, gecodeFiles)
}

func (b *bench) ours() string         { return filepath.Join(b.work, "demonscope.msc") }
func (b *bench) gecode() string       { return filepath.Join(b.work, "gecode", "gecode.msc") }
func (b *bench) milliseconds() string { return strconv.FormatInt(b.limit.Milliseconds(), 10) }

// lastValue returns what follows the last line that starts with prefix.
func lastValue(output, prefix string) string {
	at := strings.LastIndex("\n"+output, "\n"+prefix)
	if at < 0 {
		return ""
	}
	value, _, _ := strings.Cut(output[at+len(prefix):], "\n")
	return strings.TrimSuffix(value, ";")
}

// judgeStatus checks the status lines of a run, and its objective if one is known.
func (row instance) judgeStatus(output, objective string) error {
	got := "no answer"
	switch {
	case strings.Contains(output, "=====UNSATISFIABLE====="):
		got = "unsat"
	case strings.Contains(output, "----------") && row.answer == "sat":
		got = "sat"
	case strings.Contains(output, "----------") && strings.Contains(output, "=========="):
		got = objective
	case strings.Contains(output, "----------"):
		got = "a solution that is not proved optimal"
	}
	if got != row.answer {
		return fmt.Errorf("found %s, but the answer is %s", got, row.answer)
	}
	return nil
}
