package prolog

// A program can see each solution of a search, and act on it. So a search is only sharded where the
// program has nothing left to do: as the last call of the goal, whose answers are then its solutions.

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// ErrNotShardable says that to search only a part could change what a program does.
var ErrNotShardable = errors.New("--shard could change what this program does")

// A Sharding is the one search of a goal that is shared with other processes.
type Sharding struct {
	at     blocks.Origin
	shard  search.Option
	search *search.Search // Nil until the goal gets there.
	store  string         // A digest of the domains and constraints at that moment.
}

// Shard has the labeling that ends the goal search only the part that a [search.Shard] names. Call it before Next.
func (q *Query) Shard(shard search.Option) (*Sharding, error) {
	last := q.goal.node
	for last != nil && last.Is(",", 2) {
		last = last.Args[1]
	}
	if last == nil || q.file.Name != goalFile || !isPlainLabeling(last) {
		return nil, fmt.Errorf("%w: it needs a -g goal that ends with label/1, or with labeling/2 and options such as ff, down, bisect and learn", ErrNotShardable)
	}
	q.machine.sharding = &Sharding{at: q.siteAt(last).origin(), shard: shard}
	return q.machine.sharding, nil
}

func isPlainLabeling(call *syntax.Node) bool {
	if !call.Is("labeling", 2) {
		return call.Is("label", 1)
	}
	options := call.Args[0]
	return options.Is(syntax.EmptyList, 0) || options.Kind == syntax.List && options.Tail == nil && !slices.ContainsFunc(options.Args, func(option *syntax.Node) bool {
		return option.Kind != syntax.Atom || simpleOption(option.Name) == nil && option.Name != "learn"
	})
}

// CheckAnswer returns an error if the goal has come to an answer without the sharded search.
func (s *Sharding) CheckAnswer() error {
	if s.search == nil {
		return fmt.Errorf("%w: the goal's last call is not answered by the solver's own search", ErrNotShardable)
	}
	return nil
}

// Split is the same for the shards that have divided the same constraints in the same way.
func (s *Sharding) Split() string {
	if s.search == nil || s.search.Split() == "" {
		return ""
	}
	return s.store + s.search.Split()
}

// newSearch makes the search a shard if it is the one that ends the goal.
func (m *Machine) newSearch(plan *searchPlan) *search.Search {
	s := m.sharding
	if s == nil || m.origin() != s.at {
		return search.New(m.store, plan.first, plan.options...)
	}
	if obstacle := m.obstacleToSharding(plan); obstacle != "" {
		m.raise(fmt.Errorf("%w: %s", ErrNotShardable, obstacle))
	}
	s.store, s.search = m.storeDigest(), search.New(m.store, plan.first, append(plan.options, s.shard)...)
	return s.search
}

func (m *Machine) obstacleToSharding(plan *searchPlan) string {
	if len(plan.lists[0]) == 0 { // That is how a labeling ends that Prolog has done step by step.
		return "its labeling has no variables, or runs frozen goals or demons written in Prolog"
	}
	if m.sharding.search != nil {
		return "the goal reaches its labeling more than once; put once/1 around what comes before it"
	}
	if printed, _ := m.Printed(); printed {
		return "it prints before its labeling, and every shard would print that again"
	}
	for x := range m.store.Vars() {
		if v := m.varOf(x); v != nil && v.value == nil && len(v.properties()) > 0 {
			return "a goal waits for " + x.Name() + " to be bound, and would see only some of the solutions"
		}
	}
	return ""
}

func (m *Machine) storeDigest() string {
	hash := sha256.New()
	for x := range m.store.Vars() {
		_, _ = fmt.Fprintln(hash, x.Domain())
	}
	for constraint := range m.store.Constraints() {
		_, _ = fmt.Fprintln(hash, constraint)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
