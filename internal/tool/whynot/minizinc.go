package whynot

// A MiniZinc model is compiled once with its wish behind a switch, so that the solutions with and without the wish
// have the same variables. It is compiled to print them all, and with a variable for each term of its objective.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

const (
	ownPrefix  = "demonscope_"
	switchName = ownPrefix + "switch"
)

func switched(expression string) string {
	return fmt.Sprintf("constraint %s -> (%s); var bool: %[1]s :: output;\n", switchName, expression)
}

// A compilation is a version of the model with further items.
type compilation struct {
	*driver.Zinc
	messages string
	// objective is nil unless the items have its terms.
	objective *minizinc.Objective
}

func (q *inquiry) source(ctx context.Context) *minizinc.Model {
	return q.newDriver().(*driver.Zinc).Source(ctx)
}

func (q *inquiry) compile(ctx context.Context, model *minizinc.Model, items string, detail minizinc.Detail) (*compilation, error) {
	model = model.With(append(slices.Clip(model.Inputs), minizinc.Input{File: &source.File{Name: wish.File, Text: items}, Extension: ".mzn"}))
	model.Flags = append(slices.Clip(model.Flags), "--output-mode", "dzn")
	c := &compilation{Zinc: q.newDriver().(*driver.Zinc)}
	var messages bytes.Buffer
	err := c.Compile(ctx, model, minizinc.Options{Detail: detail, Messages: &messages})
	c.messages = messages.String()
	return c, err
}

func (q *inquiry) prepareMiniZinc(ctx context.Context) (*subject, error) {
	expressions := make([]string, len(q.parts))
	for i, part := range q.parts {
		expressions[i] = asExpression(part)
	}
	whole := "(" + strings.Join(expressions, `) /\ (`) + ")"
	plain, granting, err := q.compileWish(ctx, whole)
	if err != nil {
		return nil, err
	}
	s := q.subjectOf(ctx, plain.stage(0), granting.stage(1), plain.Enums())
	s.read = q.readSolution
	s.diagnose = func(ctx context.Context) (*explain.Diagnosis, error) {
		options, model := q.Options, q.newDriver().(*driver.Zinc)
		options.Required = expressions
		return q.diagnose(ctx, model.Settings, model, options)
	}
	s.Confined = func(ctx context.Context, constraints []blocks.Constraint, options fd.Options) (*fd.Store, error) {
		return q.confined(ctx, whole, constraints, options)
	}
	return s, nil
}

// compileWish does with less where the compiler refuses: not every global constraint can stand behind a switch, nor every sum be taken apart.
func (q *inquiry) compileWish(ctx context.Context, expression string) (plain, granting *compilation, err error) {
	model := q.source(ctx)
	objective := model.Objective()
	attempt := func(items string, turns bool) (*compilation, error) {
		if objective != nil {
			items += objective.Items(turns)
		}
		c, err := q.compile(ctx, model, items, minizinc.Bare)
		c.objective = objective
		return c, err
	}
	if granting, err = attempt(switched(expression), true); !errors.Is(err, minizinc.ErrReported) {
		return granting, granting, err
	}
	if plain, err = q.compile(ctx, model, "", minizinc.Bare); err != nil {
		_, _ = io.WriteString(q.settings.Stderr, plain.messages)
		return nil, nil, err
	}
	required := "constraint " + expression + ";\n"
	if granting, err = q.compile(ctx, model, required, minizinc.Bare); errors.Is(err, minizinc.ErrReported) {
		return nil, nil, WishError{fmt.Errorf("MiniZinc does not take the wish %s: %s", q.text(), faultIn(granting.messages))}
	} else if err != nil {
		return nil, nil, err
	}
	if simpler, err := attempt(switched(expression), false); err == nil {
		return simpler, simpler, nil
	}
	if objective == nil {
		return plain, granting, nil
	}
	withWish, wishErr := attempt(required, true)
	if without, err := attempt("", true); err == nil && wishErr == nil {
		return without, withWish, nil
	}
	plain.objective = &minizinc.Objective{Text: objective.Text}
	granting.objective = plain.objective
	return plain, granting, nil
}

// faultIn leaves out the compiler's account of the items around the wish.
func faultIn(messages string) string {
	_, fault, found := strings.Cut(messages, "rror: ")
	if !found {
		return strings.TrimSpace(messages)
	}
	fault, _, _ = strings.Cut(fault, "\n")
	return fault
}

