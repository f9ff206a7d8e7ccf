package blame

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A phrase is an expression or a constraint in both languages.
type phrase struct{ zinc, prolog string }

// compose fills a pattern of each language with phrases, and with other values as they print.
func compose(zinc, prolog string, parts ...any) phrase {
	zincParts, prologParts := slices.Clone(parts), slices.Clone(parts)
	for i, part := range parts {
		if p, isPhrase := part.(phrase); isPhrase {
			zincParts[i], prologParts[i] = p.zinc, p.prolog
		}
	}
	return phrase{fmt.Sprintf(zinc, zincParts...), fmt.Sprintf(prolog, prologParts...)}
}

// Every model has the same variables, so that a peer can take many in one run.
var (
	integers = []phrase{{"x[1]", "X1"}, {"x[2]", "X2"}, {"x[3]", "X3"}, {"y", "Y"}, {"z", "Z"}}
	booleans = []phrase{{"p", "P"}, {"q", "Q"}}
	// A spare is used by one decoy, which it can always satisfy.
	spares    = []phrase{{"f", "F"}, {"g", "G"}}
	variables = slices.Concat(integers, booleans)

	namedNumber, namedTruth = phrase{"s", "S"}, phrase{"c", "C"}
)

// All domains lie within these.
const lowest, highest = -1, 5

// A line is one constraint of a model, on a line of its own.
type line struct {
	phrase
	decoy bool
	// divisible says that a conflict may hold only a part of it.
	divisible bool
	// orNext makes a Prolog program choose between this line and the next.
	orNext bool
}

type model struct {
	// bounds are those of the array x, of y and of z.
	bounds [3][2]int
	// number and truth are what the two names stand for.
	number, truth phrase
	lines         []line
}

// A generator draws the lines of a model from a few terms and conditions, so that they share many.
type generator struct {
	*rand.Rand
	terms, conditions []phrase
}

func oneOf[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) model(branches bool) *model {
	m := &model{}
	for i := range m.bounds {
		m.bounds[i] = [2]int{lowest + g.IntN(3), highest - g.IntN(3)}
	}
	g.terms, g.conditions = []phrase{g.term(), g.term()}, nil
	m.number = g.term()
	g.terms = append(g.terms, namedNumber)
	for range 5 {
		g.conditions = append(g.conditions, g.comparison())
	}
	m.truth = oneOf(g, g.conditions...)
	g.conditions = append(g.conditions, oneOf(g, namedTruth, booleans[0], booleans[1]), g.formula())
	for range 4 + g.IntN(4) {
		m.lines = append(m.lines, g.line())
	}
	for _, spare := range spares {
		m.lines = slices.Insert(m.lines, g.IntN(3), line{phrase: g.decoy(spare), decoy: true})
	}
	if at := g.IntN(len(m.lines) - 1); branches && g.IntN(4) == 0 && !m.lines[at].decoy && !m.lines[at+1].decoy {
		m.lines[at].orNext = true
	}
	return m
}

func (g *generator) constant() int { return g.IntN(5) }

func (g *generator) pair() (a, b phrase) {
	order := g.Perm(len(integers))
	return integers[order[0]], integers[order[1]]
}

func (g *generator) term() phrase {
	a, b := g.pair()
	return oneOf(g,
		compose("%s + %s", "%s + %s", a, b),
		compose("%s - %s", "%s - %s", a, b),
		compose("%s * %s", "%s * %s", a, b),
		compose("abs(%s - %s)", "abs(%s - %s)", a, b),
		compose("max(%s, %s)", "max(%s, %s)", a, b),
		compose("min(%s, %s)", "min(%s, %s)", a, b),
		compose("twice(%s)", "2 * %s", a),
		compose("%s div %d", "%s // %d", a, 2),
		phrase{"sum(x)", "X1 + X2 + X3"},
	)
}

func (g *generator) relation() phrase {
	return oneOf(g, phrase{"=", "#="}, phrase{"!=", `#\=`}, phrase{"<", "#<"}, phrase{"<=", "#=<"}, phrase{">", "#>"}, phrase{">=", "#>="})
}

func (g *generator) comparison() phrase {
	const pattern = "%s %s %v"
	a, b := g.pair()
	low := g.constant()
	return oneOf(g,
		compose(pattern, pattern, a, g.relation(), low),
		compose(pattern, pattern, a, g.relation(), low),
		compose(pattern, pattern, a, g.relation(), low),
		compose(pattern, pattern, a, g.relation(), b),
		compose(pattern, pattern, a, g.relation(), b),
		compose(pattern, pattern, oneOf(g, g.terms...), g.relation(), low),
		compose(pattern, pattern, oneOf(g, g.terms...), g.relation(), b),
		compose("%s in %d..%d", "%s in %d..%d", a, low, low+1),
		compose("before(%s, %s)", "%s #< %s", a, b),
		// These two are undefined for some values.
		oneOf(g,
			compose("x[y] > %d", `(Y #= 1 #/\ X1 #> %[1]d) #\/ (Y #= 2 #/\ X2 #> %[1]d) #\/ (Y #= 3 #/\ X3 #> %[1]d)`, low),
			compose("%s div %s >= 1", "%s // %s #>= 1", a, b),
		),
	)
}

