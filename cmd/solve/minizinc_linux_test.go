package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// The compilers here never end, so none can have waited for another.
func TestCompilersRunSideBySideAndEndWithTheirParent(t *testing.T) {
	const compilations = 5 // Ordinary, traceable, with every name, and two for the enums.
	folder := t.TempDir()
	started := filepath.Join(folder, "started")
	if err := os.WriteFile(filepath.Join(folder, "minizinc"), []byte("#!/bin/sh\necho $$ >>'"+started+"'\nexec sleep 120\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("solve", "trace", examples+"timetable.mzn")
	command.Env = append(os.Environ(), "PATH="+folder+":"+os.Getenv("PATH"), "TMPDIR="+folder)
	kill := testenv.Serve(t, command)
	var compilers []string
	testenv.Eventually(t, func() error {
		listed, _ := os.ReadFile(started)
		if compilers = strings.Fields(string(listed)); len(compilers) != compilations {
			return fmt.Errorf("%d compilers have started", len(compilers))
		}
		return nil
	})
	kill()
	for _, id := range compilers {
		testenv.Eventually(t, func() error {
			if status, err := os.ReadFile("/proc/" + id + "/stat"); err == nil && !strings.Contains(string(status), ") Z ") {
				return fmt.Errorf("a compiler runs on: %s", status)
			}
			return nil
		})
	}
}
