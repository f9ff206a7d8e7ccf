//go:build unix

package outfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func add(t *testing.T, to io.Writer, text string) {
	t.Helper()
	_, err := io.WriteString(to, text)
	must(t, err)
}

// oldFile is alone in its folder.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out")
	must(t, os.WriteFile(path, []byte("old"), 0o644))
	return path
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantAlone(t *testing.T, path, content string) {
	t.Helper()
	wantContent(t, path, content)
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAReaderKeepsTheOldFileAndTheNewOneKeepsItsPermissions(t *testing.T) {
	path := oldFile(t)
	must(t, os.Chmod(path, 0o662))
	reader, err := os.Open(path)
	must(t, err)
	defer func() { must(t, reader.Close()) }()
	must(t, Write(path, []byte("new"), 0o600))
	wantAlone(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o662 {
		t.Errorf("the permissions are %v", info.Mode())
	}
	seen := make([]byte, 3)
	if _, err := reader.Read(seen); err != nil || string(seen) != "old" {
		t.Errorf("the reader saw %q (%v)", seen, err)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	err := Write(path, make([]byte, 2<<20), 0o644)
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if err == nil || !strings.Contains(err.Error(), path+":") {
		t.Errorf("the error is %v", err)
	}
	wantAlone(t, path, "old")
}

func TestAStreamReplacesTheOldFileOnlyWhenPublished(t *testing.T) {
	path := oldFile(t)
	dropped, err := Create(path, 0o644)
	must(t, err)
	wantAlone(t, path, "old")
	add(t, dropped, "dropped")
	dropped.Discard()
	wantAlone(t, path, "old")

	file, err := Create(path, 0o644)
	must(t, err)
	add(t, file, "first")
	wantContent(t, path, "old")
	must(t, file.Publish())
	add(t, file, ", second")
	wantAlone(t, path, "first, second")
	must(t, file.Close())
	wantAlone(t, path, "first, second")
}

func TestLinksAreFollowedEvenToAFileThatIsNew(t *testing.T) {
	for _, end := range []string{oldFile(t), filepath.Join(t.TempDir(), strings.Repeat("n", 255))} {
		links := t.TempDir()
		must(t, os.Symlink(end, filepath.Join(links, "second")))
		must(t, os.Symlink("second", filepath.Join(links, "first")))
		must(t, Write(filepath.Join(links, "first"), []byte("new"), 0o644))
		wantAlone(t, end, "new")
	}
}

func TestAPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	defer func() { must(t, reader.Close()) }()
	must(t, Write(path, []byte("new"), 0o644))
	if info, _ := os.Stat(path); info.Mode().IsRegular() {
		t.Fatal("the pipe was replaced")
	}
	seen := make([]byte, 3)
	if _, err := reader.Read(seen); err != nil || string(seen) != "new" {
		t.Errorf("the reader saw %q (%v)", seen, err)
	}
}

func TestAFileThatTheShellOpenedIsAddedTo(t *testing.T) {
	path := oldFile(t)
	opened, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer func() { must(t, opened.Close()) }()
	must(t, Write(fmt.Sprint("/dev/fd/", opened.Fd()), []byte(", new"), 0o644))
	add(t, opened, ", last")
	wantAlone(t, path, "old, new, last")
}

func TestRedirectedStandardOutputKeepsTheAnswers(t *testing.T) {
	path := oldFile(t)
	redirected, err := os.Create(path)
	must(t, err)
	defer func() { must(t, redirected.Close()) }()
	defer func(usual *os.File) { os.Stdout = usual }(os.Stdout)
	os.Stdout = redirected
	add(t, redirected, "answer")
	must(t, Write(fmt.Sprint("/dev/fd/", redirected.Fd()), []byte(", spans"), 0o644))
	add(t, redirected, ", answer")
	wantAlone(t, path, "answer, spans, answer")
}

func TestAPathThatCannotBeWrittenIsRefusedAtOnce(t *testing.T) {
	folder := t.TempDir()
	must(t, os.Symlink("loop", filepath.Join(folder, "loop")))
	for _, path := range []string{"", folder, filepath.Join(folder, "absent", "out"), filepath.Join(folder, "loop")} {
		if _, err := Create(path, 0o644); err == nil || !strings.Contains(err.Error(), path+":") {
			t.Errorf("%q: the error is %v", path, err)
		}
	}
}
