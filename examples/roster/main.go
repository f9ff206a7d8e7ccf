// Roster gives nurses their shifts, and grants as much of their wishes as it can. The model is in ward.
//
//	go run ./examples/roster < examples/roster/ward.json
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/demonscope/demonscope/examples/roster/ward"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

func main() {
	limit := flag.Duration("time", time.Minute, "when to settle for the best so far")
	threads := flag.Int("threads", 1, "how many to search with")
	flag.Parse()
	var w ward.Ward
	err := json.NewDecoder(os.Stdin).Decode(&w)
	if err = cmp.Or(err, w.Check()); err != nil {
		log.Fatal("reading the ward: ", err)
	}
	began, store := time.Now(), fd.NewStore(fd.Options{})
	shifts := w.Post(store)
	ctx, cancel := context.WithTimeout(context.Background(), *limit)
	result, err := search.Solve(ctx, store, search.Threads(*threads))
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: objective %d, bound %d, %.4f s\n", result.Status, result.Objective, result.Bound, time.Since(began).Seconds())
	for nurse := 0; nurse < w.Nurses && result.Solved(); nurse++ {
		fmt.Println("nurse", nurse, "works", result.Values(shifts[nurse]))
	}
	fmt.Println("not granted:", result.Costs)
}
