package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/tool/viewer"
)

// serve prints the address once the model is under way, so that one which cannot be read ends like any other run.
func (v *view) serve(ctx context.Context, session *viewer.Session) error {
	serving, release := untilInterrupted()
	defer release()
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", v.port))
	if err != nil {
		return statusErr{fmt.Errorf("--port: %w", err), statusError}
	}
	defer func() { _ = listener.Close() }()

	var outcome error
	solved := make(chan struct{})
	go func() {
		defer close(solved)
		outcome = solveIn(ctx, session)
	}()
	select {
	case <-session.Posting():
	case <-solved:
		if !ending.IsAnswer(outcome) && !hasPosted(session) || serving.Err() != nil {
			return v.conclude(outcome, nil)
		}
	}

	server := &http.Server{Handler: session.Handler(), ReadHeaderTimeout: time.Minute, BaseContext: func(net.Listener) context.Context { return serving }}
	go func() { _ = server.Serve(listener) }() // It ends with Shutdown.
	v.announce(listener.Addr())
	<-solved
	v.listSources(session)
	status := v.conclude(outcome, nil)
	if status != nil {
		report(v.Stderr, status)
		status = statusErr{errors.New("the run had ended with an error"), statusError}
	}
	<-serving.Done()

	// Requests end with their context. Waiting for them lets a search for a conflict remove its files.
	grace, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = server.Shutdown(grace)
	return status
}

func (v *view) announce(listening net.Addr) {
	address := fmt.Sprintf("http://%v/", listening)
	if v.node > 0 {
		address += fmt.Sprint("#node=", v.node)
	}
	_, _ = fmt.Fprintln(v.answers, address)
	if file, isFile := v.answers.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		terminal.Note(v.Stderr, "Ctrl-C ends the viewer")
		if !v.noBrowser {
			viewer.OpenBrowser(address)
		}
	}
}
