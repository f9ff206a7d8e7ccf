package fd

// Bounds creep when demons take turns at moving them by a little: X #> Y and Y #> X raise each
// other's least value by 1 for as long as the domains last. Narrow domains soon run out, so only
// wide ones are watched. When one demon has narrowed them many times in one fixpoint, the kernel
// reasons about the busy demons together (creep_cycle.go), and if that settles nothing and no
// end is in sight, it leaves them pending (creep_pending.go).
//
// Everything here goes by counts, so a run is the same whether it is recorded or not.

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

const (
	// wideSpan is the distance between the bounds beyond which a domain is watched.
	wideSpan = 1 << 16

	// A lap is a run of a demon that narrows a wide domain. After so many in one fixpoint the kernel
	// looks for a contradiction, also for a bound to jump to, and also at whether to give up.
	lapsToRefute, lapsToJump, lapsToGiveUp = 1 << 5, 1 << 10, 1 << 12
	// A demon is busy if it has run at least this share of the laps of the busiest.
	busyShare = 16

	// The reasoning in one fixpoint gets a fixed amount of work, and more for each change of a wide domain.
	baseWork, workPerChange = 50_000, 32
)

type creepWatch struct {
	due     bool // The demon that has just run needs a look.
	lingers bool // There may be pending demons, a refutation or decisions to come back to.

	// Of the fixpoint under way.
	movers   []int32 // The demons that have laps.
	nextLook int32   // In laps.
	work     int
	seen     map[int32]blocks.Range // The bounds of the busy demons' variables at the latest look, by slot.
	seenAt   int64                  // In wake-ups.

	records []lapRecord // By demon.
	// patience doubles the laps before the first look, for each look in a row that has found nothing.
	patience   uint8
	refutation *cycle // The latest.
	decisions  wideDecisions
	pendingDemons
}

type lapRecord struct {
	laps   int32
	slot   int32 // What it narrowed last.
	wakeup int64 // When.
	// A half-open domain that moves away from zero grows. These are the bit lengths of its end.
	firstBits, bits, growth, growths uint8
	grew                             bool // In the latest lap.
}

// noteWideChange hears that the demon at work, if there is one, has narrowed a wide domain.
func (s *Store) noteWideChange(slot int32) {
	c, demon := &s.creep, s.running
	if demon == none {
		return
	}
	if missing := len(s.demons) - len(c.records); missing > 0 {
		c.records = append(c.records, make([]lapRecord, missing)...)
	}
	r := &c.records[demon]
	if r.laps == 0 {
		if len(c.movers) == 0 {
			c.nextLook, c.work = lapsToRefute<<c.patience, baseWork
		}
		c.movers = append(c.movers, demon)
	}
	if r.wakeup != s.wakeups {
		r.laps, r.wakeup, r.grew = r.laps+1, s.wakeups, false
	}
	r.slot, c.work = slot, c.work+workPerChange
	if v := &s.vars[slot]; v.max == blocks.Sup && v.min > 0 {
		r.reach(v.min)
	} else if v.min == blocks.Inf && v.max < 0 {
		r.reach(-v.max)
	}
	c.due = c.due || r.laps >= c.nextLook || r.nearsOverflow() || c.lingers && s.isPending(demon)
}

func (r *lapRecord) reach(distance int64) {
	length := uint8(bits.Len64(uint64(distance)))
	switch {
	case length <= r.bits:
		return
	case r.laps == 1 || r.bits == 0:
		r.firstBits = length
	case !r.grew:
		r.growth, r.growths, r.grew = length-r.bits, r.growths+1, true
	}
	r.bits = length
}

// nearsOverflow reports whether an end grows so fast that it may overflow before there are many laps.
func (r *lapRecord) nearsOverflow() bool {
	const lapsAhead, safeBits = 3, 40
	return r.grew && int(r.bits)+lapsAhead*int(r.growth) > safeBits
}

// runsAway reports whether it has also grown for long enough to rule out a chain that is just catching up.
func (r *lapRecord) runsAway() bool {
	const leastGrowth = 20
	return r.nearsOverflow() && r.growths > 1 && r.bits-r.firstBits >= leastGrowth
}

// stopCreeping looks at the demon that has just run. It may prune or fail.
func (s *Store) stopCreeping() {
	c, demon := &s.creep, s.running
	c.due = false
	if s.failed || int(demon) >= len(c.records) || s.recallRefutation() {
		return
	}
	if s.isPending(demon) {
		s.mute(demon)
		return
	}
	r := c.records[demon]
	if r.laps < c.nextLook && !r.nearsOverflow() {
		return
	}
	busy := c.busy(r.laps)
	moves, wakeups := s.movesSinceLook(busy)
	hopeless := wakeups > 0 && s.hopeless(moves, wakeups)
	if r.laps < lapsToJump {
		moves = nil
	}
	settled := s.settleTogether(busy, moves)
	switch {
	case s.failed:
		c.patience = 0
	case r.runsAway():
		s.leavePending(demon)
	// A jump earns more laps, but not for ever: it may only have done what the next lap would have.
	case hopeless && r.laps >= max(lapsToGiveUp, height(busy)) && (!settled || r.laps >= 4*lapsToGiveUp):
		s.leavePending(busy...)
	case lapsToRefute<<c.patience < lapsToJump/2:
		c.patience++
	}
	if r.laps >= c.nextLook {
		c.nextLook = 2 * min(r.laps, 1<<29)
	}
}

