package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// CurrentMiniZinc returns the folder of a minizinc command that is MiniZinc 2.10, to put first on PATH.
func CurrentMiniZinc(t *testing.T) string {
	t.Helper()
	folder := filepath.Join(Root(t), "tools", "minizinc")
	Program(t, "node", "install Node.js (Debian: nodejs)")
	_, err := os.Stat(filepath.Join(folder, "node_modules", "minizinc"))
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("%v; run npm ci in tools/minizinc", err)
	} else if err != nil {
		t.Skipf("%v; run npm ci in tools/minizinc", err)
	}
	return folder
}
