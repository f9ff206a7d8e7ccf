package search_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

func TestShardsTogetherFindWhatOneSearchDoes(t *testing.T) {
	shared := 0
	for seed := range eachSeed(2) {
		use := scenarios[seed%uint64(len(scenarios))].name
		if use == "nesting" { // Its inner search would be a shard too.
			continue
		}
		how, count := drawLearning(seed), []int{1, 2, 3, 8}[seed/6%4]
		if seed%5 < 2 {
			how = how[1:] // Without learning.
		}
		if seed%7 < 2 {
			how = append(slices.Clip(how), search.Threads(2))
		}
		got, busy := outcome{}, 0
		for index := range count {
			found := run(t, seed, newRandomModel(seed, fd.Options{}), append(how, search.Shard(index, count))...)
			for solution, times := range found {
				got[solution] += times
			}
			busy += min(len(found), 1)
		}
		if strings.Contains(use, "imising") && len(got) > 0 {
			got = bestOf(got, use == "minimising")
		}
		if want := run(t, seed, newRandomModel(seed, fd.Options{}), search.FirstFail); !maps.Equal(got, want) {
			t.Errorf("seed %d, %s: %d shards have %d outcomes and one search %d, or they differ", seed, use, count, len(got), len(want))
		}
		shared += min(busy/2, 1)
	}
	if shared < int(*learnModels/20) {
		t.Errorf("only %d models have solutions in several shards", shared)
	}
}

func bestOf(objectives outcome, least bool) outcome {
	var values []int
	for text := range objectives {
		value, _ := strconv.Atoi(text)
		values = append(values, value)
	}
	if least {
		return outcome{strconv.Itoa(slices.Min(values)): 1}
	}
	return outcome{strconv.Itoa(slices.Max(values)): 1}
}

func queensToShard(n int) (*fd.Store, []fd.Var) {
	store := fd.NewStore(fd.Options{})
	rows := store.Ints("q", n, 1, int64(n))
	for i := range rows {
		for j := range i {
			store.Post(c.Ne(rows[i], rows[j]), c.Ne(rows[i], c.Add(rows[j], i-j)), c.Ne(rows[i], c.Add(rows[j], j-i)))
		}
	}
	return store, rows
}

func TestShardsShareTheWorkEvenly(t *testing.T) {
	const count = 4
	nodes := func(options ...search.Option) (int64, string) {
		store, rows := queensToShard(11)
		s := search.New(store, rows, append(options, search.FirstFail)...)
		for s.Next(t.Context()) {
		}
		return store.Work().Nodes, s.Split()
	}
	whole, _ := nodes()
	splits := map[string]bool{}
	for index := range count {
		own, split := nodes(search.Shard(index, count))
		if splits[split] = true; own > whole/count*5/4 {
			t.Errorf("shard %d has %d of the %d nodes", index, own, whole)
		}
	}
	if _, other := nodes(search.Shard(0, count+1)); len(splits) != 1 || splits[other] {
		t.Errorf("the splits are %v, and that for another count is %s", splits, other)
	}
}

func TestMoreShardsThanSolutions(t *testing.T) {
	const count = 50
	found := 0
	for index := range count {
		store, rows := queensToShard(6)
		for _, err := range search.Solutions(t.Context(), store, rows, search.Shard(index, count)) {
			if err != nil {
				t.Fatal(err)
			}
			found++
		}
	}
	if found != 4 {
		t.Errorf("found %d solutions", found)
	}
}

func TestAShardThatCannotStartProvesNothing(t *testing.T) {
	store, rows := queensToShard(6)
	if _, err := search.Best(t.Context(), store, rows, search.Shard(2, 2)); err == nil || !strings.Contains(err.Error(), "no shard 2 of 2") {
		t.Errorf("a shard beyond the last gives %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := search.Best(stopped, store, rows, search.Shard(0, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled split gives %v", err)
	}
}
