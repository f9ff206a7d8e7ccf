package prolog

import (
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
)

func defineStreams(m *Machine) {
	m.library("open", 4, openStream)
	m.library("open_string", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], m.addStream(&stream{isInput: true, text: m.countText(needText(args[0]))}).term())
	})
	m.library("open_null_stream", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], m.addStream(&stream{}).term()) })
	m.library("close", 1, func(m *Machine, args []Term) bool {
		if err := m.closeStream(m.needStream(args[0])); err != nil {
			panic(isoError(compound("io_error", atom("write"), args[0])).saying(err.Error()))
		}
		return true
	})
	m.library("current_input", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], m.input.term()) })
	m.library("current_output", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], m.output.term()) })
	m.library("set_input", 1, func(m *Machine, args []Term) bool { m.input = m.needInput(args[0]); return true })
	m.library("set_output", 1, func(m *Machine, args []Term) bool { m.output = m.needOutput(args[0]); return true })
	m.library("is_stream", 1, func(m *Machine, args []Term) bool { return m.findStream(args[0]) != nil })
	m.library("line_position", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], Int(m.needStream(args[0]).column)) })
	m.library("line_count", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], Int(m.needStream(args[0]).line+1)) })
	m.library("$alias", 2, func(m *Machine, args []Term) bool {
		m.aliases[needAtom(args[1])] = m.needStream(args[0])
		return true
	})
	m.nondeterministic("stream_property", 2, streamProperty)
	for name, isWanted := range map[string]func(fs.FileMode) bool{"exists_file": fs.FileMode.IsRegular, "exists_directory": fs.FileMode.IsDir} {
		m.library(name, 1, func(m *Machine, args []Term) bool {
			return m.exists(m.findData(needText(args[0])), isWanted)
		})
	}
	m.library("delete_file", 1, deleteFile)
	for name, change := range map[string]func(string) string{
		"absolute_file_name": canonicalPath, "file_base_name": filepath.Base, "file_directory_name": filepath.Dir,
	} {
		m.library(name, 2, func(m *Machine, args []Term) bool { return m.unify(args[1], atom(change(m.pathText(args[0], 0)))) })
	}
}

func openStream(m *Machine, args []Term) bool {
	options := needOptions(args[3])
	if !isVar(args[2]) {
		panic(isoError(compound("uninstantiation_error", args[2])))
	}
	s := m.openFile(args[0], needAtom(args[1]).String(), options["type"] == Term(atom("binary")))
	if alias := options["alias"]; alias != nil {
		m.aliases[needAtom(alias)] = s
	}
	return m.unify(args[2], s.term())
}

func streamProperty(m *Machine, args []Term) retry {
	var pairs []Term
	for _, number := range slices.Sorted(maps.Keys(m.open)) {
		s, subject := m.open[number], args[0]
		if isVar(subject) {
			subject = s.term()
		} else if m.needStream(subject) != s {
			continue
		}
		properties := []Term{atom("output"), compound("mode", atom("write"))}
		if s.isInput {
			properties = []Term{atom("input"), compound("mode", atom("read"))}
		}
		if s.path != "" {
			properties = append(properties, compound("file_name", atom(s.path)))
		}
		for _, alias := range slices.SortedFunc(maps.Keys(m.aliases), func(a, b Atom) int { return compareSimple(a, b) }) {
			if m.aliases[alias] == s {
				properties = append(properties, compound("alias", alias))
			}
		}
		for _, property := range properties {
			pairs = append(pairs, cons(subject, property))
		}
	}
	return m.each(cons(args[0], args[1]), pairs)
}
