package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed gprolog/prelude.pl
var prelude string

// compileWithGNUProlog returns a native executable that runs goal once.
func compileWithGNUProlog(program, goal, work string) (string, error) {
	if _, err := exec.LookPath("gplc"); err != nil {
		return "", fmt.Errorf("install GNU Prolog (Debian: gprolog): %w", err)
	}
	text, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	var source strings.Builder
	source.WriteString(prelude)
	for line := range strings.Lines(string(text)) {
		if !strings.Contains(line, "use_module") {
			source.WriteString(line)
		}
	}
	fmt.Fprintf(&source, "\nstart :- %s.\n:- initialization(start).\n", goal)
	executable := filepath.Join(work, "peer")
	if err := os.WriteFile(executable+".pl", []byte(source.String()), 0o644); err != nil {
		return "", err
	}
	_, _, err = execute("gplc", "--no-top-level", "-o", executable, executable+".pl")
	return executable, err
}
