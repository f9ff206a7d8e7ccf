package blocks

// An attribute is one argument of an event's fact.
type attribute uint8

const (
	constraintIDAttribute attribute = iota
	constraintAttribute
	demonIDAttribute
	demonTypeAttribute
	methodAttribute
	resultAttribute
	pathAttribute
	pruningAttribute
	domainsAttribute
	explanationAttribute
	wakeCondsAttribute
	conditionAttribute
	infoNameAttribute
	infoAttribute
	subjectAttribute
	valueAttribute
	nodeAttribute
	parentAttribute
	toEventAttribute
)

// layouts lists each fact's arguments after the event id.
var layouts = map[Kind][]attribute{
	BeginNewCtr:      {constraintIDAttribute, constraintAttribute},
	EndNewCtr:        {resultAttribute},
	NewDemon:         {demonIDAttribute, demonTypeAttribute, wakeCondsAttribute, constraintAttribute},
	PushDemon:        {demonIDAttribute, demonTypeAttribute},
	BeginWakeDemon:   {demonIDAttribute, demonTypeAttribute},
	EndWakeDemon:     {resultAttribute},
	BeginPrune:       {pruningAttribute, constraintAttribute},
	EndPrune:         {resultAttribute},
	Prune:            {constraintIDAttribute, pathAttribute, pruningAttribute, constraintAttribute, resultAttribute},
	BeforePrune:      {pathAttribute, domainsAttribute, constraintAttribute},
	AfterPrune:       {pathAttribute, domainsAttribute, constraintAttribute},
	Fail:             {constraintAttribute},
	PushDemonBecause: {pathAttribute, conditionAttribute, constraintAttribute},
	PruneBecause:     {constraintIDAttribute, explanationAttribute, constraintAttribute},
	FailBecause:      {constraintIDAttribute, explanationAttribute, constraintAttribute},
	NewCtrBecause:    {constraintIDAttribute, explanationAttribute, constraintAttribute},
	BeginMethod:      {methodAttribute},
	EndMethod:        {resultAttribute},
	InfoMethod:       {infoNameAttribute, infoAttribute, constraintAttribute},
	BeginNode:        {nodeAttribute, parentAttribute, constraintAttribute},
	EndNode:          {resultAttribute},
	Interrupt:        {subjectAttribute},
	Undo:             {toEventAttribute},
	NewBest:          {subjectAttribute, valueAttribute},
	BeginAnalysis:    {nodeAttribute},
	EndAnalysis:      {resultAttribute},
	Conflict:         {constraintIDAttribute, explanationAttribute, domainsAttribute, constraintAttribute},
	Resolve:          {nodeAttribute, constraintIDAttribute, pathAttribute, pruningAttribute, explanationAttribute, domainsAttribute, constraintAttribute},
	Minimise:         {nodeAttribute, constraintIDAttribute, pathAttribute, pruningAttribute, explanationAttribute, domainsAttribute, constraintAttribute},
	BlameDecisions:   {nodeAttribute},
	Learn:            {constraintIDAttribute, valueAttribute, constraintAttribute},
	Backjump:         {nodeAttribute, parentAttribute, constraintIDAttribute},
	Forget:           {valueAttribute},
}

// Term returns the event as the paper's fact.
func (e *Event) Term() Term {
	layout := layouts[e.Kind]
	args := append(make([]Term, 0, len(layout)+1), Int(e.ID))
	for _, a := range layout {
		args = append(args, e.argument(a))
	}
	return Compound(string(e.Kind), args...)
}

// String writes the event as a fact, without the full stop.
func (e *Event) String() string { return e.Term().String() }

func (e *Event) argument(a attribute) Term {
	switch a {
	case constraintIDAttribute:
		return Atom(e.Constraint.ID)
	case constraintAttribute:
		return e.Constraint.Term
	case demonIDAttribute:
		return Atom(e.Demon.ID)
	case demonTypeAttribute:
		return Atom(e.Demon.Type)
	case methodAttribute:
		return Atom(e.Method)
	case resultAttribute:
		return Atom(string(e.Result))
	case pathAttribute:
		return e.Path.Term()
	case pruningAttribute:
		return e.PruningTerm()
	case domainsAttribute:
		return listOf(e.Domains, Set.Term)
	case explanationAttribute:
		return e.Explanation.Term()
	case wakeCondsAttribute:
		return listOf(e.WakeConds, WakeCond.Term)
	case conditionAttribute:
		return Atom(string(e.Condition))
	case infoNameAttribute:
		return Atom(e.InfoName)
	case infoAttribute:
		return Compound("-", e.Path.Term(), e.Info)
	case subjectAttribute:
		return e.Info
	case valueAttribute:
		return Int(e.Value)
	case nodeAttribute:
		return Int(e.Node)
	case parentAttribute:
		return Int(e.Parent)
	}
	return Int(e.ToEvent)
}

// PruningTerm returns the pruning as remove_value(V) or remove_values(Set).
func (e *Event) PruningTerm() Term {
	if e.Single {
		return Compound("remove_value", Int(e.Pruning.Min()))
	}
	return Compound("remove_values", e.Pruning.Term())
}

// Term returns the pair Path-Condition.
func (w WakeCond) Term() Term { return Compound("-", w.Path.Term(), Atom(string(w.Condition))) }
