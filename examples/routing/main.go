// Routing sends vans of one capacity from a depot to all customers, by the shortest routes.
//
//	go run ./examples/routing < examples/routing/town.json
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// In a town, place 0 is the depot and the others are customers.
type town struct {
	Vans      int
	Capacity  int64
	Demands   []int64   // By place.
	Distances [][]int64 // From place to place.
}

// place says where a stop is. The first stops are the depot, once for each van.
func (t town) place(stop int) int { return max(stop-t.Vans+1, 0) }

// post joins all routes into one circuit, in which each van ends where the next begins.
func (t town) post(store *fd.Store) (next, legs []fd.Var) {
	stops := t.Vans + len(t.Demands) - 1
	next = store.Ints("next", stops, 0, int64(stops-1))
	legs = store.Ints("leg", stops, 0, slices.Max(slices.Concat(t.Distances...)))
	loads := store.Ints("load", stops, 0, t.Capacity) // What a van has delivered when it leaves a stop.
	store.Post(constraint.Circuit0(next))
	for from := range stops {
		distances := make([]int64, stops)
		for to := range stops {
			distances[to] = t.Distances[t.place(from)][t.place(to)]
			if to >= t.Vans && to != from {
				loaded := constraint.Ge(loads[to], constraint.Add(loads[from], t.Demands[t.place(to)]))
				store.Post(constraint.Implies(constraint.Eq(next[from], to), loaded))
			}
		}
		store.Post(constraint.Ge(loads[from], t.Demands[t.place(from)]))
		store.Post(constraint.Element0(next[from], distances, legs[from]))
	}
	store.Post(constraint.Chain(next[:t.Vans], constraint.Less)) // The vans are alike, so one order of them will do.
	return next, legs
}

func main() {
	limit := flag.Duration("time", 10*time.Second, "when to settle for the best so far")
	threads := flag.Int("threads", 1, "how many to search with")
	flag.Parse()
	var t town
	if err := json.NewDecoder(os.Stdin).Decode(&t); err != nil {
		log.Fatal("reading the town: ", err)
	}
	misfits := func(row []int64) bool { return len(row) != len(t.Demands) }
	if t.Vans < 1 || len(t.Demands) == 0 || len(t.Distances) != len(t.Demands) || slices.ContainsFunc(t.Distances, misfits) {
		log.Fatal("a town needs a van, a depot, and a distance for each pair of places")
	}
	began, store := time.Now(), fd.NewStore(fd.Options{})
	next, legs := t.post(store)

	ctx, cancel := context.WithTimeout(context.Background(), *limit)
	result, err := search.Solve(ctx, store, search.MinimizeExpr(constraint.SumOf(legs)), search.Threads(*threads))
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: objective %d, bound %d, %.4f s\n", result.Status, result.Objective, result.Bound, time.Since(began).Seconds())
	for van := 0; van < t.Vans && result.Solved(); van++ {
		var route []int
		for stop := int(result.Value(next[van])); stop >= t.Vans; stop = int(result.Value(next[stop])) {
			route = append(route, t.place(stop))
		}
		fmt.Println("van", van, "visits", route)
	}
}
