package conflict

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

var errCounted = errors.New("counting has shown that there is no solution")

// try searches, and if that takes more than a moment, counts beside it.
func (p *zincParts) try(ctx context.Context, flat *flatzinc.Model, solver fd.Options) (fd.Stats, error) {
	const moment = 20 * time.Millisecond
	ctx, cancel := context.WithCancelCause(ctx)
	counted := make(chan struct{})
	go func() {
		defer close(counted)
		select {
		case <-ctx.Done():
		case <-time.After(moment):
			if flat.RefuteByCounting(ctx) != nil {
				cancel(errCounted)
			}
		}
	}()
	stats, err := p.search(ctx, flat, solver)
	cancel(nil)
	<-counted
	if errors.Is(context.Cause(ctx), errCounted) {
		err = ending.ErrFailed
	}
	return stats, err
}

// A tally is the shares of a proof that have one source and one sign.
type tally struct {
	source string
	total  int64
	shares int64
	uneven bool
}

func (t tally) String() string {
	if t.shares > 1 && !t.uneven {
		return fmt.Sprintf("%d × %d %s", t.shares, t.total/t.shares, t.source)
	}
	return fmt.Sprintf("%d %s", t.total, t.source)
}

// countingRemark words a proof by counting. It returns "" if that has too many terms to help, or too few to be called counting.
func (p *zincParts) countingRemark(shares []flatzinc.Share, place func(blocks.Origin) string) string {
	const fewestShares, mostTallies = 3, 5
	var needed, allowed []tally
	counts := false
	for _, share := range shares {
		source, side, amount := "by the declarations", &allowed, share.Amount
		if part := p.selector.PartAt(share.Path); part != nil {
			source = "by " + place(part.Origin)
		} else if share.Family != "" {
			source = "for the values of " + share.Family
		}
		if amount == 0 {
			continue
		} else if amount < 0 {
			side, amount = &needed, -amount
		}
		i := slices.IndexFunc(*side, func(t tally) bool { return t.source == source })
		if i < 0 {
			i, *side = len(*side), append(*side, tally{source: source})
		}
		t := &(*side)[i]
		t.uneven = t.uneven || t.shares > 0 && t.total/t.shares != amount
		t.total, t.shares = t.total+amount, t.shares+1
		counts = counts || t.shares >= fewestShares
	}
	if !counts || len(needed) == 0 || len(allowed) == 0 || len(needed)+len(allowed) > mostTallies {
		return ""
	}
	return fmt.Sprintf("Counting shows it: the need is %s, but there is room for only %s.", addUp(needed), addUp(allowed))
}

func addUp(tallies []tally) string {
	if len(tallies) == 1 && (tallies[0].uneven || tallies[0].shares == 1) {
		return fmt.Sprintf("%d (%s)", tallies[0].total, tallies[0].source)
	}
	total, terms := int64(0), make([]string, len(tallies))
	for i, t := range tallies {
		total, terms[i] = total+t.total, t.String()
	}
	return fmt.Sprintf("%d (%s)", total, strings.Join(terms, ", and "))
}
