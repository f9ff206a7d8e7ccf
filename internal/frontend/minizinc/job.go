package minizinc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// ErrReported says that MiniZinc has failed, and that its own message has been passed on.
var ErrReported = errors.New("minizinc has reported an error")

// A job is one run of MiniZinc, in the background.
type job struct {
	name     string // Of its files, without the extension.
	lifetime context.Context
	cancel   context.CancelFunc
	// It has compiled the model once ready is closed, and ended once done is.
	ready, done     chan struct{}
	compileErr, err error

	stdout  bytes.Buffer
	names   *strings.Replacer // Puts back the names of the files that MiniZinc was given copies of.
	yielded int               // How much of its messages has been taken.
}

func (w *Workspace) newJob(ctx context.Context) *job {
	j := &job{
		name:  w.file("model" + strconv.Itoa(int(w.started.Add(1)))),
		ready: make(chan struct{}), done: make(chan struct{}), names: strings.NewReplacer(w.copies...),
	}
	j.lifetime, j.cancel = context.WithCancel(ctx)
	return j
}

// start only compiles.
func (w *Workspace) start(flags ...string) *job {
	j := w.newJob(w.lifetime)
	command := w.command(j, w.configuration, append([]string{"--compile"}, flags...))
	command.Stdout = &j.stdout
	w.running.Go(func() {
		defer close(j.ready)
		w.run(j, command)
		j.compileErr = j.err
	})
	return j
}

func (w *Workspace) command(j *job, configuration string, flags []string) *exec.Cmd {
	own := []string{"--solver", configuration, keepImplications, "--fzn", j.name + ".fzn", "--ozn", j.name + ".ozn"}
	if slices.Contains(flags, keepPaths) { // Or MiniZinc leaves a file beside the model.
		own = append(own, "--output-paths-to-file", j.name+".paths")
	}
	command := exec.CommandContext(j.lifetime, w.program, slices.Concat(own, w.arguments, flags)...)
	if len(w.copies) > 0 { // MiniZinc warns of a file that has a namesake in the working directory.
		command.Dir = w.folder
	}
	return command
}

// run writes the messages to a file, where they are complete as soon as MiniZinc has written them.
func (w *Workspace) run(j *job, command *exec.Cmd) {
	defer close(j.done)
	defer j.cancel()
	messages, err := os.Create(j.name + ".log")
	if err == nil {
		command.Stderr = messages
		err = errors.Join(runAsChild(command), messages.Close())
	}
	switch exit, ran := errors.AsType[*exec.ExitError](err); {
	case j.lifetime.Err() != nil:
		j.err = context.Cause(j.lifetime)
	case ran && exit.Exited():
		j.err = ErrReported
	case err != nil:
		j.err = fmt.Errorf("minizinc: %w", err)
	}
}

func (j *job) wait() error {
	<-j.ready
	return j.compileErr
}

// takeMessages returns what MiniZinc has said since the last call.
func (j *job) takeMessages() string {
	all, _ := os.ReadFile(j.name + ".log") // There is no file if it could not be started.
	fresh := all[min(j.yielded, len(all)):]
	j.yielded = len(all)
	return j.names.Replace(string(fresh))
}

// read waits for a job's FlatZinc.
func (w *Workspace) read(j *job) (*flatzinc.Model, error) {
	if err := j.wait(); err != nil {
		return nil, err
	}
	file, err := source.Load(w.lifetime, j.name+".fzn", nil, flatzinc.MaxFileSize)
	if err != nil {
		return nil, err
	}
	file.Name = w.Inputs[0].Name + " (compiled)"
	model, err := flatzinc.Read(w.lifetime, file, w.MaxNesting)
	if err != nil {
		return nil, err
	}
	outputModel, _ := os.ReadFile(j.name + ".ozn") // Without it the names are a little worse.
	model.AddOutputModel(string(outputModel))
	return model, nil
}
