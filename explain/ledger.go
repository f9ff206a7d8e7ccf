package explain

import (
	"maps"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/declaration"
)

// A site is a place that posts constraints.
type site struct {
	blocks.Origin
	bindings string
	caller   blocks.Origin
}

func siteOf(origin blocks.Origin, label *blocks.Label) site {
	if label == nil {
		return site{Origin: origin}
	}
	return site{origin, label.Bindings, label.Caller}
}

// A sourceLine is what the instances of one constraint of the source have in common.
type sourceLine struct{ origin, caller blocks.Origin }

func (s site) line() sourceLine { return sourceLine{s.Origin, s.caller} }

// A unit is a constraint that can be left out. It is known from run to run by its site and its
// variables, and by how many the site has posted on those variables before it on the same branch.
type unit struct {
	site
	variables  uint64 // A hash of their names.
	occurrence int
}

// namesIn passes over the variables that have only an id, which differs from branch to branch.
func namesIn(term blocks.Term, unified aliases) (hash uint64) {
	const prime = 1099511628211
	for x := range term.Variables() {
		if name := unified.resolve(x.Name()); !strings.HasPrefix(name, "fdvar_") {
			for i := range len(name) {
				hash = (hash ^ uint64(name[i])) * prime
			}
			hash *= prime
		}
	}
	return hash
}

// A selection is the units to post: those listed, or all others.
type selection struct {
	listed map[unit]bool
	except bool
	// withKept adds all that must be kept.
	withKept bool
	// moved has how far the limits of some units give, which are then posted whether or not they are listed.
	moved map[unit]int64
	// lineMove is the same for all instances of movedLine, whose caller may be left empty.
	movedLine sourceLine
	lineMove  int64
}

func (s selection) moving(u unit, by int64) selection {
	moved := map[unit]int64{u: by}
	maps.Copy(moved, s.moved)
	s.moved = moved
	return s
}

func (s selection) moveOf(u unit) int64 {
	if at := s.movedLine; s.lineMove > 0 && u.Origin == at.origin && (at.caller == u.caller || at.caller == blocks.Origin{}) {
		return s.lineMove
	}
	return s.moved[u]
}

func only(units []unit) selection {
	s := selection{listed: make(map[unit]bool, len(units))}
	for _, u := range units {
		s.listed[u] = true
	}
	return s
}

func allBut(units []unit) selection { return selection{listed: only(units).listed, except: true} }

// A background is what every run posts, whatever it selects.
type background struct {
	// blameDomains takes the declarations out of it.
	blameDomains bool
	// tests are units that the program posts only to see whether they fail.
	tests map[unit]bool
	// aliases make a unit the same whether or not an earlier unification of its variables is left out.
	aliases    aliases
	priorities *priorities
}

// A ledger decides which constraints one run posts, and notes them.
type ledger struct {
	selection
	background

	store     *fd.Store
	height    fd.Cell // Of entries, so that the store's undo shows what the program has taken back.
	entries   []entry
	counts    map[unit]int       // By the first occurrence.
	offered   map[sourceLine]int // How many instances the model has come to, on all branches.
	declared  map[int64]bool
	branches  int
	solutions int

	admitted     []unit
	members      map[unit]*member
	unifications []skipped
	declarations []blocks.Term
	movedLimits  []limit
	firstCaller  blocks.Origin
	unified      aliases
	latest       *unit // What the constraint that is about to be posted is, if it is one.
	// postsMoved says that the ledger itself is posting a constraint, with its limit moved.
	postsMoved bool
	// postsLater says that a constraint came after a search's solution, which then proves nothing.
	postsLater bool
	// selectsFirst says that the front end has asked about its source, and then compiled what was admitted.
	selectsFirst bool
}

type skipped struct {
	unit
	constraint blocks.Constraint
}

func constraintOf(c fd.Constraint) blocks.Constraint {
	if c.Label == nil {
		return blocks.Constraint{Term: c.Term, Origin: c.Origin}
	}
	return blocks.Constraint{Term: c.Term, Origin: c.Origin, Label: *c.Label}
}

// An entry is a unit, or the declaration of some variables.
type entry struct {
	first    unit    // Of its occurrences.
	member   *member // Nil if it is left out.
	declares []int64
}

// A member is a unit as it was first posted.
type member struct {
	blocks.Constraint
	priority
	// spans has the first and last branch of each time that it was in force. One still in force ends at 0.
	spans    [][2]int
	reposted bool
	late     bool // A search had fixed all its variables by then.
}

