package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/tracing/declaration"
)

// An Answer says whether a claim holds, and why.
type Answer struct {
	Claim Claim
	Holds bool
	// When is the moment at which the claim was judged: "before the search", "at node 12".
	When string
	// Subject is the claim's variable, which tells how its values are written.
	Subject blocks.Term
	// Domain is what the claim's variable has left.
	Domain blocks.Set
	// Steps together imply the claim. Steps share premises, so they form a graph without cycles.
	Steps []*Step
	// Notes are sentences that a reader needs beside the steps.
	Notes []string
	// Lesson is set if the answer is the derivation of a nogood. Its facts then lead to the failure that is claimed.
	Lesson *Lesson

	raw []*Step
}

// Unmerge gives the answer a step for each pruning, also of the variables that a compiler has introduced.
func (a *Answer) Unmerge() { a.Steps = a.raw }

// conclude takes the raw steps that imply the claim.
func (a *Answer) conclude(raw []*Step) {
	a.raw, a.Steps = raw, merged(raw)
	if len(a.Steps) > 1 {
		a.Steps = slices.DeleteFunc(a.Steps, func(step *Step) bool { return goesWithoutSaying(step) && step.Variable.Meaning().Boolean })
	}
}

// A Ground is the kind of thing that makes a step true.
type Ground string

// The grounds. Only an inference, a nogood and a wipe-out have premises.
const (
	Declaration    Ground = "declaration"     // A declared domain.
	Given          Ground = "constraint"      // A constraint by itself.
	Decision       Ground = "decision"        // The search is trying it.
	ObjectiveBound Ground = "objective_bound" // The search wants a better solution.
	Nogood         Ground = "nogood"          // The search was there before a restart.
	Inference      Ground = "inference"       // A constraint, from the premises.
	WipeOut        Ground = "wipe_out"        // The premises leave a variable no value.
	CycleMember    Ground = "cycle_member"    // The step above takes this constraint together with others.
	Simplification Ground = "simplification"  // A compiler has used the constraint before the solver saw the model.
	Learnt         Ground = "learnt"          // A nogood that the search has learnt from a conflict, and the premises.
	Supposition    Ground = "supposition"     // In a derivation, one of the facts that cannot all hold.
)

// A Step is one pruning of one variable, a failure, or a constraint of a cycle.
// It includes the prunings of introduced variables by which its constraint has come to that.
type Step struct {
	// Fact is what the step shows: "X is at least 9". Reason, which may be empty, is what it needs: "Y is at least 4".
	Fact, Reason string
	Ground       Ground
	// Variable is kept within Values. A constraint that fails by itself has neither.
	Variable blocks.Term
	Values   blocks.Set
	// Constraint is the one that the user has posted, also where an inner one did the work.
	Constraint *blocks.Constraint
	// Method is the name of the filtering rule, and Rule is its sentence. Both are empty outside a demon.
	Method, Rule string
	// Node is the latest search node on the way to the step, or 0. Event counts from
	// that node's begin_node, which is 1; before the first node it is the id in the trace.
	Node, Event int64
	Premises    []*Step
	// Merged is how many prunings the step includes, if that is more than one. Node and Event are those of the last.
	Merged int
	// Lesson is set if the ground is [Learnt].
	Lesson *Lesson
}

// Why judges a claim by the events so far. It fails only if it does not know the variable.
func (h *History) Why(claim Claim) (*Answer, error) {
	answer := &Answer{Claim: claim, When: "here"}
	b := h.newBuilder(answer)
	if claim.Variable == "" {
		if answer.Holds = h.failure != nil; answer.Holds {
			answer.Steps = []*Step{b.failureStep()}
		}
	} else {
		v, err := h.find(claim.Variable, answer)
		if err != nil {
			return nil, err
		}
		causes, holds := v.cover(nil, claim.Values, now)
		answer.Subject, answer.Domain, answer.Holds, answer.Steps = v.term, v.domain(), holds, b.stepsOf(inOrder(causes))
		if h.failure != nil {
			answer.Notes = append(answer.Notes, `Propagation has failed at this point, and has gone no further. The claim "fail" shows why.`)
		}
	}
	b.finish()
	answer.conclude(append(answer.Steps, b.unifications()...))
	return answer, nil
}

func (h *History) named(name string) (found []*variable) {
	name = source.Squeezed(name)
	for _, v := range h.made {
		if source.Squeezed(v.term.Name()) == name || name == "fdvar_"+strconv.FormatInt(v.term.ID(), 10) {
			found = append(found, v)
		}
	}
	return found
}

// find takes the oldest variable of that name, which in Prolog is the one nearest to the goal.
func (h *History) find(name string, answer *Answer) (*variable, error) {
	const maxListed = 8
	found := h.named(name)
	if len(found) == 0 {
		names := make([]string, len(h.made))
		for i, v := range h.made {
			names[i] = v.term.Name()
		}
		if near := source.Nearest(name, names); near != "" {
			return nil, fmt.Errorf("%w %s; did you mean %s?", ErrUnknownVariable, name, near)
		} else if len(names) == 0 {
			return nil, fmt.Errorf("%w %s: there are none at this point", ErrUnknownVariable, name)
		}
		return nil, fmt.Errorf("%w %s; there are %s", ErrUnknownVariable, name, listed(names, maxListed))
	}
	if len(found) > 1 {
		ids := make([]string, len(found))
		for i, v := range found {
			ids[i] = v.term.String()
		}
		answer.Notes = append(answer.Notes, fmt.Sprintf("%d variables are called %s, and this is about the first. Ask about another by its id: %s.", len(found), name, listed(ids[1:], maxListed)))
	}
	return found[0], nil
}

