package explain

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// A Claim says that a variable has no value outside a set. The zero Claim says that propagation has failed.
type Claim struct {
	// Variable is a name in the source, such as q[3], or an id of the trace, such as fdvar_7.
	Variable string
	Values   blocks.Set
}

func (c Claim) String() string { return c.about(nil) }

// about words the claim for a variable with a meaning, which may be nil.
func (c Claim) about(meaning *blocks.Meaning) string {
	if c.Variable == "" {
		return "propagation fails"
	}
	x := blocks.Variable(0, c.Variable)
	x.SetMeaning(meaning)
	return blocks.Statement(c.Values, x)
}

const (
	valuePattern      = `(-?\s*\d+|true|false)`
	comparisonPattern = `\s*#?(=\\=|=:=|\\==?|!=|==|=<|<=|>=|=|<|>|≠|≤|≥)\s*`
)

// ParseClaim reads "fail", or a variable compared with an integer or a set, as Prolog
// or MiniZinc would write it: "X \= 4", "q[3] >= 5", "X in 1..3\/7", "x not in {2,4}".
func ParseClaim(text string) (Claim, error) {
	text = strings.TrimSpace(strings.TrimRight(strings.TrimSpace(text), ".;"))
	match := func(pattern string) []string { return regexp.MustCompile(`^` + pattern + `$`).FindStringSubmatch(text) }
	const name = `(\{.*\}|[^\s#=<>!\\≠≤≥+*\[\d-][^\s#=<>!\\≠≤≥+*\[-]*(?:\s*\[[^\]]*\]|#\d+)*|'.*')`
	if text == "fail" || text == "false" {
		return Claim{}, nil
	} else if m := match(name + comparisonPattern + valuePattern); m != nil {
		values, err := compared(m[2], m[3], false)
		return Claim{m[1], values}, err
	} else if m := match(valuePattern + comparisonPattern + name); m != nil {
		values, err := compared(m[2], m[1], true)
		return Claim{m[3], values}, err
	} else if m := match(name + `\s+(not\s*)?in\b(.*)`); m != nil {
		values, err := parseValues(m[3])
		if m[2] != "" {
			values = values.Complement()
		}
		return Claim{m[1], values}, err
	}
	return Claim{}, fmt.Errorf(`%q is not a claim: expected fail, or one variable and a number or a set, as in "X \= 4", "q[3] >= 5" or "X in 1..3"`, text)
}

func compared(operator, number string, mirrored bool) (blocks.Set, error) {
	value, err := parseValue(number)
	below, above := blocks.Interval(blocks.Inf, value-1), blocks.Interval(value+1, blocks.Sup)
	if mirrored {
		below, above = above, below
	}
	switch operator {
	case "=", "==", "=:=":
		return blocks.Values(value), err
	case "<":
		return below, err
	case ">":
		return above, err
	case "=<", "<=", "≤":
		return above.Complement(), err
	case ">=", "≥":
		return below.Complement(), err
	}
	return below.Union(above), err
}

func parseValue(text string) (int64, error) {
	switch text = source.Squeezed(text); text {
	case "false":
		return 0, nil
	case "true":
		return 1, nil
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || value < blocks.MinValue || value > blocks.MaxValue {
		return 0, fmt.Errorf("expected an integer within ±%d, found %q", int64(blocks.MaxValue), text)
	}
	return value, nil
}

// parseValues reads numbers and ranges that are joined by commas, \/ or union.
func parseValues(text string) (blocks.Set, error) {
	var ranges []blocks.Range
	plain := strings.NewReplacer(`\/`, ",", "union", ",", "{", "", "}", "", "(", "", ")", "", "[", "", "]", "").Replace(text)
	for part := range strings.SplitSeq(plain, ",") {
		low, high, isRange := strings.Cut(part, "..")
		if !isRange {
			high = low
		}
		r := blocks.Range{Min: blocks.Inf, Max: blocks.Sup}
		var err error
		if !isRange || strings.TrimSpace(low) != "inf" {
			r.Min, err = parseValue(low)
		}
		if err == nil && (!isRange || strings.TrimSpace(high) != "sup") {
			r.Max, err = parseValue(high)
		}
		if err != nil {
			return nil, err
		}
		if r.Min <= r.Max {
			ranges = append(ranges, r)
		}
	}
	return blocks.Normalize(ranges), nil
}
