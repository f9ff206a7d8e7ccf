package arithmetic

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Explanations open bounds that no domain had open, so the rules must hold for every box.
func TestNoBoxLosesASolution(t *testing.T) {
	for _, ends := range [][]int64{
		{-3, -2, -1, 0, 1, 2, 5},
		{blocks.MinValue, -1 << 31, -2, 1, 61, 1 << 30, blocks.MaxValue},
	} {
		spans, values := spansOf(ends), []int64{-7, -4, 3, 4, 8, 60}
		values = append(values, ends...)
		for _, op := range []*operation{timesOperation, quoOperation, divOperation, remOperation, modOperation, powerOperation, minOperation, maxOperation} {
			var solutions []box
			for _, x := range values {
				for _, y := range values {
					if z, defined := op.apply(x, y); defined && posting.IsValue(z) {
						solutions = append(solutions, box{point(x), point(y), point(z)})
					}
				}
			}
			for i := range len(spans) * len(spans) * len(spans) {
				b := box{spans[i%len(spans)], spans[i/len(spans)%len(spans)], spans[i/len(spans)/len(spans)]}
				narrowed := op.narrow(b)
				for _, solution := range solutions {
					if holds(b, solution) && !holds(narrowed, solution) {
						t.Fatalf("%s narrows %v to %v, losing %v", op.demonType.Name, b, narrowed, solution)
					}
				}
			}
		}
	}
}

func spansOf(ends []int64) []span {
	spans := []span{everything()}
	for i, low := range ends {
		spans = append(spans, from(low), upTo(low))
		for _, high := range ends[i:] {
			spans = append(spans, span{low, high})
		}
	}
	return spans
}

func holds(b, solution box) bool {
	for i := range b {
		if solution[i].low < b[i].low || solution[i].low > b[i].high {
			return false
		}
	}
	return true
}
