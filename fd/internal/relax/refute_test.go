package relax_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/fd/internal/relax"
)

type row = relax.Row[int]

const variables, reach = 3, 7

// solvable enumerates the points from -reach to reach.
func solvable(rows []row) bool {
	const width = 2*reach + 1
	for point := range int64(width * width * width) {
		values := [variables]int64{point%width - reach, point/width%width - reach, point/width/width - reach}
		breaks := func(r row) bool {
			excess := -r.Total
			for _, term := range r.Terms {
				excess += term.Coefficient * values[term.X]
			}
			if r.Modulus != 0 {
				excess %= r.Modulus
			}
			return excess > 0 || r.Equal && excess < 0
		}
		if !slices.ContainsFunc(rows, breaks) {
			return true
		}
	}
	return false
}

func TestProofsAreSoundAndSeldomMissed(t *testing.T) {
	var unsolvable, proved int
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		var rows []row
		for range 2 + random.IntN(3) {
			r := row{Total: random.Int64N(13) - 6, Equal: random.IntN(3) == 0}
			if r.Equal && random.IntN(3) == 0 {
				r.Modulus = random.Int64N(9) - 4
			}
			for range 1 + random.IntN(3) {
				r.Terms = append(r.Terms, relax.Term[int]{Coefficient: random.Int64N(9) - 4, X: random.IntN(variables)})
			}
			rows = append(rows, r)
		}
		for x := range variables {
			rows = append(rows, relax.Bound[int]{X: x, Value: -reach}.Row(), relax.Bound[int]{X: x, Upper: true, Value: reach}.Row())
		}
		if !solvable(rows) {
			unsolvable++
		}
		var used []row
		for _, i := range relax.Refute(rows, new(100_000)) {
			used = append(used, rows[i])
		}
		if used == nil {
			continue
		}
		proved++
		if solvable(used) {
			t.Fatalf("seed %d: %v has a solution", seed, used)
		}
	}
	if unsolvable < 500 || proved < unsolvable*95/100 {
		t.Errorf("%d of %d are proved", proved, unsolvable)
	}
}

func TestALongCycleTakesLinearWorkAndNoOtherRow(t *testing.T) {
	const length = 5000
	var rows []row
	for x := range length {
		rows = append(rows, relax.Difference(x, (x+1)%length, -1), relax.Difference(x, length+x, 0))
	}
	used := relax.Refute(rows, new(40*length))
	if len(used) != length || slices.ContainsFunc(used, func(i int) bool { return i%2 == 1 }) {
		t.Errorf("the proof has %d rows", len(used))
	}
	if used := relax.Refute(rows, new(length)); used != nil {
		t.Error("it has gone on without work")
	}
}
