package source

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// excerptWidth is how many characters of a long line stand on each side of the fault.
const excerptWidth = 80

// An Error is a fault at a place in a file. Lines and columns count from 1.
type Error struct {
	File         *File
	Line, Column int
	Message      string
}

// Error gives "file:line:column: message", then the line with a mark under the column.
func (e *Error) Error() string {
	heading := terminal.Safe(fmt.Sprintf("%s:%d:%d: %s", e.File.Name, e.Line, e.Column, e.Message))
	line := []rune(strings.ReplaceAll(e.File.Line(e.Line), "\t", " "))
	if len(line) == 0 {
		return heading
	}
	at := min(max(e.Column-1, 0), len(line))
	before := terminal.Safe(string(line[max(at-excerptWidth, 0):at]))
	after := terminal.Safe(string(line[at:min(at+excerptWidth, len(line))]))
	return fmt.Sprintf("%s\n    %s%s\n    %*s^", heading, before, after, len([]rune(before)), "")
}

// Nearest returns the candidate that name is most likely a misspelling of, or
// "" if none is close. Ties go to the first in alphabetical order.
func Nearest(name string, candidates []string) string {
	best, bestDistance := "", min(max(len(name)/2, 1), 2)+1
	for _, candidate := range candidates {
		if max(len(candidate)-len(name), len(name)-len(candidate)) > bestDistance {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance < bestDistance || distance == bestDistance && candidate < best {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

// Squeezed returns text without its white space, which is how names are compared.
func Squeezed(text string) string { return strings.Join(strings.Fields(text), "") }
