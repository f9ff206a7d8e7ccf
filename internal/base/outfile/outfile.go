// Package outfile writes the product's output files without harming older ones.
//
// The content goes to a temporary file beside the target, which is then renamed. So a reader, or a run
// that fails or is killed, leaves either the whole old file or the new one. A symbolic link is followed,
// and the old file's permissions are kept. What cannot be replaced is written in place: a device, a
// pipe, an open descriptor such as /dev/stdout, or a file in a folder that takes no new files.
package outfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write is os.WriteFile, but leaves an older file as it was if it fails.
func Write(path string, content []byte, permissions fs.FileMode) error {
	file, err := Create(path, permissions)
	if err != nil {
		return err
	}
	_, _ = file.Write(content) // Close returns its error.
	return file.Close()
}

// A File is an output that is written in pieces. The target is untouched until Publish or Close.
// After an error, every method returns that error.
type File struct {
	path        string // As the user gave it.
	permissions fs.FileMode
	target      target
	file        *os.File // Opened by the first write, so that a run killed before it leaves nothing behind.
	temporary   string   // The file's name, until it takes the target's place.
	err         error
}

// Create checks that path can be written. The permissions, less the umask, are for a file that is new.
func Create(path string, permissions fs.FileMode) (*File, error) {
	f := &File{path: path, permissions: permissions}
	var err error
	if f.target, err = find(path); err != nil {
		return nil, f.fail(err)
	}
	if f.target.inPlace {
		return f, nil
	}
	err = f.openTemporary()
	f.dropTemporary()
	if f.target.old != nil && takesNoNewFiles(err) {
		f.target.inPlace = true
	} else if err != nil {
		return nil, f.fail(err)
	}
	return f, nil
}

func (f *File) Write(content []byte) (int, error) {
	if err := f.open(); err != nil {
		return 0, err
	}
	n, err := f.file.Write(content)
	return n, f.fail(err)
}

// Publish puts what has been written in the target's place. Later writes add to it there.
func (f *File) Publish() error {
	if err := f.open(); err != nil || f.temporary == "" {
		return err
	}
	err := f.replaceTarget()
	if err == nil {
		f.file, err = os.OpenFile(f.target.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return f.fail(err)
}

// Close publishes the file, even if it is empty, unless a write has failed.
func (f *File) Close() error {
	defer f.Discard()
	if err := f.open(); err != nil {
		return err
	}
	if f.temporary != "" {
		return f.fail(f.replaceTarget())
	}
	return f.fail(f.closeFile())
}

// Discard closes the file and drops whatever has not been published. It does nothing after Close.
func (f *File) Discard() {
	f.dropTemporary()
	f.err = cmp.Or(f.err, fs.ErrClosed)
}

func (f *File) dropTemporary() {
	_ = f.closeFile()
	if f.temporary != "" {
		_ = os.Remove(f.temporary)
	}
	f.temporary = ""
}

func (f *File) open() (err error) {
	switch {
	case f.err != nil || f.file != nil:
	case f.target.inPlace:
		f.file, err = f.target.openInPlace()
	default:
		err = f.openTemporary()
	}
	return f.fail(err)
}

func (f *File) openTemporary() (err error) {
	folder, _ := filepath.Split(f.target.path)
	name, old := folder+".demonscope-"+rand.Text()+".tmp", f.target.old
	if old != nil {
		f.permissions = old.Mode().Perm()
	}
	if f.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, f.permissions); err != nil {
		return err
	}
	f.temporary = name
	if old != nil {
		keepOwner(f.file, old)
		_ = f.file.Chmod(f.permissions) // This undoes the umask. Some file systems have no permissions.
	}
	return nil
}

// replaceTarget closes the file first: some errors show only then, and Windows renames no open file.
func (f *File) replaceTarget() error {
	if err := f.closeFile(); err != nil {
		return err
	}
	err := os.Rename(f.temporary, f.target.path)
	if err != nil && f.target.old != nil { // Such as a file that is mounted into a container.
		err = errors.Join(f.copyToTarget(), os.Remove(f.temporary))
	}
	if err == nil {
		f.temporary = ""
	}
	return err
}

func (f *File) copyToTarget() error {
	from, err := os.Open(f.temporary)
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }()
	to, err := os.OpenFile(f.target.path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return cmp.Or(err, to.Close())
}

func (f *File) closeFile() error {
	file := f.file
	f.file = nil
	if file == nil || file == f.target.stream {
		return nil
	}
	return file.Close()
}

// fail keeps the first error, in which it names the user's path rather than the temporary one.
func (f *File) fail(err error) error {
	if cause, named := errors.AsType[*fs.PathError](err); named {
		err = &fs.PathError{Op: cause.Op, Path: f.path, Err: cause.Err}
	}
	f.err = cmp.Or(f.err, err)
	return f.err
}
