package outlet

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

func TestOnlyOldRunsAreDeleted(t *testing.T) {
	aged := func(ages ...float64) (runs []pushedRun) {
		for _, age := range ages {
			runs = append(runs, pushedRun{Identity: Identity{run: fmt.Sprint(age)}, pushed: 1e9 - age})
		}
		return runs
	}
	killed := aged(200, 400)
	killed[0].unfinished, killed[1].unfinished = true, true
	burst := aged(make([]float64, keptRuns)...)
	for name, c := range map[string]struct {
		runs []pushedRun
		want []Identity
	}{
		"the latest stay for ever":      {aged(0, 6e5, 7e5), nil},
		"so do those not scraped yet":   {slices.Concat(aged(2.9, 9, 3.1), burst), []Identity{{run: "9"}, {run: "3.1"}}},
		"a killed run stays for longer": {slices.Concat(killed, burst), []Identity{{run: "400"}}},
	} {
		if got := oldRuns(c.runs, 3*time.Second); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v are deleted", name, got)
		}
	}
}
