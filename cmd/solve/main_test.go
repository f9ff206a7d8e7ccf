package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestMain(m *testing.M) {
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") != "solve" {
		testenv.ForgetOTelVariables() // But not in the solve that a script runs.
	}
	testscript.Main(m, map[string]func(){"solve": main})
}

const examples = "../../examples/"

func TestScripts(t *testing.T) { runScripts(t, "testdata/script") }

func runScripts(t *testing.T, folder string) {
	t.Helper()
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("TESTDATA", filepath.Join(root, "cmd", "solve", "testdata"))
			env.Setenv("DEAD_COLLECTOR", "127.0.0.1:"+testenv.FreePorts(t, 1)[0])
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "await": awaitFile},
	})
}

// expectStatus is the script command "status N PROGRAM ARGS…".
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit, failed := ts.Exec(args[1], args[2:]...).(interface{ ExitCode() int }); failed {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the exit status is %d", status)
	}
}

// awaitFile is the script command "await FILE", which waits until the file has something in it.
func awaitFile(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if info, err := os.Stat(ts.MkAbs(args[0])); err == nil && info.Size() > 0 {
			return
		}
	}
	ts.Fatalf("%s stays empty", args[0])
}

// solve runs the command in this process, and requires status 0.
func solve(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, messages bytes.Buffer
	if status := execute(args, strings.NewReader(""), &out, &messages); status != statusAnswered {
		t.Fatalf("solve %q: status %d\n%s", args, status, &messages)
	}
	return out.String(), messages.String()
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
