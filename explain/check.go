package explain

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

// DefaultSample is the Sample of the zero [CheckOptions].
const DefaultSample = 10_000

// CheckOptions configure [Check].
type CheckOptions struct {
	// Sample is how many explanations are checked before sampling starts. Each doubling of
	// the search then adds fewer than that many. With math.MaxInt64 all are checked.
	Sample int64
	// Satisfied says, by functor, whether a constraint of your own holds. It is
	// given the constraint's term with any integers in place of the variables.
	Satisfied map[string]func(ground blocks.Term) bool
}

// Check runs a model once, and verifies explanations from all over its search: that each
// holds in the domains just before its action, and implies the action by the constraint alone.
// If the search learns, it also verifies nogoods, each from the steps of its derivation.
// It trusts the kernel's domains, and nothing that a demon or an analysis says.
//
// If an error or ctx stops the run, the report covers what came before.
func Check(ctx context.Context, model Model, options CheckOptions) (*CheckReport, error) {
	c := &checker{
		ctx: ctx, satisfied: options.Satisfied, sampler: newCheckSampler(cmp.Or(options.Sample, DefaultSample)),
		rules: map[*blocks.Constraint]*rules.Rule{}, usual: map[int64]blocks.Set{}, rows: map[checkedMethod]*CheckRow{},
		refutedSteps: map[checkedMethod]bool{},
	}
	err := model.run(ctx, fd.Options{Handler: c, Created: func(store *fd.Store) { c.store = store }})
	if errors.Is(err, search.ErrNoSolution) {
		err = nil
	}
	return c.finish(), err
}

var errForeignStore = errors.New("the model must make its store with the options that it is given")

// A checker is the handler behind [Check].
type checker struct {
	ctx       context.Context
	store     *fd.Store
	satisfied map[string]func(blocks.Term) bool
	sampler   *checkSampler

	rules map[*blocks.Constraint]*rules.Rule
	// usual has the domains that the variables of the user's constraints had when those were posted.
	usual map[int64]blocks.Set

	// The events of the action under way.
	removed blocks.Set
	because blocks.Event

	derivation   derivationCheck
	refutedSteps map[checkedMethod]bool

	rows   map[checkedMethod]*CheckRow
	report CheckReport
}

func (c *checker) Enabled(node int64) bool {
	awaitsBackjump := c.derivation.verified != nil && c.derivation.node == node
	return awaitsBackjump || c.sampler.records(node)
}

func (c *checker) Handle(e blocks.Event) error {
	c.sampler.follow(&e)
	switch e.Kind {
	case blocks.BeginPrune:
		c.removed = e.Pruning
	case blocks.PruneBecause, blocks.NewCtrBecause:
		c.because = e
	case blocks.BeforePrune:
		return c.check(&checkedAction{because: &c.because, removed: c.removed, before: e.Domains})
	case blocks.FailBecause:
		return c.check(&checkedAction{because: new(e)})
	case blocks.BeginAnalysis, blocks.Conflict, blocks.Resolve, blocks.Minimise, blocks.BlameDecisions, blocks.Learn, blocks.Backjump:
		if c.store == nil {
			return errForeignStore
		}
		c.followAnalysis(new(e))
	case blocks.BeginNewCtr:
		c.noteDomains(e.Constraint.Term)
		switch {
		case c.because.Kind != blocks.NewCtrBecause || c.because.ID != e.ID-1:
		case len(c.because.Explanation.Conds) == 0:
			c.report.Rewrites++
		default:
			return c.check(&checkedAction{because: &c.because, inner: e.Constraint})
		}
	}
	return nil
}

func (c *checker) domain(variable blocks.Term) blocks.Set {
	if x, valid := c.store.VarOf(variable); valid {
		return x.Domain()
	}
	return blocks.Interval(blocks.Inf, blocks.Sup)
}

func (c *checker) noteDomains(constraint blocks.Term) {
	if c.satisfied[constraint.Name()] == nil {
		return
	}
	for variable := range constraint.Variables() {
		if domain := c.domain(variable); c.usual[variable.ID()] == nil && domain.Size() < blocks.Sup {
			c.usual[variable.ID()] = domain
		}
	}
}

// A checkedAction is a pruning, the posting of an inner constraint, or else a failure.
type checkedAction struct {
	because *blocks.Event
	removed blocks.Set
	targets []blocks.Term
	before  []blocks.Set // The targets' domains, which the store has narrowed already.
	inner   *blocks.Constraint
}

func (a *checkedAction) prunes() bool {
	return a.before != nil || a.because.Kind == blocks.Resolve || a.because.Kind == blocks.Minimise
}

