package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A runner starts the solvers.
type runner struct {
	solve string
	// work has the solvers' configurations, and other temporary files.
	work  string
	limit time.Duration
}

// Gecode gets MiniZinc's own decompositions, so that it shares nothing with our library.
const gecodeConfiguration = `{"id": "peer.gecode", "name": "Gecode", "version": "6", "executable": %q, "stdFlags": ["-a", "-t"]}`

func (r *runner) install() (err error) {
	if r.solve, err = locate(r.solve); err != nil {
		return err
	}
	gecode, err := locate("fzn-gecode")
	if err != nil {
		return err
	}
	if printed, err := exec.Command(r.solve, "minizinc-install", "--dir", r.work).CombinedOutput(); err != nil {
		return fmt.Errorf("solve minizinc-install: %w\n%s", err, printed)
	}
	return r.configureGecode(gecode)
}

func (r *runner) configureGecode(executable string) error {
	return os.WriteFile(r.file("gecode.msc"), fmt.Appendf(nil, gecodeConfiguration, executable), 0o644)
}

func (r *runner) file(name string) string { return filepath.Join(r.work, name) }

// ownFlags matches the flags of minizinc that solve has too.
var ownFlags = regexp.MustCompile(`^-(D|O\d)$`)

func (r *runner) throughSolve(t *test) answer {
	command := []string{r.solve}
	for _, option := range t.flags() {
		if ownFlags.MatchString(option[0]) {
			command = append(command, option...)
			continue
		}
		for _, word := range option {
			command = append(command, "--minizinc-flag="+word)
		}
	}
	return r.answer(t, command)
}

func (r *runner) throughMiniZinc(t *test) answer {
	return r.answer(t, r.miniZinc(t, "demonscope.msc"))
}

func (r *runner) throughGecode(t *test, more ...string) answer {
	return r.answer(t, append(r.miniZinc(t, "gecode.msc"), more...))
}

func (r *runner) miniZinc(t *test, configuration string) []string {
	return append([]string{"minizinc", "--solver", r.file(configuration)}, slices.Concat(t.flags()...)...)
}

func (t *test) flags() [][]string {
	if t.listedValues(outputField) != nil {
		return append(slices.Clone(t.options), []string{"--output-output-item"})
	}
	return t.options
}

// answer adds the flags with which the suite's own driver reads solutions.
func (r *runner) answer(t *test, command []string) answer {
	command = append(command, "--json-stream", "--output-mode", "json", "--output-objective", "-t", strconv.FormatInt(r.limit.Milliseconds(), 10))
	if t.allSolutions {
		command = append(command, "-a")
	}
	output, messages, err := r.execute(t, command)
	a := readAnswer(output, t.allSolutions)
	if err != nil {
		a.failure = cmp.Or(strings.TrimSpace(a.failure+messages), err.Error())
	} else if a.failure == "" && (a.status == "" || a.status == unknown) {
		a.failure = "no answer within the limit"
	}
	return a
}

func (r *runner) execute(t *test, command []string) (output []byte, messages string, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*r.limit)
	defer cancel()
	var stderr bytes.Buffer
	process := exec.CommandContext(ctx, command[0], slices.Concat(command[1:], t.files)...)
	process.Dir, process.Stderr, process.WaitDelay = t.folder, &stderr, time.Second
	output, err = process.Output()
	return output, stderr.String(), err
}
