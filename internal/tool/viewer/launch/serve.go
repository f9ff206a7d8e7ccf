package launch

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/tool/viewer"
)

// Serve prints the address once the model is under way, and serves until Ctrl-C. It tells ended how the run has ended, and
// later returns that function's error. If the model never gets under way, it returns that outcome at once instead.
func (v *Viewing) Serve(ctx context.Context, out io.Writer, ended func(outcome error) error) (outcome, err error) {
	serving, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer release()
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", v.Port))
	if err != nil {
		return nil, fmt.Errorf("--port: %w", err)
	}
	defer func() { _ = listener.Close() }()

	solved := make(chan struct{})
	go func() {
		defer close(solved)
		outcome = v.solve(ctx)
	}()
	select {
	case <-v.session.Posting():
	case <-solved:
		if !ending.IsAnswer(outcome) && !v.session.HasPosted() || serving.Err() != nil {
			return outcome, nil
		}
	}

	server := &http.Server{Handler: v.session.Handler(), ReadHeaderTimeout: time.Minute, BaseContext: func(net.Listener) context.Context { return serving }}
	go func() { _ = server.Serve(listener) }() // It ends with Shutdown.
	v.announce(out, listener.Addr())
	<-solved
	v.listSources()
	err = ended(outcome)
	<-serving.Done()

	// Requests end with their context. Waiting for them lets a search for a conflict remove its files.
	grace, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = server.Shutdown(grace)
	return nil, err
}

func (v *Viewing) announce(out io.Writer, listening net.Addr) {
	address := fmt.Sprintf("http://%v/", listening)
	if v.Node != viewer.AnyNode {
		address += fmt.Sprint("#node=", v.Node)
	}
	_, _ = fmt.Fprintln(out, address)
	if file, isFile := out.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		terminal.Note(v.settings.Stderr, "Ctrl-C ends the viewer")
		if !v.NoBrowser {
			openBrowser(address)
		}
	}
}

// openBrowser may fail quietly, since the address is printed. Without a display, xdg-open would take over the terminal.
func openBrowser(address string) {
	var command *exec.Cmd
	switch {
	case runtime.GOOS == "darwin":
		command = exec.Command("open", address)
	case runtime.GOOS == "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	case os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "":
		command = exec.Command("xdg-open", address)
	default:
		return
	}
	go func() { _ = command.Run() }()
}
