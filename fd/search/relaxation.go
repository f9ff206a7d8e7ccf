package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// A relaxation is a way to choose what a neighbourhood opens.
type relaxation uint8

const (
	whole relaxation = iota // No neighbourhood.
	anyVariables
	anyChoices // Only variables above their least value are kept, which suits a matrix of Booleans.
	connected
	stretch
	sameValues
	timeWindow
	tourSegments
	asGiven
	shared // Nothing is open: the run retraces another worker's solution.
	relaxationCount
)

func (r relaxation) name() string {
	if r == shared {
		return "shared solution"
	}
	return [relaxationCount]string{
		anyVariables: "random", anyChoices: "choice", connected: "graph", stretch: "stretch",
		sameValues: "value", timeWindow: "time window", tourSegments: "tour", asGiven: "given",
	}[r] + " neighbourhood"
}

// An opening is one neighbourhood, of whichever solution is the best.
type opening struct {
	kept    []fd.Var
	relaxed int
	// Those that are later than a time may move forward by up to shift.
	later, shift int64
}

func (o *opening) appendKept(decisions []fd.Decision, best []int64) []fd.Decision {
	for _, x := range o.kept {
		switch value := best[x.Index()]; {
		case !isValue(value): // The solution has left it open.
		case o.shift > 0 && value > o.later:
			decisions = append(decisions, fd.Decision{Var: x, Relation: fd.AtMost, Value: value})
			if value-o.shift > x.Min() {
				decisions = append(decisions, fd.Decision{Var: x, Relation: fd.AtLeast, Value: value - o.shift})
			}
		default:
			decisions = append(decisions, fd.Decision{Var: x, Value: value})
		}
	}
	return decisions
}

// relax chooses the next neighbourhood.
func (s *Search) relax() {
	f, o := s.free, &s.free.opening
	*o = opening{kept: o.kept[:0]}
	pool := f.subjects
	switch f.around {
	case asGiven:
		pool = s.relaxed.vars
		o.keep(pool, func(int) bool { return s.random.IntN(100) < s.relaxed.percentKept })
	case anyChoices:
		pool = slices.DeleteFunc(slices.Clone(pool), func(x fd.Var) bool { return f.best[x.Index()] <= x.Min() })
		fallthrough
	case anyVariables:
		o.keep(pool, func(int) bool { return s.random.Float64() >= f.part })
	case connected:
		reached := s.walk(f.count(pool))
		o.keep(pool, func(i int) bool { return !reached[pool[i].Index()] })
	case stretch:
		open := s.stretches(len(pool), func(i int) int { return (i + 1) % len(pool) })
		o.keep(pool, func(i int) bool { return !open[i] })
	case sameValues:
		s.relaxValues()
	case timeWindow:
		pool = f.times
		s.relaxWindow()
	case tourSegments:
		pool = s.relaxTour()
	}
	o.relaxed = len(pool) - len(o.kept)
	s.random.Shuffle(len(o.kept), func(i, j int) { o.kept[i], o.kept[j] = o.kept[j], o.kept[i] })
	s.looks += int64(len(pool))
}

func (o *opening) keep(pool []fd.Var, kept func(i int) bool) {
	for i, x := range pool {
		if kept(i) {
			o.kept = append(o.kept, x)
		}
	}
}

// count returns how many of some variables to open.
func (r reach) count(pool []fd.Var) int { return r.of(len(pool)) }

func (r reach) of(all int) int { return min(max(int(math.Ceil(float64(all)*r.part)), 2), all) }

// stretches opens a few runs of consecutive places.
func (s *Search) stretches(places int, next func(int) int) []bool {
	const mostStretches = 4
	open, left := make([]bool, places), s.free.of(places)
	length := left/(1+s.random.IntN(mostStretches)) + 1
	for tries := 0; left > 0 && tries < places; tries++ {
		for at, n := s.random.IntN(places), 0; n < length && left > 0 && !open[at]; at, n = next(at), n+1 {
			open[at], left = true, left-1
		}
	}
	return open
}

