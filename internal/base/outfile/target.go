package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// maxLinks is Linux's limit on a chain of symbolic links.
const maxLinks = 40

// A target is what a path leads to.
type target struct {
	path    string
	old     fs.FileInfo // Nil if there is no such file yet.
	inPlace bool
	// descriptor says that someone else opened the file, and has emptied it if they wished to.
	descriptor bool
	// stream is standard output or error, if the target is the file behind it.
	stream *os.File
}

func find(path string) (target, error) {
	old, err := os.Stat(path)
	if err != nil && (path == "" || !errors.Is(err, fs.ErrNotExist)) {
		return target{}, err
	}
	t := target{path: path, old: old}
	if old != nil && old.Mode()&(fs.ModeDevice|fs.ModeCharDevice|fs.ModeNamedPipe) != 0 {
		t.inPlace = true
		return t, nil
	}
	if t.stream = standardStream(old); t.stream != nil {
		t.inPlace = true
		return t, nil
	}
	if old != nil { // A rename would replace even a file that is read-only.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return target{}, err
		}
		_ = file.Close()
	}
	t.path, t.descriptor = followLinks(path)
	t.inPlace = t.descriptor
	return t, nil
}

// standardStream finds a stream to write through, because opening its file again would write over the answers.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, file) {
			return stream
		}
	}
	return nil
}

// followLinks also follows a link to a file that does not exist yet. It stops at the name of an open descriptor.
func followLinks(path string) (end string, descriptor bool) {
	for range maxLinks {
		folder, _ := filepath.Split(path) // Cleaning the path would be wrong for "link/..".
		resolved, _ := filepath.EvalSymlinks(folder)
		if resolved == "/dev/fd" || strings.HasPrefix(resolved, "/proc/") && filepath.Base(resolved) == "fd" {
			return path, true
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if !filepath.IsAbs(next) {
			path = folder + next
		}
	}
	return path, false
}

func (t target) openInPlace() (*os.File, error) {
	switch {
	case t.stream != nil:
		return t.stream, nil
	case t.descriptor:
		return os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return os.OpenFile(t.path, os.O_WRONLY|os.O_TRUNC, 0)
}

// takesNoNewFiles is false for a full disk, on which writing in place would destroy the old file.
func takesNoNewFiles(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
}
