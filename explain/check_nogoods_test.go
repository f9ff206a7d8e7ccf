package explain_test

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

var checkAll = explain.CheckOptions{Sample: math.MaxInt64, Satisfied: map[string]func(blocks.Term) bool{
	"differ": func(t blocks.Term) bool { return t.Args()[0].Int() != t.Args()[1].Int() },
}}

// differ is a user's demon for x ≠ y. If forgetful, it gives a learning search no reason at all.
type differ struct {
	xs        [2]fd.Occurrence
	forgetful bool
}

func (d *differ) Filter(s *fd.Store) fd.Result {
	for i, x := range d.xs {
		if s.Fixed(x) && !s.Remove(d.xs[1-i], s.Min(x), fd.Method(0).With(i)) {
			return fd.Fail
		}
	}
	return fd.Delay
}

func (d *differ) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if x := d.xs[action.Payload]; !d.forgetful || !because.Learning() {
		because.Equal(x, s.Min(x))
	}
}

// pigeons has one pair kept apart by the user's demon, and the others by built-in ones.
func pigeons(reasons fd.Reasons, forgetful bool) explain.Model {
	demonType := &fd.DemonType{Name: "differ", Methods: []fd.Rule{{Name: "remove_taken"}}}
	return exhausting(6, 5, func(x []fd.Var) []fd.Constraint {
		own := fd.Constraint{Term: blocks.Compound("differ", x[2].Term(), x[5].Term()), Post: func(p *fd.Posting) {
			d := &differ{[2]fd.Occurrence{p.Arg(1).Occurrence(), p.Arg(2).Occurrence()}, forgetful}
			p.AttachWith(reasons, demonType, d, fd.OnVal(d.xs[:]...))
		}}
		return []fd.Constraint{own, c.AllDifferent(x[:5]), c.AllDifferent(slices.Concat(x[:2], x[3:]))}
	}, search.Learn())
}

// rulers needs minimisation, lifted sums and the clauses of reified comparisons.
func rulers(ctx context.Context, options fd.Options) error {
	s := fd.NewStore(options)
	marks := s.Ints("mark", 6, 0, 20)
	var lengths []fd.Var
	for i, mark := range marks {
		for _, earlier := range marks[:i] {
			length := s.Int("length", 1, 20)
			s.Post(c.Eq(c.Sub(mark, earlier), length), c.Or(c.Ne(length, 7), c.Le(earlier, 3)))
			lengths = append(lengths, length)
		}
	}
	s.Post(c.AllDifferent(lengths))
	_, err := search.Best(ctx, s, marks, search.Minimize(marks[5]), search.Free())
	return err
}

func TestNogoodsAndTheirPruningsAreVerified(t *testing.T) {
	var minimised int
	report := mustCheck(t, tampered(rulers, func(e *blocks.Event) bool {
		if e.Kind == blocks.Minimise {
			minimised++
		}
		return true
	}), checkAll)
	if n := report.Nogoods; n.Verified < 30 || n.Refuted+n.Skipped+report.Refuted+report.Skipped > 0 || minimised == 0 {
		t.Errorf("with %d steps of minimisation:\n%v", minimised, report)
	}
	for _, demon := range []string{"nogood", "clauses"} {
		if !slices.ContainsFunc(report.Rows, func(row explain.CheckRow) bool { return row.Demon == demon && row.Verified > 0 }) {
			t.Errorf("no pruning of %s was checked:\n%v", demon, report)
		}
		if forgery := mustCheck(t, forged(rulers, demon, withoutLastCondition), explain.CheckOptions{Sample: 300}); forgery.Refuted == 0 {
			t.Errorf("with a condition of %s left out:\n%v", demon, forgery)
		}
	}
	if data, err := json.Marshal(report); err != nil || !strings.Contains(string(data), `"nogoods":{"verified":`) {
		t.Errorf("got %s, %v", data, err)
	}
}