func newLedger(s selection, b background) *ledger {
	return &ledger{
		selection: s, background: b, branches: 1,
		counts: map[unit]int{}, offered: map[sourceLine]int{}, declared: map[int64]bool{}, members: map[unit]*member{}, unified: aliases{},
	}
}

func (l *ledger) options() fd.Options {
	return fd.Options{
		Admit: l.admit,
		Created: func(s *fd.Store) {
			l.store, l.height = s, s.NewCell(int64(len(l.entries)))
			l.selectsFirst, l.latest = len(l.entries) > 0, nil
		},
		Solved: func() { l.solutions++ },
	}
}

func (l *ledger) admit(c fd.Constraint) bool {
	l.latest = nil
	if isNogood(c.Term) || l.postsMoved {
		return true
	}
	l.forgetUndone()
	if len(l.entries) == 0 && c.Label != nil {
		l.firstCaller = c.Label.Caller
	}
	priority := l.priorities.of(c.Origin, c.Label)
	if declares := l.declares(c.Term); len(declares) > 0 {
		l.declarations = append(l.declarations, c.Term)
		l.push(entry{declares: declares})
		return true
	}
	if unifiesVariables(c.Term) {
		l.unified.unify(c.Term)
	}
	first := unit{site: siteOf(c.Origin, c.Label), variables: namesIn(c.Term, l.aliases)}
	u := unit{first.site, first.variables, l.counts[first]}
	l.counts[first]++
	l.offered[u.line()]++
	l.postsLater = l.postsLater || l.solutions > 0
	if by := l.moveOf(u); by > 0 && !priority.kept && !l.tests[u] && limitOf(c.Term).direction != 0 {
		l.push(entry{first: first})
		l.postMoved(c, by)
		return false
	}
	if l.tests[u] || l.listed[u] == l.except && (!l.withKept || !priority.kept) {
		l.push(entry{first: first})
		if c.Term.Is("=", 2) && !l.tests[u] {
			l.unifications = append(l.unifications, skipped{u, constraintOf(c)})
		}
		return l.tests[u]
	}
	m := l.members[u]
	if m == nil {
		m = &member{Constraint: constraintOf(c), priority: priority, late: l.solutions > 0 && l.isLabelled(c.Term)}
		l.members[u], l.admitted = m, append(l.admitted, u)
	} else {
		m.reposted = true
	}
	if last := len(m.spans) - 1; last >= 0 && m.spans[last][1] == l.branches-1 {
		m.spans[last][1] = 0
	} else {
		m.spans = append(m.spans, [2]int{l.branches, 0})
	}
	l.push(entry{first: first, member: m})
	l.latest = &u
	return true
}

func (l *ledger) postMoved(c fd.Constraint, by int64) {
	limit := limitOf(c.Term)
	c.Term, l.movedLimits = limit.moved(c.Term, by), append(l.movedLimits, limit)
	store := l.store
	if store == nil { // A front end that asks about its source before it has a store hears of the move in this way.
		store = fd.NewStore(fd.Options{})
	}
	l.postsMoved = true
	store.Post(c)
	l.postsMoved = false
}

func (l *ledger) isLabelled(term blocks.Term) (hasVariable bool) {
	for variable := range term.Variables() {
		if x, known := l.store.VarOf(variable); !known || !x.Fixed() {
			return false
		}
		hasVariable = true
	}
	return hasVariable
}

// declares returns the variables that a constraint gives their first domain.
func (l *ledger) declares(term blocks.Term) (ids []int64) {
	if l.blameDomains || !declaration.Is(term) {
		return nil
	}
	for x := range term.Variables() {
		if !l.declared[x.ID()] {
			l.declared[x.ID()], ids = true, append(ids, x.ID())
		}
	}
	return ids
}

func (l *ledger) push(e entry) {
	l.entries = append(l.entries, e)
	if l.store != nil {
		l.store.Set(l.height, int64(len(l.entries)))
	}
}

func (l *ledger) forgetUndone() {
	if l.store == nil || int(l.store.Get(l.height)) == len(l.entries) {
		return
	}
	height := l.store.Get(l.height)
	for _, e := range l.entries[height:] {
		for _, id := range e.declares {
			delete(l.declared, id)
		}
		if e.declares == nil {
			l.counts[e.first]--
		}
		if e.member != nil {
			e.member.spans[len(e.member.spans)-1][1] = l.branches
		}
	}
	l.entries = l.entries[:height]
	l.branches++
}

// undone returns the units that the program took back before it went on.
func (l *ledger) undone() map[unit]bool {
	units := map[unit]bool{}
	for u, m := range l.members {
		if m.spans[0][1] != 0 {
			units[u] = true
		}
	}
	return units
}
