package explain

import (
	"context"
	"slices"
	"strconv"

	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// A Verdict says whether some solution grants a wish, and at what price.
type Verdict struct {
	Wish string
	// Possible and Forbidden are both false if the time ran out before either was known.
	Possible, Forbidden bool
	// Complete is false if the time ran out before everything was found and proved.
	Complete bool

	// Diagnosis, of a forbidden wish, has the constraints that forbid it as its conflict, and what
	// would have to give as its repair. The wish itself is in neither.
	Diagnosis *Diagnosis
	// Reasoning shows propagation failing on the wish and those constraints: once, or once
	// for each of a few cases. It is empty if that takes a longer search, or if a compiler has done it.
	Reasoning []*Answer

	// Nearest, of a possible wish, grants it with the fewest changes, and among those with the best objective.
	Nearest *Alternative
	// Cheapest grants it with the best objective, and among those with the fewest changes. It is
	// nil unless Nearest makes the objective worse, and another solution does so by less.
	Cheapest *Alternative

	// Notes are sentences that a reader needs beside the rest.
	Notes []string

	takesSearch bool // That is why there is no reasoning.
}

// An Alternative is a solution that grants a wish, told by how it differs from the solution at hand.
type Alternative struct {
	Changes []Change
	// Cost is nil unless both solutions have an objective.
	Cost *Cost
	// Proved is false if the time ran out, so that another may be nearer, or cheaper.
	Proved bool
}

// A Change is a variable that takes another value.
type Change struct {
	Variable string
	From, To int64
	// FromText and ToText are the values as the model writes them, such as the members of an enum.
	FromText, ToText string
}

// A Cost is the objective, or a term of it, in the solution at hand and in an alternative.
type Cost struct {
	// Text is empty for an objective that has no name.
	Text     string
	From, To int64
	// Terms are those of its terms that change. If there are any, their differences add up to its own.
	Terms []Cost
}

// Consider is how Demonscope's own front ends put a question. A Go program calls [WhyNot].
// For a forbidden wish, diagnose returns the conflict and the repair of the model with the wish kept.
func Consider(ctx context.Context, question wish.Question, diagnose func(context.Context) (*Diagnosis, error)) (*Verdict, error) {
	if question.Begin == nil {
		question.Begin = func(string) {}
	}
	c := &consideration{Question: question, Verdict: &Verdict{Wish: question.Text, Complete: true}}
	c.Begin("it is not yet known whether a solution grants the wish")
	witness, err := c.Granting(ctx, wish.Request{})
	switch {
	case isFailure(err):
		c.Forbidden = true
		err = c.blame(ctx, diagnose)
	case err == nil:
		c.Possible = true
		err = c.price(ctx, witness)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	c.Complete = c.Complete && err == nil
	return c.Verdict, nil
}

type consideration struct {
	wish.Question
	*Verdict
}

// within runs work for a share of the time that is left. Running out of that is no error, but leaves the verdict incomplete.
func (c *consideration) within(ctx context.Context, share float64, work func(context.Context) error) (finished bool, err error) {
	ctx, release := wish.Share(ctx, share)
	defer release()
	if err = work(ctx); err != nil && !isFailure(err) && ctx.Err() != nil {
		c.Complete = false
		return false, nil
	}
	return true, err
}

// price finds the alternatives, given some solution that grants the wish.
func (c *consideration) price(ctx context.Context, witness *wish.Solution) error {
	c.Begin("a solution grants the wish; the model is being solved as it stands, to compare with")
	var found *wish.Solution
	finished, err := c.within(ctx, 0.5, func(ctx context.Context) (err error) {
		found, err = c.Found(ctx)
		return err
	})
	switch {
	case err != nil && !isFailure(err):
		return err
	case found == nil:
		c.Notes = append(c.Notes, "There is no solution at hand to compare it with.")
		return nil
	case !finished && found.Cost != nil:
		c.Notes = append(c.Notes, "The solution that it is compared with is the best that was found in the time, and is not proved optimal.")
	}
	c.Begin("a solution grants the wish; the nearest is being looked for")
	share := 1.0
	if witness.Cost != nil {
		share = 0.5
	}
	nearest, proved, err := c.improve(ctx, share, witness, found, wish.Nearest, wish.Cheapest)
	c.Nearest = c.alternative(found, nearest, proved)
	if err != nil || c.Nearest.Cost == nil || nearest.Loss() <= found.Loss() {
		return err
	}
	c.Begin("the nearest solution that grants the wish is known; a cheaper one is being looked for")
	cheapest, proved, err := c.improve(ctx, share, nearest, found, wish.Cheapest, wish.Nearest)
	switch {
	case cheapest.Loss() < nearest.Loss():
		c.Cheapest = c.alternative(found, cheapest, proved)
	case proved:
		c.Notes = append(c.Notes, "No solution grants the wish at a lower cost.")
	}
	return err
}

// improve pursues some aims in turn, each without giving up what the earlier ones have reached.
func (c *consideration) improve(ctx context.Context, share float64, best, from *wish.Solution, aims ...wish.Aim) (_ *wish.Solution, proved bool, _ error) {
	request, start := wish.Request{From: from}, best
	proved = true
	for i, aim := range aims {
		if aim == wish.Cheapest && best.Cost == nil || i > 0 && aims[0] == wish.Cheapest && best == start {
			continue
		}
		measure, limit := (*wish.Solution).Loss, &request.MaxLoss
		if aim == wish.Nearest {
			measure, limit = func(s *wish.Solution) int64 { return s.Distance(from) }, &request.MaxChanges
		}
		request.Aim, *limit = aim, new(measure(best)-1)
		finished, err := c.within(ctx, share, func(ctx context.Context) error {
			better, err := c.Granting(ctx, request)
			if better != nil {
				best = better
			}
			return err
		})
		if err != nil && !isFailure(err) {
			return best, false, err
		}
		proved, *limit = proved && finished, new(measure(best))
	}
	return best, proved, nil
}

func (c *consideration) alternative(from, to *wish.Solution, proved bool) *Alternative {
	text := c.ValueName
	if text == nil {
		text = func(_ string, value int64) string { return strconv.FormatInt(value, 10) }
	}
	a := &Alternative{Proved: proved}
	for _, name := range to.Changed(from) {
		before, after := from.Values[name], to.Values[name]
		a.Changes = append(a.Changes, Change{name, before, after, text(name, before), text(name, after)})
	}
	if from.Cost != nil && to.Cost != nil {
		a.Cost = new(costOf(*from.Cost, *to.Cost))
	}
	return a
}

// costOf gives no terms if the two solutions have different ones, as they can in different branches of a program.
func costOf(from, to wish.Amount) Cost {
	cost := Cost{Text: to.Text, From: from.Value, To: to.Value}
	if slices.EqualFunc(from.Parts, to.Parts, func(a, b wish.Amount) bool { return a.Text == b.Text }) {
		for i := range from.Parts {
			if term := costOf(from.Parts[i], to.Parts[i]); term.From != term.To || len(term.Terms) > 0 {
				cost.Terms = append(cost.Terms, term)
			}
		}
	}
	return cost
}