// The trace's explanations are right here, so only the check of derivations can find the fault.
func TestAnUnsoundReasonIsRefuted(t *testing.T) {
	if report := mustCheck(t, pigeons(fd.EagerReasons, false), checkAll); report.Nogoods.Verified == 0 || len(report.Refutations) > 0 {
		t.Errorf("as it is:\n%v", report)
	}
	report := mustCheck(t, pigeons(fd.EagerReasons, true), checkAll)
	if report.Refuted > 0 || report.Nogoods.Refuted == 0 || len(report.Refutations) != 1 {
		t.Fatalf("got\n%v", report)
	}
	r := report.Refutations[0]
	if r.Event.Demon.Type != "differ" || r.Fault != "in the derivation of a nogood, the explanation is not sufficient" || len(r.Counterexample) != 2 {
		t.Errorf("got\n%v", report)
	}
}

func TestNogoodsOfADemonThatDoesNotVouch(t *testing.T) {
	if report := mustCheck(t, pigeons(fd.DomainReasons, true), checkAll); report.Nogoods.Verified == 0 || report.Nogoods.Refuted+report.Nogoods.Skipped > 0 {
		t.Errorf("blaming domains:\n%v", report)
	}
	for why, report := range map[string]*explain.CheckReport{
		"decisions stand in for an explanation": mustCheck(t, pigeons(fd.DecisionReasons, true), checkAll),
		"no rule and no satisfaction function":  mustCheck(t, pigeons(fd.EagerReasons, false), explain.CheckOptions{}),
	} {
		if report.Nogoods.Skipped == 0 || report.Nogoods.Refuted > 0 || !strings.Contains(report.FirstNogoodSkip, why) {
			t.Errorf("expected that %q:\n%v", why, report)
		}
	}
}

// A tamperer changes events on their way to the checker, and drops those for which it reports false.
type tamperer struct {
	blocks.Handler
	tamper func(*blocks.Event) (keep bool)
}

func (h tamperer) Handle(e blocks.Event) error {
	if !h.tamper(&e) {
		return nil
	}
	return h.Handler.Handle(e)
}

func tampered(model explain.Model, tamper func(*blocks.Event) bool) explain.Model {
	return func(ctx context.Context, options fd.Options) error {
		options.Handler = tamperer{options.Handler, tamper}
		return model(ctx, options)
	}
}

func withoutAFact(kind blocks.Kind) func(*blocks.Event) bool {
	return func(e *blocks.Event) bool {
		if e.Kind == kind {
			shorter := *e.Constraint
			shorter.Term = blocks.Compound("nogood", blocks.List(shorter.Term.Args()[0].Args()[1:]...))
			e.Constraint = &shorter
		}
		return true
	}
}

func TestAFaultOfTheAnalysisIsRefuted(t *testing.T) {
	without := func(kind blocks.Kind) func(*blocks.Event) bool {
		return func(e *blocks.Event) bool { return e.Kind != kind }
	}
	for fault, tamper := range map[string]func(*blocks.Event) bool{
		"minimisation drops a needed fact":    withoutAFact(blocks.Learn),
		"minimisation has no grounds":         without(blocks.Minimise),
		"the stored nogood has lost a fact":   withoutAFact(blocks.Backjump),
		"facts are resolved without a reason": without(blocks.Resolve),
		"there is no conflict":                without(blocks.Conflict),
	} {
		report := mustCheck(t, tampered(rulers, tamper), explain.CheckOptions{Sample: 300})
		if report.Refuted > 0 || report.Nogoods.Refuted == 0 || !strings.Contains(report.String(), "the nogood does not follow from its derivation: ") {
			t.Errorf("%s:\n%v", fault, report)
		}
	}
}

func TestTheSampleOfNogoodsSpansTheSearch(t *testing.T) {
	all, some := mustCheck(t, rulers, checkAll), mustCheck(t, rulers, explain.CheckOptions{Sample: 100})
	if n := some.Nogoods.Verified; all.Nodes != some.Nodes || n == 0 || n > all.Nogoods.Verified/2 {
		t.Errorf("in full:\n%v\nsampled:\n%v", all, some)
	}
}
