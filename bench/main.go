// Bench times solve beside its peers, and checks its answers. Run it from the repository's root:
//
//	go run ./bench [-runs N] [FOLDER]     time the Prolog programs in FOLDER, by default examples, beside GNU Prolog
//	go run ./bench [-runs N] INSTANCES    time the speed rows of INSTANCES/instances.tsv beside Gecode
//	go run ./bench [-runs N] -plain       time plain Prolog beside SWI-Prolog
//	go run ./bench [-runs N] -threads     time enumerations on one thread and on two
//	go run ./bench -check INSTANCES       check the answer to every row, and have Gecode verify each solution
//	go run ./bench -explanations INSTANCES   run solve check on every row
//	go run ./bench -conflicts FOLDER      time solve conflict on models of the MiniZinc Benchmark Suite, each with a mistake
//	go run ./bench -profiles INSTANCES    set solve profile beside Go's CPU profile, on the speed rows
//	go run ./bench -traces INSTANCES      print how well the default trace of each speed row reads
//	go run ./bench -words INSTANCES       count the steps and trace lines that are free of the compiler's words
//	go run ./bench -guide INSTANCES       renew cmd/solve/default.pgo, the profile that guides the compiler
//	go run ./bench -points -list LIST INSTANCES   play the rows of LIST against a peer, as in the MiniZinc Challenge
//	go run ./bench -pace -list LIST INSTANCES     compare the times on those rows, or the times for a node
//	go run ./bench -scale                 solve large generated models, each at two sizes
//
// The folder bench/lists has the lists behind the published figures. The flag -only picks the rows whose model or data match a regular expression.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"time"
)

type bench struct {
	runs  int
	check bool
	only  *regexp.Regexp
	limit time.Duration
	cpu   bool

	explanations, conflicts, scale, plain, guide, profiles, traces bool

	words, threads bool

	points, pace                 bool
	list, peer, flags, peerFlags string

	work, solve string
}

func main() {
	log.SetFlags(0)
	b := &bench{only: regexp.MustCompile("")}
	flag.IntVar(&b.runs, "runs", 5, "time each program this often, and take the median")
	flag.BoolVar(&b.check, "check", false, "check the answers to all instances instead of timing some")
	flag.BoolVar(&b.explanations, "explanations", false, "run solve check on all instances instead of timing some")
	flag.BoolVar(&b.conflicts, "conflicts", false, "time solve conflict on models that are broken as people break them")
	flag.BoolVar(&b.scale, "scale", false, "solve large generated models, each at two sizes")
	flag.BoolVar(&b.profiles, "profiles", false, "set each demon type's share in solve profile beside its share in Go's CPU profile")
	flag.BoolVar(&b.traces, "traces", false, "print how well the default trace of each speed row reads")
	flag.BoolVar(&b.words, "words", false, "count the steps and trace lines that are free of the compiler's words")
	flag.BoolVar(&b.guide, "guide", false, "renew the profile that guides the compiler")
	flag.BoolVar(&b.cpu, "cpu", false, "take CPU time, user and system, which a busy machine disturbs less than wall time")
	flag.BoolVar(&b.threads, "threads", false, "time enumerations on one thread and on two")
	flag.BoolVar(&b.plain, "plain", false, "time plain Prolog beside SWI-Prolog")
	flag.BoolVar(&b.points, "points", false, "play against the peer by the rules of the MiniZinc Challenge")
	flag.BoolVar(&b.pace, "pace", false, "compare times with the peer, or times for a node where one does not finish")
	flag.StringVar(&b.list, "list", "", "read the rows from this `file`, not from instances.tsv in the folder")
	flag.StringVar(&b.peer, "peer", "", "for -points and -pace, the `configuration` of a MiniZinc solver other than Gecode")
	flag.StringVar(&b.flags, "flags", "", "for -points and -pace, give solve these `flags`")
	flag.StringVar(&b.peerFlags, "peer-flags", "", "for -points and -pace, give the peer these `flags`")
	flag.DurationVar(&b.limit, "limit", time.Minute, "give up on an instance after this long")
	flag.TextVar(b.only, "only", regexp.MustCompile(""), "take only the instances that match this `regexp`")
	flag.Parse()
	folder := "examples"
	if flag.NArg() > 0 {
		folder = flag.Arg(0)
	}
	if err := b.run(os.Stdout, folder); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(out io.Writer, folder string) (err error) {
	if b.words { // It needs no program built.
		instances, err := readInstances(cmp.Or(b.list, filepath.Join(folder, "instances.tsv")), folder, b.only)
		if err != nil {
			return err
		}
		return b.countWords(out, instances)
	}
	if b.work, err = os.MkdirTemp("", "demonscope-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.work) }()
	if err := b.build(); err != nil {
		return err
	}
	switch {
	case b.scale:
		return b.timeScale(out, 1)
	case b.conflicts:
		return b.timeConflicts(out, folder)
	case b.plain:
		return b.timePlain(out, plainGoals())
	case b.threads:
		return b.timeThreads(out, folder, enumerations())
	}
	instances, err := readInstances(cmp.Or(b.list, filepath.Join(folder, "instances.tsv")), folder, b.only)
	switch {
	case errors.Is(err, os.ErrNotExist) && b.list == "" && !b.points && !b.pace && !b.check && !b.explanations && !b.guide && !b.profiles && !b.traces:
		return b.timeProlog(out, folder, speedGoals())
	case err != nil:
		return err
	case b.traces:
		return b.describeTraces(out, instances)
	case b.explanations:
		return b.checkExplanations(out, instances)
	}
	if err := b.installSolvers(); err != nil {
		return err
	}
	switch {
	case b.check:
		return b.checkAll(out, instances)
	case b.points:
		return b.scorePoints(out, instances)
	case b.pace:
		return b.comparePace(out, instances)
	case b.profiles:
		return b.compareProfiles(out, instances)
	case b.guide:
		return b.writeGuide(out, filepath.Join("cmd", "solve", "default.pgo"), instances, plainGoals())
	}
	return b.timeInstances(out, instances)
}

func (b *bench) build() error {
	b.solve, b.runs = filepath.Join(b.work, "solve"), max(b.runs, 1)
	_, _, err := execute("go", "build", "-o", b.solve, "github.com/demonscope/demonscope/cmd/solve")
	return err
}

func machine() string {
	return fmt.Sprintf("%s/%s, %d cores, %s", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
}
