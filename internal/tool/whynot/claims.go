package whynot

// A wish on a Prolog program or on FlatZinc is claims, as solve why takes them.

import (
	"context"
	"errors"
	"strings"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/why"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// splitClaims cuts at each conjunction outside brackets. A comma before a number goes on with a set, as in X in 1,3.
func splitClaims(text string) (claims []string) {
	text = strings.NewReplacer(`#/\`, ",", `/\`, ",").Replace(text)
	depth, start := 0, 0
	for i, c := range text + "," {
		switch {
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case c == ',' && (depth == 0 || i == len(text)):
			part := strings.TrimSpace(text[start:i])
			if last := len(claims) - 1; part != "" && last >= 0 && strings.Trim(part, "0123456789.- ") == "" {
				claims[last] += "," + part
			} else if part != "" {
				claims = append(claims, part)
			}
			start = i + 1
		}
	}
	return claims
}

// readClaims finds the variable that the trace has for each of the user's names. It leaves out a claim that a compiler has
// made true, and reports whether that has made one false.
func (q *inquiry) readClaims(ctx context.Context, model driver.Driver) (claims []wish.Claim, refuted bool, err error) {
	for _, text := range q.parts {
		var judged *explain.Claim
		answer, err := why.Ask(ctx, model, text, func(claim explain.Claim) (*explain.Answer, error) {
			judged = &claim
			return explain.Why(ctx, driver.Muted(model), claim, 0)
		})
		if _, isNoClaim := errors.AsType[why.ClaimError](err); isNoClaim {
			return nil, false, WishError{err}
		} else if err != nil {
			return nil, false, err
		}
		switch {
		case judged == nil:
			refuted = refuted || !answer.Holds
		case judged.Variable == "":
			refuted = true
		default:
			claims = append(claims, wish.Claim{Variable: judged.Variable, Values: judged.Values, Text: text})
		}
	}
	return claims, refuted, nil
}
