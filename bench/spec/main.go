// Command spec runs the result tests of libminizinc's tests/spec, through solve and through minizinc.
//
//	go run ./bench/spec [flags] FOLDER
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "spec:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	r, only := runner{}, regexp.MustCompile("")
	flags := flag.NewFlagSet("spec", flag.ContinueOnError)
	flags.StringVar(&r.solve, "solve", "solve", "Demonscope's `command`")
	flags.DurationVar(&r.limit, "limit", time.Minute, "the `time` for one run")
	flags.TextVar(only, "only", regexp.MustCompile(""), "take only the tests whose name matches `regexp`")
	saved := flags.String("results", "", "keep each test's result in `file`, and skip the tests that it has")
	again := flags.Bool("again", false, "repeat the tests that have a fault in the file of results")
	span := flags.Duration("for", 0, "start no further test after this `time`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() != 1 {
		return errors.New("name the folder tests/spec of libminizinc")
	}
	tests, err := readSuite(flags.Arg(0), only)
	if err != nil {
		return err
	}
	results, err := loadResults(*saved)
	if err != nil {
		return err
	}
	if r.work, err = os.MkdirTemp("", "demonscope-spec-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(r.work) }()
	if err := r.install(); err != nil {
		return err
	}
	started := time.Now()
	for _, t := range tests {
		if earlier, has := results[t.name]; has && (!*again || !earlier.hasFault()) {
			continue
		}
		if *span > 0 && time.Since(started) > *span {
			break
		}
		results[t.name] = r.judge(t)
		_, _ = fmt.Fprintf(out, "%s: %v\n", t.name, results[t.name])
		if err := results.save(*saved); err != nil {
			return err
		}
	}
	return results.summarise(out, tests)
}

// locate finds a command before the runs change folder.
func locate(command string) (string, error) {
	path, err := exec.LookPath(command)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
