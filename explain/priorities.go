package explain

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// ErrUnknownConstraint says that an entry of [ConflictOptions.Keep] or [ConflictOptions.Weights] matches no constraint.
var ErrUnknownConstraint = errors.New("no constraint has the name or the place")

// maxWeight keeps the cost of any repair within an int64.
const maxWeight = 1_000_000_000

// priorities say which constraints a repair must keep, and what it costs to drop the others.
type priorities struct {
	keep    []string
	weights map[string]int64
	known   map[subject]priority
	matched map[string]bool
}

// A subject is all that a priority depends on.
type subject struct {
	origin, caller blocks.Origin
	name           string
}

type priority struct {
	kept   bool
	weight int64
}

func newPriorities(options ConflictOptions) (*priorities, error) {
	for _, key := range slices.Sorted(maps.Keys(options.Weights)) {
		if weight := options.Weights[key]; weight < 1 || weight > maxWeight {
			return nil, fmt.Errorf("the weight of %q is %d, and must be in 1..%d", key, weight, maxWeight)
		}
	}
	return &priorities{options.Keep, options.Weights, map[subject]priority{}, map[string]bool{}}, nil
}

func (p *priorities) of(origin blocks.Origin, label *blocks.Label) priority {
	found := priority{weight: 1}
	if len(p.keep)+len(p.weights) == 0 {
		return found
	}
	s := subject{origin: origin}
	if label != nil {
		s.caller, s.name = label.Caller, label.Name
	}
	if known, isKnown := p.known[s]; isKnown {
		return known
	}
	for _, key := range p.keep {
		if s.match(key) != noMatch {
			found.kept, p.matched[key] = true, true
		}
	}
	closest := noMatch
	for key, weight := range p.weights {
		m := s.match(key)
		if m == noMatch {
			continue
		}
		p.matched[key] = true
		if m > closest || m == closest && weight > found.weight {
			closest, found.weight = m, weight
		}
	}
	p.known[s] = found
	return found
}

// A match says how closely a key picks out a constraint.
type match uint8

const (
	noMatch match = iota
	byFile
	byName
	byCall
	byLine
)

func (s subject) match(key string) match {
	switch {
	case key == "":
		return noMatch
	case isPlace(key, s.origin):
		return byLine
	case isPlace(key, s.caller):
		return byCall
	case key == s.name:
		return byName
	case isFile(key, s.origin.File):
		return byFile
	}
	return noMatch
}

func isPlace(key string, at blocks.Origin) bool {
	file, found := strings.CutSuffix(key, ":"+strconv.Itoa(at.Line))
	return found && at.Line > 0 && isFile(file, at.File)
}

// isFile lets the key leave out the first folders.
func isFile(key, file string) bool {
	const separator = string(filepath.Separator)
	key, file = filepath.Clean(key), filepath.Clean(file)
	return key == file || strings.HasSuffix(file, separator+key)
}

// unmatched returns an error for the first key that no constraint so far has matched.
func (p *priorities) unmatched() error {
	for _, key := range slices.Concat(p.keep, slices.Sorted(maps.Keys(p.weights))) {
		if p.matched[key] {
			continue
		}
		var candidates []string
		for s := range p.known {
			candidates = append(candidates, s.name, s.origin.String())
		}
		if near := source.Nearest(key, candidates); near != "" {
			return fmt.Errorf("%w %q; did you mean %q?", ErrUnknownConstraint, key, near)
		}
		return fmt.Errorf("%w %q", ErrUnknownConstraint, key)
	}
	return nil
}