func listed(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// A builder makes steps from a list of work, since a chain can be millions long.
type builder struct {
	*History
	answer     *Answer
	steps      map[cause]*Step
	givens     map[*posting]*Step // The constraints of cycles.
	unfinished []cause
	wipeOut    *Step // Nil unless there is one. It has no cause.
	uncalled   map[*blocks.Constraint]*blocks.Constraint
	lessons    map[string]wordedLesson // By the nogood's id.
}

func (h *History) newBuilder(answer *Answer) *builder {
	return &builder{
		History: h, answer: answer, steps: map[cause]*Step{},
		uncalled: map[*blocks.Constraint]*blocks.Constraint{}, lessons: map[string]wordedLesson{},
	}
}

func (b *builder) failureStep() *Step {
	f := b.failure
	if f.emptied == nil {
		return b.stepsOf([]cause{{action: f.action}})[0]
	}
	causes, _ := f.emptied.cover(nil, nil, now)
	step := b.place(f.action)
	step.Fact, step.Ground, step.Variable = f.emptied.term.Name()+" has no value left", WipeOut, f.emptied.term
	if meaning := step.Variable.Meaning(); meaning != nil && meaning.Boolean {
		step.Fact = step.Variable.Name() + " can be neither true nor false"
	}
	step.Method, step.Rule, step.Lesson, step.Premises, b.wipeOut = "", "", nil, b.stepsOf(inOrder(causes)), step
	return step
}

func (b *builder) place(a *action) *Step {
	step := &Step{Constraint: b.withTellingCaller(a.posting.outermost().Constraint), Method: a.method, Rule: a.rule, Node: a.node.number, Event: a.event}
	if step.Node > 0 {
		step.Event -= a.node.event - 1
	}
	if isLearnt(step.Constraint) {
		w := b.worded(step.Constraint)
		step.Lesson, step.Constraint = w.Lesson, w.constraint
	}
	return step
}

// hasTellingCaller reports false for a caller that has also led to the first constraint, and so to the model as a whole.
func (h *History) hasTellingCaller(c *blocks.Constraint) bool {
	return c.Label.Caller.Line != 0 && (len(h.posted) == 0 || c.Label.Caller != h.posted[0].Label.Caller)
}

// withTellingCaller drops any other.
func (b *builder) withTellingCaller(c *blocks.Constraint) *blocks.Constraint {
	if c.Label.Caller.Line == 0 || b.hasTellingCaller(c) {
		return c
	}
	if b.uncalled[c] == nil {
		b.uncalled[c] = new(*c)
		b.uncalled[c].Label.Caller = blocks.Origin{}
	}
	return b.uncalled[c]
}

func (b *builder) stepsOf(causes []cause) []*Step {
	steps := make([]*Step, len(causes))
	for i, c := range causes {
		if steps[i] = b.steps[c]; steps[i] == nil {
			steps[i] = b.place(c.action)
			b.steps[c], b.unfinished = steps[i], append(b.unfinished, c)
		}
	}
	return steps
}

func (b *builder) finish() {
	for len(b.unfinished) > 0 {
		c := b.unfinished[len(b.unfinished)-1]
		b.unfinished = b.unfinished[:len(b.unfinished)-1]
		step := b.steps[c]
		premises, holds := b.premises(c.action)
		step.Premises, step.Ground, step.Fact = b.stepsOf(premises), b.groundOf(c.posting.outermost(), len(premises)), constraintFails
		if step.Ground == Learnt {
			step.Fact = nogoodFails
		}
		if c.variable != nil {
			step.Variable, step.Values = c.variable.term, c.intended.Complement()
			step.Fact = blocks.Statement(step.Values, c.variable.term)
		}
		if len(premises) > 0 || !holds {
			step.Reason = reasonFor(c.action)
		}
		if len(c.posting.members) > 0 {
			b.citeMembers(step, c.posting)
		}
		if !holds {
			b.doubt(step)
		}
	}
	b.creditUsers()
}

func (b *builder) doubt(step *Step) {
	note := fmt.Sprintf("An explanation of %s at %v says what no pruning has made true, so the chain is not complete. Check the explanations.", step.Constraint.Term.Name(), step.Constraint.Origin)
	if step.Ground != Learnt {
		step.Ground = Inference
	}
	if !slices.Contains(b.answer.Notes, note) {
		b.answer.Notes = append(b.answer.Notes, note)
	}
}

func reasonFor(a *action) string {
	var reasons []string
	if a.because.AtLeast > 0 {
		reasons = append(reasons, a.because.Text(a.posting.Term))
	}
	for p := range a.posting.inners {
		if p.because.AtLeast > 0 {
			reasons = append(reasons, p.because.Text(p.outer.Term))
		}
	}
	return strings.Join(reasons, ", and ")
}

func (h *History) groundOf(p *posting, premises int) Ground {
	switch {
	case p.bound:
		return ObjectiveBound
	case p.decision:
		return Decision
	case isLearnt(p.Constraint):
		return Learnt
	case isNogood(p.Term):
		return Nogood
	case premises > 0:
		return Inference
	case h.searches[p.Origin] && (p.Term.Is("#=<", 2) || p.Term.Is("#>=", 2) || p.Term.Is("#<", 2) || p.Term.Is("#>", 2)):
		return ObjectiveBound
	case declaration.Is(p.Term):
		return Declaration
	}
	return Given
}

func isLearnt(c *blocks.Constraint) bool {
	_, is := c.LearntAt()
	return is
}

func isNogood(term blocks.Term) bool { return term.Is("nogoods", 1) }
