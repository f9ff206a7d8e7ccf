package conflict

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

// recheckTime bounds each look at a conflict that is already proved.
const recheckTime = time.Second

// examine adds the data to a diagnosis. It reports false if a conflict, compiled by itself, has a solution.
func (p *zincParts) examine(ctx context.Context, d *explain.Diagnosis) (confirmed bool) {
	var beside sync.WaitGroup
	defer beside.Wait()
	if d.Repair != nil {
		beside.Go(func() { p.addLimits(ctx, d.Repair) })
	}
	for i := range d.Conflicts {
		if !p.examineSet(ctx, &d.Conflicts[i]) {
			return false
		}
	}
	return true
}

func (p *zincParts) examineSet(ctx context.Context, set *explain.ConflictSet) (confirmed bool) {
	choice, members := minizinc.Choice{Kept: make([]bool, len(p.offered))}, make([]int, len(set.Constraints))
	for i, c := range set.Constraints {
		members[i] = indexOf(c.Constraint)
		choice.Kept[members[i]] = true
	}
	counting := p.count(ctx, choice, placeWords(set))
	var evidence minizinc.Evidence
	var err error
	var beside sync.WaitGroup
	beside.Go(func() { evidence, err = p.selector.Evidence(ctx, members) })
	messages, confirmed := p.confirm(ctx, choice)
	beside.Wait()
	if err != nil && ctx.Err() == nil {
		evidence.Remarks = append(evidence.Remarks, "The compiler would not print the data of these lines.")
	}
	const mostRemarks = 3
	set.Remarks = slices.Concat(evidence.Remarks[:min(len(evidence.Remarks), mostRemarks)], warningsIn(messages))
	if counting != "" && len(evidence.Remarks) == 0 {
		set.Remarks = append(set.Remarks, counting)
	}
	set.Data, set.Domains = evidence.Data, evidence.Domains
	for i, part := range members {
		set.Constraints[i].Data = evidence.Elements[part]
	}
	return confirmed
}

// confirm compiles a conflict as the user would, and looks for a solution. It also returns what the compiler says.
func (p *zincParts) confirm(ctx context.Context, choice minizinc.Choice) (messages string, confirmed bool) {
	flat, messages, err := compile(ctx, p.sourceOf(ctx, choice))
	if err != nil { // It may need a bound that another line gives.
		return "", true
	}
	ctx, cancel := context.WithTimeout(ctx, recheckTime)
	defer cancel()
	_, err = p.try(ctx, flat, fd.Options{AnySolution: true})
	return messages, err != nil
}

func (p *zincParts) count(ctx context.Context, choice minizinc.Choice, place func(blocks.Origin) string) string {
	ctx, cancel := context.WithTimeout(ctx, recheckTime)
	defer cancel()
	flat, _ := p.selector.Select(ctx, choice) // Without it there is no remark.
	if flat == nil {
		return ""
	}
	return p.countingRemark(flat.RefuteByCounting(ctx), place)
}

// placeWords leaves out the file where the number tells a line from the others.
func placeWords(set *explain.ConflictSet) func(blocks.Origin) string {
	return func(at blocks.Origin) string {
		if slices.ContainsFunc(set.Lines, func(l explain.ConflictLine) bool { return l.Origin.Line == at.Line && l.Origin.File != at.File }) {
			return fmt.Sprintf("line %d of %s", at.Line, at.File)
		}
		return "line " + strconv.Itoa(at.Line)
	}
}

// warningsIn returns the first few of the compiler's warnings, without their places, and without those that have no bearing on why there is no solution.
func warningsIn(messages string) (warnings []string) {
	const most = 2
	idle := regexp.MustCompile(`model inconsistency|deprecated|included file|shadows|overloads of|demonscope_`)
	for _, found := range regexp.MustCompile(`(?m)^Warning: (.*(?:\n +\(.*)?)`).FindAllStringSubmatch(messages, -1) {
		text := "MiniZinc warns: " + strings.TrimSuffix(strings.Join(strings.Fields(found[1]), " "), ".") + "."
		if !idle.MatchString(text) && len(warnings) < most && !slices.Contains(warnings, text) {
			warnings = append(warnings, text)
		}
	}
	return warnings
}

// addLimits puts the values of the limits into the moves, which so far count from 0. It takes out those whose limit is no integer.
func (p *zincParts) addLimits(ctx context.Context, r *explain.Repair) {
	var movesParts, linesParts [][]int
	for _, m := range r.Moves {
		movesParts = append(movesParts, []int{indexOf(m.Constraint)})
	}
	for _, m := range r.Alternatives {
		var instances []int
		for i, part := range p.selector.Parts {
			if part.Origin == m.Origin {
				instances = append(instances, i)
			}
		}
		linesParts = append(linesParts, instances)
	}
	if len(movesParts)+len(linesParts) == 0 {
		return
	}
	limits, _ := p.selector.Limits(ctx, slices.Concat(slices.Concat(movesParts...), slices.Concat(linesParts...))) // A move whose limit is not known goes.
	r.Moves, r.Alternatives = p.withLimits(r.Moves, movesParts, limits), p.withLimits(r.Alternatives, linesParts, limits)
}

func (p *zincParts) withLimits(moves []explain.Move, partsOf [][]int, limits map[int]int64) (known []explain.Move) {
	for i, m := range moves {
		parts := partsOf[i]
		from, isKnown := limits[parts[0]]
		if !isKnown {
			continue
		}
		m.Relative = slices.ContainsFunc(parts, func(part int) bool { return limits[part] != from })
		if !m.Relative {
			m.From, m.To = from, from+m.To
		}
		if written := p.selector.Parts[parts[0]].Limit; written != strconv.FormatInt(from, 10) {
			m.Limit = written
		}
		known = append(known, m)
	}
	return known
}
