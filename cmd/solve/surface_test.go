package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/testsupport/surface"
	"github.com/demonscope/demonscope/internal/testsupport/testmodels"
)

func TestTheCommandsAndFlagsAreAsRecorded(t *testing.T) {
	root := solveCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	var offered []string
	for _, command := range append(root.Commands(), root) {
		offered = append(offered, command.CommandPath())
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			value := " VALUE"
			if flag.NoOptDefVal != "" {
				value = ""
			}
			offered = append(offered, command.CommandPath()+" --"+flag.Name+value)
			if flag.Shorthand != "" {
				offered = append(offered, command.CommandPath()+" -"+flag.Shorthand+value)
			}
		})
	}
	surface.Check(t, "command", offered)
}

// A span's name is recorded by its first word. The second is a constraint, a demon or a method.
func TestTheSpansAndMetricsAreAsRecorded(t *testing.T) {
	var offered []string
	collect := func(kind, pattern, text string) {
		for _, found := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			offered = append(offered, kind+" "+strings.Join(found[1:], " "))
		}
	}
	collectSpans := func(run ...string) {
		spans := filepath.Join(t.TempDir(), "spans.json")
		solve(t, append(run, "--otlp-file", spans)...)
		collect("span", `"(?:spanId|parentSpanId|flags)":"?\w*"?,"name":"(\w+)`, readFile(t, spans))
		collect("span event", `"timeUnixNano":"\d+","name":"(\w+)`, readFile(t, spans))
		collect("attribute", `"key":"((?:clpfd|code|process)\.[\w.]+)"`, readFile(t, spans))
	}
	collectSpans("why", examples+"trace_me.pl", `X \= 4`)
	for _, run := range [][]string{
		{examples + "trace_me.pl"}, {examples + "explain_me.pl"}, {examples + "golomb.pl", "-g", "shortest(6)", "--spans", "300"},
		{examples + "golomb.pl", "-g", "shortest(4)", "--spans", "all"},
		{testmodels.RulerFile(t, 6), "--learn", "--spans", "all"}, {testmodels.RulerFile(t, 7), "--learn", "--spans", "400"},
		{testmodels.RulerFile(t, 9), "-f", "-p", "2"},
	} {
		metrics := filepath.Join(t.TempDir(), "run.prom")
		collectSpans(append(run, "--metrics-file", metrics)...)
		collect("metric", `(?m)^# TYPE (\w+) (\w+)`, readFile(t, metrics))
		for _, series := range regexp.MustCompile(`(?m)^(\w+)\{(.*)\} `).FindAllStringSubmatch(readFile(t, metrics), -1) {
			collect("label "+series[1], `(?:^|",)(\w+)="`, series[2])
		}
	}
	// Whether a run has this one depends on how long it takes. TestALongRunIsSeenBeforeItEnds in package telemetry holds to the name.
	surface.Check(t, "telemetry", append(offered, "span progress"))
}
