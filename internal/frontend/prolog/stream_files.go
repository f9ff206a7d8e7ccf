package prolog

import (
	"bufio"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

func (m *Machine) openFile(spec Term, mode string, isBinary bool) *stream {
	path := m.pathText(spec, 0)
	if m.noFiles {
		panic(fileError(fs.ErrPermission, spec))
	}
	if mode == "read" {
		return m.addStream(&stream{path: path, isInput: true, text: m.contents(m.findData(path), isBinary)})
	}
	flags, known := map[string]int{"write": os.O_TRUNC, "append": os.O_APPEND, "update": 0}[mode]
	if !known {
		panic(domainError("io_mode", atom(mode)))
	}
	if m.drafts != nil {
		draft := &bytes.Buffer{}
		if mode != "write" && m.exists(path, fs.FileMode.IsRegular) {
			draft.WriteString(m.contents(path, true))
		}
		m.drafts[canonicalPath(path)] = draft
		return m.addStream(&stream{path: path, out: draft})
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|flags, 0o666)
	if err != nil {
		panic(fileError(err, spec))
	}
	return m.addStream(&stream{path: path, out: bufio.NewWriter(file), file: file})
}

// findData looks in the working directory, and then beside the source.
func (m *Machine) findData(path string) string {
	if _, err := os.Stat(path); err != nil {
		if beside := m.findSource(atom(path)); beside != "" && !strings.HasSuffix(beside, path+".pl") {
			return beside
		}
	}
	return path
}

func (m *Machine) contents(path string, isBinary bool) string {
	if draft, isDrafted := m.drafts[canonicalPath(path)]; isDrafted && draft == nil {
		panic(fileError(&fs.PathError{Path: path, Err: fs.ErrNotExist}, atom(path)))
	} else if isDrafted {
		return draft.String()
	}
	if !isBinary {
		return m.readSource(path).Text
	}
	info, err := os.Stat(path)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > m.MaxFileSize) {
		err = source.ErrTooLarge
	}
	var data []byte
	if err == nil {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		panic(fileError(err, atom(path)))
	}
	return string(data)
}

func (m *Machine) exists(path string, isWanted func(fs.FileMode) bool) bool {
	if draft, isDrafted := m.drafts[canonicalPath(path)]; isDrafted {
		return draft != nil && isWanted(0)
	}
	info, err := os.Stat(path)
	return !m.noFiles && err == nil && isWanted(info.Mode())
}

func deleteFile(m *Machine, args []Term) bool {
	switch path := needText(args[0]); {
	case m.noFiles:
		panic(fileError(fs.ErrPermission, args[0]))
	case m.drafts != nil:
		m.drafts[canonicalPath(path)] = nil
	default:
		if err := os.Remove(path); err != nil {
			panic(fileError(err, args[0]))
		}
	}
	return true
}

func fileError(err error, file Term) *exception {
	message := "cannot open " + err.Error()
	if fault, is := errors.AsType[*fs.PathError](err); is {
		message = "cannot open " + fault.Path + ": " + fault.Err.Error()
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return existenceError("source_sink", file).saying(message)
	case errors.Is(err, source.ErrTooLarge):
		return resourceError("file_size", message+"; --max-file-size raises the limit")
	}
	return permissionError("open", "source_sink", file).saying(message)
}
