// Jobshop schedules jobs whose steps each need one machine, so that the last job ends as early as it can.
//
//	go run ./examples/jobshop < examples/jobshop/shop.json
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

type shop struct {
	Jobs [][]struct{ Machine, Duration int } // The steps of each job, in their order.
}

// post returns the start of each step of each job, and the end of them all.
func (s shop) post(store *fd.Store) (starts [][]fd.Var, makespan fd.Var) {
	horizon := int64(0)
	for _, job := range s.Jobs {
		for _, step := range job {
			horizon += int64(step.Duration)
		}
	}
	makespan = store.Int("makespan", 0, horizon)
	onMachine := map[int][]constraint.Task{}
	for j, job := range s.Jobs {
		starts = append(starts, store.Ints(fmt.Sprint("job", j), len(job), 0, horizon))
		ready := blocks.Int(0)
		for i, step := range job {
			task := constraint.NewTask(starts[j][i], step.Duration)
			store.Post(constraint.Le(ready, task.Start()))
			onMachine[step.Machine], ready = append(onMachine[step.Machine], task), task.End()
		}
		store.Post(constraint.Le(ready, makespan))
	}
	for _, machine := range slices.Sorted(maps.Keys(onMachine)) { // In a fixed order, so that each run is the same.
		store.Post(constraint.Named(fmt.Sprint("machine ", machine), constraint.NoOverlap(onMachine[machine])))
	}
	return starts, makespan
}

func main() {
	limit := flag.Duration("time", time.Minute, "when to settle for the best so far")
	threads := flag.Int("threads", 1, "how many to search with")
	flag.Parse()
	var s shop
	if err := json.NewDecoder(os.Stdin).Decode(&s); err != nil {
		log.Fatal("reading the shop: ", err)
	}
	began, store := time.Now(), fd.NewStore(fd.Options{})
	starts, makespan := s.post(store)

	ctx, cancel := context.WithTimeout(context.Background(), *limit)
	result, err := search.Solve(ctx, store, search.Minimize(makespan), search.Threads(*threads))
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: objective %d, bound %d, %.4f s\n", result.Status, result.Objective, result.Bound, time.Since(began).Seconds())
	for j := 0; j < len(starts) && result.Solved(); j++ {
		fmt.Println("job", j, "starts its steps at", result.Values(starts[j]))
	}
}
