package minizinc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// An Output takes FlatZinc's solutions, and prints what the model's output item makes of them.
//
// MiniZinc can write its output model to a file, but does not read all of that back, and reads some of
// it wrongly. So it is run as for any solver, with the output model in its memory, and the solver
// that it starts is a stand-in that prints what this process sends it. That run can be the ordinary compilation as well.
type Output struct {
	*job
	toStandIn       net.Conn // Nil if MiniZinc has needed no solver.
	printed         gate
	written, isJSON bool
	// messages gets what MiniZinc says once it has compiled.
	messages io.Writer
}

// startPrinter returns at once. The job is ready when MiniZinc has started the stand-in, or has ended.
func (w *Workspace) startPrinter(ctx context.Context) (*Output, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	// The compilation ends with ctx, but the printing does not: it has yet to print the best solution.
	o := &Output{job: w.newJob(w.open), isJSON: slices.Contains(w.PrintingFlags, "--json-stream")}
	keepRunning := context.AfterFunc(ctx, o.cancel)
	if err := configure(o.name+".msc", self, nil); err != nil {
		return nil, err
	}
	listener, removeSocket, err := listen(o.name + ".sock")
	if err != nil {
		return nil, err
	}
	command := w.command(o.job, o.name+".msc", append([]string{"-i"}, w.PrintingFlags...)) // With -i it prints each solution that it is given.
	command.Env, command.Stdout = append(os.Environ(), socketVariable+"="+listener.Addr().String()), &o.printed
	w.running.Go(func() {
		w.run(o.job, command)
		_ = listener.Close()
	})
	w.running.Go(func() {
		defer close(o.ready)
		defer removeSocket()
		if o.toStandIn, _ = listener.Accept(); o.toStandIn == nil {
			<-o.done
			o.compileErr = o.err
		}
		if !keepRunning() {
			o.compileErr = context.Cause(ctx)
		}
	})
	return o, nil
}

// listen uses another folder if the path is longer than a socket's can be.
func listen(path string) (_ net.Listener, remove func(), err error) {
	const longest = 100
	remove = func() {}
	if len(path) > longest {
		folder, err := os.MkdirTemp("/tmp", "demonscope-")
		if err != nil {
			return nil, nil, err
		}
		path, remove = filepath.Join(folder, "solver.sock"), func() { _ = os.RemoveAll(folder) }
	}
	listener, err := net.Listen("unix", path)
	if err != nil {
		remove()
	}
	return listener, remove, err
}

// StartOutput must follow Compile. The caller must close the result.
func (w *Workspace) StartOutput(ctx context.Context, out, messages io.Writer) (o *Output, err error) {
	if o, w.printer = w.printer, nil; o == nil {
		if o, err = w.startPrinter(ctx); err != nil {
			return nil, err
		}
		if err = o.wait(); err != nil && !errors.Is(err, ErrReported) {
			return nil, err
		} else if err == nil {
			o.takeMessages() // The first compilation has given them.
		}
	}
	o.messages = messages
	o.printed.open(out)
	return o, nil
}

func (o *Output) Write(text []byte) (int, error) {
	o.written = o.written || len(text) > 0
	switch {
	case o.printed.failure() != nil:
		return 0, o.printed.failure()
	case o.toStandIn != nil:
		return o.toStandIn.Write(text)
	case bytes.HasPrefix(text, []byte("%")) && !o.isJSON: // MiniZinc has printed its own verdict, but not our statistics.
		return o.printed.Write(text)
	}
	return len(text), nil
}

// Close waits until all is printed. MiniZinc is left to end by itself, as only then does it remove its temporary files.
func (o *Output) Close() error {
	if !o.written { // The run has failed, and MiniZinc would call its result unknown.
		o.printed.open(io.Discard)
	}
	if o.toStandIn != nil {
		_ = o.toStandIn.Close()
	}
	<-o.done
	if !o.written {
		return nil
	}
	_, _ = io.WriteString(o.messages, o.takeMessages())
	return cmp.Or(o.printed.failure(), o.err)
}

// A gate keeps what is written until it is told where that goes, and drops it once writing there has failed.
type gate struct {
	mutex sync.Mutex
	held  bytes.Buffer
	out   io.Writer
	err   error
}

func (g *gate) Write(text []byte) (int, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.out == nil {
		return g.held.Write(text)
	} else if g.err == nil {
		_, g.err = g.out.Write(text)
	}
	return len(text), nil
}

func (g *gate) open(out io.Writer) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.out = out
	_, g.err = g.held.WriteTo(out)
}

func (g *gate) failure() error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.err
}
