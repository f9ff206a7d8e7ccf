package flatzinc

import (
	"math"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A strategy is the search that the annotations of the solve item ask for.
type strategy struct {
	*instance
	phases, warmStarts   []search.Option
	restarts, relaxation search.Option // Nil unless an annotation says how.
}

// A free search that does not learn restarts this soon at first, and this much later each time.
const (
	freeRestartScale = 100
	freeRestartBase  = 1.2
)

func (in *instance) searchOptions(options *Options) []search.Option {
	s := &strategy{instance: in}
	for _, annotation := range in.goal.annotations {
		s.follow(annotation)
	}
	switch free := options.FreeSearch || s.phases == nil; {
	case free && options.Learning != NoLearning && (options.FreeSearch || s.restarts == nil):
		s.restarts = search.Free()
	case options.FreeSearch || free && s.restarts == nil:
		s.phases, s.restarts = nil, search.Restarts(search.Geometric(freeRestartBase, freeRestartScale))
	case options.Learning == AlwaysLearning || options.Learning == FreeLearning && options.Threads > 1 && in.goal.optimizes():
		s.phases = append(s.phases, search.Learn())
	}
	origin := in.origin("", in.goal.place)
	if in.watched {
		origin = in.searchOrigin()
	}
	all := slices.Concat([]search.Option{search.At(origin), search.Seed(options.Seed), search.AllowOpen(), search.Threads(options.Threads)}, s.warmStarts, s.phases, in.remainder(origin, options))
	if s.restarts != nil {
		all = append(all, s.restarts)
	}
	if options.Shard != nil {
		all = append(all, options.Shard)
	}
	if s.relaxation != nil {
		all = append(all, s.relaxation)
	}
	if options.Solutions != 1 {
		all = append(all, in.projection()...)
	}
	return all
}

// remainder branches on whatever the annotations leave open: the model's own
// variables, then the objective, then those that MiniZinc has introduced or defined.
func (in *instance) remainder(origin blocks.Origin, run *Options) []search.Option {
	var own, derived []fd.Var
	implied := make([]bool, len(in.variables))
	if run.Threads < 2 || in.goal.optimizes() { // Workers that enumerate pass a solution on fastest if nothing in it is open.
		implied = in.findImplied()
	}
	for i, v := range in.variables {
		switch {
		case in.original[i] != int32(i), in.vars[i].Fixed(), implied[i], in.goal.objective.isVar && in.goal.objective.number == int64(i):
		case v.introduced || v.defined:
			derived = grow.Append(derived, in.vars[i])
		default:
			own = grow.Append(own, in.vars[i])
		}
	}
	options := []search.Option{search.Then(own), search.Adaptive}
	if in.goal.optimizes() {
		x := in.variableFor(in.goal.objective, origin)
		order, direction := search.Up, search.Minimize(x)
		if in.goal.sense == "maximize" {
			order, direction = search.Down, search.Maximize(x)
		}
		options = append(options, search.Then([]fd.Var{x}), order, direction)
	}
	return append(options, search.Then(derived), search.Adaptive)
}

// projection is empty if every variable that is still open is printed.
func (in *instance) projection() []search.Option {
	var printed []fd.Var
	isPrinted := make([]bool, len(in.variables))
	for _, o := range in.outputs {
		in.eachVariable(o.value, func(i int) {
			printed, isPrinted[in.original[i]] = append(printed, in.vars[i]), true
		})
	}
	for i, x := range in.vars {
		if !isPrinted[in.original[i]] && !x.Fixed() {
			return []search.Option{search.Project(printed)}
		}
	}
	return nil
}

func (s *strategy) follow(annotation value) {
	if annotation.kind != callKind {
		s.warn(annotation.at, "ignoring %s, which is not an annotation", s.describe(annotation))
		return
	}
	c := s.calls[annotation.number]
	understood := true
	switch c.name {
	case "seq_search", "warm_start_array":
		if understood = len(c.args) == 1 && c.args[0].kind == arrayKind; understood {
			for _, part := range s.items(c.args[0]) {
				s.follow(part)
			}
		}
	case "int_search", "bool_search":
		understood = s.addPhase(c.args)
	case "warm_start":
		understood = s.addWarmStart(c.args)
	case "relax_and_reconstruct":
		understood = s.setRelaxation(c.args)
	case "restart_none", "restart_constant", "restart_linear", "restart_luby", "restart_geometric":
		understood = s.setRestarts(c)
	default:
		if !isForTheCompiler(c.name) {
			s.warn(annotation.at, "ignoring the unknown annotation %.100s", c.name)
		}
	}
	if !understood {
		s.warn(annotation.at, "ignoring %s, whose arguments are not what it takes", c.name)
	}
}

func (m *Model) isDiscreteArray(v value) bool {
	return v.kind == arrayKind && m.arrays[v.number].kinds&^(1<<intKind|1<<boolKind) == 0
}

func (s *strategy) addPhase(args []value) bool {
	if len(args) < 3 || len(args) > 4 || !s.isDiscreteArray(args[0]) || slices.ContainsFunc(args[1:], func(v value) bool { return v.kind != callKind }) {
		return false
	}
	s.phases = append(s.phases, search.Then(s.varsOf(args[0])))
	for i, known := range []map[string][]search.Option{variableChoices(), valueChoices(), {"complete": nil}}[:len(args)-1] {
		name := s.calls[args[i+1].number].name
		options, isKnown := known[name]
		s.phases = append(s.phases, options...)
		if !isKnown {
			s.warn(args[i+1].at, "using %s for the unknown annotation %.100s", []string{"input_order", "indomain_min", "complete"}[i], name)
		}
	}
	return true
}

func variableChoices() map[string][]search.Option {
	return map[string][]search.Option{
		"input_order":      {search.Leftmost},
		"first_fail":       {search.FirstFail},
		"anti_first_fail":  {search.MostValues},
		"smallest":         {search.SmallestMin},
		"largest":          {search.LargestMax},
		"occurrence":       {search.MostDemons},
		"most_constrained": {search.MostConstrained},
		"max_regret":       {search.MaxRegret},
		"dom_w_deg":        {search.WeightedDegree},
		"impact":           {search.Impact},
		"random":           {search.RandomVariable},
		"random_order":     {search.RandomVariable},
	}
}

func valueChoices() map[string][]search.Option {
	return map[string][]search.Option{
		"indomain":               {search.Enum},
		"indomain_min":           {search.Up},
		"indomain_max":           {search.Down},
		"indomain_middle":        {search.Middle},
		"indomain_median":        {search.Median},
		"indomain_random":        {search.RandomValue},
		"indomain_split":         {search.Bisect},
		"indomain_reverse_split": {search.Bisect, search.Down},
		"indomain_split_random":  {search.Bisect, search.RandomValue},
		"indomain_interval":      {search.FirstInterval},
		"outdomain_min":          {search.Exclude},
		"outdomain_max":          {search.Exclude, search.Down},
		"outdomain_median":       {search.Exclude, search.Median},
		"outdomain_random":       {search.Exclude, search.RandomValue},
	}
}

func (s *strategy) addWarmStart(args []value) bool {
	if len(args) != 2 || !s.isDiscreteArray(args[0]) || !s.isDiscreteArray(args[1]) || s.arrays[args[1].number].hasVar {
		return false
	}
	var vars []fd.Var
	var values []int64
	for i, x := range s.items(args[0]) {
		if hints := s.items(args[1]); x.isVar && i < len(hints) {
			vars, values = append(vars, s.vars[x.number]), append(values, hints[i].number)
		}
	}
	s.warmStarts = append(s.warmStarts, search.WarmStart(vars, values))
	return true
}

// setRelaxation takes Gecode's third argument too, which is a first solution.
func (s *strategy) setRelaxation(args []value) bool {
	if len(args) < 2 || len(args) > 3 || !s.isDiscreteArray(args[0]) || !s.fits(args[1], parameter{kind: intKind}) || args[1].number < 0 || args[1].number > 100 {
		return false
	}
	if len(args) == 3 && !s.addWarmStart([]value{args[0], args[2]}) {
		return false
	}
	s.relaxation = search.Relax(s.varsOf(args[0]), int(args[1].number))
	return true
}

func (s *strategy) setRestarts(c call) bool {
	if c.name == "restart_none" {
		s.restarts = search.Restarts(nil)
		return len(c.args) == 0
	}
	args, base := c.args, 1.0
	if c.name == "restart_geometric" && len(args) > 0 {
		base = float64(args[0].number)
		if args[0].kind == floatKind {
			base = math.Float64frombits(uint64(args[0].number))
		}
		args = args[1:]
	}
	if len(args) != 1 || !s.fits(args[0], parameter{kind: intKind}) || args[0].number < 1 || base < 1 {
		return false
	}
	scale := min(args[0].number, math.MaxInt32)
	limit := search.Geometric(base, scale)
	switch c.name {
	case "restart_linear":
		limit = func(run int64) int64 { return run * scale }
	case "restart_luby":
		limit = search.Luby(scale)
	}
	s.restarts = search.Restarts(limit)
	return true
}