func (c *creepWatch) busy(laps int32) (demons []int32) {
	for _, demon := range c.movers {
		if c.records[demon].laps >= laps/busyShare {
			demons = append(demons, demon)
		}
	}
	c.work -= len(c.movers)
	return demons
}

// A move is how far one bound of a variable has gone.
type move struct {
	slot     int32
	upper    bool
	distance int64
}

// movesSinceLook returns how the demons' variables have moved since the latest look in
// this fixpoint, and in how many wake-ups. If there was no look, those are 0.
func (s *Store) movesSinceLook(demons []int32) (moves []move, wakeups int64) {
	c := &s.creep
	before := c.seen
	if before != nil {
		wakeups = s.wakeups - c.seenAt
	}
	c.seen, c.seenAt = map[int32]blocks.Range{}, s.wakeups
	for _, demon := range demons {
		for _, made := range s.subscriptionsOf(demon) {
			v := &s.vars[made.slot]
			old, known := before[made.slot]
			delete(before, made.slot)
			c.seen[made.slot] = blocks.Range{Min: v.min, Max: v.max}
			if known && v.min > old.Min {
				moves = append(moves, move{made.slot, false, v.min - old.Min})
			}
			if known && v.max < old.Max {
				moves = append(moves, move{made.slot, true, old.Max - v.max})
			}
		}
	}
	return moves, wakeups
}

// revisitCreeping runs when no demon is left to run, and reports whether that has changed anything.
func (s *Store) revisitCreeping() bool {
	c := &s.creep
	changed := s.resumePending() || s.recallRefutation() || s.reviewDecisions()
	c.lingers = len(c.pending) > 0 || c.refutation != nil || c.decisions.due()
	return changed
}

// forgetLaps ends a fixpoint in which wide domains were narrowed.
func (s *Store) forgetLaps() {
	c := &s.creep
	for _, demon := range c.movers {
		c.records[demon] = lapRecord{}
	}
	for _, demon := range c.muted {
		s.states[demon] &^= awake
	}
	c.movers, c.muted, c.due, c.seen = c.movers[:0], c.muted[:0], false, nil
}

// A search can creep too: it tries one value of a wide variable after another, and each fails for the
// same reason, such as the parity of two equations. So after many decisions on wide variables, the
// kernel reasons about all the constraints on those together, ever more seldom while that finds nothing.
// A small model also gets a glance at the first such decision, since bisection makes few of them.

const decisionsToLook, demonsToGlanceAt = 1 << 8, 1 << 6

type wideDecisions struct {
	glanced bool
	count   int64 // Since the latest look.
	backoff uint8 // Doubles the decisions before the next.
	slot    int32 // Of the latest.
	lookAt  int64 // The wake-ups at the latest look.
}

func (d *wideDecisions) due() bool {
	return d.count >= decisionsToLook<<d.backoff || d.count > 0 && !d.glanced
}

// noteDecision hears of a decision that is about to be made.
func (s *Store) noteDecision(slot int32) {
	if c := &s.creep; s.vars[slot].isWide() {
		c.decisions.count++
		c.decisions.slot = slot
		c.lingers = c.lingers || c.decisions.due()
	}
}

// reviewDecisions takes a look if one is due and the latest variable is still wide. It reports whether it has pruned or failed.
func (s *Store) reviewDecisions() bool {
	d := &s.creep.decisions
	if !d.due() || !s.recorder.inNode || d.slot >= height(s.vars) || !s.vars[d.slot].isWide() {
		return false
	}
	var demons []int32
	isWide := func(made subscription) bool { return s.vars[made.slot].isWide() }
	for demon := range height(s.demons) {
		if s.states[demon]&entailed == 0 && slices.ContainsFunc(s.subscriptionsOf(demon), isWide) {
			demons = append(demons, demon)
		}
	}
	if !d.glanced {
		d.glanced = true
		return len(demons) <= demonsToGlanceAt && s.glance(demons)
	}
	// A unit of this work takes as long as many wake-ups, and nothing can interrupt it.
	const wakeupsPerUnit, mostWork = 32, 1 << 16
	s.creep.work = baseWork + int(min((s.wakeups-d.lookAt)/wakeupsPerUnit, mostWork))
	settled := s.settleTogether(demons, []move{{d.slot, false, decisionsToLook}, {d.slot, true, decisionsToLook}})
	d.count, d.lookAt = 0, s.wakeups
	if settled {
		d.backoff -= min(d.backoff, 1)
	} else {
		d.backoff++
	}
	return settled
}

// glance fails if the demons' rows contradict each other whatever the bounds are, and reports whether they do.
func (s *Store) glance(demons []int32) bool {
	sys := s.relaxation(demons)
	sys.rows, sys.narrow = sys.rows[:len(sys.demons)], len(sys.demons)
	s.creep.work = baseWork / 8
	return s.failTogether(sys)
}
