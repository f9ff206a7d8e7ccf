package why

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

type zincModel struct{ *driver.Zinc }

// ask makes up for what the compiler has done before the solver saw the model.
func (z zincModel) ask(ctx context.Context, text string, judge Judge) (*explain.Answer, error) {
	if err := z.Prepare(ctx); err != nil {
		return nil, err
	}
	claim, err := z.parseClaim(text)
	if err != nil {
		return nil, ClaimError{err}
	}
	synonyms := z.Flat.Synonyms(z.Provenance)
	answer, err := z.judgeBySynonyms(claim, synonyms, judge)
	if err != nil {
		return nil, err
	}
	if answer.Holds && z.Language == modelfile.MiniZinc {
		z.confirm(ctx, answer)
	}
	return answer, nil
}

func (z zincModel) judgeBySynonyms(asked explain.Claim, synonyms []flatzinc.Synonym, judge Judge) (*explain.Answer, error) {
	claim, name := asked, source.Squeezed(asked.Variable)
	if i := slices.IndexFunc(synonyms, func(s flatzinc.Synonym) bool { return source.Squeezed(s.Name) == name }); i >= 0 {
		if claim.Variable = synonyms[i].Of; claim.Variable == "" {
			subject := blocks.Variable(0, asked.Variable)
			if members := z.Enums().MembersOf(synonyms[i].Name); members != nil {
				subject.SetMeaning(&blocks.Meaning{Members: members})
			}
			return &explain.Answer{
				Claim: asked, Subject: subject, Holds: claim.Values.Contains(synonyms[i].Value), When: "from the start", Domain: blocks.Values(synonyms[i].Value),
				Notes: []string{fmt.Sprintf("The compiler has found the value of %s, so the solver has nothing to explain.", asked.Variable)},
			}, nil
		}
	}
	if z.Flat.FoundInconsistent() {
		claim = explain.Claim{}
	}
	answer, err := judge(claim)
	if err != nil {
		return nil, err
	}
	if z.Flat.FoundInconsistent() {
		answer.Steps, answer.Notes = nil, []string{"The compiler has found that the model has no solution, so the solver has nothing to explain. solve conflict names the constraints."}
		return answer, nil
	}
	involved, hasMembers := map[string]bool{claim.Variable: true}, map[string]bool{claim.Variable: isEnum(answer.Subject)}
	for _, step := range stepsOf(answer) {
		involved[step.Variable.Name()], hasMembers[step.Variable.Name()] = true, isEnum(step.Variable)
	}
	answer.Claim, answer.Notes = asked, append(answer.Notes, mergers(involved, synonyms)...)
	for _, name := range slices.Sorted(maps.Keys(involved)) {
		if legend := z.Enums().Legend(name); legend != "" && !hasMembers[name] && !slices.Contains(answer.Notes, legend) {
			answer.Notes = append(answer.Notes, legend)
		}
	}
	return answer, nil
}

func isEnum(x blocks.Term) bool { return x.Meaning() != nil && x.Meaning().Members != nil }

// mergers says which variables of an answer stand for several of the model's.
func mergers(involved map[string]bool, synonyms []flatzinc.Synonym) (notes []string) {
	const maxNotes = 10
	others := map[string][]string{}
	for _, s := range synonyms {
		if s.Of != "" && involved[s.Of] {
			others[s.Of] = append(others[s.Of], s.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(others))[:min(len(others), maxNotes)] {
		notes = append(notes, fmt.Sprintf("%s also stands for %s, since the model makes them equal.", name, strings.Join(others[name], ", ")))
	}
	return notes
}

// stepsOf lists each step of an answer once.
func stepsOf(answer *explain.Answer) (steps []*explain.Step) {
	seen := map[*explain.Step]bool{}
	for work := slices.Clone(answer.Steps); len(work) > 0; work = work[1:] {
		if step := work[0]; !seen[step] {
			seen[step], steps, work = true, append(steps, step), append(work, step.Premises...)
		}
	}
	return steps
}