func (g *generator) literal() phrase {
	condition := oneOf(g, g.conditions...)
	if g.IntN(5) == 0 {
		return compose("(not (%s))", `(#\ (%s))`, condition)
	}
	return compose("(%s)", "(%s)", condition)
}

func (g *generator) formula() phrase {
	a, b, c := g.literal(), g.literal(), g.literal()
	return oneOf(g,
		compose(`%s \/ %s`, `%s #\/ %s`, a, b),
		compose(`%s -> %s`, `%s #==> %s`, a, b),
		compose(`%s -> %s`, `%s #==> %s`, a, b),
		compose(`%s -> %s`, `%s #==> %s`, a, compose("(%s)", "(%s)", g.comparison())),
		compose(`%s <-> %s`, `%s #<==> %s`, a, b),
		compose(`%s xor %s`, `%s #\ %s`, a, b),
		compose(`(%s /\ %s) -> %s`, `(%s #/\ %s) #==> %s`, a, b, c),
		compose(`%s \/ (%s /\ %s)`, `%s #\/ (%s #/\ %s)`, a, b, c),
		compose(`whenever(%s, %s)`, `%s #==> %s`, a, b),
		compose(`exists(i in 1..3)(x[i] %s %d)`, `X1 %[1]s %[2]d #\/ X2 %[1]s %[2]d #\/ X3 %[1]s %[2]d`, g.relation(), g.constant()),
	)
}

func (g *generator) line() line {
	a, b := g.pair()
	var p phrase
	switch g.IntN(10) {
	case 0, 1, 2:
		p = g.fact()
	case 3, 4, 5, 6:
		p = g.formula()
	case 7:
		p = oneOf(g,
			compose("before(%s, %s)", "before(%s, %s)", a, b),
			compose("apart(%s, %s, %d)", "apart(%s, %s, %d)", a, b, 1+g.IntN(3)),
			compose("%s = %s", oneOf(g, "%s #= %s", "%s = %s"), a, b),
			compose("%s = %d", oneOf(g, "%s #= %d", "%s = %d"), a, g.constant()),
			phrase{"all_different(x)", "all_different(Xs)"},
			compose("let { var int: t = %s } in t %s %s", "%s %s %s", oneOf(g, g.terms...), g.relation(), a),
			compose("bool2int(%s) + bool2int(%s) = 1", `%s #\ %s`, g.literal(), g.literal()),
		)
	default:
		return line{divisible: true, phrase: oneOf(g,
			compose("between(%s, %s, %d)", "inside(%s, %s, %d)", a, b, 2+g.IntN(4)),
			compose(`%s /\ %s`, "%s, %s", g.fact(), g.fact()),
			compose(`if %s then %s else %s endif`, `%[1]s #==> %[2]s, #\ %[1]s #==> %[3]s`, g.literal(), g.literal(), g.literal()),
			compose("forall(i in 1..3)(x[i] %s %s)", "maplist(related(%s, %s), Xs)", g.relation(), oneOf(g, integers[3:]...)),
			compose("forall(i in 1..2)(x[i] %s x[i+1])", "neighbours(Xs, %s)", g.relation()),
			compose("forall(i in 1..2)(x[i] > %d -> x[i+1] > %[1]d)", "spreads(Xs, %d)", g.IntN(3)),
		)}
	}
	return line{phrase: p}
}

// fact is a condition that Prolog can call, which a Boolean variable is not.
func (g *generator) fact() phrase {
	p := g.literal()
	if !strings.Contains(p.prolog, " ") {
		p.prolog += " #= 1"
	}
	return p
}

func (g *generator) decoy(spare phrase) phrase {
	a, b := g.literal(), g.literal()
	return oneOf(g,
		compose(`%s \/ %s \/ %s`, `%s #\/ %s #\/ %s`, a, b, spare),
		compose(`(%s /\ %s) -> %s`, `(%s #/\ %s) #==> %s`, a, b, spare),
		compose(`whenever(%s, %s)`, `%s #==> %s`, a, spare),
		compose(`if %s then %s else true endif`, `%s #==> %s`, a, spare),
		compose(`bool2int(%s) + bool2int(%s) >= 1`, `%s #\/ %s`, a, spare),
	)
}
