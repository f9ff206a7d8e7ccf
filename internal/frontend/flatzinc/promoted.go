package flatzinc

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// The compiler makes one constraint of a subexpression that several lines share, with the path of the first.
// If the first only asks whether it holds, as in exists(d)(x[d] = 0), and a later one requires it, the
// constraint is promoted to a plain one and keeps the innocent line. The FlatZinc has no trace of the later line.

// isPromoted reports whether a constraint that requires something comes from inside an expression that may not require it.
func (s *sources) isPromoted(m *Model, c *item) bool {
	result := resultOf(c)
	if c.defines > 0 {
		result = m.valueFor(int64(c.defines - 1))
	}
	if result.isVar && m.variables[result.number].introduced || strings.Contains(itemOf(c.path), "|id|") {
		return false
	}
	around := s.conditionsAround(c.path)
	return len(around) > 1 || len(around) == 1 && (!result.isVar || unescape(around[0].what()) != "bin|'='") // As in z = x * y.
}

// conditionsAround returns the expressions on a path that it goes into a part of, and that can hold without that part.
func (s *sources) conditionsAround(path string) (around []frame) {
	var conditions []frame
	for f := range s.frames(path) {
		if !f.file.isUsers || strings.HasPrefix(f.rest, "0|") {
			continue
		}
		for _, outer := range conditions {
			if outer.contains(f) && !sameExtent(f, outer) && !slices.ContainsFunc(around, func(other frame) bool { return sameExtent(other, outer) }) {
				around = append(around, outer)
			}
		}
		if !requiresItsParts(f.what()) {
			conditions = append(conditions, f)
		}
	}
	return around
}

func sameExtent(a, b frame) bool {
	first, _ := a.parts()
	second, _ := b.parts()
	return first == second
}

// requiresItsParts reports whether an expression holds only if those that it is written around do.
func requiresItsParts(what string) bool {
	switch kind, name, _ := strings.Cut(unescape(what), "|"); kind {
	case "bin":
		return name == `'/\'`
	case "ca":
		return slices.Contains([]string{"forall", "symmetry_breaking_constraint", "redundant_constraint", "implied_constraint"}, name)
	case "un", "ite":
		return false
	}
	return true
}

// Requires returns a test of whether a recorded constraint stands where its item plainly requires it.
// Any other may be a subexpression that the item only mentions, or what the compiler has concluded about one.
func (m *Model) Requires(provenance Provenance) func(*blocks.Constraint) bool {
	type place struct {
		origin, caller blocks.Origin
		text           string
	}
	m, s := provenance.described(m), newSources(provenance.Files)
	plain := map[place]bool{}
	for i := range m.constraints {
		path := m.constraints[i].path
		if f, found := s.userFrame(path); found && len(s.conditionsAround(path)) == 0 {
			plain[place{f.origin(), s.caller(path), s.excerpt(path)}] = true
		}
	}
	return func(c *blocks.Constraint) bool { return plain[place{c.Origin, c.Label.Caller, c.Label.Text}] }
}

// Size counts the constraints.
func (m *Model) Size() int { return len(m.constraints) }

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
		if s.isPromoted(m, &m.constraints[i]) {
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
		c.path, c.label = twin.path, twin.label
		if s.isPromoted(witness, twin) {
			remaining = append(remaining, Suspicion{suspicion.index, s.places(twin.path)})
		}
	}
	return acquitted, remaining
}
