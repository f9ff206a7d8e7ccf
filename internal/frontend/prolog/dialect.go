package prolog

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// The Prolog systems whose languages the engine follows, as the Prolog flag dialect names them.
// The system decides how text is read, what arithmetic gives, and which library comes first.
const (
	swiSystem     = "swi"
	sicstusSystem = "sicstus"
)

// A dialect is a system's language together with a way to prune.
type dialect struct {
	name, system string
	// prunesAsSWI is for every constraint, and elementAsSWI for element/3 alone. See [constraint.SWIStyle].
	prunesAsSWI, elementAsSWI bool
}

var (
	swiDialect = dialect{name: "swi", system: swiSystem, prunesAsSWI: true}
	// swiNativeDialect spares a program SWI-Prolog's slower pruning, which only matters to the order of solutions under ff and its like.
	swiNativeDialect = dialect{name: "swi-native", system: swiSystem}
	// sicstus3Dialect is that of the paper, whose element/3 looks only at the bounds of its value.
	sicstus3Dialect = dialect{name: "sicstus3", system: sicstusSystem}
	sicstus4Dialect = dialect{name: "sicstus4", system: sicstusSystem, elementAsSWI: true}
)

func dialects() []dialect {
	return []dialect{swiDialect, swiNativeDialect, sicstus3Dialect, sicstus4Dialect}
}

// DialectNames lists what [Options] takes as its Dialect. The last, sicstus, leaves the version to the program.
func DialectNames() (names []string) {
	for _, d := range dialects() {
		names = append(names, d.name)
	}
	return append(names, sicstusSystem)
}

// style returns how the dialect prunes a constraint.
func (d *dialect) style(term blocks.Term) string {
	if d.prunesAsSWI || d.elementAsSWI && term.Is("element", 3) {
		return constraint.SWIStyle
	}
	return ""
}

// dialectState is the machine's dialect, and what it rests on.
type dialectState struct {
	dialect dialect
	// requestedDialect is what the options ask for.
	requestedDialect string
	// settledSystem is "" until the options or a file tell the system. Later files do not change it.
	settledSystem string
	// The first of each sign, in all that has been read.
	systemSign, loopSign, labelingSign *sign

	hasSICStusOperators            bool
	dialectChoice, reportedDialect blocks.Dialect
	onDialect                      func(blocks.Dialect)
}

func (m *Machine) followsSICStus() bool { return m.dialect.system == sicstusSystem }

// requestDialect takes one of [DialectNames], or "" to leave the choice to the program.
func (m *Machine) requestDialect(name string) {
	m.requestedDialect, m.doubleQuotes = name, "string"
	m.chooseDialect()
	if name != "" {
		m.settleSystem(m.dialect.system)
	}
}

// chooseDialect works out the dialect from the request and the signs so far.
func (s *dialectState) chooseDialect() {
	choose := func(d dialect, reason string, origin blocks.Origin) {
		s.dialect, s.dialectChoice = d, blocks.Dialect{Name: d.name, Reason: reason, Origin: origin}
	}
	for _, d := range dialects() {
		if d.name == s.requestedDialect {
			choose(d, "--dialect asks for it", blocks.Origin{})
			return
		}
	}
	switch isSICStus := s.requestedDialect == sicstusSystem || s.settledSystem == sicstusSystem; {
	case isSICStus && s.loopSign != nil:
		choose(sicstus4Dialect, "the program has a do-loop, which came with SICStus Prolog 4", s.loopSign.origin)
	case s.requestedDialect == sicstusSystem:
		choose(sicstus3Dialect, "--dialect asks for sicstus, and the program has no do-loop", blocks.Origin{})
	case isSICStus:
		choose(sicstus3Dialect, fmt.Sprintf("the program has no do-loop, and uses SICStus Prolog's %s", s.systemSign.what), s.systemSign.origin)
	case s.settledSystem == "":
		choose(swiNativeDialect, "the program's files use nothing that only SWI-Prolog or only SICStus Prolog has", blocks.Origin{})
	case s.labelingSign != nil:
		choose(swiDialect, fmt.Sprintf("the program uses SWI-Prolog's %s (%v), and labels with %s", s.systemSign.what, s.systemSign.origin, s.labelingSign.what), s.labelingSign.origin)
	default:
		choose(swiNativeDialect, fmt.Sprintf("the program never labels with ff, ffc, min or max, and uses SWI-Prolog's %s", s.systemSign.what), s.systemSign.origin)
	}
}

// reportDialect tells of the dialect if that is news. It waits until the dialect is used, since each file may change it.
func (s *dialectState) reportDialect() {
	if s.onDialect != nil && s.reportedDialect.Name != s.dialectChoice.Name {
		s.reportedDialect = s.dialectChoice
		s.onDialect(s.dialectChoice)
	}
}

// adaptToFile is called before a file is read. One sign of SWI-Prolog outweighs any number of SICStus Prolog.
func (m *Machine) adaptToFile(found signs) {
	switch {
	case m.settledSystem != "":
	case found[swiWord] != nil:
		m.systemSign = found[swiWord]
		m.settleSystem(swiSystem)
	case found[sicstusWord] != nil:
		m.systemSign = found[sicstusWord]
		m.settleSystem(sicstusSystem)
	}
	m.adaptToGoal(found)
	if m.followsSICStus() && !m.hasSICStusOperators {
		m.hasSICStusOperators = true
		defineRows(m.operators, sicstusOperators())
	}
}

// adaptToGoal leaves the system alone, since the files have been read already.
func (m *Machine) adaptToGoal(found signs) {
	for kind, rows := range operatorsOnDemand() {
		if found[kind] != nil {
			defineRows(m.operators, rows)
		}
	}
	if m.loopSign == nil {
		m.loopSign = found[doLoop]
	}
	if m.labelingSign == nil {
		m.labelingSign = found[labelingByDomain]
	}
	m.chooseDialect()
}

func (m *Machine) settleSystem(system string) {
	m.settledSystem = system
	if system != sicstusSystem {
		return
	}
	m.chooseDialect()
	if m.doubleQuotes == "string" { // Otherwise the program has set the flag.
		m.doubleQuotes = "codes"
	}
	for _, in := range m.byName {
		for _, p := range in.predicates {
			if p.inherited {
				m.link(p)
			}
		}
	}
}

func sicstusOperators() []syntax.Operator {
	return []syntax.Operator{
		{Priority: 1150, Type: "fx", Name: "mode"}, {Priority: 1100, Type: "xfy", Name: "do"}, {Priority: 500, Type: "yfx", Name: `\`},
	}
}

// operatorsOnDemand would get in the way of other programs, so only one with their sign gets them.
func operatorsOnDemand() map[signKind][]syntax.Operator {
	return map[signKind][]syntax.Operator{
		doLoop:           {{Priority: 1100, Type: "xfy", Name: "do"}},
		blockDeclaration: {{Priority: 1150, Type: "fx", Name: "block"}},
		geostCall:        {{Priority: 1200, Type: "xfx", Name: "--->"}},
		fdPredicate: {
			{Priority: 1200, Type: "xfx", Name: "+: -: +? -?"}, {Priority: 550, Type: "xfx", Name: ".."},
			{Priority: 490, Type: "yfx", Name: "?"}, {Priority: 400, Type: "yfx", Name: "/> /<"},
		},
	}
}
