//go:build unix

// Overhead measures what observing a run costs, as ratios to the plain run. From the repository's root:
//
//	go run ./telemetry/overhead [-runs N] [-sliced] [-only REGEXP]
//	go run ./telemetry/overhead [-runs N] [-sliced] MODEL [DATA and FLAGS]
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A workload is an example with a goal of a few seconds, and one that takes as long when it is traced in full.
type workload struct{ program, goal, tracedGoal string }

var workloads = []workload{
	{"queens.pl", "count(14)", "count(12)"},
	{"golomb.pl", "shortest(10)", "shortest(8)"},
	{"costas.pl", "count(11)", "count(9)"},
}

type bench struct {
	solve  string
	runs   int
	sliced bool
	only   *regexp.Regexp
}

func main() {
	log.SetFlags(0)
	b := bench{only: regexp.MustCompile("")}
	flag.IntVar(&b.runs, "runs", 3, "time each command this often, and take the median")
	flag.BoolVar(&b.sliced, "sliced", false, "run the commands of a round together, in turns of 20 ms, so that a slow spell of the machine hits them all")
	flag.TextVar(b.only, "only", regexp.MustCompile(""), "take only the rows that match this `regexp`")
	flag.Parse()
	folder, err := os.MkdirTemp("", "demonscope-overhead")
	if err == nil {
		err = errors.Join(b.run(folder), os.RemoveAll(folder))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(folder string) error {
	b.solve, b.runs = filepath.Join(folder, "solve"), max(b.runs, 1)
	if printed, err := exec.Command("go", "build", "-o", b.solve, "./cmd/solve").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, printed)
	}
	observed := []string{"--otlp-file", filepath.Join(folder, "spans.json"), "--metrics-file", filepath.Join(folder, "run.prom")}
	fmt.Printf("%s/%s, %d cores, %s; medians of %d\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), b.runs)
	costs := []variant{{"spans and metrics", observed}, {"profile", []string{"profile"}}}
	if flag.NArg() > 0 {
		return b.compareTimes("observed "+strings.Join(flag.Args(), " "), flag.Args(), costs...)
	}
	for _, w := range workloads {
		row := func(kind, goal string) string { return fmt.Sprintf("%-8s %-9s %-12s", kind, w.program, goal) }
		err := errors.Join(
			b.compareTimes(row("observed", w.goal), example(w.program, w.goal), costs...),
			b.compareTimes(row("traced", w.tracedGoal), example(w.program, w.tracedGoal), variant{"facts", []string{"trace"}}, variant{"text", []string{"trace", "--format", "text"}}),
		)
		if err != nil {
			return err
		}
	}
	return errors.Join(
		b.compareRequests(folder),
		b.compareMemory(variant{"spans and metrics", observed}), b.compareMemory(variant{"profile", []string{"profile"}}), b.compareMemory(variant{"facts", []string{"trace"}}),
	)
}

func example(program, goal string, more ...string) []string {
	return append([]string{filepath.Join("examples", program), "-g", goal}, more...)
}

type variant struct {
	name      string
	arguments []string
}

// compareTimes runs the commands in turn, and compares within each round, since the machine's speed drifts between rounds.
func (b *bench) compareTimes(row string, model []string, variants ...variant) error {
	if !b.only.MatchString(row) {
		return nil
	}
	variants = append([]variant{{}}, variants...)
	figures := make([][]float64, len(variants)) // The plain run's seconds, then the ratios to them.
	measure := b.measureInTurn
	if b.sliced {
		measure = b.measureSliced
	}
	for range b.runs {
		seconds, err := measure(variants, model)
		if err != nil {
			return err
		}
		figures[0] = append(figures[0], seconds[0])
		for i := 1; i < len(variants); i++ {
			figures[i] = append(figures[i], seconds[i]/seconds[0])
		}
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(figures[i]))[b.runs/2] }
	row += fmt.Sprintf("  plain %.2f s", median(0))
	for i, v := range variants[1:] {
		row += fmt.Sprintf(", %s %.2f (%.2f to %.2f)", v.name, median(i+1), slices.Min(figures[i+1]), slices.Max(figures[i+1]))
	}
	fmt.Println(row)
	return nil
}

func (b *bench) measureInTurn(variants []variant, model []string) (seconds []float64, err error) {
	for _, v := range variants {
		elapsed, _, err := b.measure(v, model)
		if err != nil {
			return nil, err
		}
		seconds = append(seconds, elapsed.Seconds())
	}
	return seconds, nil
}

// compareMemory stops a search that keeps no solutions after one second, and after ten.
func (b *bench) compareMemory(v variant) error {
	row := "memory   " + v.name
	if !b.only.MatchString(row) {
		return nil
	}
	const goal = "queens(20, Q), labeling([ff], Q), fail"
	_, short, shortErr := b.measure(v, example("queens.pl", goal, "-t", "1000"))
	_, long, longErr := b.measure(v, example("queens.pl", goal, "-t", "10000"))
	if err := errors.Join(shortErr, longErr); err != nil {
		return err
	}
	fmt.Printf("%s: a peak of %d MiB in 1 s, and %d MiB in 10 s\n", row, short>>20, long>>20)
	return nil
}

// measure sends standard output to the null device.
func (b *bench) measure(v variant, model []string) (elapsed time.Duration, peakBytes int64, err error) {
	var messages bytes.Buffer
	command := exec.Command(b.solve, slices.Concat(v.arguments, model)...)
	command.Stderr = &messages
	started := time.Now()
	if err := command.Run(); err != nil {
		return 0, 0, fmt.Errorf("%v: %w\n%s", command, err, &messages)
	}
	peakBytes = command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peakBytes <<= 10
	}
	return time.Since(started), peakBytes, nil
}