// relaxValues opens all the variables with some values, such as what two machines or vehicles have.
func (s *Search) relaxValues() {
	f := s.free
	sharing := map[int64]int{}
	for _, x := range f.subjects {
		sharing[f.best[x.Index()]]++
	}
	for left := f.count(f.subjects); left > 0; {
		value := f.best[f.subjects[s.random.IntN(len(f.subjects))].Index()]
		left, sharing[value] = left-sharing[value], 0
	}
	f.opening.keep(f.subjects, func(i int) bool { return sharing[f.best[f.subjects[i].Index()]] > 0 })
}

// relaxWindow opens the tasks that start in a window of time. The later ones may close up, roughly in their order.
func (s *Search) relaxWindow() {
	f := s.free
	time := func(i int) int64 { return f.best[f.times[i].Index()] }
	slices.SortStableFunc(f.times, func(x, y fd.Var) int { return cmp.Compare(f.best[x.Index()], f.best[y.Index()]) })
	count := f.count(f.times)
	first := min(max(s.random.IntN(len(f.times))-count/2, 0), len(f.times)-count)
	last := first + count - 1
	f.opening.keep(f.times, func(i int) bool { return i < first || i > last })
	f.opening.later, f.opening.shift = time(last), 1+s.random.Int64N((time(last)-time(first))/int64(count)+1)
}

// relaxTour opens the successors along some segments of a tour, and the same nodes in the tours of its size.
func (s *Search) relaxTour() (pool []fd.Var) {
	f := s.free
	chosen := f.tours[s.random.IntN(len(f.tours))]
	successors := make([]int64, len(chosen))
	for i, stop := range chosen {
		successors[i] = stop.value(f.best)
	}
	first := slices.Min(successors)
	open := s.stretches(len(chosen), func(i int) int { return int(min(successors[i]-first, int64(len(chosen)-1))) })
	for _, t := range f.tours {
		for i, stop := range t {
			if stop.open {
				pool = append(pool, stop.x)
			}
			if stop.open && (len(t) != len(chosen) || !open[i]) {
				f.opening.kept = append(f.opening.kept, stop.x)
			}
		}
	}
	return pool
}

// walk spreads through the constraints until it has reached so many subjects. It starts at one of them, or at
// a part of the objective that could be better. From a long list it follows a few, so that it stays near its start.
func (s *Search) walk(count int) (reached []bool) {
	const followed, passesFalse = 6, 5
	f := s.free
	reached = make([]bool, len(f.scopesOf))
	var queue []int32
	visit := func(index int32) {
		s.looks++
		if !reached[index] && count > 0 {
			reached[index], queue = true, append(queue, index)
			if f.isSubject[index] {
				count--
			}
		}
	}
	if len(f.addends) > 0 && s.random.IntN(2) == 0 {
		visit(int32(s.costlyAddend().Index()))
	}
	for next := 0; count > 0; next++ {
		for next == len(queue) {
			visit(int32(f.subjects[s.random.IntN(len(f.subjects))].Index()))
		}
		s.someOf(f.scopesOf[queue[next]], 2*followed, func(scope int32) {
			s.someOf(f.scopes[scope], followed, func(index int32) {
				// What is true in the solution ties more together than what is false.
				if !f.isBoolean[index] || f.isSubject[index] || f.best[index] != 0 || s.random.IntN(passesFalse) == 0 {
					visit(index)
				}
			})
		})
	}
	return reached
}

func (s *Search) someOf(list []int32, most int, visit func(int32)) {
	for i := range min(len(list), most) {
		if len(list) > most {
			i = s.random.IntN(len(list))
		}
		visit(list[i])
	}
}

// costlyAddend returns the one that loses most, of a few.
func (s *Search) costlyAddend() fd.Var {
	const drawn = 8
	f := s.free
	costliest, most := fd.Var{}, math.Inf(-1)
	for range drawn {
		c := f.addends[s.random.IntN(len(f.addends))]
		if loss := float64(c.weight) * (float64(c.sign*f.best[c.x.Index()]) - float64(c.least())); loss > most {
			costliest, most = c.x, loss
		}
	}
	return costliest
}
