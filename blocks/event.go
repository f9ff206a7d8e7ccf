package blocks

import "strconv"

// Kind is the name of an event.
type Kind string

// The paper's events.
const (
	BeginNewCtr      Kind = "begin_new_ctr"
	EndNewCtr        Kind = "end_new_ctr"
	NewDemon         Kind = "new_demon"
	PushDemon        Kind = "push_demon"
	BeginWakeDemon   Kind = "begin_wake_demon"
	EndWakeDemon     Kind = "end_wake_demon"
	BeginPrune       Kind = "begin_prune"
	EndPrune         Kind = "end_prune"
	Prune            Kind = "prune"
	BeforePrune      Kind = "before_prune"
	AfterPrune       Kind = "after_prune"
	Fail             Kind = "fail"
	PushDemonBecause Kind = "push_demon_because"
	PruneBecause     Kind = "prune_because"
	FailBecause      Kind = "fail_because"
	NewCtrBecause    Kind = "new_ctr_because"
	BeginMethod      Kind = "begin_method"
	EndMethod        Kind = "end_method"
	InfoMethod       Kind = "info_method"
)

// The events that Demonscope adds.
const (
	BeginNode Kind = "begin_node"
	EndNode   Kind = "end_node"
	Undo      Kind = "undo"
	NewBest   Kind = "new_best"
	// Interrupt says that a time limit, a signal or an error cuts the open blocks
	// short. They then close as undecided: with delay, branch or succeed.
	Interrupt Kind = "interrupt"
)

// The events of a search that learns. An analysis follows the node that has failed. It holds the conflict,
// a resolve for each pruning that it goes back through, newest first, and at last the nogood.
const (
	BeginAnalysis Kind = "begin_analysis"
	// EndAnalysis succeeds if there is a nogood. It fails if the conflict needs no decision that could be changed.
	EndAnalysis Kind = "end_analysis"
	// Conflict says that the facts of its explanation contradict its constraint.
	Conflict Kind = "conflict"
	// Resolve says that the facts of its explanation and its constraint rule out the values of its pruning.
	Resolve Kind = "resolve"
	// Minimise is a Resolve that shows some fact of an earlier level to follow from the others.
	Minimise Kind = "minimise"
	// BlameDecisions stands for a Conflict or Resolve without an explanation: all decisions up to its node take the place of one.
	BlameDecisions Kind = "blame_decisions"
	// Learn has the nogood as its constraint, and as its value the number of decision levels that it spans.
	Learn Kind = "learn"
	// Backjump says that a nogood takes the search from a node back to the parent of the next.
	Backjump Kind = "backjump"
	// Forget has as its value the number of nogoods that are dropped.
	Forget Kind = "forget"
)

// Asserted is the method of a begin_node whose decision is no choice, but follows from the latest nogood.
const Asserted = "asserted"

// Opens returns the kind of block that such an event begins, or "" if it begins
// none: "new_ctr", "wake_demon", "method", "prune", "node" or "analysis".
func (k Kind) Opens() string {
	if len(k) > len("begin_") && k[:len("begin_")] == "begin_" {
		return string(k[len("begin_"):])
	}
	return ""
}

// Closes returns the kind of block that such an event ends, or "" if it ends none.
func (k Kind) Closes() string {
	if len(k) > len("end_") && k[:len("end_")] == "end_" {
		return string(k[len("end_"):])
	}
	return ""
}

// Result is how a block or a pruning ended.
type Result string

// The results.
const (
	Succeeded Result = "succeed"
	Failed    Result = "fail"
	Delayed   Result = "delay"
	Entailed  Result = "entail"
	Branched  Result = "branch"
	Solved    Result = "solution"
)

// Condition is the kind of change that wakes a demon.
type Condition string

// The wake conditions.
const (
	OnMin    Condition = "min"
	OnMax    Condition = "max"
	OnMinMax Condition = "minmax"
	OnVal    Condition = "val"
	OnDom    Condition = "dom"
)