// stage sets the switch, if there is one, and takes the items' own variables out of the solution.
func (c *compilation) stage(switchedOn int64) wish.Stage {
	return func(ctx context.Context, options fd.Options) *wish.Scene {
		scene := c.Flat.Scene(ctx, options, c.Provenance)
		defer scene.Store.StopWhen(ctx)()
		own := map[string][]blocks.Term{}
		scene.Variables = slices.DeleteFunc(scene.Variables, func(v wish.Variable) bool {
			if declaration, _, _ := strings.Cut(v.Name, "["); strings.HasPrefix(declaration, ownPrefix) {
				own[declaration] = append(own[declaration], v.Term)
				return true
			}
			return c.objective != nil && v.Name == source.Squeezed(c.objective.Text)
		})
		for _, x := range own[switchName] {
			scene.Store.Post(wish.Within(x, blocks.Values(switchedOn), ""))
		}
		if c.objective != nil && scene.Objective != nil {
			scene.Objective.Text, scene.Objective.Parts = c.objective.Text, c.termsIn(own)
		}
		return scene
	}
}

func (c *compilation) termsIn(own map[string][]blocks.Term) (terms []wish.Addend) {
	for i, term := range c.objective.Terms {
		total, turns := own[minizinc.TermPrefix+strconv.Itoa(i)], own[minizinc.TurnsPrefix+strconv.Itoa(i)]
		if len(total) == 0 {
			return nil
		}
		addend := wish.Addend{Text: term.Text, Term: total[0]}
		if texts := c.objective.Turns(i, c.messages); len(texts) == len(turns) {
			for k, text := range texts {
				addend.Parts = append(addend.Parts, wish.Addend{Text: text, Term: turns[k]})
			}
		}
		terms = append(terms, addend)
	}
	if len(terms) == 1 { // It is the objective itself.
		return terms[0].Parts
	}
	return terms
}

// confined compiles some clauses with a wish that the compiler cannot see to hold, so that the solver does the reasoning.
func (q *inquiry) confined(ctx context.Context, expression string, constraints []blocks.Constraint, options fd.Options) (*fd.Store, error) {
	subsets := q.source(ctx).Subsets()
	kept := make([]bool, len(subsets.Clauses))
	for _, c := range constraints {
		for _, i := range subsets.At(c.Origin) {
			kept[i] = true
		}
	}
	hidden := fmt.Sprintf("constraint let { var bool: %s; constraint array_int_minimum(1, [%[1]s]) } in %[1]s -> (%s);", switchName, expression)
	c, err := q.compile(ctx, subsets.With(kept, ""), hidden, minizinc.Watched)
	if errors.Is(err, minizinc.ErrReported) || err == nil && c.Flat.FoundInconsistent() {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	c.Provenance.Raw = c.Raw
	return c.Flat.Scene(ctx, options, c.Provenance).Store, nil
}

// readSolution has the compiler read the values, in the model without its constraints.
func (q *inquiry) readSolution(ctx context.Context, file *source.File) (*wish.Solution, error) {
	refuse := func(fault string) error {
		return WishError{fmt.Errorf("%s is no solution of this model: %s", file.Name, fault)}
	}
	equations, err := minizinc.Equations(lastSolution(file.Text))
	if err != nil {
		return nil, refuse(err.Error())
	}
	subsets := q.source(ctx).Subsets()
	unconstrained := subsets.With(make([]bool, len(subsets.Clauses)), "")
	c, err := q.compile(ctx, unconstrained, switched(strings.Join(append(equations, "true"), ` /\ `)), minizinc.Bare)
	if errors.Is(err, minizinc.ErrReported) {
		return nil, refuse(faultIn(c.messages))
	} else if err != nil {
		return nil, err
	}
	if objective := unconstrained.Objective(); objective != nil {
		c.objective = &minizinc.Objective{Text: objective.Text}
	}
	scene := c.stage(1)(ctx, fd.Options{})
	if scene.Store.Failed() {
		return nil, refuse("a value is outside its variable's domain, or an array has another size")
	}
	scene.Objective = nil
	return scene.Read(), scene.Store.Err()
}

// asExpression also takes a claim as solve why does, which may have Prolog's operators and the trace's names.
func asExpression(text string) string {
	if claim, err := explain.ParseClaim(text); err == nil && claim.Variable != "" && regexp.MustCompile(`^\{|\bnot\s*in\b|\b(inf|sup)\b|\\/`).MatchString(text) {
		name := strings.TrimSuffix(strings.TrimPrefix(claim.Variable, "{"), "}")
		if len(claim.Values) > 0 && claim.Values.Min() == blocks.Inf {
			return "not (" + among(name, claim.Values.Complement()) + ")"
		}
		return among(name, claim.Values)
	}
	return strings.NewReplacer(`#\=`, "!=", `=\=`, "!=", `\=`, "!=", "#=<", "<=", "=<", "<=", "=:=", "=", "#>", ">", "#<", "<", "#=", "=").Replace(text)
}

// among takes values that have a least one.
func among(expression string, values blocks.Set) string {
	cases := []string{"false"}
	for _, r := range values {
		if r.Max == blocks.Sup {
			cases = append(cases, fmt.Sprintf("(%s) >= %d", expression, r.Min))
		} else {
			cases = append(cases, fmt.Sprintf("(%s) in %d..%d", expression, r.Min, r.Max))
		}
	}
	return strings.Join(cases[min(1, len(values)):], ` \/ `)
}
