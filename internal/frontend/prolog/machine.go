package prolog

import (
	"cmp"
	"context"
	"io"
	"math/rand/v2"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// Options configure a [Machine].
type Options struct {
	Input    io.Reader // What the program reads from user_input. Nil is empty.
	Output   io.Writer // What the program prints.
	Messages io.Writer // Warnings, and what the program prints to user_error.
	Solver   fd.Options
	Dialect  string // One of [DialectNames], or "" to leave it to the program.
	Seed     uint64 // Of the program's random numbers.
	Learn    bool   // Gives every labeling the option learn.
	Threads  int    // For each labeling whose solutions they cannot change.
	// ReportDialect, unless nil, is told the dialect before the first goal or constraint, and again if a later file changes it.
	ReportDialect func(blocks.Dialect)
	// Arguments are the atoms of the flag argv.
	Arguments []string
	NoFiles   bool // Keeps the program from loading, reading and writing files.
	// Replay leaves files as they are, for a run that repeats another. What the program writes, only it can read back.
	Replay bool
	// Synonyms, unless nil, is given the trace's name for each variable that its clause also holds in a list: Vs[2] is B.
	Synonyms map[string]string
	// FindsFailedGoal makes the run much slower, for [Machine.FailedGoal].
	FindsFailedGoal bool
	Limits
}

// A Machine holds one program and runs its goals.
type Machine struct {
	registers  []Term
	operands   [2]Term // The registers of a test.
	slotBanks  [2]slotBank
	frames     framePool
	integers   intBatch
	choices    []choicePoint
	saved      []Term // The arguments that choice points have kept.
	cleanups   []int  // The indexes of the cleanupChoices.
	trail      []trailEntry
	tidyAt     int   // The length at which the trail is next tidied.
	age        int64 // Of the newest variable.
	boundary   int64 // Variables up to this age are older than the newest choice point.
	at         callSite
	woken      []*Var // Attributed variables that were bound, and whose solver has yet to hear of it.
	pending    []Term // Goals to run before the next one.
	residue    Term   // Within call_residue_vars/2, the list of the variables that got attributes.
	lookedUp   listIndex
	caught     *exception
	nestedRuns int
	stubs      stubs
	attempts   *attempts
	sharding   *Sharding // Nil unless the run is a shard.
	wishing    wishing

	watchdog
	ports
	database
	modules
	libraries
	loader
	solver
	streams
	tables
	clocks
	dialectState

	operators    *syntax.Operators
	doubleQuotes string
	flags        map[string]Term
	globals      map[Atom]*global
	random       *rand.Rand
	noFiles      bool

	hasAttributes bool // Some variable has got some, so unifying may wake goals.
}

// New returns a machine with no program. Cancelling ctx stops whatever it runs.
func New(ctx context.Context, options Options) *Machine {
	m := &Machine{
		age:       1,
		stubs:     newStubs(),
		watchdog:  watchdog{Limits: options.withDefaults(), steps: stepsPerPoll, memoryIsOpen: cmp.Or(options.MaxMemory, DefaultMaxMemory) == DefaultMaxMemory},
		modules:   newModules(),
		loader:    loader{files: map[string]*source.File{}, loaded: map[string]*load{}, warnedOfLambda: map[blocks.Origin]bool{}},
		streams:   newStreams(options),
		clocks:    clocks{started: time.Now()},
		operators: programOperators(),
		flags:     defaultFlags(),
		globals:   map[Atom]*global{},
		random:    rand.New(rand.NewPCG(options.Seed, 0)),
		noFiles:   options.NoFiles,
	}
	m.home, m.events.watchdog = m.user, &m.watchdog
	handlers := []blocks.Handler{&m.events}
	if options.Solver.Handler != nil {
		handlers, m.isTraced = append(handlers, options.Solver.Handler), true
	}
	m.isCounted = m.isTraced || options.Solver.Created != nil
	options.Solver.Handler = blocks.Tee(handlers...)
	options.Solver.Admit = m.admitting(options.Solver.Admit)
	m.store, m.namesakes, m.synonyms = fd.NewStore(options.Solver), map[string][]fd.Var{}, options.Synonyms
	m.threads = options.Threads
	m.mayLeaveOut, m.labelingSeed, m.alwaysLearns = options.Solver.Admit != nil, options.Seed, options.Learn
	m.flags["argv"] = listOf(options.Arguments, func(word string) Term { return atom(word) })
	if options.FindsFailedGoal {
		m.attempts = &attempts{}
	}
	m.defineSystem()
	m.onDialect = options.ReportDialect
	m.requestDialect(options.Dialect)
	m.watchContext(ctx)
	return m
}

// Close releases what the machine holds of its context, and closes the files that the program left open.
func (m *Machine) Close() {
	m.releaseContext()
	m.closeFiles()
}

// Stats returns the solver's counters.
func (m *Machine) Stats() fd.Stats { return m.store.Stats() }

func (m *Machine) newVar() *Var {
	m.age++
	return &Var{age: m.age}
}
