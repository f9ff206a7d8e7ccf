package arithmetic

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/internal/base/exact"
)

// ImageTopic has the names and the manual entry of holes in sums and products.
func ImageTopic() posting.Topic {
	return posting.Topic{
		Title:         "Holes in sums and products",
		RewrittenFrom: "#=",
		Consistency:   "holes pass between the last two free variables, in a sum once a bound moves; only [in SWI-Prolog's style](clpfd.md#the-order-of-solutions)",
		Algorithm:     "The image of each domain under the linear function that is left.",
		Demons:        []*fd.DemonType{imageType},
	}
}

const keepImage fd.Method = 0

var imageType = &fd.DemonType{Name: "image", Cost: fd.Linear, Methods: []fd.Rule{
	keepImage: {Name: "keep_image", Sentence: "Once only two variables are free, each value of one needs its partner in the other."},
}}

// maxScaled is how many values an image may have if they are not next to each other.
const maxScaled = 4096

// A line says that y = slope*x + offset, where the slope is not 0.
type line struct {
	x, y          fd.Occurrence
	slope, offset int64
}

// image keeps the holes of an equation whose bounds another demon keeps, once it is a line.
type image struct {
	xs []fd.Occurrence
	// lineOf reports false unless the fixed variables make the equation a line.
	lineOf func(s *fd.Store) (line, bool)
	line
	scratch, values blocks.Set
}

func attachImage(p *fd.Posting, xs []fd.Occurrence, on func(...fd.Occurrence) fd.Watch, lineOf func(*fd.Store) (line, bool)) {
	p.AttachWith(fd.EagerReasons, imageType, &image{xs: xs, lineOf: lineOf}, on(xs...))
}

// attachLinearImage takes unit coefficients for a line, and a multiple only where it is all there is.
// As in SWI-Prolog, a multiple passes on a hole at once, and a sum only when some bound moves.
func attachLinearImage(p *fd.Posting, f linearForm) {
	units := 0
	for _, a := range f.addends {
		if a.weight() == 1 {
			units++
		}
	}
	isMultiple := len(f.addends) == 2 && f.total == 0 && units > 0 && equatesMultiple(p.Term().Term())
	isOffset := len(f.addends) == 2 && f.addends[0].coefficient == -f.addends[1].coefficient
	if f.relation != posting.Equal || isOffset || units < 2 && !isMultiple {
		return
	}
	// The three that were last seen free mostly still are, which spares a long sum the scan.
	free := [3]addend{f.addends[0], f.addends[1], f.addends[len(f.addends)-1]}
	areDistinct := len(f.addends) > 2
	on := fd.OnMinMax
	if isMultiple {
		on = fd.OnDom
	}
	attachImage(p, f.occurrences(), on, func(s *fd.Store) (line, bool) {
		if areDistinct && !s.Fixed(free[0].x) && !s.Fixed(free[1].x) && !s.Fixed(free[2].x) {
			return line{}, false
		}
		count := 0
		for i := len(f.addends) - 1; i >= 0 && count < len(free); i-- {
			if !s.Fixed(f.addends[i].x) {
				free[count], count = f.addends[i], count+1
			}
		}
		areDistinct = count == len(free)
		if count != 2 {
			return line{}, false
		}
		rest := f.total
		for _, a := range f.addends {
			if !s.Fixed(a.x) {
				continue
			}
			share, fits := exact.Mul(a.coefficient, s.Min(a.x))
			if rest -= share; !fits || !posting.IsValue(share) || !posting.IsValue(rest) || !posting.IsValue(f.total) {
				return line{}, false
			}
		}
		x, y := free[0], free[1]
		if y.weight() != 1 {
			x, y = y, x
		}
		return line{x.x, y.x, -x.coefficient * y.coefficient, rest * y.coefficient}, y.weight() == 1 && (x.weight() == 1 || isMultiple)
	})
}

// equatesMultiple reports whether t is written as SWI-Prolog needs to see a product in it: a variable
// that equals X*Y, -X or X+X. It takes 2*X - Y #= 0 for a sum.
func equatesMultiple(t blocks.Term) bool {
	if !t.Is(string(posting.Equal), 2) {
		return false
	}
	variable, other := t.Args()[0], t.Args()[1]
	if variable.Kind() != blocks.VarTerm {
		variable, other = other, variable
	}
	return variable.Kind() == blocks.VarTerm && (other.Is("*", 2) || other.Is("-", 1) || other.Is("+", 2) && other.Args()[0] == other.Args()[1])
}

