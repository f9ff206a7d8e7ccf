package main

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// judgeClaim makes up for what the compiler has done before the solver saw the model.
func (z *zincModel) judgeClaim(ctx context.Context, text string, judge claimJudge) (*explain.Answer, error) {
	if err := z.prepare(ctx); err != nil {
		return nil, err
	}
	claim, err := z.parseClaim(text)
	if err != nil {
		return nil, usageErr{err}
	}
	synonyms, asked := z.flat.Synonyms(z.provenance), claim
	name := source.Squeezed(claim.Variable)
	if i := slices.IndexFunc(synonyms, func(s flatzinc.Synonym) bool { return source.Squeezed(s.Name) == name }); i >= 0 {
		if claim.Variable = synonyms[i].Of; claim.Variable == "" {
			return &explain.Answer{
				Claim: asked, Holds: claim.Values.Contains(synonyms[i].Value), When: "from the start", Domain: blocks.Values(synonyms[i].Value),
				Notes: []string{fmt.Sprintf("The compiler has found the value of %s, so the solver has nothing to explain.", asked.Variable)},
			}, nil
		}
	}
	if z.flat.FoundInconsistent() {
		claim = explain.Claim{}
	}
	answer, err := judge(claim)
	if err != nil {
		return nil, err
	}
	if z.flat.FoundInconsistent() {
		answer.Steps, answer.Notes = nil, []string{"The compiler has found that the model has no solution, so the solver has nothing to explain. solve conflict names the constraints."}
		return answer, nil
	}
	creditUsers(answer.Steps, z.flat.SharedDefinitions(z.provenance))
	involved := variablesOf(answer, claim.Variable)
	answer.Claim, answer.Notes = asked, append(answer.Notes, z.mergers(ctx, involved, synonyms)...)
	for _, name := range slices.Sorted(maps.Keys(involved)) {
		if legend := z.enums().Legend(name); legend != "" && !slices.Contains(answer.Notes, legend) {
			answer.Notes = append(answer.Notes, legend)
		}
	}
	return answer, nil
}

// parseClaim also reads a Boolean on its own, and claims about the parts of set and optional variables.
func (z *zincModel) parseClaim(text string) (explain.Claim, error) {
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
	text = z.enums().Numbered(text)
	field := regexp.MustCompile(variable).FindString(text)
	if !strings.Contains(field, "].") || strings.Contains(text, "{deopt(") {
		return explain.ParseClaim(text)
	}
	claim, err := explain.ParseClaim(strings.Replace(text, field, "{"+field+"}", 1)) // Braces may hold any name.
	claim.Variable = field
	return claim, err
}

func (z *zincModel) isValue(word string) bool {
	_, err := strconv.ParseInt(z.enums().Numbered(word), 10, 64)
	return err == nil
}

// mergers says which variables of an answer stand for several of the model's, and by which equations.
func (z *zincModel) mergers(ctx context.Context, involved map[string]bool, synonyms []flatzinc.Synonym) (notes []string) {
	const maxNotes = 10
	others := map[string][]string{}
	for _, s := range synonyms {
		if s.Of != "" && involved[s.Of] {
			others[s.Of] = append(others[s.Of], s.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(others))[:min(len(others), maxNotes)] {
		note := fmt.Sprintf("%s also stands for %s, since the model makes them equal", name, strings.Join(others[name], ", "))
		if z.language == miniZincLanguage {
			for _, equation := range z.source(ctx).Equations(append(others[name], name)) {
				note += fmt.Sprintf("; see %v: %s", equation.Origin, equation.Text)
			}
		}
		notes = append(notes, note+".")
	}
	return notes
}

// enums is nil for FlatZinc. It needs a model that is prepared.
func (z *zincModel) enums() *flatzinc.Enums {
	if z.provenance.Enums == nil {
		return nil
	}
	return z.provenance.Enums()
}

// variablesOf returns the names in an answer's steps, and its subject.
func variablesOf(answer *explain.Answer, subject string) map[string]bool {
	involved, seen := map[string]bool{subject: true}, map[*explain.Step]bool{}
	for work := slices.Clone(answer.Steps); len(work) > 0; work = work[1:] {
		if step := work[0]; !seen[step] {
			seen[step], involved[step.Variable.Name()], work = true, true, append(work, step.Premises...)
		}
	}
	return involved
}
