package explain

import "github.com/demonscope/demonscope/blocks"

// maxWidth is the longest that a constraint or a reason is shown.
const maxWidth = 160

// describe gives a constraint as the source has it, with what tells it from the others of its line.
func describe(c *blocks.Constraint) string {
	text := shortened(c.Text())
	if c.Label.Bindings != "" && c.Label.Instance == "" {
		text += ", with " + shortened(c.Label.Bindings)
	}
	if c.Label.Caller.Line > 0 {
		text += ", by the call at " + c.Label.Caller.String()
	}
	if c.Label.SharedWith != "" {
		text += ", shared with " + c.Label.SharedWith
	}
	if c.Label.Name != "" {
		text += ` ("` + shortened(c.Label.Name) + `")`
	}
	return text
}

func shortened(text string) string {
	if len(text) <= maxWidth {
		return text
	} else if characters := []rune(text); len(characters) > maxWidth {
		const tail = maxWidth / 3
		return string(characters[:maxWidth-tail-3]) + " … " + string(characters[len(characters)-tail:])
	}
	return text
}
