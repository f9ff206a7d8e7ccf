// Package testenv finds the outside programs that some tests need.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Program returns the path of an executable. If there is none it skips the
// test, except in CI, where that is a failure. The hint says how to get it.
func Program(t *testing.T, name, hint string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("%v; %s", err, hint)
	} else if err != nil {
		t.Skipf("%v; %s", err, hint)
	}
	return path
}

// SWIProlog returns the path of swipl.
func SWIProlog(t *testing.T) string {
	t.Helper()
	return Program(t, "swipl", "install SWI-Prolog (Debian: swi-prolog-nox)")
}

// MiniZinc returns the path of minizinc.
func MiniZinc(t *testing.T) string {
	t.Helper()
	return Program(t, "minizinc", "install MiniZinc (Debian: minizinc)")
}

// Root returns the project's folder: the nearest above the test's own that has a go.mod.
func Root(t *testing.T) string {
	t.Helper()
	folder, err := os.Getwd()
	for err == nil {
		if _, err = os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		} else if parent := filepath.Dir(folder); parent != folder {
			folder, err = parent, nil
		}
	}
	t.Fatal(err)
	return ""
}

// ForgetOTelVariables keeps tests from sending spans to wherever the developer's environment says.
func ForgetOTelVariables() {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "OTEL_") || name == "TRACEPARENT" || name == "DEMONSCOPE_OTLP_UI" || name == "DEMONSCOPE_SPAN_NAMES" {
			_ = os.Unsetenv(name)
		}
	}
}
