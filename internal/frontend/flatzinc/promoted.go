package flatzinc

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// The compiler makes one constraint of a subexpression that several lines share, with the path of the first.
// If the first only asks whether it holds, as in exists(d)(x[d] = 0), and a later one requires it, the
// constraint is promoted to a plain one and keeps the innocent line. The FlatZinc has no trace of the later line.

// isPromoted reports whether a plain constraint comes from inside an expression that does not require it.
func (s *sources) isPromoted(c *item) bool {
	if c.defines > 0 || resultOf(c).isVar {
		return false
	}
	var last frame
	var condition [4]int
	for f := range s.frames(c.path) {
		extent, what := f.parts()
		if extent[0] == 0 {
			continue
		}
		if last = f; f.file.isUsers && condition[0] == 0 && isCondition(what) {
			condition = extent
		}
	}
	extent, _ := last.parts()
	return condition[0] > 0 && last.file.isUsers && extent != condition
}

// isCondition reports whether a frame uses the truth of what is inside it.
func isCondition(what string) bool {
	switch kind, name, _ := strings.Cut(unescape(what), "|"); kind {
	case "bin":
		return name != `'/\'`
	case "ca":
		return slices.Contains([]string{"exists", "clause", "xorall", "iffall", "bool2int", "sum", "count", "max", "min"}, name) || strings.HasPrefix(name, "if_then_else")
	}
	return false
}

// A Suspicion is a constraint whose line may only share it with the line that requires it.
type Suspicion struct {
	index int
	// Places are the user's expressions that it comes from, from the outermost on.
	Places []blocks.Origin
}

// Suspicions lists them. The files are as in [Provenance].
func (m *Model) Suspicions(files map[string]string) (found []Suspicion) {
	s := newSources(files)
	for i := range m.constraints {
		if s.isPromoted(&m.constraints[i]) {
			found = append(found, Suspicion{i, s.places(m.constraints[i].path)})
		}
	}
	return found
}

func (s *sources) places(path string) (places []blocks.Origin) {
	for f := range s.frames(path) {
		if f.file.isUsers {
			places = append(places, f.origin())
		}
	}
	return places
}

// Acquit takes a compilation of the model without the suspected lines. A constraint that is still there is
// required by another line, and gets its path. It returns the suspicions that have moved on to such a line.
// A nil witness says that nothing can be found out, and the constraints then have no line at all.
func (m *Model) Acquit(suspicions []Suspicion, witness *Model, files map[string]string) (_ *Model, remaining []Suspicion) {
	acquitted, s := m.clone(), newSources(files)
	if witness == nil {
		for _, suspicion := range suspicions {
			c := &acquitted.constraints[suspicion.index]
			c.path, c.label, c.unmatched = "", "", true
		}
		return acquitted, nil
	}
	match, twins := newMatch(m, witness), map[string]*item{}
	for i, key := range slices.Backward(match.otherKeys()) {
		twins[key] = &witness.constraints[i]
	}
	delete(twins, decided(true).key())
	for _, suspicion := range suspicions {
		twin := twins[match.baseKey(suspicion.index)]
		if twin == nil {
			continue
		}
		c := &acquitted.constraints[suspicion.index]
		if c.path, c.label = twin.path, twin.label; s.isPromoted(twin) {
			remaining = append(remaining, Suspicion{suspicion.index, s.places(twin.path)})
		}
	}
	return acquitted, remaining
}
