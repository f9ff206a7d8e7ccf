package fd

import (
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// tick does what the ticker does, at a moment that the test chooses.
func (s *Store) tick(elapsed time.Duration) {
	s.sampler.debt.Add(int64(elapsed))
	s.attention.Store(true)
}

// A scripted demon calls its function when it is woken, but not when it is attached.
type scripted struct {
	filter   func()
	attached bool
}

func (d *scripted) Filter(*Store) Result {
	if d.attached && d.filter != nil {
		d.filter()
	}
	d.attached = true
	return Delay
}

func (*scripted) Explain(*Store, Action, *Because) {}

// A slowAdvisor takes its time, and never wakes its demon.
type slowAdvisor struct {
	scripted
	takes time.Duration
}

func (d *slowAdvisor) Advise(s *Store, _ int) bool {
	s.tick(d.takes)
	return false
}

func attachOn(s *Store, name string, watched, other Var, demon func(other Occurrence) Demon) {
	s.Post(Constraint{Term: blocks.Compound(name, watched.Term(), other.Term()), Post: func(p *Posting) {
		p.Attach(&DemonType{Name: name, Methods: []Rule{{Name: "only"}}}, demon(p.Arg(2).Occurrence()), OnDom(p.Arg(1).Occurrence()))
	}})
}

type ignoring struct{}

func (ignoring) Enabled(int64) bool        { return true }
func (ignoring) Handle(blocks.Event) error { return nil }

func TestAnAdvisorsTimeIsItsOwnDemons(t *testing.T) {
	for _, handler := range []blocks.Handler{nil, ignoring{}} {
		s := NewStore(Options{Handler: handler})
		x, y := s.Int("x", 0, 9), s.Int("y", 0, 9)
		attachOn(s, "pruner", x, y, func(y Occurrence) Demon {
			return &scripted{filter: func() {
				s.tick(1)
				s.SetMax(y, 5, 0)
				s.tick(2) // After its last pruning.
			}}
		})
		attachOn(s, "slow", y, x, func(Occurrence) Demon { return &slowAdvisor{takes: 100} })
		attachOn(s, "quick", y, x, func(Occurrence) Demon { return &slowAdvisor{takes: 10} })
		attachOn(s, "woken", y, x, func(Occurrence) Demon { return &scripted{filter: func() { s.tick(1000) }} })
		attachOn(s, "on_decision", x, y, func(Occurrence) Demon { return &slowAdvisor{takes: 10000} })
		b := s.NewBrancher(blocks.Origin{})
		b.Open(0, 1, Decision{x, AtMost, 3})
		b.Close(false)

		want := map[string][2]time.Duration{"pruner": {3, 0}, "slow": {100, 100}, "quick": {10, 10}, "woken": {1000, 0}, "on_decision": {10000, 10000}}
		for _, c := range s.Stats().Counts {
			if got := [2]time.Duration{c.Time, c.Watching}; got != want[c.Demon] {
				t.Errorf("with the handler %v, %s %s has the time and watching %d, want %d", handler, c.Constraint, c.Demon, got, want[c.Demon])
			}
		}
	}
}

// The ticks come from the real ticker, but nearly all that the run does is to go through one kind of watch.
func TestGoingThroughWatchesIsChargedToTheirDemons(t *testing.T) {
	for name, watchOn := range map[string]func(...Occurrence) Watch{
		"plain": OnDom,
		"value": func(xs ...Occurrence) Watch { return OnDomAt(0, xs...) },
		"bound": func(xs ...Occurrence) Watch { return OnMinMaxAt(0, xs...) },
	} {
		s := NewStore(Options{})
		x, sleeper := s.Int("x", 0, 9), &DemonType{Name: "sleeper"}
		s.Post(Constraint{Term: blocks.Compound("many", x.Term()), Post: func(p *Posting) {
			for range 20_000 {
				p.Attach(sleeper, entailedAtOnce{}, watchOn(p.Arg(1).Occurrence()))
			}
		}})
		// Going by samples, not by their time, leaves out how long a busy machine has held the run up.
		samples, watching, before := 0, 0, time.Duration(0)
		stop := s.Sample(0, func(stats Stats) {
			samples++
			if stats.Total().Watching > before {
				watching++
			}
			before = stats.Total().Watching
		})
		for b := s.NewBrancher(blocks.Origin{}); samples < 50; {
			mark := s.Mark()
			b.Open(0, 1, Decision{x, AtMost, 3})
			b.Close(false)
			s.Undo(mark)
		}
		stop()
		if watching < samples/2 {
			t.Errorf("%s watches got %d of %d samples", name, watching, samples)
		}
	}
}

type entailedAtOnce struct{}

func (entailedAtOnce) Filter(*Store) Result             { return Entail }
func (entailedAtOnce) Explain(*Store, Action, *Because) {}
