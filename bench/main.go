// Bench times solve beside GNU Prolog's native code on five CLP(FD) programs,
// and times its start-up. Run it from the repository's root:
//
//	go run ./bench [-runs N] [FOLDER]
//
// FOLDER holds the programs, and is examples by default. It needs gplc, from GNU Prolog.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"text/tabwriter"
	"time"
)

// A speedGoal takes GNU Prolog about half a second.
type speedGoal struct {
	program, goal, prints string
}

func speedGoals() []speedGoal {
	return []speedGoal{
		{"queens.pl", "count(13)", "73712"},
		{"costas.pl", "count(10)", "2160"},
		{"magic_square.pl", "count(4)", "7040"},
		{"langford.pl", "count(11)", "35584"},
		{"golomb.pl", "shortest(9)", "44"},
	}
}

const startupRuns = 51

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 5, "time each program this often, and take the median")
	flag.Parse()
	folder := "examples"
	if flag.NArg() > 0 {
		folder = flag.Arg(0)
	}
	if err := benchmark(os.Stdout, folder, speedGoals(), max(*runs, 1)); err != nil {
		log.Fatal(err)
	}
}

func benchmark(out io.Writer, folder string, goals []speedGoal, runs int) error {
	work, err := os.MkdirTemp("", "demonscope-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	solve := filepath.Join(work, "solve")
	if _, _, err := execute("go", "build", "-o", solve, "github.com/demonscope/demonscope/cmd/solve"); err != nil {
		return err
	}

	var report strings.Builder
	table := tabwriter.NewWriter(&report, 0, 0, 2, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintln(table, "program\tgoal\tsolve\tGNU Prolog\tratio\t")
	logRatios := 0.0
	for _, g := range goals {
		program := filepath.Join(folder, g.program)
		peer, err := compileWithGNUProlog(program, g.goal, work)
		if err != nil {
			return err
		}
		times, err := medianTimes(runs, g.prints, []string{solve, program, "-g", g.goal}, []string{peer})
		if err != nil {
			return err
		}
		ratio := times[0].Seconds() / times[1].Seconds()
		logRatios += math.Log(ratio)
		_, _ = fmt.Fprintf(table, "%s\t%s\t%.3f s\t%.3f s\t%.2f\t\n", g.program, g.goal, times[0].Seconds(), times[1].Seconds(), ratio)
	}
	_ = table.Flush() // A Builder cannot fail.

	startup, err := timeStartup(solve, work)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%s\ngeometric mean of the ratios: %.2f\nstart-up on a tiny program: %.1f ms\n"+
		"whole-process wall time, median of %d runs (%d for start-up); %s/%s, %d cores, %s\n",
		&report, math.Exp(logRatios/float64(len(goals))), 1000*startup.Seconds(),
		runs, startupRuns, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	return err
}

func timeStartup(solve, work string) (time.Duration, error) {
	tiny := filepath.Join(work, "tiny.pl")
	if err := os.WriteFile(tiny, []byte("main :- X in 1..3, X #> 1, label([X]), write(X), nl.\n"), 0o644); err != nil {
		return 0, err
	}
	times, err := medianTimes(startupRuns, "2", []string{solve, tiny})
	if err != nil {
		return 0, err
	}
	return times[0], nil
}
