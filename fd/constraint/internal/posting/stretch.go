package posting

import "math"

// A Stretch spans the indexes of a list at which something has changed since a demon last
// ran. It needs no trail: what a failure leaves in it only costs a second look.
type Stretch struct {
	first, last int
}

// Add notes a change at an index.
func (c *Stretch) Add(index int) { c.first, c.last = min(c.first, index), max(c.last, index) }

// Take empties the stretch, and returns its part within low..high.
func (c *Stretch) Take(low, high int) (first, last int) {
	first, last = max(c.first, low), min(c.last, high)
	*c = Stretch{math.MaxInt32, -1}
	return first, last
}

// WholeStretch spans a list of that length.
func WholeStretch(length int) Stretch { return Stretch{0, length} }
