package explain

import (
	"cmp"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

// A derivationCheck is what has become of the latest analysis so far. Each step is judged
// as an explanation is, while the store's domains are rewound to it. The chain then ties them together.
type derivationCheck struct {
	node    int64
	chain   rules.Chain
	broken  bool   // The chain lacks a step.
	skipped string // Why, the first time.
	refuted bool
	// verified is the nogood, until the search has shown what it keeps of it.
	verified *blocks.Constraint
}

func (c *checker) followAnalysis(e *blocks.Event) {
	d := &c.derivation
	if e.Kind == blocks.BeginAnalysis {
		*d = derivationCheck{node: e.Node}
	}
	switch {
	case c.ctx.Err() != nil:
		*d = derivationCheck{refuted: true} // So that the rest of it is not counted.
	case d.refuted:
	case e.Kind == blocks.Conflict, e.Kind == blocks.Resolve, e.Kind == blocks.Minimise:
		c.checkStep(e)
	case e.Kind == blocks.BlameDecisions:
		d.broken, d.skipped = true, cmp.Or(d.skipped, "decisions stand in for an explanation")
	case e.Kind == blocks.Learn:
		c.checkNogood(e)
	case e.Kind == blocks.Backjump && d.verified != nil:
		// The search words the nogood anew when it stores it, and that is what prunes.
		if !c.chains(e) {
			c.report.Nogoods.Verified--
		}
		d.verified = nil
	}
}

func (c *checker) checkStep(step *blocks.Event) {
	d, a := &c.derivation, &checkedAction{because: step, removed: step.Pruning}
	c.sampler.explanations++
	outcome := c.judge(a)
	if err := d.chain.Add(step); err != nil && outcome.fault == "" {
		outcome.fault = "cannot be read: " + err.Error()
	}
	if outcome.fault != "" {
		refutation := a.refutation(d.node, outcome)
		refutation.Fault = "in the derivation of a nogood, " + refutation.Fault
		c.refuteNogood(refutation)
	} else if outcome.skipped != "" {
		d.skipped = cmp.Or(d.skipped, fmt.Sprintf("%s, for %s at %v", outcome.skipped, step.Constraint.Term.Name(), step.Constraint.Origin))
	}
}

func (c *checker) checkNogood(learn *blocks.Event) {
	d, r := &c.derivation, &c.report
	r.LastNode = d.node
	switch {
	case !d.broken && !c.chains(learn):
	case d.skipped != "":
		r.Nogoods.Skipped++
		r.FirstNogoodSkip = cmp.Or(r.FirstNogoodSkip, fmt.Sprintf("node %d: %s", d.node, d.skipped))
	default:
		r.Nogoods.Verified++
		d.verified = learn.Constraint
	}
}

// chains reports whether the steps prove the event's nogood, and refutes it if they do not.
func (c *checker) chains(e *blocks.Event) bool {
	d := &c.derivation
	err := d.chain.Proves(e.Constraint.Term)
	if err != nil {
		c.refuteNogood(Refutation{Event: *e, Node: d.node, Claim: "its facts cannot all hold", Fault: "the nogood does not follow from its derivation: " + err.Error()})
	}
	return err == nil
}

func (c *checker) refuteNogood(refutation Refutation) {
	e := &refutation.Event
	method := checkedMethod{e.Constraint.Term.Name(), e.Demon.Type, e.Method}
	c.derivation.refuted, c.report.LastNode = true, refutation.Node
	c.report.Nogoods.Refuted++
	if !c.refutedSteps[method] {
		c.refutedSteps[method] = true
		c.report.Refutations = append(c.report.Refutations, refutation)
	}
}
