package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// mistakes has a row for each way in which a satisfiable instance of the MiniZinc Benchmark Suite is broken.
//
//go:embed mistakes.tsv
var mistakes string

// A mistake replaces some text in the model or its data. If that is "-", it adds an item in a file of its own.
type mistake struct {
	files               []string
	kind, before, after string
	// shown is what the answer must have, on a conflict's line or among its data.
	shown string
}

const mostConflictLines = 25

// timeConflicts makes each mistake whose model is in the folder, and requires solve conflict to show it briefly.
func (b *bench) timeConflicts(out io.Writer, folder string) (err error) {
	const columns = "%-36s %-12s %6v %10v %6v %8s  %s\n"
	_, _ = fmt.Fprintf(out, columns, "instance", "mistake", "lines", "instances", "prints", "time", "shows")
	var times []time.Duration
	for _, row := range strings.Split(strings.TrimSpace(mistakes), "\n")[1:] {
		fields := strings.Split(row, "\t")
		m := mistake{slices.DeleteFunc(slices.Clone(fields[:2]), func(file string) bool { return file == "-" }), fields[2], fields[3], fields[4], fields[5]}
		name := m.files[len(m.files)-1]
		if !b.only.MatchString(strings.Join(m.files, " ")) {
			continue
		}
		arguments, fault := m.make(folder, b.work)
		if errors.Is(fault, os.ErrNotExist) {
			_, _ = fmt.Fprintf(out, "%-36s is not in the folder\n", name)
			continue
		} else if fault != nil {
			return fault
		}
		started := time.Now()
		output, fault := printed(slices.Concat([]string{b.solve, "conflict", "-t", b.milliseconds()}, arguments))
		times = append(times, time.Since(started))
		lines, instances := conflictSize(output)
		_, _ = fmt.Fprintf(out, columns, name, m.kind, lines, instances, strings.Count(output, "\n"), fmt.Sprintf("%.1f s", times[len(times)-1].Seconds()), m.shown)
		if fault = errors.Join(fault, m.judge(output)); fault != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w\n%s", name, fault, output))
		}
	}
	if len(times) == 0 {
		return fmt.Errorf("%s has none of the models", folder)
	}
	slices.Sort(times)
	median := (times[len(times)/2] + times[(len(times)-1)/2]) / 2
	_, _ = fmt.Fprintf(out, "\nmedian %.1f s, longest %.1f s; wall time with all compiling; %s\n", median.Seconds(), times[len(times)-1].Seconds(), machine())
	return err
}

// make writes the broken file to work, and returns the arguments that name the broken instance.
func (m mistake) make(folder, work string) (arguments []string, err error) {
	made := false
	for _, name := range m.files {
		path := filepath.Join(folder, name)
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if m.before != "-" && !made && strings.Contains(string(text), m.before) {
			arguments, path, made = append(arguments, "-I", filepath.Dir(path)), filepath.Join(work, filepath.Base(name)), true
			if err := os.WriteFile(path, []byte(strings.Replace(string(text), m.before, m.after, 1)), 0o644); err != nil {
				return nil, err
			}
		}
		arguments = append(arguments, path)
	}
	if m.before == "-" {
		added := filepath.Join(work, "added.mzn")
		return append(arguments, added), os.WriteFile(added, []byte(m.after+"\n"), 0o644)
	} else if !made {
		return nil, fmt.Errorf("%s does not have %q", m.files[0], m.before)
	}
	return arguments, nil
}

func (m mistake) judge(output string) error {
	switch {
	case !strings.Contains(output, m.shown):
		return fmt.Errorf("the answer does not show %s", m.shown)
	case strings.Count(output, "\n") > mostConflictLines:
		return fmt.Errorf("the answer has more than %d lines", mostConflictLines)
	case strings.Contains(output, "not proved minimal"):
		return errors.New("the conflict is not proved minimal")
	}
	return nil
}

// conflictSize counts the different lines of the source in an answer, and the instances that they stand for.
func conflictSize(output string) (lines, instances int) {
	places, member := map[string]bool{}, regexp.MustCompile(`(?m)^(\S+:\d+): .*?(?:\[(?:all )?(\d+) (?:of \d+ )?instances\])?$`)
	for _, found := range member.FindAllStringSubmatch(output, -1) {
		count, _ := strconv.Atoi(found[2])
		places[found[1]], instances = true, instances+max(count, 1)
	}
	return len(places), instances
}
