package testenv

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

const patience = time.Minute

// Serve runs a program until stop is called or the test ends, and waits until each of the URLs answers.
func Serve(t *testing.T, command *exec.Cmd, ready ...string) (stop func()) {
	t.Helper()
	var log bytes.Buffer
	command.Stdout, command.Stderr = &log, &log
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	stop = sync.OnceFunc(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	})
	t.Cleanup(func() {
		stop()
		if t.Failed() {
			t.Logf("the log of %s:\n%s", filepath.Base(command.Path), &log)
		}
	})
	for _, url := range ready {
		Eventually(t, func() error {
			_, err := TryGet(url)
			return err
		})
	}
	return stop
}

// Eventually waits until check has no error.
func Eventually(t *testing.T, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		if err := check(); err == nil {
			return
		} else if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}

// FreePorts returns loopback ports that nothing listens on.
func FreePorts(t *testing.T, count int) (ports []string) {
	t.Helper()
	for range count {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = listener.Close() }()
		ports = append(ports, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

// Get returns the body of a page that must be there.
func Get(t *testing.T, url string) []byte {
	t.Helper()
	body, err := TryGet(url)
	if err != nil {
		t.Fatal(err)
	}
	return body
}

// TryGet returns the body of a page, or why it has none.
func TryGet(url string) ([]byte, error) {
	response, err := (&http.Client{Timeout: patience}).Get(url)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s\n%.500s", url, response.Status, body)
	}
	return body, err
}

// deployed copies a file of deploy/ for one test, with each old string replaced by the new one after it.
func deployed(t *testing.T, name string, oldNew ...string) (path string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(Root(t), "deploy", name))
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(oldNew); i += 2 {
		if !bytes.Contains(text, []byte(oldNew[i])) { // The program would go to an address that is not the test's.
			t.Fatalf("%s does not have %q", name, oldNew[i])
		}
	}
	path = filepath.Join(t.TempDir(), filepath.Base(name))
	if err := os.WriteFile(path, []byte(strings.NewReplacer(oldNew...).Replace(string(text))), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func awaitListeners(t *testing.T, addresses ...string) {
	t.Helper()
	for _, address := range addresses {
		Eventually(t, func() error {
			connection, err := net.Dial("tcp", address)
			if err != nil {
				return err
			}
			return connection.Close()
		})
	}
}
