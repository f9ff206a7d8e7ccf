package fdtest

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// Each fault wraps one of these.
var (
	errSolutions   = errors.New("check 1, solutions")
	errOrder       = errors.New("check 2, order of posting")
	errConsistency = errors.New("check 3, consistency")
	errEntailment  = errors.New("check 3, entailment")
	errUndo        = errors.New("check 4, undo")
	errUntrue      = errors.New("check 5, an untrue explanation")
	errWeak        = errors.New("check 5, an insufficient explanation")
	errUnjudged    = errors.New("check 5, a constraint without a meaning")
	errBlunt       = errors.New("sharpness")
	errTrace       = errors.New("check 6, the trace")
	errRecording   = errors.New("check 7, recording")
)

func fault(check error, format string, args ...any) error {
	return fmt.Errorf("%w: %s", check, fmt.Sprintf(format, args...))
}

func verify(c testCase) error {
	want := c.solutions(c.domains)
	for _, check := range []func(testCase, [][]int64) error{checkPlain, checkRecorded, checkPostingFirst, checkLearning} {
		if err := check(c, want); err != nil && !c.excuses(err) {
			return err
		}
	}
	return nil
}

func (c testCase) excuses(err error) bool {
	return c.spec.MayOverflow && c.large && errors.Is(err, fd.ErrOverflow)
}

func (m *model) expectSolutions(want [][]int64, check error, options ...search.Option) error {
	found, err := m.search(options...)
	if err != nil {
		return err
	}
	slices.SortFunc(found, slices.Compare)
	if !slices.EqualFunc(found, want, slices.Equal) {
		return fault(check, "search found %v, but the solutions are %v", found, want)
	}
	return nil
}

func checkPlain(c testCase, want [][]int64) error {
	m := c.newModel(nil)
	m.narrow()
	m.post()
	before := m.current()
	if err := m.expectSolutions(want, errSolutions); err != nil {
		return err
	}
	if after := m.current(); !reflect.DeepEqual(before, after) {
		return fault(errUndo, "a search changed the domains from %v to %v", before, after)
	}
	// State that a demon failed to trail shows when the search goes another way.
	if err := m.expectSolutions(want, errUndo, search.Down, search.Bisect, search.FirstFail); err != nil {
		return err
	}
	if err := m.checkFixpoint(false); err != nil || m.store.Failed() {
		return err
	}
	return m.checkAfterEachRemoval()
}

// checkAfterEachRemoval finds the changes that should wake a demon and do not.
func (m *model) checkAfterEachRemoval() error {
	for _, x := range m.vars {
		for value := range x.Domain().All() {
			mark, isHole := m.store.Mark(), x.Min() < value && value < x.Max()
			m.store.Post(constraint.Ne(x, value))
			if err := m.checkFixpoint(isHole && m.spec.SleepsOnHoles); err != nil {
				return fmt.Errorf("%w, after removing %d from %s", err, value, x.Name())
			}
			m.store.Undo(mark)
		}
	}
	return nil
}

func (m *model) checkFixpoint(mayBeAsleep bool) error {
	before := m.current()
	if before == nil || m.store.Err() != nil {
		return m.store.Err()
	}
	if err := m.checkConsistency(before); err != nil || mayBeAsleep {
		return err
	}
	defer m.store.Undo(m.store.Mark())
	m.post()
	if after := m.current(); m.store.Err() == nil && !reflect.DeepEqual(before, after) {
		return fault(errOrder, "posting again took the domains from %v to %v", before, after)
	}
	return m.store.Err()
}

func (m *model) checkConsistency(domains []blocks.Set) error {
	level, free := m.spec.Consistency, 0
	for _, domain := range domains {
		if domain.Size() > 1 {
			free++
		}
	}
	if level == Checking || m.repeatsVariable() || level == Forward && free > 1 {
		return nil
	}
	supports, needed := slices.Clone(domains), slices.Clone(domains)
	if level == Bounds {
		for i, domain := range domains {
			supports[i], needed[i] = blocks.Interval(domain.Min(), domain.Max()), blocks.Values(domain.Min(), domain.Max())
		}
	}
	if countAssignments(supports) > maxAssignments {
		return nil
	}
	solutions := m.solutions(supports)
	for i := range needed {
		for value := range needed[i].All() {
			if !slices.ContainsFunc(solutions, func(solution []int64) bool { return solution[i] == value }) {
				return fault(errConsistency, "%s = %d has no support in %v", variableName(i), value, supports)
			}
		}
	}
	return nil
}

func checkRecorded(c testCase, _ [][]int64) error {
	var solutions [2][][]int64
	var stats [2]fd.Stats
	for i, a := range []*auditor{nil, newAuditor()} {
		m := c.newModel(a)
		m.narrow()
		m.post()
		var err error
		solutions[i], err = m.search()
		if err != nil {
			return err
		}
		stats[i] = m.store.Stats()
		if a != nil {
			if err := a.finish(stats[i]); err != nil {
				return err
			}
		}
	}
	if !reflect.DeepEqual(solutions[0], solutions[1]) || !reflect.DeepEqual(stats[0], stats[1]) {
		return fault(errRecording, "plain: %v %+v; recorded: %v %+v", solutions[0], stats[0], solutions[1], stats[1])
	}
	return nil
}

// checkPostingFirst posts on open domains. Bounds may then creep on for ever or
// past the limits, which ends the check but is no fault.
func checkPostingFirst(c testCase, want [][]int64) error {
	const patience = 3000
	a := newAuditor()
	a.maxEvents = patience
	m := c.newModel(a)
	m.post()
	m.narrow()
	if err := m.store.Err(); errors.Is(err, errEndless) || errors.Is(err, fd.ErrOverflow) {
		return nil
	}
	a.maxEvents = 0
	if err := m.expectSolutions(want, errOrder); err != nil {
		return err
	}
	return a.finish(m.store.Stats())
}
