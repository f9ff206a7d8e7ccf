package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// contradictions has, for some satisfiable instances, one constraint that leaves no solution.
//
//go:embed contradictions.tsv
var contradictions string

// timeConflicts adds its contradiction to each instance, and requires solve conflict to name it.
func (b *bench) timeConflicts(out io.Writer, instances []instance) (err error) {
	const columns = "%-28s %5v %8s  %s\n"
	_, _ = fmt.Fprintf(out, columns, "instance", "size", "time", "added constraint")
	for _, line := range strings.Split(strings.TrimSpace(contradictions), "\n")[1:] {
		name, added, _ := strings.Cut(line, "\t")
		i := slices.IndexFunc(instances, func(row instance) bool { return row.name == name })
		if i < 0 {
			continue
		}
		started := time.Now()
		size, fault := b.findConflict(instances[i], added)
		_, _ = fmt.Fprintf(out, columns, name, size, fmt.Sprintf("%.1f s", time.Since(started).Seconds()), added)
		if fault != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, fault))
		}
	}
	_, _ = fmt.Fprintf(out, "\nwall time with all compiling; %s\n", machine())
	return err
}

func (b *bench) findConflict(row instance, added string) (size int, err error) {
	file := filepath.Join(b.work, "added.mzn")
	if err := os.WriteFile(file, []byte("constraint "+added+";\n"), 0o644); err != nil {
		return 0, err
	}
	output, err := printed(slices.Concat([]string{b.solve, "conflict", "-t", b.milliseconds()}, row.files, []string{file}))
	size = strings.Count(output, ".mzn:")
	switch {
	case err != nil:
		return size, err
	case !strings.Contains(output, "\n"+file+":1: "):
		return size, fmt.Errorf("the added constraint is not named:\n%s", output)
	case strings.Contains(output, "not proved minimal"):
		return size, errors.New("the conflict is not proved minimal")
	}
	return size, nil
}
