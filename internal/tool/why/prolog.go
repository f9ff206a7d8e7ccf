package why

import (
	"errors"
	"fmt"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

// askProlog makes up for one variable having several names, and several variables having one.
func askProlog(program *driver.Prolog, text string, judge Judge) (*explain.Answer, error) {
	claim, err := explain.ParseClaim(text)
	if err != nil {
		return nil, ClaimError{err}
	}
	synonyms := program.Synonyms()
	var machine *prolog.Machine
	if program.Created == nil {
		program.Created = func(m *prolog.Machine) {
			machine = m
			m.AskAbout(claim.Variable)
		}
		defer func() { program.Created = nil }()
	}
	answer, err := judge(claim)
	if machine != nil && (err == nil || errors.Is(err, explain.ErrUnknownVariable)) {
		// The goal's own names come before those that its clauses have given.
		switch name, inGoal := machine.Asked(); {
		case name != "" && name != source.Squeezed(claim.Variable):
			if answer, err = judge(explain.Claim{Variable: name, Values: claim.Values}); err == nil {
				answer.Claim = claim
				answer.Notes = append(answer.Notes, fmt.Sprintf("The goal's %s is called %s in the trace, after the clause that first constrained it.", claim.Variable, name))
			}
			return answer, err
		case inGoal && name == "" && err == nil:
			answer.Notes = append(answer.Notes, fmt.Sprintf("The goal's %s is no domain variable at this point. This is about a clause's variable of that name.", claim.Variable))
		}
	}
	if other := source.Squeezed(claim.Variable); errors.Is(err, explain.ErrUnknownVariable) && synonyms[other] != "" {
		claim.Variable = synonyms[other]
		if answer, err = judge(claim); err == nil {
			answer.Notes = append(answer.Notes, fmt.Sprintf("%s is %s.", other, claim.Variable))
		}
	}
	return answer, err
}
