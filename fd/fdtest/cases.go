package fdtest

import (
	"fmt"
	"iter"
	"slices"

	"pgregory.net/rapid"

	"github.com/demonscope/demonscope/blocks"
)

const (
	maxDomainSize = 5
	// maxAssignments bounds one enumeration.
	maxAssignments = 4000
)

// A testCase is a constraint's arguments, and the domains of the variables among them.
type testCase struct {
	spec    *Spec
	args    []argument
	domains []blocks.Set
	large   bool // Some value is large enough for a product or a power to overflow.
}

type argument struct {
	variable int // An index into domains, or constant.
	value    int64
}

const constant = -1

func variableName(i int) string { return string(rune('A' + i)) }

// GoString is how rapid prints a failing case.
func (c testCase) GoString() string {
	m := c.newModel(nil)
	text := c.spec.Post(m.args).Term.Text()
	for i, domain := range c.domains {
		text += fmt.Sprintf(", %s in %v", variableName(i), domain)
	}
	return text
}

// valueRanges favours small values, which interact most. The others reach the
// wide representations of a domain, and the limits.
func valueRanges() *rapid.Generator[*rapid.Generator[int64]] {
	small := rapid.Int64Range(-4, 5)
	mixed := func(others ...int64) *rapid.Generator[int64] { return rapid.OneOf(small, rapid.SampledFrom(others)) }
	return rapid.SampledFrom([]*rapid.Generator[int64]{
		rapid.Int64Range(0, 3), small, rapid.Int64Range(1, 5), rapid.Int64Range(-1, 2), small,
		mixed(-70, 63, 64, 65, 130),
		mixed(-3000, 2000, 2001, 1<<31),
		mixed(blocks.MinValue, blocks.MinValue+1, 1<<60, blocks.MaxValue-1, blocks.MaxValue),
	})
}

func (spec *Spec) cases() *rapid.Generator[testCase] {
	return rapid.Custom(func(t *rapid.T) testCase {
		c, values := testCase{spec: spec}, valueRanges().Draw(t, "values")
		if spec.Usual != (blocks.Range{}) && rapid.IntRange(0, 3).Draw(t, "unusual") < 3 {
			values = rapid.Int64Range(spec.Usual.Min, spec.Usual.Max)
		}
		room := int64(maxAssignments)
		for i := range rapid.IntRange(spec.MinArgs, max(spec.MinArgs, spec.MaxArgs)).Draw(t, "arguments") {
			drawn := rapid.SliceOfN(values, 1, maxDomainSize).Draw(t, "domain")
			domain := blocks.Values(drawn...)
			c.large = c.large || max(-domain.Min(), domain.Max()) > maxDomainSize
			switch kind := rapid.IntRange(0, 9).Draw(t, "kind"); {
			case i < spec.Integers || kind == 7 || domain.Size() > room:
				c.args = append(c.args, argument{constant, drawn[0]})
			case kind == 8 && len(c.domains) > 0:
				c.args = append(c.args, argument{variable: rapid.IntRange(0, len(c.domains)-1).Draw(t, "repeated")})
			default:
				c.args = append(c.args, argument{variable: len(c.domains)})
				c.domains, room = append(c.domains, domain), room/domain.Size()
			}
		}
		return c
	})
}

// satisfied asks the spec about values for the case's variables.
func (c testCase) satisfied(assignment []int64) bool {
	values := make([]int64, len(c.args))
	for i, arg := range c.args {
		values[i] = arg.value
		if arg.variable != constant {
			values[i] = assignment[arg.variable]
		}
	}
	return c.spec.Satisfied(values)
}

func (c testCase) repeatsVariable() bool {
	variables := 0
	for _, arg := range c.args {
		if arg.variable != constant {
			variables++
		}
	}
	return variables > len(c.domains)
}

// solutions enumerates in the order of a leftmost search.
func (c testCase) solutions(domains []blocks.Set) (found [][]int64) {
	for assignment := range assignments(domains) {
		if c.satisfied(assignment) {
			found = append(found, slices.Clone(assignment))
		}
	}
	return found
}

// assignments yields every way to pick one value from each set, in a slice that it reuses.
func assignments(sets []blocks.Set) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		assignment := make([]int64, len(sets))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(sets) {
				return yield(assignment)
			}
			for assignment[i] = range sets[i].All() {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// countAssignments stops counting past maxAssignments.
func countAssignments(sets []blocks.Set) int64 {
	count := int64(1)
	for _, set := range sets {
		count = min(count*min(set.Size(), maxAssignments+1), maxAssignments+1)
	}
	return count
}
