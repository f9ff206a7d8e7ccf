package whynot

import (
	"regexp"
	"strings"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// IsOpen reports whether propagation has left a claim's variable values on both sides of it.
func IsOpen(answer *explain.Answer) bool {
	return !answer.Holds && answer.Claim.Variable != "" && len(answer.Domain.Intersect(answer.Claim.Values)) > 0
}

// Opposite returns the wish that a claim be false, in the claim's own words.
func Opposite(claim string, language modelfile.Language) string {
	differs, atMost := "!=", "<="
	if language == modelfile.Prolog {
		differs, atMost = `\=`, "=<"
	}
	opposites := map[string]string{
		"=": differs, "==": differs, "=:=": differs, "!=": "=", `\=`: "=", `\==`: "=", `=\=`: "=", "≠": "=",
		"<": ">=", ">": atMost, "<=": ">", "=<": ">", "≤": ">", ">=": "<", "≥": "<", "in": "not in", "not in": "in",
	}
	claim = strings.TrimRight(strings.TrimSpace(claim), ".;")
	parts := regexp.MustCompile(`^(\{.*\}|[^{]+?)\s*#?([=!\\<>≠≤≥][=:\\<]*|\b(?:not )?in\b)\s*(.+)$`).FindStringSubmatch(claim)
	isMembership := parts != nil && strings.HasSuffix(parts[2], "in")
	switch denied, isDenial := strings.CutPrefix(claim, "not "); {
	case isDenial:
		return denied
	case parts == nil || opposites[parts[2]] == "":
		return "not " + claim
	case isMembership && parts[2] == "in" && language == modelfile.MiniZinc && claim[0] != '{':
		return "not (" + claim + ")"
	}
	return parts[1] + " " + opposites[parts[2]] + " " + parts[3]
}
