package explain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// A Diagnosis says why a model has no solution, or that it has one.
type Diagnosis struct {
	Satisfiable bool
	Conflicts   []ConflictSet
	// Complete says that there are no other conflicts. It is only known if more than one was asked for.
	Complete bool
	// Repair is nil unless one was asked for and found.
	Repair *Repair
	// Notes are sentences that a reader needs beside the rest.
	Notes []string
}

// A ConflictSet is constraints that cannot hold together, in the order of the source.
// It is empty if the model fails without any of them.
type ConflictSet struct {
	Constraints []Suspect
	// Lines has the constraints by the place in the source that they are instances of.
	Lines []ConflictLine
	// LinesMinimal says that without any one line, the rest are proved to have a solution.
	LinesMinimal bool
	// Minimal says that without any one of them, the rest are proved to have a solution.
	Minimal bool
	// WithProgram says that the program around the constraints takes part in the failure, so they may hold together without it.
	WithProgram bool
	// Branches is how many branches of the program the set covers. It is 1 if the program does not choose.
	Branches int
	// Data has the parameters that the lines mention, as in "crew = 4". Only a MiniZinc model has any.
	Data []string
	// Domains are the declared ones of the variables that the lines mention, as in "start in 0..20".
	Domains []string
	// Remarks are sentences on what is wrong with the data, and the compiler's warnings.
	Remarks []string
}

// A ConflictLine stands for the instances of one constraint of the source that are in a conflict.
type ConflictLine struct {
	// Constraint is the first of them. It has only as much of its label as they share.
	blocks.Constraint
	// Instances is how many are in the conflict, and Of how many the model posts.
	Instances, Of int
	// Kept says that they all must be kept.
	Kept bool
}

func (s *ConflictSet) addToLine(c Suspect, of int) {
	i := slices.IndexFunc(s.Lines, func(l ConflictLine) bool { return l.Origin == c.Origin && l.Label.Caller == c.Label.Caller })
	if i < 0 {
		s.Lines = append(s.Lines, ConflictLine{c.Constraint, 1, max(of, 1), c.Kept})
		return
	}
	l := &s.Lines[i]
	l.Instances, l.Of, l.Kept = l.Instances+1, max(l.Of, l.Instances+1), l.Kept && c.Kept
	l.Label.Bindings, l.Label.Instance = "", ""
	if l.Label.Name != c.Label.Name {
		l.Label.Name = ""
	}
}

// domainsOf words the declarations of the variables in some constraints. Variables with the same domain share an entry.
func domainsOf(suspects []Suspect, declarations []blocks.Term) (entries []string) {
	const mostNames = 6
	mentioned := map[string]bool{}
	for _, c := range suspects {
		for x := range c.Term.Variables() {
			mentioned[x.Name()] = !strings.HasPrefix(x.Name(), "fdvar_")
		}
	}
	var domains []string
	names := map[string][]string{}
	for _, declaration := range declarations {
		args := declaration.Args()
		for x := range args[0].Variables() {
			if !mentioned[x.Name()] {
				continue
			}
			domain := args[1].Text()
			if len(args) > 2 {
				domain += ".." + args[2].Text()
			}
			if names[domain] == nil {
				domains = append(domains, domain)
			}
			names[domain], mentioned[x.Name()] = append(names[domain], x.Name()), false
		}
	}
	for _, domain := range domains {
		shown := strings.Join(names[domain][:min(len(names[domain]), mostNames)], ", ")
		if more := len(names[domain]) - mostNames; more > 0 {
			shown += fmt.Sprintf(" and %d more", more)
		}
		entries = append(entries, shown+" in "+domain)
	}
	return entries
}

// A Suspect is a constraint of a conflict, as it was first posted.
type Suspect struct {
	blocks.Constraint
	// Branches are those in which it is posted, counted from 1. It is nil for all.
	Branches blocks.Set
	// Kept says that [ConflictOptions.Keep] names it.
	Kept bool
	// Data has the elements of arrays that this instance reads, as in "needs[2] = 5". Only a MiniZinc model has any.
	Data []string
}

// A Repair is constraints without which the model has a solution.
type Repair struct {
	Drop []blocks.Constraint
	// Minimal says that none of them can be put back.
	Minimal bool
	// Cost is the sum of their weights, and Cheapest says that no repair costs less.
	Cost     int64
	Cheapest bool
	// Moves are for those of them that have a numeric limit. They can all stay, if their limits move as these say.
	Moves []Move
	// Alternatives are lines of the first conflict. Moving the limit in all instances of any one is a repair by itself.
	Alternatives []Move

	weighted   bool
	selection  selection
	background background
	anyOrder   bool
}

// Options make one run of the model leave the constraints out, or move their limits, and find a solution.
func (r *Repair) Options() fd.Options {
	options := newLedger(r.selection, r.background).options()
	options.AnySolution = r.anyOrder
	return options
}

func (m *member) branches(all int) blocks.Set {
	ranges := make([]blocks.Range, len(m.spans))
	for i, span := range m.spans {
		ranges[i] = blocks.Range{Min: int64(span[0]), Max: int64(cmp.Or(span[1], all))}
	}
	if set := blocks.Normalize(ranges); set.Size() < int64(all) {
		return set
	}
	return nil
}

func bySource(a, b unit) int {
	return cmp.Or(strings.Compare(a.File, b.File), a.Line-b.Line)
}

func isFailure(err error) bool { return errors.Is(err, search.ErrNoSolution) }

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

func counted(count int, one, many string) string {
	if count == 1 {
		return one
	}
	return fmt.Sprintf(many, count)
}
