package why

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// parseClaim also reads a Boolean on its own, and claims about the parts of set and optional variables.
func (z zincModel) parseClaim(text string) (explain.Claim, error) {
	const variable = `([\pL_][\pL\d_]*(?:\[[^\]]*\]|\.[\pL\d_]+)*)`
	match := func(pattern string) []string {
		return regexp.MustCompile(`^\s*(not\b)?\s*\(?\s*` + pattern + `\s*\)?\s*$`).FindStringSubmatch(text)
	}
	truth := func(name string, holds bool) (explain.Claim, error) {
		if holds {
			return explain.Claim{Variable: name, Values: blocks.Values(1)}, nil
		}
		return explain.Claim{Variable: name, Values: blocks.Values(0)}, nil
	}
	if m := match(variable); m != nil && m[2] != "fail" && m[2] != "false" {
		return truth(m[2], m[1] == "")
	} else if m := match(`(occurs|absent)\(\s*` + variable + `\s*\)`); m != nil {
		return truth("{occurs("+m[3]+")}", (m[1] == "") == (m[2] == "occurs"))
	} else if m := match(`(-?\d+|[\pL_][\pL\d_]*(?:\(\S*\))?)\s+(not\s+)?in\s+` + variable); m != nil && z.isValue(m[2]) {
		return truth("{"+m[2]+" in "+m[4]+"}", (m[1] == "") == (m[3] == ""))
	}
	text = regexp.MustCompile(`(^|\s)(deopt\(`+variable+`\))`).ReplaceAllString(text, "$1{$2}")
	text = z.Enums().Numbered(text)
	field := regexp.MustCompile(variable).FindString(text)
	if !strings.Contains(field, "].") || strings.Contains(text, "{deopt(") {
		return explain.ParseClaim(text)
	}
	claim, err := explain.ParseClaim(strings.Replace(text, field, "{"+field+"}", 1)) // Braces may hold any name.
	claim.Variable = field
	return claim, err
}

func (z zincModel) isValue(word string) bool {
	_, err := strconv.ParseInt(z.Enums().Numbered(word), 10, 64)
	return err == nil
}
