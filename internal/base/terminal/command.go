package terminal

import "strings"

// CommandLine joins words so that a person can paste them into a shell.
func CommandLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case Safe(word) != word: // Only this form of quotes reads what Safe spells out.
			quoted[i] = "$'" + Safe(strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(word)) + "'"
		case word == "" || strings.ContainsFunc(word, isSpecial):
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			quoted[i] = word
		}
	}
	return strings.Join(quoted, " ")
}

func isSpecial(r rune) bool {
	return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && !strings.ContainsRune("-_./=:,+@", r)
}
