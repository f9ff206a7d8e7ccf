package flatzinc

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

// Enums are what FlatZinc has lost of a model's enumerated types. A nil *Enums has none.
type Enums struct {
	// Members has the names of each enum's values, which count from 1.
	Members map[string][]string
	// Of has the enum of a declaration's values, and Indexes that of each of an array's dimensions.
	// A field is listed without the indexes on the way to it, as talk.room.
	Of      map[string]string
	Indexes map[string][]string
}

func (e *Enums) member(enum string, value int64) string {
	if e != nil && 1 <= value && value <= int64(len(e.Members[enum])) {
		return e.Members[enum][value-1]
	}
	return strconv.FormatInt(value, 10)
}

// Value gives the member that a value of a variable stands for, or else the number.
func (e *Enums) Value(declaration string, value int64) string {
	if e == nil {
		return strconv.FormatInt(value, 10)
	}
	return e.member(e.Of[unindexed(declaration)], value)
}

// ofVariable returns the enum of a variable's values, or "".
func (e *Enums) ofVariable(name string) string {
	return e.Of[unindexed(strings.TrimSuffix(strings.TrimPrefix(name, "{deopt("), ")}"))]
}

// MembersOf returns the names of a variable's values, or nil if they are numbers.
func (e *Enums) MembersOf(variable string) []string {
	if e == nil {
		return nil
	}
	return e.Members[e.ofVariable(variable)]
}

func (e *Enums) membersOf(enum string) []string {
	if e == nil {
		return nil
	}
	return e.Members[enum]
}

func (e *Enums) index(array string, dimension int, value int64) string {
	if strings.HasSuffix(array, "]") {
		array += ".1"
	}
	if array = unindexed(array); e == nil || dimension >= len(e.Indexes[array]) {
		return strconv.FormatInt(value, 10)
	}
	return e.member(e.Indexes[array][dimension], value)
}

// unindexed gives the name under which Of lists a variable. MiniZinc types an array in an array as a tuple of one.
func unindexed(name string) string {
	var kept strings.Builder
	for rest, found := strings.ReplaceAll(name, "][", "].1["), true; found; {
		var before string
		before, rest, _ = strings.Cut(rest, "[")
		kept.WriteString(before)
		_, rest, found = strings.Cut(rest, "]")
	}
	return kept.String()
}

// inBinding names the value of "l=2", given the source from the loop variable on.
func (e *Enums) inBinding(binding, source string) string {
	name, number, _ := strings.Cut(binding, "=")
	value, err := strconv.ParseInt(number, 10, 64)
	_, rest, found := strings.Cut(source, " in ")
	if e == nil || err != nil || !found {
		return binding
	}
	rest, isLiteral := strings.CutPrefix(strings.TrimSpace(rest), "{")
	rest = strings.TrimSpace(rest)
	set := rest[:strings.IndexFunc(rest+" ", func(r rune) bool { return strings.ContainsRune(" ,.)[]}\t", r) })]
	enum := e.Of[set]
	if enum == "" || isLiteral {
		enum, _ = e.find(set)
	}
	return name + "=" + e.member(enum, value)
}

func (e *Enums) find(member string) (enum string, value int) {
	for enum, members := range e.Members {
		if i := slices.Index(members, member); i >= 0 {
			return enum, i + 1
		}
	}
	return "", 0
}

// Numbered puts numbers for the members that stand as values in a claim or a solution. Those that index an array stay.
func (e *Enums) Numbered(text string) string {
	if e == nil {
		return text
	}
	return regexp.MustCompile(`\.?[\pL_][\pL\d_]*(\s*\[[^\]]*\]|(\(\s*[\pL\d_-]+\s*)+\)+)?`).ReplaceAllStringFunc(text, func(word string) string {
		member := source.Squeezed(word)
		unopened := max(strings.Count(member, ")")-strings.Count(member, "("), 0)
		if _, value := e.find(member[:len(member)-unopened]); value > 0 {
			return strconv.Itoa(value) + strings.Repeat(")", unopened)
		}
		return word
	})
}

// Legend says what the numbers mean that a variable takes, or returns "".
func (e *Enums) Legend(variable string) string {
	const maxListed = 20
	if e == nil {
		return ""
	}
	array := unindexed(strings.TrimSuffix(strings.TrimPrefix(variable, "{deopt("), ")}"))
	members := e.Members[e.Of[array]]
	if len(members) == 0 {
		return ""
	}
	meanings := make([]string, min(len(members), maxListed))
	for i := range meanings {
		meanings[i] = strconv.Itoa(i+1) + " is " + members[i]
	}
	if len(members) > maxListed {
		meanings = append(meanings, "and so on")
	}
	return "In the values of " + array + ", " + strings.Join(meanings, ", ") + "."
}