// A WakeCond says which change to which variables wakes a demon.
type WakeCond struct {
	Path      Path
	Condition Condition
}

// An Origin is where a constraint stands in the source. Lines and columns count
// from 1, and are 0 when unknown.
type Origin struct {
	File         string
	Line, Column int
}

// String gives "file:line", or just the file if the line is unknown.
func (o Origin) String() string {
	if o.Line == 0 {
		return o.File
	}
	return o.File + ":" + strconv.Itoa(o.Line)
}

// A Constraint is one posted constraint.
type Constraint struct {
	ID     string // ctr_element_1
	Term   Term
	Origin Origin
	Label  Label
}

// A Label tells a constraint from others with the same origin. Any part may be empty.
type Label struct {
	Name     string // As the model gives it.
	Bindings string // The values of the loop variables around it: "i=3, j=5".
	Text     string // The source that a compiler has made the constraint from.
	Caller   Origin // The call that has led to it, if it stands in a predicate.
	// A constraint may only define a subexpression that other lines have too. Then SharedWith
	// lists those, as in "line 4, line 7", and Defines is the name of the subexpression's variable.
	SharedWith, Defines string
	// Instance is Text with values in place of its loop variables and parameters. It
	// ends in those Bindings that it has no place for, so a reader needs no others.
	Instance string
	// Extent stands for the expression that the constraint is compiled from. It begins with that of any expression around it.
	Extent string
	// Computes is the id of an introduced variable, if the constraint only gives that its value.
	Computes int64
}

// A Demon is one of the filtering algorithms of a posted constraint.
type Demon struct {
	ID   string // The constraint's id, with _d2, _d3… from the second demon on.
	Type string
}

// An Event is one step of a trace. Kind says which fields are set. What the
// fields refer to never changes, so a handler may keep events.
type Event struct {
	ID    int64
	Kind  Kind
	Depth int // How many blocks are open around it. A block's own ends are outside it.

	// Constraint is the one at work. For begin_node and end_node it is the
	// decision. Only undo, new_best, interrupt, blame_decisions, forget and the ends of an analysis have none.
	Constraint *Constraint
	// Demon is the one that is created, pushed or running.
	Demon Demon
	// Method is the one whose block holds the event.
	Method string
	// Rule is that method's consistency rule, in a sentence.
	Rule string

	Result      Result      // Of prune and of the events that close a block.
	Path        Path        // Of info_method, push_demon_because and all events of a prune block.
	Pruning     Set         // What begin_prune means to remove, and what prune does.
	Single      bool        // The pruning is written remove_value, not remove_values.
	Domains     []Set       // Of the path's variables: before the pruning, except in after_prune. In an analysis, of all the constraint's variables at the root.
	Explanation Explanation // Of prune_because, fail_because and new_ctr_because.
	WakeConds   []WakeCond  // Of new_demon.
	Condition   Condition   // Of push_demon_because.
	InfoName    string      // Of info_method.
	Info        Term        // Of info_method. For new_best the objective, and for interrupt the cause.
	Value       int64       // Of new_best, learn and forget.
	Node        int64       // Of begin_node, end_node and backjump. In an analysis, where the step was made.
	Parent      int64       // Of begin_node and backjump.
	ToEvent     int64       // Of undo.

	// Dialect, in a written trace, is set on the first event under each. See [Writer.SetDialect].
	Dialect *Dialect
}

// A Handler consumes a trace, in the solver's own goroutine.
type Handler interface {
	// Enabled reports whether to record what happens next; node is the number
	// of the latest search node, or 0 before the first. The solver asks before
	// each outermost block and between wake-ups. After a no it closes the blocks
	// that are open, and asks again at the next outermost one.
	Enabled(node int64) bool
	// Handle takes the next event. An error ends the run.
	Handle(Event) error
}
