package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

type verdict string

const (
	same      verdict = "same"
	finished  verdict = "finished"
	searching verdict = "searching" // Still running at the limit, with search nodes made.
	differs   verdict = "DIFFERS"
	slow      verdict = "SLOW"
	broken    verdict = "ERROR"
	skipped   verdict = "skipped"
)

type result struct {
	name, detail string
	verdict      verdict
	ours, theirs time.Duration
	constraints  bool // The program loads library(clpfd).
}

func (r result) String() string {
	seconds := func(d time.Duration) string {
		if d == 0 {
			return "-"
		}
		return fmt.Sprintf("%.2f", d.Seconds())
	}
	return strings.TrimSpace(fmt.Sprintf("%-9s %-36s %6s %6s  %s", r.verdict, r.name, seconds(r.ours), seconds(r.theirs), r.detail))
}

var (
	variableName = regexp.MustCompile(`\b_G?\d+\b`)
	someNodes    = regexp.MustCompile(`\bnodes=[1-9]`)
)

func (c *corpus) judge(path string) (r result, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return r, err
	}
	r = result{name: filepath.Base(path), verdict: skipped, constraints: strings.Contains(string(text), "library(clpfd)")}
	if c.alone {
		return c.judgeAlone(path, r)
	}
	theirs, err := c.reference(path)
	r.theirs = theirs.CPU
	switch {
	case err != nil || theirs.TimedOut:
		r.detail = "SWI-Prolog does not finish"
		return r, err
	case !theirs.Repeatable:
		r.detail = "SWI-Prolog's output varies"
		return r, nil
	case c.lacksGoal(theirs.Messages):
		r.detail = "there is no " + c.goal
		return r, nil
	}
	ours, err := execute(filepath.Dir(path), c.limit, c.solve, "-g", c.goal, r.name)
	r.ours, r.detail = ours.CPU, firstDifference(programOutput(ours.Output, theirs.outcome), theirs.Output)
	switch {
	case ours.TimedOut:
		r.verdict, r.detail = slow, ""
	case ours.Status != 0 && theirs.Status == 0:
		r.verdict, r.detail = broken, firstError(ours.Messages)
	case r.detail != "":
		r.verdict = differs
	default:
		r.verdict = same
	}
	return r, err
}

func (c *corpus) lacksGoal(messages string) bool {
	return strings.Contains(messages, "Unknown procedure: "+c.goal+"/0") || strings.Contains(messages, "unknown predicate "+c.goal+"/0")
}

func (c *corpus) judgeAlone(path string, r result) (result, error) {
	limit := strconv.FormatInt(c.limit.Milliseconds(), 10)
	ours, err := execute(filepath.Dir(path), 2*c.limit, c.solve, "-s", "-t", limit, "-g", c.goal, r.name)
	stopped := strings.Contains(ours.Messages, "time limit")
	r.ours = ours.CPU
	switch {
	case c.lacksGoal(ours.Messages):
		r.detail = "there is no " + c.goal
	case ours.Status != 0:
		r.verdict, r.detail = broken, firstError(ours.Messages)
	case stopped && someNodes.MatchString(ours.Output):
		r.verdict = searching
	case stopped:
		r.verdict, r.detail = slow, "no search had begun"
	case slices.Contains(strings.Split(ours.Output, "\n"), "false"):
		r.verdict, r.detail = finished, "the goal failed"
	default:
		r.verdict = finished
	}
	return r, err
}

// programOutput drops the last line that solve adds when a goal fails or prints nothing.
func programOutput(output string, theirs outcome) string {
	const goalFailed = 1
	if theirs.Status == goalFailed {
		return strings.TrimSuffix(output, "false\n")
	} else if output == "true\n" && theirs.Output == "" {
		return ""
	}
	return output
}

// firstDifference compares lines, apart from the numbers that name unbound variables. It returns "" if they agree.
func firstDifference(ours, theirs string) string {
	lines := func(text string) []string {
		return append(strings.Split(variableName.ReplaceAllString(strings.TrimSuffix(text, "\n"), "_"), "\n"), "(the end)")
	}
	a, b := lines(ours), lines(theirs)
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return fmt.Sprintf("line %d is %.70q, not %.70q", i+1, a[i], b[i])
		}
	}
	return ""
}

// firstError passes over warnings, and the source lines that they show.
func firstError(messages string) string {
	for line := range strings.Lines(messages) {
		if strings.Contains(line, ": ") && !strings.Contains(line, "warning:") && !strings.HasPrefix(line, " ") && !strings.HasPrefix(line, "%") {
			return fmt.Sprintf("%.200s", strings.TrimSpace(line))
		}
	}
	return ""
}

// summarise prints the totals, and returns the percentage that passed.
func summarise(out io.Writer, results []result) float64 {
	var passed, judged, timed int
	var logSum float64
	for _, r := range results {
		if r.verdict == skipped {
			continue
		}
		judged++
		if r.verdict == same || r.verdict == finished || r.verdict == searching {
			passed++
		}
		if r.constraints && r.theirs > time.Second && r.verdict != broken {
			timed, logSum = timed+1, logSum+math.Log(float64(r.theirs)/float64(max(r.ours, time.Millisecond)))
		}
	}
	percentage := 100 * float64(passed) / float64(max(judged, 1))
	_, _ = fmt.Fprintf(out, "\n%d of %d pass (%.1f%%); %d skipped\n", passed, judged, percentage, len(results)-judged)
	if timed > 0 {
		_, _ = fmt.Fprintf(out, "%.1f times SWI-Prolog's speed: the geometric mean over the %d that load library(clpfd) and take it over a second\n",
			math.Exp(logSum/float64(timed)), timed)
	}
	return percentage
}
