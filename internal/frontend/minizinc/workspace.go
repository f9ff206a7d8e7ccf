package minizinc

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A Workspace is a temporary folder in which one model is compiled, in several ways side by side.
type Workspace struct {
	*Model
	program, folder, configuration string
	arguments                      []string
	files                          []Input
	// shown has the user's name of each file, by the name that MiniZinc has for it.
	shown  map[string]string
	copies []string // Pairs of a copy's name and the original's.

	printer *Output // The ordinary compilation, if it is to print too and has not yet.

	// open ends when the workspace is closed, and lifetime also with the caller's context.
	open, lifetime   context.Context
	end, endLifetime context.CancelFunc
	running          sync.WaitGroup
	started          atomic.Int32
}

// NewWorkspace prepares to compile. The compilations end with ctx, or when the workspace is closed.
func (m *Model) NewWorkspace(ctx context.Context) (*Workspace, error) {
	minizinc, err := program()
	if err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "demonscope-")
	if err != nil {
		return nil, err
	}
	folder = absolute(folder)
	w := &Workspace{Model: m, program: minizinc, folder: folder, arguments: slices.Clone(m.Flags), files: m.files(), shown: map[string]string{}}
	w.open, w.end = context.WithCancel(context.Background())
	w.lifetime, w.endLifetime = context.WithCancel(ctx)
	if w.configuration, err = Install(folder, minizinc, nil); err == nil { // Compiling runs no solver, so any executable does.
		err = w.addFiles()
	}
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// Close ends the compilations and removes the folder.
func (w *Workspace) Close() {
	w.endLifetime()
	if w.printer != nil {
		<-w.printer.ready
		_ = w.printer.Close()
	}
	w.end()
	w.running.Wait()
	_ = os.RemoveAll(w.folder)
}

func (w *Workspace) file(name string) string { return filepath.Join(w.folder, name) }

// addFiles gives MiniZinc the files themselves if it can read them, and otherwise copies in plain UTF-8.
func (w *Workspace) addFiles() error {
	root := w.file("copies")
	copiesModels := slices.ContainsFunc(w.files, func(file Input) bool { return !file.isData() && !file.isOnDisk() })
	for _, folder := range w.Folders {
		if copiesModels {
			if err := os.MkdirAll(mirrored(root, folder), 0o700); err != nil {
				return err
			}
			w.arguments = append(w.arguments, "-I", mirrored(root, folder))
		}
		w.arguments = append(w.arguments, "-I", absolute(folder))
	}
	for i, file := range w.files {
		path := absolute(file.Name)
		if file.isData() && !file.isOnDisk() || !file.isData() && copiesModels {
			if path = mirrored(root, path); !strings.HasSuffix(path, file.Extension) {
				path += file.Extension
			}
			w.copies = append(w.copies, path, file.Name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(file.Text), 0o600)); err != nil {
				return err
			}
		}
		if i < len(w.Inputs) {
			w.arguments = append(w.arguments, path)
		} else if !copiesModels {
			continue
		}
		w.shown[path] = file.Name
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			w.shown[resolved] = file.Name
		}
	}
	return nil
}
