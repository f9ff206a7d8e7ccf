package outlet

import (
	"context"
	"sync/atomic"
	"testing"
	"time"
)

func TestTheTotalsFollowAnUpdateUnderWay(t *testing.T) {
	var sending, sent atomic.Int64
	begun, answer := make(chan struct{}), make(chan struct{})
	u := &Updater{interval: time.Millisecond, patience: time.Hour, send: func(context.Context) error {
		if sending.Add(1) == 1 {
			close(begun)
			<-answer
		} else if sent.Load() == 0 {
			t.Error("the totals overtook an update")
		}
		sent.Add(1)
		return nil
	}}
	u.Start(t.Context())
	<-begun
	time.AfterFunc(50*time.Millisecond, func() { close(answer) })
	u.Close()
	if u.err != nil || sent.Load() < 2 {
		t.Errorf("%d were sent: %v", sent.Load(), u.err)
	}
}
