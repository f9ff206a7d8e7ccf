package flatzinc

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// notes are what the annotations of a variable or a constraint say.
type notes struct {
	path, label                 string
	introduced, defined, output bool
	shape                       shape
	defines                     int32
	hint                        hint
}

func (r *reader) annotations() (n notes) {
	for r.accept("::") {
		// Nothing refers to an annotation's own arrays and calls once it is understood.
		arrays, calls := len(r.arrays), len(r.calls)
		if r.kind == stringToken {
			n.label = r.quoted(r.expression(true))
		} else {
			annotation := r.call(r.name())
			if r.err == nil {
				r.understand(annotation, &n)
			}
		}
		r.arrays, r.calls = r.arrays[:arrays], r.calls[:calls]
	}
	return n
}

// skipAnnotations passes those of a value. MiniZinc shares its literals, and leaves a constraint's name on them.
func (r *reader) skipAnnotations() {
	for r.accept("::") {
		r.expression(true)
	}
}

func (r *reader) understand(annotation value, n *notes) {
	c := r.calls[annotation.number]
	only := value{kind: callKind}
	if len(c.args) == 1 {
		only = c.args[0]
	}
	switch c.name {
	case "mzn_path": // Of several, the longest goes deepest.
		if path := r.quoted(only); len(path) > len(n.path) {
			n.path = path
		}
	case "mzn_expression_name", "expression_name":
		n.label = r.quoted(only)
	case "mzn_constraint_name", "constraint_name":
		n.label = cmp.Or(n.label, r.quoted(only))
	case "var_is_introduced":
		n.introduced = true
	case "is_defined_var":
		n.defined = true
	case "defines_var":
		if only.isVar {
			n.defines = int32(only.number) + 1
		}
	case "output_var":
		n.output = true
	case "output_array":
		n.output, n.shape = true, r.shape(annotation.at, only)
	case "domain", "domain_propagation":
		n.hint = domainHint
	case "bounds", "bounds_propagation", "boundsZ", "boundsR", "boundsD":
		n.hint = boundsHint
	case "value_propagation":
		n.hint = valueHint
	default:
		if !isForTheCompiler(c.name) && !r.warned[c.name] && len(r.warned) < maxWarnings {
			r.warned[c.name] = true
			r.warn(annotation.at, "ignoring the unknown annotation %s", c.name)
		}
	}
}

// maxWarnings keeps a file of many different annotations from taking quadratic time.
const maxWarnings = 100

func (m *Model) warn(at uint32, format string, args ...any) {
	if len(m.warnings) < maxWarnings {
		m.warnings = append(m.warnings, warning{at, fmt.Sprintf(format, args...)})
	}
}

// isForTheCompiler reports whether MiniZinc may leave an annotation in its output that asks nothing of a solver.
func isForTheCompiler(name string) bool {
	switch name {
	case "domain_change_constraint", "is_reverse_map", "add_to_output", "no_output", "output", "output_only", "doc_comment",
		"maybe_partial", "no_cse", "cache_result", "computed_domain", "empty_annotation", "annotated_expression", "array_check_form":
		return true
	}
	return strings.HasPrefix(name, "mzn_") || strings.HasPrefix(name, "ctx_") || strings.HasPrefix(name, "promise_")
}

// quoted returns the inside of a string as it is written, or "" for any other value.
func (r *reader) quoted(v value) string {
	if v.kind != stringKind {
		return ""
	}
	return r.Model.file.Text[v.at+1 : v.at+uint32(v.number)-1]
}

func (r *reader) shape(at uint32, sets value) (s shape) {
	if sets.kind != arrayKind || r.arrays[sets.number].kinds != 1<<setKind {
		r.failAt(at, "expected a list of index sets, as in output_array([1..3])")
		return nil
	}
	for _, item := range r.items(sets) {
		switch set := r.sets[item.number]; len(set) {
		case 0:
			s = append(s, blocks.Range{Min: 1})
		case 1:
			s = append(s, set[0])
		default:
			r.failAt(item.at, "an index set cannot have holes")
		}
	}
	return s
}