// inAnalysis reports whether it is a step of a derivation, whose explanation leaves out what holds at the root.
func (a *checkedAction) inAnalysis() bool {
	return a.because.Kind == blocks.Conflict || a.prunes() && a.before == nil
}

func (c *checker) check(a *checkedAction) error {
	if c.store == nil {
		return errForeignStore
	}
	method := checkedMethod{a.because.Constraint.Term.Name(), a.because.Demon.Type, a.because.Method}
	if c.ctx.Err() == nil && c.sampler.picks(method) {
		c.count(method, a, c.judge(a))
	}
	return nil
}

// A checkOutcome is a verified explanation if it is zero.
type checkOutcome struct {
	skipped, fault string
	counterexample []rules.Binding
}

func (c *checker) judge(a *checkedAction) checkOutcome {
	term, explanation := a.because.Constraint.Term, a.because.Explanation
	if a.prunes() {
		var err error
		if a.targets, err = a.because.Path.Resolve(term); err != nil {
			return checkOutcome{fault: "cannot be read: " + err.Error()}
		}
	}
	domains := c.domainsBefore(a)
	if holds, err := explanation.Holds(term, domains); err != nil {
		return checkOutcome{fault: "cannot be read: " + err.Error()}
	} else if !holds {
		return untruth(term, explanation, domains)
	}
	q, conjunctive := rules.Premises(term, explanation)
	if a.inAnalysis() {
		var err error
		if q, err = q.AtRoot(a.because); err != nil {
			return checkOutcome{fault: "cannot be read: " + err.Error()}
		}
	}
	switch {
	case !conjunctive:
		return checkOutcome{skipped: "the explanation is not a conjunction"}
	case a.inner != nil && q.Restates(term, a.inner.Term):
		return checkOutcome{}
	case a.targets == nil:
		return c.decide(a, q)
	}
	for _, target := range a.targets {
		// One skip ends it, or each of many targets could take the whole allowance of work.
		if outcome := c.decide(a, q.Denying(target, a.removed)); outcome.fault != "" || outcome.skipped != "" {
			return outcome
		}
	}
	return checkOutcome{}
}

func (c *checker) domainsBefore(a *checkedAction) blocks.Domains {
	return func(variable blocks.Term) blocks.Set {
		for i, before := range a.before {
			if a.targets[i].ID() == variable.ID() {
				return before
			}
		}
		return c.domain(variable)
	}
}

// untruth names the first variable that has a value which the explanation denies.
func untruth(term blocks.Term, explanation blocks.Explanation, domains blocks.Domains) checkOutcome {
	q, _ := rules.Premises(term, explanation)
	for variable := range term.Variables() {
		allowed, cited := q.Allowed[variable.ID()]
		if denied := domains(variable).Intersect(blocks.Interval(blocks.MinValue, blocks.MaxValue)).Minus(allowed); cited && len(denied) > 0 {
			return checkOutcome{
				fault:          fmt.Sprintf("is not true: %s is in %v", variable.Name(), domains(variable)),
				counterexample: []rules.Binding{{Variable: variable, Value: denied.Min()}},
			}
		}
	}
	return checkOutcome{fault: "is not true of the constraint's constants"}
}

func (c *checker) decide(a *checkedAction, q rules.Question) checkOutcome {
	var verdict rules.Verdict
	var solution []rules.Binding
	term := a.because.Constraint.Term
	if satisfied := c.satisfied[term.Name()]; satisfied != nil && a.inner == nil {
		verdict, solution = rules.Enumerate(term, satisfied, q, func(variable blocks.Term) blocks.Set {
			return c.usual[variable.ID()].Union(c.domainsBefore(a)(variable))
		})
	} else if rule := c.ruleFor(a); rule != nil {
		verdict, solution = rule.Decide(q)
	} else if a.inner != nil {
		return checkOutcome{skipped: "no rule compares the inner constraint with the outer one"}
	} else {
		return checkOutcome{skipped: "the constraint has no rule and no satisfaction function"}
	}
	switch verdict {
	case rules.Solution:
		return checkOutcome{fault: "is not sufficient", counterexample: solution}
	case rules.Undecided:
		return checkOutcome{skipped: "neither a proof nor a counterexample was found"}
	}
	return checkOutcome{}
}

func (c *checker) ruleFor(a *checkedAction) *rules.Rule {
	const kept = 4096
	constraint := a.because.Constraint
	if a.inner != nil {
		if c.satisfied[constraint.Term.Name()] != nil {
			return nil
		}
		return rules.Breaking(constraint.Term, a.inner.Term)
	}
	rule, known := c.rules[constraint]
	if !known {
		if len(c.rules) >= kept {
			clear(c.rules)
		}
		rule = rules.For(constraint.Term)
		c.rules[constraint] = rule
	}
	return rule
}
