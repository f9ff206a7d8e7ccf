package flatzinc

import (
	"regexp"
	"strings"
)

// A scope is what the names in the user's innermost expression on a path stand for.
type scope struct {
	// loops has every loop variable on the path, as "d=3", also those outside the predicate that the expression is in.
	loops   []string
	visible []binding
	// nameless has a bit for each of those whose value is something that only the compiler has a name for.
	nameless uint64
	// extent is the path up to that expression.
	extent string
	// declared is the user's variable, if the expression is all of its definition.
	declared string
}

// scopeOf follows a path through the user's loops and predicates.
func (n *namer) scopeOf(path string) (sc scope) {
	var body, previous frame
	end, declared := 0, ""
	for f := range n.sources.frames(path) {
		end += len(f.file.inPaths) + len("|;") + len(f.rest)
		if !f.isInUsersSource() {
			continue
		}
		what := f.what()
		if name, isName := strings.CutPrefix(what, "id|"); isName && previous.file == nil && name != "_objective" {
			declared = name
		}
		if previous.file == nil || !sameExtent(f, previous) {
			sc.extent, sc.declared = path[:min(end, len(path))], ""
			if what != "vd" && previous.file != nil && previous.what() == "vd" {
				sc.declared, declared = declared, ""
			}
		}
		parameters := n.sources.parametersOf(previous, f)
		if parameters != nil || body.file == nil || !body.contains(f) {
			sc.visible, body = passed(previous, parameters, sc.visible), f
		}
		if strings.Contains(what, "=") && !strings.Contains(what, "|") {
			loop := n.loop(f)
			name, value, _ := strings.Cut(loop, "=")
			if strings.Contains(value, introducedPrefix) { // The loop variable's own name says more.
				value, sc.nameless = name, sc.nameless|1<<len(sc.loops)
			}
			sc.visible, sc.loops = append(sc.visible, binding{name, value, 1 << len(sc.loops)}), append(sc.loops, loop)
		}
		previous = f
	}
	return sc
}

// loop returns "d=3" for the frame of a loop variable, with the user's names for an enum's member and for variables.
func (n *namer) loop(f frame) string {
	text := unescape(f.what())
	if n.sources.enums != nil {
		text = n.sources.enums.inBinding(text, f.restOfLine())
	}
	if !strings.Contains(text, introducedPrefix) {
		return text
	}
	var named strings.Builder
	for at := 0; at < len(text); {
		word := text[at:min(wordEnd(text, at), len(text))]
		at += len(word)
		if v, isKnown := n.symbolInPath(word); isKnown && !isUsersName(word) && (!v.isVar || !n.describing[n.original[v.number]]) {
			word = n.text(v)
		}
		named.WriteString(word)
	}
	return named.String()
}

// instance returns source that stands in the scope with the values of its names.
func (sc scope) instance(source string) string {
	text, shown := substitute(source, sc.visible)
	return sc.withLoops(withoutCoercions(text), ", with ", shown)
}

// withoutCoercions drops each bool2int, which MiniZinc has long since supplied by itself.
func withoutCoercions(text string) string {
	const call = "bool2int("
	for from := 0; ; {
		at := strings.Index(text[from:], call)
		if at < 0 {
			return text
		}
		at += from
		before, rest := text[:at], text[at+len(call):]
		switch end := closerOf(rest); {
		case at > 0 && isWordByte(text[at-1]):
			from = at + len(call)
		case end < len(rest) && (!isCompound(rest[:end]) || strings.HasSuffix(before, "(") && strings.HasPrefix(rest[end+1:], ")")):
			text = before + rest[:end] + rest[end+1:]
		default:
			text = before + "(" + rest
		}
	}
}

func (sc scope) withLoops(text, separator string, shown uint64) string {
	return withLoops(text, separator, sc.loops, shown|sc.nameless)
}

// passed binds a predicate's parameters to the arguments of a call, which stand in the caller's scope.
func passed(call frame, parameters []string, callers []binding) (bound []binding) {
	if len(parameters) == 0 {
		return nil
	}
	_, inside, _ := strings.Cut(call.excerpt(), "(")
	if closerOf(inside) != len(inside)-1 {
		return nil
	}
	arguments := splitOutside(inside[:len(inside)-1], ',')
	if len(arguments) != len(parameters) {
		return nil
	}
	for i, argument := range arguments {
		if len(splitOutside(argument, ':')) > 1 { // Named arguments may come in any order.
			return nil
		}
		value, loops := substitute(argument, callers)
		bound = append(bound, binding{parameters[i], value, loops})
	}
	return bound
}

// parametersOf returns nil unless a frame is the body of the user's predicate or function that the frame before it calls.
func (s *sources) parametersOf(call, body frame) []string {
	if call.file == nil || !strings.Contains(call.rest, "|ca|") || call.contains(body) {
		return nil
	}
	parameters, known := s.parameters[[2]frame{call, body}]
	if !known {
		name, _, _ := strings.Cut(call.excerpt(), "(")
		parameters = body.parametersBefore(strings.TrimSpace(name))
		s.parameters[[2]frame{call, body}] = parameters
	}
	return parameters
}

// parametersBefore reads the heading that ends just before a frame, if it is that of the predicate or function with a name.
func (f frame) parametersBefore(name string) (parameters []string) {
	const longestHeading = 60 // In lines.
	extent, _ := f.parts()
	before := f.file.excerpt([4]int{max(extent[0]-longestHeading, 1), 1, extent[0], extent[1] - 1})
	heading, err := regexp.Compile(`(?:\bpredicate |\btest |: ?)` + regexp.QuoteMeta(name) + ` ?\(([^;]*)$`)
	if err != nil {
		return nil
	}
	found := heading.FindStringSubmatch(before)
	if found == nil {
		return nil
	}
	for _, parameter := range splitOutside(found[1][:closerOf(found[1])], ',') {
		parts := splitOutside(parameter, ':')
		if len(parts) < 2 {
			return nil
		}
		parameterName, _, _ := strings.Cut(parts[1], "=")
		parameters = append(parameters, strings.TrimSpace(parameterName))
	}
	return parameters
}
