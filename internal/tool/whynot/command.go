package whynot

import (
	"context"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// SplitArguments parts a command line's files from the wishes that follow them. A goal needs no file.
func SplitArguments(args []string, hasGoal bool) (paths, wishes []string) {
	isFile := func(arg string) bool {
		language, _ := modelfile.LanguageOf(arg)
		info, err := os.Stat(arg)
		return language != "" || modelfile.CompanionKind(arg) != "" || arg == "-" || err == nil && !info.IsDir()
	}
	first := slices.IndexFunc(args, func(arg string) bool { return !isFile(arg) })
	switch {
	case first < 0:
		return args, nil
	case first == 0 && !hasGoal: // Loading it will say what is wrong.
		first = 1
	}
	return args[:first], args[first:]
}

// Asker returns [Ask] for a tool that puts one wish after another, each with the solution that it shows, or with nil.
func Asker(settings *driver.Settings, files modelfile.Files) func(context.Context, string, map[string]int64) (*explain.Verdict, error) {
	return func(ctx context.Context, wish string, from map[string]int64) (*explain.Verdict, error) {
		return Ask(ctx, *settings, files, Question{Wish: []string{wish}, From: from})
	}
}

// A Command is a question as a command line puts it.
type Command struct {
	Question
	fromPath string
}

// Register adds the flags of solve why-not.
func (c *Command) Register(flags *pflag.FlagSet) {
	c.Options.Register(flags)
	flags.StringVar(&c.fromPath, "from", "", "be near the solution in `FILE`, not the one that the model finds")
	flags.StringSliceVar(&c.Compare, "compare", nil, "count only the changes of these variables or arrays (`NAMES`)")
}

// Answer reads the solution that a flag names, and asks.
func (c *Command) Answer(ctx context.Context, settings driver.Settings, files modelfile.Files, loader modelfile.Loader) (_ *explain.Verdict, err error) {
	if c.fromPath != "" {
		c.FromFile, err = loader.LoadFile(ctx, c.fromPath, files.Language)
	}
	if err != nil {
		return nil, err
	}
	return askAloud(ctx, settings, files, c.Question)
}

// askAloud is [Ask] for someone who waits at a terminal. Once it has taken long, it says what is known at each stage.
func askAloud(ctx context.Context, settings driver.Settings, files modelfile.Files, question Question) (*explain.Verdict, error) {
	const patience = 5 * time.Second
	var stage atomic.Pointer[string]
	question.Stage = func(text string) {
		settings.Log("%s", text)
		stage.Store(&text)
	}
	done, quiet := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(quiet)
		var told *string
		for ticks := time.Tick(patience); ; {
			select {
			case <-done:
				return
			case <-ticks:
			}
			if now := stage.Load(); now != told && !settings.Verbose {
				told = now
				terminal.Note(settings.Stderr, "%s (Ctrl-C prints what is known)", *now)
			}
		}
	}()
	defer func() {
		close(done)
		<-quiet
	}()
	return Ask(ctx, settings, files, question)
}
