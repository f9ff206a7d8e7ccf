package prolog

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// printer defines a built-in that prints, and its twin that takes a stream first.
func (m *Machine) printer(name string, arity int, action func(m *Machine, out *stream, args []Term)) {
	m.library(name, arity, func(m *Machine, args []Term) bool {
		action(m, m.output, args)
		return true
	})
	m.library(name, arity+1, func(m *Machine, args []Term) bool {
		action(m, m.needOutput(args[0]), args[1:])
		return true
	})
}

func defineOutput(m *Machine) {
	writer := func(options writeOptions, end string) func(*Machine, *stream, []Term) {
		options.priority = syntax.MaxPriority
		return func(m *Machine, out *stream, args []Term) { out.print(append(m.write(nil, args[0], options), end...)) }
	}
	m.printer("write", 1, writer(writeOptions{}, ""))
	m.printer("writeln", 1, writer(writeOptions{}, "\n"))
	m.printer("writeq", 1, writer(writeOptions{quoted: true}, ""))
	m.printer("print", 1, func(m *Machine, out *stream, args []Term) { out.print(m.portrayal(args[0])) })
	m.printer("write_canonical", 1, func(m *Machine, out *stream, args []Term) { out.print(m.writeCanonical(nil, args[0])) })
	m.printer("write_term", 2, func(m *Machine, out *stream, args []Term) {
		text, options := m.write(nil, args[0], m.needWriteOptions(args[1])), needOptions(args[1])
		if options["fullstop"] == Term(atomTrue) {
			text = append(text, '.', ' ')
		}
		if options["nl"] == Term(atomTrue) {
			text = append(bytes.TrimSuffix(text, []byte(" ")), '\n')
		}
		out.print(text)
	})
	m.printer("put_byte", 1, func(_ *Machine, out *stream, args []Term) {
		if value := needInt(args[0]); value < 0 || value > 255 {
			panic(typeError("byte", args[0]))
		}
		out.print([]byte{byte(needInt(args[0]))})
	})
	m.printer("nl", 0, func(_ *Machine, out *stream, _ []Term) { out.print([]byte("\n")) })
	m.printer("flush_output", 0, func(_ *Machine, out *stream, _ []Term) { out.flush() })
	for _, name := range []string{"put_char", "put_code", "put"} {
		m.printer(name, 1, func(_ *Machine, out *stream, args []Term) { out.print(utf8.AppendRune(nil, needCharacter(args[0]))) })
	}
	m.printer("tab", 1, func(m *Machine, out *stream, args []Term) {
		out.print(m.repeat(nil, ' ', int(needInt(m.evaluate(args[0], 0)))))
	})
	m.library("format", 1, func(m *Machine, args []Term) bool { return m.formatTo(m.output.term(), args[0], atomNil) })
	m.library("format", 2, func(m *Machine, args []Term) bool { return m.formatTo(m.output.term(), args[0], args[1]) })
	m.library("format", 3, func(m *Machine, args []Term) bool { return m.formatTo(args[0], args[1], args[2]) })
	m.library("with_output_to", 2, func(m *Machine, args []Term) bool {
		if !isTextSink(needBound(args[0])) {
			panic(domainError("output_sink", args[0]))
		}
		printed, succeeded := m.capture(args[1])
		return succeeded && m.deliver(args[0], printed)
	})
}

// isTextSink accepts atom(A), string(S), codes(C) and chars(C), the last two also with a tail.
func isTextSink(t Term) bool {
	s, isStruct := deref(t).(*Struct)
	return isStruct && len(s.args) <= 2 && slices.Contains([]string{"codes", "chars", "atom", "string"}[:6-2*len(s.args)], s.name.String())
}

func (m *Machine) deliver(sink Term, text []byte) bool {
	key, args, _ := split(sink)
	result := textTerm(m.countText(string(text)), key.name.String())
	if key.arity == 2 {
		result = listBefore(needList(result), args[1])
	}
	return m.unify(args[0], result)
}

func (m *Machine) formatTo(sink, template, args Term) bool {
	if isTextSink(sink) {
		return m.deliver(sink, m.format(template, args, 0))
	}
	out := m.needOutput(sink)
	out.print(m.format(template, args, out.column))
	return true
}

// capture returns what a goal prints.
func (m *Machine) capture(goal Term) (printed []byte, succeeded bool) {
	var text bytes.Buffer
	outer, inner := m.output, m.addStream(&stream{out: &text})
	defer func() {
		m.output = outer
		delete(m.open, inner.number)
	}()
	m.output = inner
	succeeded = m.once(goal)
	return text.Bytes(), succeeded
}

// portrayal is what print/1 prints: that of the program's portray/1, or else the term.
func (m *Machine) portrayal(t Term) []byte {
	if m.userDefines(indicator{atom("portray"), 1}) && !isVar(t) {
		if printed, succeeded := m.capture(compound(":", m.user.name, compound("portray", t))); succeeded {
			return printed
		}
	}
	return m.write(nil, t, writeOptions{quoted: !m.followsSICStus(), priority: syntax.MaxPriority})
}

// writeCanonical names variables by letters, or _ if they occur once.
func (m *Machine) writeCanonical(text []byte, t Term) []byte {
	counts, names, letters := map[*Var]int{}, map[*Var]string{}, 0
	m.eachVar(t, func(v *Var) { counts[v]++ })
	for _, v := range m.variablesOf(t) {
		names[v] = "_"
		if counts[v] > 1 {
			names[v], letters = letterName(letters), letters+1
		}
	}
	return m.write(text, t, writeOptions{quoted: true, ignoreOps: true, plainVars: true, names: names, priority: syntax.MaxPriority})
}

func (m *Machine) needWriteOptions(t Term) writeOptions {
	given := needOptions(t)
	isSet := func(name string) bool { return given[name] == Term(atomTrue) }
	options := writeOptions{
		quoted: isSet("quoted"), ignoreOps: isSet("ignore_ops"), plainVars: !isSet("numbervars"),
		spaced: given["spacing"] == Term(atom("next_argument")), priority: syntax.MaxPriority, names: map[*Var]string{},
	}
	if priority := given["priority"]; priority != nil {
		options.priority = needCount(priority)
	}
	if depth := given["max_depth"]; depth != nil {
		options.maxDepth = needCount(depth)
	}
	if names := given["variable_names"]; names != nil {
		for _, item := range needList(names) {
			binding, isBinding := match(needBound(item), atom("="), 2)
			if !isBinding {
				panic(domainError("write_option", item))
			} else if v, isVar := deref(binding[1]).(*Var); isVar && options.names[v] == "" {
				options.names[v] = needAtomic(binding[0])
			}
		}
	}
	return options
}

func (m *Machine) repeat(text []byte, r rune, count int) []byte {
	m.reserveText(count)
	return append(text, bytes.Repeat(utf8.AppendRune(nil, r), max(count, 0))...)
}
