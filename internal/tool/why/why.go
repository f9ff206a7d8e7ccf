// Package why puts a user's claim to [explain.Why]. It reads the claim in the model's own language, finds the
// variable that the trace has for the user's name, and puts the answer back into the user's names and lines.
package why

import (
	"context"
	"strings"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/driver"
)

// A Judge answers a claim about a variable as the trace names it.
type Judge func(explain.Claim) (*explain.Answer, error)

// A ClaimError says that a text is no claim. That is wrong usage, which shows only once the model is read.
type ClaimError struct{ error }

// AsksForNogood reports whether a text asks for the derivation of a nogood, in place of a claim.
func AsksForNogood(text string) bool { return strings.TrimSpace(text) == "nogood" }

// Ask reads a claim in the words of the model's language, and has judge answer it.
func Ask(ctx context.Context, model driver.Driver, text string, judge Judge) (*explain.Answer, error) {
	if zinc, isZinc := model.(*driver.Zinc); isZinc {
		return zincModel{zinc}.ask(ctx, text, judge.under(zinc.Settings))
	}
	program := model.(*driver.Prolog)
	return askProlog(program, text, judge.under(program.Settings))
}

// under returns a judge that gives the raw steps if the settings ask for those.
func (judge Judge) under(settings *driver.Settings) Judge {
	return func(claim explain.Claim) (*explain.Answer, error) {
		answer, err := judge(claim)
		if err == nil && settings.Raw {
			answer.Unmerge()
		}
		return answer, err
	}
}