// attachProductImage takes the factors and the product.
func attachProductImage(p *fd.Posting, xs []fd.Occurrence) {
	attachImage(p, xs, fd.OnDom, func(s *fd.Store) (line, bool) {
		factor, x := xs[0], xs[1]
		if !s.Fixed(factor) {
			factor, x = x, factor
		}
		return line{x: x, y: xs[2], slope: s.Min(factor)}, s.Fixed(factor) && s.Min(factor) != 0 && !s.Fixed(x) && !x.Same(xs[2])
	})
}

// Advise leaves to the bounds what they can do.
func (d *image) Advise(s *fd.Store, _ int) bool {
	l, isLine := d.lineOf(s)
	return isLine && (mayHaveHoles(s, l.x) || mayHaveHoles(s, l.y))
}

// mayHaveHoles does not count the values of a wide domain.
func mayHaveHoles(s *fd.Store, x fd.Occurrence) bool {
	span := s.Max(x) - s.Min(x)
	return span > maxScaled || s.Size(x) <= span
}

func (d *image) Filter(s *fd.Store) fd.Result {
	const reach = 1 << 30 // Within it, nothing below overflows.
	var isLine bool
	d.line, isLine = d.lineOf(s)
	if !isLine || max(s.Max(d.x), -s.Min(d.x), s.Max(d.y), -s.Min(d.y), d.slope, -d.slope, d.offset, -d.offset) > reach {
		return fd.Delay
	}
	d.scratch = s.AppendDomain(d.scratch[:0], d.y)
	if !s.Restrict(d.x, d.backward(d.scratch), keepImage) {
		return fd.Fail
	}
	if d.scratch = s.AppendDomain(d.scratch[:0], d.x); !s.Restrict(d.y, d.stretched(d.scratch), keepImage) {
		return fd.Fail
	}
	return fd.Delay
}

// stretched returns a range of y for each range of x. As in SWI-Prolog, a steep line makes no holes of its own.
func (d *image) stretched(xs blocks.Set) blocks.Set {
	d.values = d.values[:0]
	for _, r := range xs {
		a, b := d.slope*r.Min+d.offset, d.slope*r.Max+d.offset
		d.values = append(d.values, blocks.Range{Min: min(a, b), Max: max(a, b)})
	}
	return d.orderedValues()
}

// forward returns the values of y for those of x.
func (d *image) forward(xs blocks.Set) blocks.Set {
	if d.slope*d.slope == 1 {
		return d.stretched(xs)
	}
	d.values = d.values[:0]
	for _, r := range xs {
		for x := r.Min; x <= r.Max; x++ {
			d.values = append(d.values, blocks.Range{Min: d.slope*x + d.offset, Max: d.slope*x + d.offset})
		}
	}
	return d.orderedValues()
}

// backward returns the values of x for those of y.
func (d *image) backward(ys blocks.Set) blocks.Set {
	d.values = d.values[:0]
	for _, r := range ys {
		low, high, slope := r.Min-d.offset, r.Max-d.offset, d.slope
		if slope < 0 {
			low, high, slope = -high, -low, -slope
		}
		negated, _ := exact.Div(-low, slope)
		greatest, _ := exact.Div(high, slope)
		if -negated <= greatest {
			d.values = append(d.values, blocks.Range{Min: -negated, Max: greatest})
		}
	}
	return d.orderedValues()
}

// orderedValues leaves nothing to sort, because a line only rises or only falls.
func (d *image) orderedValues() blocks.Set {
	if d.slope < 0 {
		slices.Reverse(d.values)
	}
	return blocks.Normalize(d.values)
}

func (d *image) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	for _, x := range d.xs {
		if !x.Same(d.x) && !x.Same(d.y) && !s.Constant(x) {
			because.Equal(x, s.Min(x))
		}
	}
	apart := image{line: d.line} // Filter is still using the demon's own sets.
	switch {
	case action.Targets[0].Same(d.y):
		posting.CiteAbsence(s, because, d.x, apart.backward(action.Values))
	case d.slope*d.slope == 1 || action.Values.Size() <= maxScaled:
		posting.CiteAbsence(s, because, d.y, apart.forward(action.Values))
	default:
		because.In(s.Domain(d.y), d.y)
	}
}
