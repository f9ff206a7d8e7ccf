package main

import (
	"errors"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/tool/observe"
	"github.com/demonscope/demonscope/telemetry"
)

func (f *runFlags) registerSpanFlags(flags *pflag.FlagSet) {
	flags.StringVar(&f.telemetry.Destinations.Endpoint, "otlp", "", "export spans by OTLP to `URL`, such as localhost:4317")
	flags.StringVar(&f.telemetry.Destinations.File, "otlp-file", "", "write spans to `FILE` as OTLP JSON lines")
	flags.Var(&valueFlag{strconv.Itoa(telemetry.DefaultBudget), f.setSpanBudget}, "spans", "make at most `N` spans, or all, or a summary")
	flags.Var(&valueFlag{observe.StableNames, f.telemetry.SetSpanNames}, "span-names", "name spans in `STYLE`: stable, for queries, or words, for reading")
	flags.StringVar(&f.telemetry.RunName, "run-name", "", "call this run `NAME` in traces and on dashboards (default: its model, goal, data and flags)")
	flags.StringVar(&f.telemetry.TraceUI, "otlp-ui", "", "link to the trace in the Jaeger at `URL`, or at a URL with {id} in it")
}

func (f *runFlags) setSpanBudget(text string) error {
	f.telemetry.Summary = text == "summary"
	switch {
	case f.telemetry.Summary:
		f.telemetry.SpanBudget = 0
	case text == "all":
		f.telemetry.SpanBudget = telemetry.AllSpans
	case integerFlag(&f.telemetry.SpanBudget, 1, math.MaxInt32).Set(text) != nil:
		return errors.New("expected a number from 1 up, all or summary")
	}
	return nil
}

func (f *runFlags) registerMetricsFlags(flags *pflag.FlagSet) {
	// This is a little more than the scrape interval in deploy/prometheus.
	const timeToScrape = 3000
	flags.StringVar(&f.telemetry.Outlets.Address, "metrics-addr", "", "serve Prometheus metrics at `ADDR`, such as localhost:9464")
	f.telemetry.MetricsWait = timeToScrape
	flags.Var(integerFlag(&f.telemetry.MetricsWait, 0, maxMilliseconds), "metrics-wait", "after the run, serve the metrics for up to `MS` milliseconds until they are scraped")
	flags.StringVar(&f.telemetry.Outlets.PushURL, "metrics-push", "", "push metrics to the Pushgateway at `URL`, such as localhost:9091")
	f.telemetry.MetricsKeep = timeToScrape
	flags.Var(integerFlag(&f.telemetry.MetricsKeep, 1, maxMilliseconds), "metrics-keep", "delete no run from the Pushgateway that is under `MS` milliseconds old")
	flags.StringVar(&f.telemetry.Outlets.File, "metrics-file", "", "write metrics to `FILE`, or to a new file if it is a folder")
}
