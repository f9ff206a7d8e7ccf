package observe

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/telemetry"
)

// The styles of span names, and the environment variable that gives the default one.
const (
	StableNames       = "stable"
	WordNames         = "words"
	SpanNamesVariable = "DEMONSCOPE_SPAN_NAMES"
)

// Options say which spans and metrics to make, and where they go.
type Options struct {
	Destinations telemetry.Destinations
	SpanBudget   int64
	Summary      bool
	SpanNames    string // Empty unless the flag is given.
	TraceUI      string
	RunName      string

	Outlets                  telemetry.Outlets
	MetricsWait, MetricsKeep int64 // In milliseconds.
}

// A Request describes the run to observe.
type Request struct {
	Options
	*driver.Settings
	Files     modelfile.Files
	Arguments []string // Of the command line.
	// Node and Selector, unless nil, narrow what is recorded.
	Node     *int64
	Selector *blocks.Selector
	// PrintsTrace says that the events are printed too, so that Node and Selector have a use without spans.
	PrintsTrace bool
	// Counted asks for metrics. A question has none, since it is many runs.
	Counted bool
	// Interrupt ends at Ctrl-C, after which no slow server is waited for.
	Interrupt context.Context
}

func (r *Request) focusesSpans() bool { return !r.PrintsTrace && (r.Node != nil || r.Selector != nil) }

// SetSpanNames refuses an unknown style.
func (o *Options) SetSpanNames(text string) error {
	if text != StableNames && text != WordNames {
		return errors.New("expected stable or words")
	}
	o.SpanNames = text
	return nil
}

// wantsWordNames lets the environment give the flag's default.
func (o *Options) wantsWordNames() (bool, error) {
	if text := strings.TrimSpace(os.Getenv(SpanNamesVariable)); o.SpanNames == "" && text != "" {
		if err := o.SetSpanNames(text); err != nil {
			return false, fmt.Errorf("%s: %w, found %q", SpanNamesVariable, err, text)
		}
	}
	return o.SpanNames == WordNames, nil
}
