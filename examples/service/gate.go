package main

import (
	"context"
	"time"
)

// A gate lets a few requests solve at once, since each keeps a core busy. A few more may wait, for a while.
type gate struct {
	solving, admitted chan struct{}
	patience          time.Duration
}

func newGate(solving, waiting int, patience time.Duration) *gate {
	return &gate{make(chan struct{}, solving), make(chan struct{}, solving+waiting), patience}
}

// enter reports whether the request may solve. If so, it must leave afterwards.
func (g *gate) enter(ctx context.Context) bool {
	select {
	case g.admitted <- struct{}{}:
	default:
		return false
	}
	select {
	case g.solving <- struct{}{}:
		return true
	case <-ctx.Done():
	case <-time.After(g.patience):
	}
	<-g.admitted
	return false
}

func (g *gate) leave() {
	<-g.solving
	<-g.admitted
}
