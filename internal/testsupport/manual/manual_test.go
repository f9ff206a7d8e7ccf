package manual

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

var (
	// notRun are commands that need Docker or root, that are this very test, or that are benchmarks and generators with tests of their own.
	notRun = regexp.MustCompile(`^(docker |cd internal/tool/viewer/page |apt-get |go test \./\.\.\.|go test \./fd/constraint|go run \./(bench|tools)|go install |\.ci/|tools/)`)
	// servers go on until they are stopped.
	servers = regexp.MustCompile(`pprof -http|solve view`)
	// varies marks an output line with a time, an id or an omission in it.
	varies = regexp.MustCompile(`…|\d (ms|s)\b|\d%|localhost|127\.0\.0\.1`)
	// namesFile is the first line of a block of Go that the reader is to save.
	namesFile = regexp.MustCompile(`^// \w+\.go$`)
	// inClone are commands for the project's own packages. Other go commands work in the reader's folder.
	inClone = regexp.MustCompile(`^go (run|test) .*\./\w`)
)

func pages(t *testing.T) (texts map[string]string) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md"))
	texts = map[string]string{}
	for _, path := range append(paths, filepath.Join(testenv.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

// An example is some commands, and some of what they print. Or it is a file for later commands.
type example struct {
	commands, output []string
	fileName, file   string
}

// examplesOf reads each sh block with the plain block that follows at once, and each plain block that starts with "$ ".
// A go block whose first line is a comment with a file's name is that file.
func examplesOf(page string) (examples []example) {
	blocks := strings.Split("\n"+page, "\n```")
	for i := 1; i < len(blocks); i += 2 {
		lines := strings.Split(blocks[i], "\n")
		switch language, lines := lines[0], lines[1:]; {
		case language == "sh":
			examples = append(examples, example{commands: lines})
		case language == "go" && namesFile.MatchString(lines[0]):
			examples = append(examples, example{fileName: strings.TrimPrefix(lines[0], "// "), file: strings.Join(lines, "\n") + "\n"})
		case language != "":
		case strings.HasPrefix(lines[0], "$ "):
			for _, line := range lines {
				if command, isCommand := strings.CutPrefix(line, "$ "); isCommand {
					examples = append(examples, example{commands: []string{command}})
				} else {
					examples[len(examples)-1].output = append(examples[len(examples)-1].output, line)
				}
			}
		case i > 1 && strings.HasPrefix(blocks[i-2], "sh\n") && strings.TrimSpace(blocks[i-1]) == "":
			examples[len(examples)-1].output = lines
		}
	}
	return examples
}

type shell struct {
	root, folder string
	environment  []string
	addresses    *strings.Replacer
}

func (s shell) run(t *testing.T, command string, shown []string) string {
	t.Helper()
	serves, patience := servers.MatchString(command) && !strings.Contains(command, " -o "), 5*time.Minute
	if serves {
		command, patience = "exec "+command, 5*time.Second
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	run := exec.CommandContext(ctx, "sh", "-c", s.addresses.Replace(command))
	run.Dir, run.Env, run.WaitDelay = s.folder, s.environment, 2*time.Second
	run.Cancel = func() error { return run.Process.Signal(os.Interrupt) }
	if strings.HasPrefix(command, "go ") {
		run.Env = nil // Go's caches and settings are under the real HOME.
	}
	if inClone.MatchString(command) {
		run.Dir = s.root
	}
	var typed strings.Builder
	for _, line := range shown {
		if input, isTyped := strings.CutPrefix(line, "(debug) "); isTyped {
			typed.WriteString(input + "\n")
		}
	}
	run.Stdin = strings.NewReader(typed.String())
	output, err := run.CombinedOutput()
	if serves != (ctx.Err() != nil) || !serves && err != nil {
		t.Errorf("%s: %v\n%s", command, err, output)
	}
	return strings.ReplaceAll(string(output), s.folder+string(filepath.Separator), "") // Go gives its own files' full paths.
}

func (s shell) copyExamples(t *testing.T) {
	t.Helper()
	for _, name := range []string{"examples", "deploy"} {
		if err := os.CopyFS(filepath.Join(s.folder, name), os.DirFS(filepath.Join(s.root, name))); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheCommandsInTheManualWork(t *testing.T) {
	testenv.MiniZinc(t)
	root, programs := testenv.Root(t), t.TempDir()
	if output, err := exec.Command("go", "build", "-o", programs, filepath.Join(root, "cmd", "solve")).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	cache, _ := exec.Command("go", "env", "GOCACHE").Output()
	addresses := strings.NewReplacer(
		"localhost:4317", testenv.StartJaeger(t).OTLP, "localhost:9091", testenv.StartPushgateway(t), "localhost:8080", "localhost:"+testenv.FreePorts(t, 1)[0],
		"pprof -http", "pprof -no_browser -http", "=../demonscope", "="+root,
	)
	for path, page := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			s := shell{root: root, folder: t.TempDir(), addresses: addresses}
			s.environment = append(os.Environ(), "PATH="+programs+string(os.PathListSeparator)+os.Getenv("PATH"), "HOME="+s.folder, "GOCACHE="+strings.TrimSpace(string(cache)))
			if !strings.Contains(page, "\ngo mod init ") { // A new module starts in an empty folder.
				s.copyExamples(t)
			}
			for _, e := range examplesOf(page) {
				e.check(t, s)
			}
		})
	}
}

func (e example) check(t *testing.T, s shell) {
	t.Helper()
	if e.fileName != "" {
		if err := os.WriteFile(filepath.Join(s.folder, e.fileName), []byte(s.addresses.Replace(e.file)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var printed string
	for _, command := range e.commands {
		if !notRun.MatchString(command) {
			printed += s.run(t, strings.Replace(command, "go run ./cmd/solve", "solve", 1), e.output)
		}
	}
	if !slices.ContainsFunc(e.commands, func(command string) bool { return !notRun.MatchString(command) }) {
		return
	}
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, line := range e.output {
		if !varies.MatchString(line) && !strings.Contains(squeezed(printed), squeezed(line)) {
			t.Errorf("%q does not print %q, but:\n%.2000s", e.commands, line, printed)
		}
	}
}

func TestTheLinksInTheManualLeadSomewhere(t *testing.T) {
	all := pages(t)
	anchors := func(page string) (found []string) {
		for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
			found = append(found, strings.ReplaceAll(regexp.MustCompile(`[^\pL\d _-]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
		}
		return found
	}
	for path, page := range all {
		prose := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`").ReplaceAllString(page, "code")
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(prose, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchors(all[target]), link[2]) {
				t.Errorf("%s: nothing is at %s", filepath.Base(path), link[0])
			}
		}
	}
}
