package deploy_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestMain(m *testing.M) {
	testenv.ForgetOTelVariables()
	m.Run()
}

// A solver is the path of the command.
type solver string

func buildSolve(t *testing.T) solver {
	t.Helper()
	solve := filepath.Join(t.TempDir(), "solve")
	if printed, err := exec.Command("go", "build", "-pgo=off", "-o", solve, "../cmd/solve").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	return solver(solve)
}

func (s solver) command(t *testing.T, environment []string, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), string(s), arguments...)
	command.Env = append(append(os.Environ(), "OTEL_EXPORTER_OTLP_TIMEOUT=60000"), environment...)
	return command
}

// finish runs a command that must succeed, and returns all that it printed.
func finish(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	var printed bytes.Buffer
	command.Stdout, command.Stderr = &printed, &printed
	if err := command.Run(); err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &printed)
	}
	return printed.String()
}

// find returns the first group of a pattern that must be there.
func find(t *testing.T, pattern, text string) string {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("there is no %s in\n%s", pattern, text)
	}
	return match[1]
}

const traceIDPattern = `trace[ /]([0-9a-f]{32})`

// unusedAddress is on loopback, and nothing listens there.
func unusedAddress(t *testing.T) string { return "127.0.0.1:" + testenv.FreePorts(t, 1)[0] }
