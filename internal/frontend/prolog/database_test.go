package prolog

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// Whatever is added or erased later, a call sees the clauses that there were when it began.
func TestTheDatabaseKeepsTheLogicalUpdateView(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var db database
		var d definition
		var model []*clause
		var calls []func() (got, want []*clause)
		keys := rapid.SampledFrom([]indexKey{keyOf(Int(1)), keyOf(Int(2)), keyOf(atomNil), keyOf(Int(1)), keyOf(Int(3)), {}})
		for range rapid.IntRange(1, 150).Draw(t, "steps") {
			key := keys.Draw(t, "key")
			switch step := rapid.IntRange(0, 6).Draw(t, "step"); {
			case step < 2:
				model = append(model, &clause{key: key})
				d.add(model[len(model)-1], false)
			case step < 4:
				model = slices.Insert(model, 0, &clause{key: key})
				d.add(model[0], true)
			case step < 6 && len(model) > 0:
				i := rapid.IntRange(0, len(model)-1).Draw(t, "erased") * (step - 4)
				db.erase(&d, model[i])
				model = slices.Delete(model, i, i+1)
			default:
				snapshot, generation := d.candidates(key, []Term{nil}), db.generation
				want := slices.DeleteFunc(slices.Clone(model), func(c *clause) bool {
					return c.key != key && c.key != indexKey{} && key != indexKey{}
				})
				calls = append(calls, func() (got, _ []*clause) {
					for rest := skipMismatches(snapshot, key, generation); rest != nil; rest = skipMismatches(rest[1:], key, generation) {
						got = append(got, rest[0])
					}
					return got, want
				})
			}
		}
		for i, call := range calls {
			if got, want := call(); !slices.Equal(got, want) {
				t.Fatalf("call %d sees %d clauses, want %d", i, len(got), len(want))
			}
		}
	})
}
