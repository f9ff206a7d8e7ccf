package explain

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A Move says how far the numeric limit of a constraint must give.
type Move struct {
	blocks.Constraint
	// Limit is how the source writes the limit, unless that is a plain number.
	Limit string
	// From is the limit, and To what it must become.
	From, To int64
	// Relative says that the instances of a line have different limits. Then From is 0, and To is what each must gain.
	Relative bool
	// Least says that no shorter move is enough.
	Least bool
}

// String says what must change, without the constraint: "5 must become 6".
func (m Move) String() string {
	limit := m.Limit
	if limit == "" {
		limit = "each limit"
	}
	var text string
	switch {
	case m.Relative && m.To > 0:
		text = fmt.Sprintf("%s must rise by %d", limit, m.To)
	case m.Relative:
		text = fmt.Sprintf("%s must fall by %d", limit, -m.To)
	case m.Limit != "":
		text = fmt.Sprintf("%s = %d must become %d", limit, m.From, m.To)
	default:
		text = fmt.Sprintf("%d must become %d", m.From, m.To)
	}
	if !m.Least {
		text += " (less may do)"
	}
	return text
}

// A limit is an integer among the arguments of a term, and the direction in which it loosens the constraint.
type limit struct {
	argument         int
	value, direction int64
}

// limitOf has no direction if the term has no limit.
func limitOf(term blocks.Term) limit {
	directions := map[string]int64{"#=<": 1, "#<": 1, "#>=": -1, "#>": -1}
	args := term.Args()
	last := len(args) - 1
	if last < 1 {
		return limit{}
	}
	direction := directions[term.Name()]
	switch isLast := args[last].Kind() == blocks.IntTerm; {
	case isLast && term.Is("cumulative", 4):
		return limit{last, args[last].Int(), 1}
	case isLast && (term.Is("sum", 3) || term.Is("scalar_product", 4) || term.Is("count", 4)):
		return limit{last, args[last].Int(), directions[args[last-1].Name()]}
	case isLast:
		return limit{last, args[last].Int(), direction}
	case args[0].Kind() == blocks.IntTerm:
		return limit{0, args[0].Int(), -direction}
	}
	return limit{}
}

func (l limit) moved(term blocks.Term, by int64) blocks.Term {
	args := slices.Clone(term.Args())
	args[l.argument] = blocks.Int(l.value + l.direction*by)
	return blocks.Compound(term.Name(), args...)
}

const (
	// farthestMove is as good as dropping the constraint.
	farthestMove = 1 << 40
	// maxAlternatives is how many lines of a conflict are tried by themselves.
	maxAlternatives = 6
)

// moveLimits puts back each dropped constraint that has a limit, moved as little as the later ones allow.
func (d *diagnoser) moveLimits(r *Repair, dropped []unit) {
	for i, u := range dropped {
		l := limitOf(r.Drop[i].Term)
		if l.direction == 0 {
			continue
		}
		by, least, mended := d.leastMove(func(by int64) selection { return r.selection.moving(u, by) })
		if mended != nil {
			r.selection, r.anyOrder = mended.selection, mended.anyOrder
			r.Moves = append(r.Moves, Move{Constraint: r.Drop[i], From: l.value, To: l.value + l.direction*by, Least: least})
		}
	}
}

// findAlternatives looks for the lines of a conflict whose limit, moved in all their instances, is a repair by itself.
func (d *diagnoser) findAlternatives(r *Repair, set ConflictSet) {
	tried := 0
	for _, shown := range set.Lines {
		l := limitOf(shown.Term)
		isTheRepair := len(r.Drop) == 1 && shown.Of == 1 && r.Drop[0].Origin == shown.Origin && r.Drop[0].Term == shown.Term
		if l.direction == 0 || shown.Kept || isTheRepair || tried == maxAlternatives {
			continue
		}
		tried++
		at := sourceLine{shown.Origin, shown.Label.Caller}
		by, least, mended := d.leastMove(func(by int64) selection { return selection{except: true, movedLine: at, lineMove: by} })
		if mended == nil {
			continue
		}
		move := Move{Constraint: shown.Constraint, From: l.value, To: l.value + l.direction*by, Least: least}
		move.Label.Bindings, move.Label.Instance = "", ""
		if slices.ContainsFunc(mended.movedLimits, func(other limit) bool { return other.value != l.value }) {
			move.From, move.To, move.Relative = 0, l.direction*by, true
		}
		r.Alternatives = append(r.Alternatives, move)
	}
}

// leastMove doubles a move until there is a solution, and then halves the doubt. It returns no trial if none is enough.
func (d *diagnoser) leastMove(with func(by int64) selection) (enough int64, least bool, mended *trial) {
	if mended = d.try(with(farthestMove)); mended.verdict != satisfiable {
		return 0, false, nil
	}
	enough, least = farthestMove, true
	for short := int64(0); short+1 < enough && d.ctx.Err() == nil; {
		by := min(max(2*short, 1), (short+enough)/2)
		t := d.try(with(by))
		if t.verdict == undecided && by+1 == enough { // This one alone stands between the move and its proof.
			d.patience *= patienceGrowth
			t = d.try(with(by))
			d.patience /= patienceGrowth
		}
		if t.verdict == satisfiable {
			enough, mended = by, t
		} else {
			short, least = by, t.verdict == unsatisfiable
		}
	}
	if enough == farthestMove {
		return 0, false, nil
	}
	return enough, least && d.ctx.Err() == nil, mended
}
