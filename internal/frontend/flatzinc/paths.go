package flatzinc

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
)

// MiniZinc says where a variable or a constraint comes from by a path: the
// expressions that it was inside, from the outermost on, each as
//
//	file|line|column|last line|last column|what it is;
//
// where the last part is, for example, "id|queen", "ca|forall" or "i=3".

// Provenance is what is known of the MiniZinc that a model was compiled from, beyond its paths.
type Provenance struct {
	// Files has the user's name for each file, by the name in the paths.
	Files map[string]string
	// Described, which may be nil, returns the same model with the paths and names that take further compilations to find.
	Described func() *Model
	// Enums, which may be nil, asks the compiler for the enumerated types.
	Enums func() *Enums
	// Raw leaves the variables without meanings, and the constraints as they are compiled.
	Raw bool
	// Relabel, which may be nil, gives a recorded constraint its origin and label by its path.
	Relabel func(path string, c *fd.Constraint)
}

func (p Provenance) described(m *Model) *Model {
	if p.Described == nil {
		return m
	}
	return p.Described()
}

type frame struct {
	file *sourceFile
	// rest is what follows the file's name.
	rest string
}

func (s *sources) frames(path string) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for text := range strings.SplitSeq(path, ";") {
			if name, rest, found := strings.Cut(text, "|"); found && !yield(frame{s.file(name), rest}) {
				return
			}
		}
	}
}

// userFrame returns the innermost frame that is in one of the user's files.
func (s *sources) userFrame(path string) (frame, bool) {
	for path != "" {
		start := strings.LastIndexByte(path[:len(path)-1], ';') + 1
		if name, rest, found := strings.Cut(path[start:], "|"); found && name != "" {
			if f := (frame{s.file(name), strings.TrimSuffix(rest, ";")}); f.isInUsersSource() {
				return f, true
			}
		}
		path = path[:start]
	}
	return frame{}, false
}

// isInUsersSource reports false for the frame of a linear expression, which has only the first addend's extent.
func (f frame) isInUsersSource() bool {
	return f.file.isUsers && !strings.HasPrefix(f.rest, "0|") && !strings.HasSuffix(f.rest, "|ca|lin_exp")
}

// parts returns the first line and column, the last line and column, and what the frame is.
func (f frame) parts() (extent [4]int, what string) {
	const farthest = 1 << 30 // A path may be any bytes.
	part := 0
	for i := range len(f.rest) {
		switch c := f.rest[i]; {
		case c == '|' && part == len(extent)-1:
			return extent, f.rest[i+1:]
		case c == '|':
			part++
		case '0' <= c && c <= '9' && extent[part] < farthest/10:
			extent[part] = 10*extent[part] + int(c-'0')
		}
	}
	return extent, ""
}

func (f frame) what() string {
	_, what := f.parts()
	return what
}

func (f frame) origin() blocks.Origin {
	extent, _ := f.parts()
	return blocks.Origin{File: f.file.name, Line: extent[0], Column: extent[1]}
}

// contains reports whether another frame's expression starts within this one's.
func (f frame) contains(other frame) bool {
	outer, _ := f.parts()
	inner, _ := other.parts()
	return f.file == other.file && slices.Compare(outer[:2], inner[:2]) <= 0 && slices.Compare(inner[:2], outer[2:]) <= 0
}

// itemFrames returns the frame of the whole item, and the innermost that is in
// the item itself and not in a predicate that it calls. Both are zero without a frame of the user's.
func (s *sources) itemFrames(path string) (whole, innermost frame) {
	for f := range s.frames(path) {
		switch {
		case !f.file.isUsers || strings.HasPrefix(f.rest, "0|"):
		case whole.file == nil || strings.HasSuffix(f.rest, "|vd") && f.contains(whole): // A declaration's path starts with its name.
			whole, innermost = f, f
		case whole.contains(f):
			innermost = f
		}
	}
	return whole, innermost
}

func (s *sources) placeInItem(path string) blocks.Origin {
	if _, innermost := s.itemFrames(path); innermost.file != nil {
		return innermost.origin()
	}
	return blocks.Origin{}
}

// caller returns the item's call of one of the user's predicates, if the path ends in one.
func (s *sources) caller(path string) blocks.Origin {
	last, found := s.userFrame(path)
	if first, isUsers := s.userFrame(itemOf(path)); isUsers && first.contains(last) { // Most paths stay within their item.
		return blocks.Origin{}
	}
	whole, call := s.itemFrames(path)
	if !found || whole.contains(last) || !strings.Contains(call.rest, "|ca|") {
		return blocks.Origin{}
	}
	return call.origin()
}

// equationAround returns a path up to the = or <-> of which the user's innermost expression on it is one side, or else "".
func (s *sources) equationAround(path string) string { return s.operatorAround(path, "=", "<->") }

func (s *sources) operatorAround(path string, operators ...string) string {
	side, isPlaced := s.userFrame(path)
	for isPlaced {
		path = path[:strings.LastIndexByte(path[:strings.LastIndex(path, side.rest)], ';')+1]
		outer, isInside := s.userFrame(path)
		switch {
		case !isInside:
			return ""
		case sameExtent(outer, side):
			side = outer
		case slices.Contains(operators, strings.Trim(strings.TrimPrefix(outer.what(), "bin|"), "'")):
			return path
		default:
			return ""
		}
	}
	return ""
}

// AddPaths takes from a paths file of MiniZinc's what the model's own annotations lack.
// Each of its lines has a variable's name or a constraint's number, a name for people, and a path.
func (m *Model) AddPaths(file *source.File) {
	written := make([]*item, 0, len(m.constraints))
	for i := range m.constraints {
		if !m.constraints[i].implied {
			written = append(written, &m.constraints[i])
		}
	}
	for line := range strings.Lines(file.Text) {
		key, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		_, path, _ := strings.Cut(rest, "\t")
		path = strings.ReplaceAll(path, `\`, `\\`) // As in an annotation.
		if v := m.symbols[key]; v.isVar && m.variables[v.number].path == "" {
			m.variables[v.number].path = path
		} else if i, err := strconv.Atoi(key); err == nil && 0 <= i && i < len(written) && written[i].path == "" {
			written[i].path = path
		}
	}
}

// RenameFiles changes the names of files in the paths of constraints.
func (m *Model) RenameFiles(renamed map[string]string) {
	var pairs []string
	for before, after := range renamed {
		pairs = append(pairs, escape(before)+"|", escape(after)+"|")
	}
	replacer := strings.NewReplacer(pairs...)
	for i := range m.constraints {
		m.constraints[i].path = replacer.Replace(m.constraints[i].path)
	}
}

// HasPaths reports whether the model says where any of its variables comes from.
func (m *Model) HasPaths() bool {
	for i := range m.variables {
		if m.variables[i].path != "" {
			return true
		}
	}
	return false
}
